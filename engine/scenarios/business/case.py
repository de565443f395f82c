"""The business case's figures, worked out from the runs that have ended so far.

A plan stays valid at any price of the carrier and any wage. So each figure takes the cheapest of all the plans that are
known for its day, and a higher price never gives a lower cost.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from engine.scenarios.business.variants import REPRICED, SPANS, TODAY, Variant
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.sweeps.runs import CASE, Point

OPTIONS = ("three-stage", "two-stage", "integrated", "carrier", "mixed")
"""The three systems, a carrier for every door, and one fleet with a carrier where that is cheaper."""
SAME_COST = 1e-6
"""As a share. Of options that cost the same, the earlier one is the smaller change."""
Options = dict[str, Point]
Change = tuple[str, int]
"""A factor and its percentage of today's."""


class YearCost(NamedTuple):
    kept_vans: int
    cost: float


def cheapest(costs: Mapping[str, float]) -> str:
    least = min(costs.values())
    return next(name for name in OPTIONS if name in costs and costs[name] <= least * (1 + SAME_COST))


def are_comparable(options: Options) -> bool:
    """Whether all five are known, and serve as many stops."""
    return len(options) == len(OPTIONS) and len({point.unserved for point in options.values()}) == 1


def _repriced(point: Point, price: float, wages: float = 1.0) -> Point:
    """Return a run's figures with the carrier's prices and the cost of vans and their time scaled by these factors."""
    carrier, vans, time = price * point.carrier_cost, wages * point.van_cost, wages * point.time_cost
    driving = point.cost - point.carrier_cost - point.van_cost - point.time_cost
    cost = round(driving + carrier + vans + time, 6)
    return replace(point, cost=cost, carrier_cost=carrier, van_cost=vans, time_cost=time)


class BusinessCase:
    def __init__(self, points: Iterable[Point], terms: CaseTerms) -> None:
        self.terms = terms
        latest = {(Variant.named(p.value), p.system): p for p in points if p.analysis == CASE}
        self._points = {key: _repriced(point, 100 / key[0].price) for key, point in latest.items()}

    def _plans(self, change: Change) -> dict[str, list[Point]]:
        """Return, for each option that is known on a day, the plans among which it may choose, at today's prices."""
        own = {key: point for key, point in self._points.items() if key[0][:2] == change}
        runs = {system: ("last-resort", system) for system in OPTIONS[:3]} | {
            "carrier": ("always", "integrated")
        }
        keys = {name: (Variant(*change, carrier), system) for name, (carrier, system) in runs.items()}
        plans = {name: [own[key]] for name, key in keys.items() if key in own}
        if (Variant(*change, "where-cheaper"), "integrated") in own:
            one_fleet = [point for point in own.values() if point.system == "integrated"]
            fewest = min(point.unserved for point in one_fleet)
            plans["mixed"] = [point for point in one_fleet if point.unserved == fewest]
        return plans

    def options(self, change: Change = TODAY, price: float = 1.0, wages: float = 1.0) -> Options:
        """Return the options that are known for a day, with the carrier's prices and the wages scaled by these factors."""
        return {
            name: min((_repriced(plan, price, wages) for plan in plans), key=lambda plan: plan.cost)
            for name, plans in self._plans(change).items()
        }

    @cached_property
    def today(self) -> Options:
        return self.options()

    @property
    def break_even(self) -> float | None:
        """Return the factor on the carrier's prices at which a carrier for every door costs as much as one fleet, if there is one."""
        if not are_comparable(self.today):
            return None
        vans, carrier = self.today["integrated"], self.today["carrier"]
        extra_parcels = carrier.carrier_cost - vans.carrier_cost
        extra_driving = vans.cost - vans.carrier_cost - (carrier.cost - carrier.carrier_cost)
        return max(0.0, extra_driving / extra_parcels) if extra_parcels > 0 else None

    def yearly_costs(self, option: str) -> list[YearCost]:
        """Return an option's cost for each number of kept vans, or nothing until every kind of day has been planned.

        Kept vans are paid every day. A day that needs more hires them, or takes a plan with fewer if that is cheaper.
        """
        days = [(each.days, self._plans(_change_for(each.volume))) for each in self.terms.year]
        if not all(are_comparable({name: own[0] for name, own in plans.items()}) for _count, plans in days):
            return []
        usual = [p for p in self.today.values() if p.vans] or [
            p for _count, plans in days for p in plans["integrated"]
        ]
        kept_cost = sum(p.van_cost for p in usual) / max(1, sum(p.vans for p in usual))
        hired_cost = kept_cost * (1 + self.terms.hire_premium)

        def day_cost(plan: Point, kept: int) -> float:
            return (
                plan.cost + (kept - plan.vans) * kept_cost
                if kept >= plan.vans
                else plan.cost + (plan.vans - kept) * (hired_cost - kept_cost)
            )

        most = max(plan.vans for _count, plans in days for plan in plans[option])
        return [
            YearCost(
                kept, sum(count * min(day_cost(p, kept) for p in plans[option]) for count, plans in days)
            )
            for kept in range(most + 1)
        ]

    @cached_property
    def years(self) -> dict[str, YearCost]:
        """Return each option's year, with its own best number of kept vans.

        There are none until every kind of day has been planned.
        """
        costs = {option: self.yearly_costs(option) for option in OPTIONS}
        return {name: min(own, key=lambda each: round(each.cost, 2)) for name, own in costs.items() if own}

    @cached_property
    def costs(self) -> dict[str, float]:
        """Return the options' costs: for the year if that is known, or else for today.

        There are none if they cannot be compared.
        """
        if not are_comparable(self.today):
            return {}
        return {name: each.cost for name, each in (self.years or self.today).items()}

    @property
    def best(self) -> str | None:
        return cheapest(self.costs) if self.costs else None

    @property
    def payback_years(self) -> float | None:
        """Return how long the best option takes to earn the one-off cost against three fleets, or None if it saves nothing."""
        if not (self.years and self.best):
            return None
        saving = self.years["three-stage"].cost - self.years[self.best].cost
        return self.terms.one_off_cost / saving if saving > 0 else None

    @cached_property
    def sensitivities(self) -> dict[Change, Options]:
        """Return the options on each changed day on which they can be compared."""
        changed = {
            (factor, percent): self.options(**{factor: percent / 100})  # type: ignore[arg-type]
            if factor in REPRICED
            else self.options((factor, percent))
            for factor, span in SPANS.items()
            for percent in span
        }
        return {change: options for change, options in changed.items() if are_comparable(options)}


def _change_for(volume: int) -> Change:
    return TODAY if volume == 100 else ("volume", volume)

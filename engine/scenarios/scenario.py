"""A day with the what-if choices made on it, and the plans that answer them."""

from dataclasses import dataclass, replace
from functools import cached_property

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import Plan, within_rounding
from engine.scenarios.whatif import with_return_rate, with_stock_level


@dataclass(frozen=True)
class Question:
    uploaded: Day
    """With the settings in force, but before the what-ifs."""
    sharing: bool = False
    return_rate: float | None = None
    """None for the files' own."""
    stock_level: str = "uploaded"

    @cached_property
    def day(self) -> Day:
        day = with_stock_level(self.uploaded, self.stock_level)
        return day if self.return_rate is None else with_return_rate(day, self.return_rate)

    @property
    def is_what_if(self) -> bool:
        """Whether the work or the stock differs from the files'."""
        return (self.day.stores, self.day.returns) != (self.uploaded.stores, self.uploaded.returns)


@dataclass(frozen=True)
class Scenario:
    name: str
    question: Question
    comparison: Comparison

    @property
    def day(self) -> Day:
        return self.comparison.day

    @property
    def plans(self) -> dict[str, Plan]:
        return dict(self.comparison.plans)

    def improved_by(self, other: "Scenario") -> "Scenario":
        """Take over each of the other's plans that is better and keeps this scenario's rules too."""
        plans = self.plans
        for system, own in plans.items():
            rival = other.plans[system]
            if self._is_better(rival, own, other) and rival.distance_source == own.distance_source:
                # A bound holds for the rules that it was proven under. The history stays with the routes.
                rival = replace(rival, sharing=own.sharing, lower_bound=None)
                if not check_plan(self.day, rival):
                    plans[system] = _with_bound(rival, own.lower_bound)
            if other.question == self.question:
                plans[system] = _with_bound(plans[system], other.plans[system].lower_bound)
        return self if plans == self.plans else replace(self, comparison=Comparison(self.day, plans))

    def _is_better(self, rival: Plan, own: Plan, other: "Scenario") -> bool:
        """A partial plan's reasons are true of its own question only."""
        return rival.rank < own.rank and (not rival.unserved or other.question == self.question)


def _with_bound(plan: Plan, bound: float | None) -> Plan:
    """With the higher of its own lower bound and this one."""
    if bound is None or plan.unserved or (plan.lower_bound or 0) >= bound:
        return plan
    return replace(plan, lower_bound=within_rounding(bound, plan.cost))

"""The saving under each fair assumption: the online fleet's base, its choice of store, and reloading."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.plan import SYSTEMS, Plan
from engine.model.settings import CHOICES
from engine.scenarios.reloading import USUAL_TRIPS


@dataclass(frozen=True)
class Case:
    """The figures of a comparison, each by system."""

    online_base: str
    online_matching: str
    trips: int
    costs: Mapping[str, float]
    unserved: Mapping[str, int]
    savings: Mapping[str, float | None]

    @property
    def assumptions(self) -> tuple[str, str, int]:
        return self.online_base, self.online_matching, self.trips


def assumptions_of(day: Day) -> tuple[str, str, int]:
    return day.settings.online_base, day.settings.online_matching, day.settings.trips


def case_of(comparison: Comparison) -> Case:
    return Case(
        *assumptions_of(comparison.day),
        {system: plan.cost for system, plan in comparison.plans.items()},
        {system: len(plan.unserved) for system, plan in comparison.plans.items()},
        {system: comparison.saving(system) for system in SYSTEMS[1:]},
    )


def days_to_try(day: Day) -> list[Day]:
    """Return the day under each set of fair assumptions, its own first.

    Those with the same number of trips stand together.
    """
    base, matching, trips = assumptions_of(day)
    choices = (
        (trips, USUAL_TRIPS if trips == 1 else 1),
        dict.fromkeys((base, *(CHOICES["online_base"] if day.orders else ()))),
        dict.fromkeys((matching, *(CHOICES["online_matching"] if day.orders else ()))),
    )
    names = "trips", "online_base", "online_matching"
    return [day.with_settings(**dict(zip(names, values, strict=True))) for values in product(*choices)]


def solve_cases(own: Comparison, **options: Any) -> Iterator[Comparison]:
    """Yield a comparison for each of `days_to_try`.

    With the options that made `own`, every fleet gets the time that it had there.
    """
    from engine.planner.systems import (  # numba, which is slow to load
        compare,
        compare_with_other_online_fleet,
    )

    yield own
    leader, solved = own, [own]
    for day in days_to_try(own.day)[1:]:
        if day.settings.trips == leader.day.settings.trips:
            start = _online_starts(day, solved)
            solved.append(compare_with_other_online_fleet(leader, day, start=start, **options))
        else:
            solved.append(leader := compare(day, start=list(own.plans.values()), **options))
        yield solved[-1]


def _online_starts(day: Day, solved: list[Comparison]) -> list[Plan]:
    """Return the solved plans that are a good start for this day's online fleet.

    Routes from another base, or from forbidden stores, are not.
    """
    base, matching, _ = assumptions_of(day)
    return [
        each.plans["three-stage"]
        for each in solved
        if assumptions_of(each.day)[:2] in ((base, matching), (base, "nearest"))
    ]

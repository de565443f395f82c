"""What a plan of single trips would cost if vans could reload, with no new solve."""

from collections import defaultdict
from dataclasses import replace

from engine.model.checker import checked_plan, van_faults
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.departures import first_start, timing
from engine.model.measuring import driven_by
from engine.model.place import Key
from engine.model.plan import Plan, Route
from engine.model.shifts import chain_trips, pack_shifts
from engine.model.timeline import reload_minutes, timeline, trip_minutes
from engine.model.travel import SHIFT_TOLERANCE

USUAL_TRIPS = 5
"""What “with reloading” means for a day that has none."""


def with_reloading(comparison: Comparison) -> Comparison | None:
    """Pack the same routes into as few shifts as can be found.

    Return None if vans reload already, or nothing is saved.
    """
    if comparison.day.settings.trips > 1:
        return None
    day = comparison.day.with_settings(trips=USUAL_TRIPS)
    plans = {system: packed(day, plan) for system, plan in comparison.plans.items()}
    is_cheaper = any(plan.cost < comparison.plans[system].cost - 0.005 for system, plan in plans.items())
    return Comparison(day, plans) if is_cheaper else None


def packed(day: Day, plan: Plan) -> Plan:
    alike: dict[tuple[str, Key, str | None], list[Route]] = defaultdict(list)
    for route in plan.routes:
        alike[route.fleet, route.base, route.van_type].append(route)
    vans = [[routes[at] for at in van] for routes in alike.values() for van in _shifts(day, routes)]
    driven = (route for number, trips in enumerate(vans, 1) for route in driven_by(day, number, trips))
    return checked_plan(day, replace(plan, routes=tuple(driven), lower_bound=None))


def _shifts(day: Day, routes: list[Route]) -> list[list[int]]:
    """Return, for each van, the numbers of its routes. All are from one base, and by one type of van."""
    van, most, reload = day.van(routes[0].van_type), day.settings.trips, reload_minutes(day, routes[0].base)
    if not (day.has_windows or day.is_time_dependent or van.pays_for_time):
        return pack_shifts([trip_minutes(day, route) for route in routes], day.safe_shift(van), reload, most)
    work = [_least_minutes(day, route) + reload for route in routes]

    def fits(numbers: list[int]) -> bool:
        is_possible = sum(work[at] for at in numbers) <= day.safe_shift(van) + reload + SHIFT_TOLERANCE
        return is_possible and _is_worth_one_van(day, [routes[at] for at in numbers])

    last_starts = [timing(day, [route], first_start(day, route)).last_start for route in routes]
    return chain_trips(sorted(range(len(routes)), key=lambda at: (last_starts[at], -work[at])), fits, most)


def _least_minutes(day: Day, route: Route) -> float:
    """Return a route's minutes without waiting or a break, at the quickest time of day."""
    quickest, minutes = min(period.factor for period in day.traffic.periods), 0.0
    for activity in timeline(day, [route]):
        if activity.kind not in ("wait", "break"):
            minutes += quickest * activity.free_minutes if activity.kind == "drive" else activity.minutes
    return minutes


def _is_worth_one_van(day: Day, routes: list[Route]) -> bool:
    """Whether one van can drive these routes in this order, for no more than a van for each would cost."""
    trips = driven_by(day, 1, routes)
    is_no_dearer = sum(trip.cost for trip in trips) <= sum(route.cost for route in routes) + 1e-6
    return is_no_dearer and not any(van_faults(day, trips, sharing=True))

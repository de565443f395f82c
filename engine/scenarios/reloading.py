"""What a plan of single trips would cost if vans could reload, with no new solve."""

from collections import defaultdict
from dataclasses import replace

from engine.model.checker import checked_plan
from engine.model.comparison import Comparison
from engine.model.day import Day, Key
from engine.model.departures import first_start, fits_one_van, timing
from engine.model.measuring import driven_by
from engine.model.plan import Plan, Route
from engine.model.shifts import chain_trips, pack_shifts
from engine.model.timeline import reload_minutes, trip_minutes

USUAL_TRIPS = 5
"""What “with reloading” means for a day that has none."""


def with_reloading(comparison: Comparison) -> Comparison | None:
    """The same routes in as few shifts as can be found. None if vans reload already, or nothing is saved."""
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
    """Of routes from one base, by one type of van."""
    first, most = routes[0], day.settings.trips
    if day.has_windows:
        last_starts = [timing(day, [route], first_start(day, route)).last_start for route in routes]
        order = sorted(range(len(routes)), key=last_starts.__getitem__)
        return chain_trips(order, lambda van: fits_one_van(day, [routes[at] for at in van]), most)
    minutes = [trip_minutes(day, route) for route in routes]
    return pack_shifts(
        minutes, day.safe_shift(day.van(first.van_type)), reload_minutes(day, first.base), most
    )

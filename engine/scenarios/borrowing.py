"""Improve a plan with the routes of another, which may have been made for a related question."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.model.checker import check_plan
from engine.model.day import Day, Place
from engine.model.measuring import driven_by, left_out, states_departures
from engine.model.message import Message
from engine.model.plan import DUTIES, FLEETS, Plan, Route, Unserved, by_van, joined, within_rounding

Rank = tuple[int, int, float]
"""Less is better: stores left out, other stops left out, cost."""
LEAST_GAIN = 1e-4
"""Yuan. Less is only rounding."""
UNEXPLAINED = Message("{reason}", reason="?")
"""Reasons are slow to work out, so they wait until the checker has passed a plan."""


def with_better_fleets(day: Day, own: Plan, rival: Plan) -> Plan:
    """Return `own`, with the rival's routes for each fleet where those are better and keep this day's rules.

    The bound and the time spent stay those of `own`, as they are true of its question only.
    """
    if rival.distance_source != own.distance_source:
        return own
    for fleet in (fleet for fleet in FLEETS[own.system] if fleet in FLEETS[rival.system]):
        routes, now = rival.routes_of(fleet), _rank(day, fleet, own.routes_of(fleet))
        if not _are_of_the_day(day, routes) or not _is_better(_best_possible_rank(day, fleet, routes), now):
            continue
        routes = tuple(_refitted(day, routes))
        if _is_better(_rank(day, fleet, routes), now):
            own = _with_fleet(day, own, fleet, routes) or own
    return own


def _is_better(rank: Rank, other: Rank) -> bool:
    return (*rank[:2], rank[2] + LEAST_GAIN) < other


def _are_of_the_day(day: Day, routes: Sequence[Route]) -> bool:
    types = {van.name for van in day.warehouse_vans}
    return all(
        route.base in day.places and (route.van_type in types or route.base[0] == "store") for route in routes
    )


def _left_out(day: Day, fleet: str, routes: Sequence[Route]) -> list[Place]:
    return [place for place in left_out(day, routes) if place.kind in DUTIES[fleet]]


def _rank(day: Day, fleet: str, routes: Sequence[Route]) -> Rank:
    missing = _left_out(day, fleet, routes)
    stores = sum(place.kind == "store" for place in missing)
    return stores, len(missing) - stores, sum(route.cost for route in routes)


def _best_possible_rank(day: Day, fleet: str, routes: Sequence[Route]) -> Rank:
    """Rank another day's routes quickly: by the distances that they state, at this day's prices."""
    cost = sum(
        day.van(trips[0].van_type).cost(sum(route.distance_km for route in trips), minutes=0)
        for trips in by_van(routes).values()
    )
    return *_rank(day, fleet, routes)[:2], cost


def _refitted(day: Day, routes: Sequence[Route]) -> Iterator[Route]:
    """Yield the routes without the stops that this day lacks, and with its distances, costs and departures."""
    is_timed = states_departures(day)
    for number, own in by_van(routes).items():
        kept = (route.keeping(lambda stop: stop.key in day.places) for route in own)
        trips = [route for route in kept if route.stops]
        for route in driven_by(day, number, trips) if trips else ():
            yield route if is_timed else replace(route, van=None, start_minute=None)


def _with_fleet(day: Day, plan: Plan, fleet: str, routes: Sequence[Route]) -> Plan | None:
    """None if the plan would then break a rule."""
    missing = _left_out(day, fleet, routes)
    others = [item for item in plan.unserved if item.kind not in DUTIES[fleet]]
    unexplained = (Unserved(place.kind, place.id, UNEXPLAINED, False, place.simulated) for place in missing)
    changed = replace(
        plan,
        routes=joined(routes if each == fleet else plan.routes_of(each) for each in FLEETS[plan.system]),
        unserved=(*others, *unexplained),
        lower_bound=None,
        efforts=tuple(replace(e, found_by="earlier plan") if e.fleet == fleet else e for e in plan.efforts),
    )
    if check_plan(day, changed):
        return None
    unserved = [*others, *(_explained(day, plan.sharing, fleet, routes, missing) if missing else ())]
    bound = None if plan.lower_bound is None else within_rounding(plan.lower_bound, changed.cost)
    return replace(changed, unserved=tuple(sorted(unserved, key=lambda item: item.key)), lower_bound=bound)


def _explained(
    day: Day, sharing: bool, fleet: str, routes: Sequence[Route], missing: list[Place]
) -> list[Unserved]:
    """The rival's own reasons would blame limits that this day may not have."""
    from engine.fleet.problem import build_problem  # numba, which opening a scenario should not wait for
    from engine.fleet.reasons import explain

    problem = build_problem(day, fleet, sharing)
    keys = {place.key for place in missing}
    excluded = {item.key: item for item in problem.excluded if item.key in keys}
    rest = [place for place in missing if place.key not in excluded]
    return [*excluded.values(), *explain(problem, routes, rest, proven=False)]

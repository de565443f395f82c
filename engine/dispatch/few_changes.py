"""One fleet's new routes, with the earlier stops on their vans, and as little else changed as can be."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from engine.fleet.budget import Budget
from engine.fleet.problem import Problem
from engine.fleet.restating import with_shares
from engine.fleet.routes import numbered_tours_like, van_routes
from engine.fleet.shares import shares_around, with_or_without_replenishment
from engine.model.checker import van_faults
from engine.model.day import Day
from engine.model.measuring import Vans, measured, routes_in, timed
from engine.model.place import Place
from engine.model.plan import DUTIES, Effort, Route, Stop, Trips, by_van
from engine.model.timeline import start_of
from engine.planner.one_fleet import Approach, FleetPlan
from engine.search.few_changes import FewChangesSearch
from engine.sourcing.given_routes import supplied, without_idle_stops

MENDING_SHARE = 0.15
"""Of the time, for supplying the earlier routes from the stock as it is now."""
FIRST_TRY_SHARE = 0.6
"""Of the time, where another way to share the stores is left to try."""


def mended(day: Day, vans: Vans, sharing: bool, budget: Budget) -> Vans:
    """Fit earlier vans to today: remove the stops that are gone or get no stock, and update the drops.

    The vans may break limits.
    """
    routes = [
        replace(route.keeping(partial(_is_work, day, route)), van=number)
        for number, trips in vans.items()
        for route in trips
        if route.base in day.places
    ]
    routes = supplied(day, routes, sharing, lambda *_: True, budget.share(MENDING_SHARE)).routes
    rest = map(without_idle_stops, routes)
    return by_van([route for route in rest if route.stops])


def _is_work(day: Day, route: Route, stop: Stop) -> bool:
    return stop.key in day.places and stop.kind in ("store", *DUTIES[route.fleet])


def keep_fleet(
    problem: Problem,
    earlier: Vans,
    out: Collection[int],
    makes_room: bool,
    budget: Budget,
    approach: Approach,
) -> FleetPlan:
    """Replan one fleet with few changes to `earlier`, which has been mended.

    A route that is not an earlier van's has a negative number.
    """
    routes, day = routes_in(earlier), problem.day
    if not problem.work:
        return FleetPlan([], [], None, Effort(problem.fleet))
    if day.settings.store_calls > 1 and problem.net.calls_at_stores:
        ways = [shares_around(day, problem.fleet, routes, None, offers)[0] for offers in (False, True)]
        first, second = (with_shares(problem, shares) for shares in ways)
    else:
        first, second = problem, with_shares(problem, with_or_without_replenishment(day, problem.fleet))
    may_need_second = first is not problem or any(
        store.replenishment for store in _not_called(problem, routes)
    )
    part = budget.share(FIRST_TRY_SHARE if may_need_second else 1)
    best = _search(first, earlier, out, makes_room, part, approach)
    if may_need_second and (best.rank[0] or (best.missing and first is not problem)):
        rival = _search(second, earlier, out, makes_room, budget.share(1), approach)
        return rival if rival.rank[:2] < best.rank[:2] else best
    return best


def _not_called(problem: Problem, routes: list[Route]) -> Iterator[Place]:
    called = {stop.key for route in routes for stop in route.stops}
    return (place for place in problem.places if place.kind == "store" and place.key not in called)


def _search(
    problem: Problem,
    earlier: Vans,
    out: Collection[int],
    makes_room: bool,
    budget: Budget,
    approach: Approach,
) -> FleetPlan:
    # Vans that are out come last, so that their routes go to spare vans, if there are any.
    ordered = sorted(earlier.items(), key=lambda van: van[0] in out)
    laid = list(numbered_tours_like(problem, dict(ordered)))
    stay = {n: tour for n, tour in reversed(laid) if n not in out and _is_alike(problem, tour[0], earlier[n])}
    hints = [tour for number, tour in laid if stay.get(number) is not tour]
    search = FewChangesSearch(problem.net, list(stay.values()), approach.seed, approach.threads)
    tours = search.run(hints, budget, makes_room)
    numbers = {at: n for at, n in enumerate(stay) if tours[at][0] == stay[n][0]}
    missing = problem.left_out(tour for tour in tours if len(tour) > 1)
    routes = [
        replace(route, van=numbers.get(at, -1 - at))
        for at, tour in enumerate(tours)
        if len(tour) > 1
        for route in van_routes(problem, tour, at, missing)
    ]
    effort = Effort(problem.fleet, budget.elapsed, search.iterations)
    return FleetPlan(routes, list(missing.values()), None, effort)


def _is_alike(problem: Problem, base: int, trips: Trips) -> bool:
    return (problem.places[base].key, problem.van(base).name) == (trips[0].base, trips[0].van_type)


def with_least_change(
    day: Day, vans: Vans, earlier: Vans, sharing: bool, not_before: int | None, budget: Budget
) -> Vans:
    """Undo needless changes.

    A van with the same stops drives as before, and an order keeps its store, wherever the rules allow.
    """
    wishes = {stop.id: stop for route in routes_in(earlier) for stop in route.stops if stop.kind == "order"}
    routes = []
    for number, trips in vans.items():
        if number in earlier and _work(earlier[number]) == _work(trips):
            as_before = earlier[number], timed(day, earlier[number], not_before)
            trips = next((each for each in as_before if _may_drive(day, each, sharing, not_before)), trips)
        for route in measured(day, number, trips):
            stops = (wishes.get(stop.id, stop) if stop.kind == "order" else stop for stop in route.stops)
            routes.append(replace(route, stops=tuple(stops)))
    return by_van(supplied(day, routes, sharing, lambda _, stop: stop.kind == "order", budget).routes)


def _work(trips: Trips) -> list[tuple[str, str, int]]:
    return sorted((*stop.key, stop.drop) for route in trips for stop in route.stops)


def _may_drive(day: Day, trips: Trips, sharing: bool, not_before: int | None) -> bool:
    return start_of(day, trips[0]) >= (not_before or 0) and not any(van_faults(day, trips, sharing))

"""From a solver's tours to a plan's routes, and back."""

from collections import defaultdict
from collections.abc import Iterable

from engine.fleet.network import Tour
from engine.fleet.problem import Problem
from engine.fleet.rules import PACKING_STEPS, YES, new_packing, pack_route, tour_metres
from engine.model.plan import Route, Stop

TIDY_PACKING_STEPS = 100_000


def routes_of(problem: Problem, tours: list[Tour]) -> list[Route]:
    routes = []
    # A store gets all of its replenishment or none.
    forgone = {problem.places[site].key for site in problem.missing(tours)}
    for tour in sorted(tours, key=lambda tour: problem.places[tour[1]].key):
        sources = _sources(problem, tour)
        stops = []
        for site in tour[1:]:
            place = problem.places[site]
            drop = (
                int(problem.net.sites["drop"][site])
                if place.kind == "store" and place.key not in forgone
                else 0
            )
            given = {problem.places[store].id: pieces for store, pieces in sources.get(site, {}).items()}
            stops.append(Stop(place.kind, place.id, drop, given, place.simulated))
        km = tour_metres(problem.net, tour) / 1000
        base = problem.places[tour[0]].key
        routes.append(Route(problem.fleet, base, tuple(stops), km, round(problem.cost([tour]), 9)))
    return routes


def _sources(problem: Problem, tour: Tour) -> dict[int, dict[int, int]]:
    """Each order's pieces by store. Orders are kept whole where possible, even with sharing on."""
    net, stops = problem.net, tour[1:]
    if net.store_based:
        return {site: {tour[0]: problem.places[site].quantity} for site in stops}
    sizes, work = net.sites["order"], new_packing(net)
    work.route[: len(stops)] = stops
    if pack_route(net, work, len(stops), TIDY_PACKING_STEPS if net.sharing else PACKING_STEPS) == YES:
        return {
            site: {stops[work.sources[at]]: int(sizes[site])} for at, site in enumerate(stops) if sizes[site]
        }
    # Every piece comes from the latest store that has it, which keeps the van lightest.
    sources: dict[int, dict[int, int]] = defaultdict(dict)
    waiting: list[list[int]] = []
    for site in reversed(stops):
        if sizes[site]:
            waiting.append([site, int(sizes[site])])
        stock = int(net.sites["stock"][site])
        while stock and waiting:
            sources[waiting[-1][0]][site] = pieces = min(stock, waiting[-1][1])
            stock -= pieces
            waiting[-1][1] -= pieces
            if waiting[-1][1] == 0:
                waiting.pop()
    return sources


def tours_like(problem: Problem, routes: Iterable[Route]) -> list[Tour]:
    """An earlier plan's routes for this fleet, less the stops that are gone. They may break limits."""
    net, free = problem.net, defaultdict(list)
    for site, place in enumerate(problem.places):
        free[place.key].append(site)
    bases = {
        key: sites[0]
        for key, sites in free.items()
        if key[0] == ("store" if net.store_based else "warehouse")
    }
    tours = []
    for route in routes:
        base = bases.get(route.base) if net.store_based else 0
        if route.fleet != problem.fleet or base is None:
            continue
        tour = [base]
        for stop in route.stops:
            sites = [
                site for site in free[stop.key] if not net.pinned or net.sites["source"][site] in (0, *tour)
            ]
            if sites and stop.key not in bases:
                tour.append(next((site for site in sites if net.sites["drop"][site] == stop.drop), sites[0]))
                free[stop.key].remove(tour[-1])
        tours += [tuple(tour)] if len(tour) > 1 else []
    return tours

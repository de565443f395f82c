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
    for tour in sorted(tours, key=lambda tour: problem.places[tour[1]].key):
        sources = _sources(problem, tour)
        stops = []
        for site in tour[1:]:
            place = problem.places[site]
            drop = int(problem.net.sites["drop"][site]) if place.kind == "store" else 0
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
    sites = {place.key: site for site, place in enumerate(problem.places)}
    store_based = problem.net.store_based
    tours, seen = [], set(range(problem.net.stores + 1) if store_based else [0])
    for route in routes:
        base = sites.get(route.base, 0) if store_based else 0
        if route.fleet == problem.fleet and (base or not store_based):
            stops = [site for stop in route.stops if (site := sites.get(stop.key, 0)) and site not in seen]
            if problem.net.pinned:
                source = problem.net.sites["source"]
                stops = [site for at, site in enumerate(stops) if source[site] in (0, base, *stops[:at])]
            seen.update(stops)
            tours += [(base, *stops)] if stops else []
    return tours

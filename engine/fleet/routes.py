"""From a solver's tours to a plan's routes, and back."""

from collections import defaultdict
from collections.abc import Iterable

from engine.fleet.network import Tour
from engine.fleet.problem import Problem
from engine.fleet.rules import tour_metres
from engine.fleet.supply import suppliers
from engine.model.plan import Route, Stop


def routes_of(problem: Problem, tours: list[Tour]) -> list[Route]:
    routes = []
    # A store gets all of its replenishment or none.
    forgone = {problem.places[site].key for site in problem.missing(tours)}
    for tour in sorted(tours, key=lambda tour: problem.places[tour[1]].key):
        sources = suppliers(problem.net, tour)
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


def tours_like(problem: Problem, routes: Iterable[Route]) -> list[Tour]:
    """An earlier plan's routes for this fleet, less the stops that are gone. They may break limits."""
    net, free = problem.net, defaultdict(list)
    for site, place in enumerate(problem.places):
        free[place.key].append(site)
    bases = {problem.places[each.base].key: int(each.base) for each in net.van_types if each.count}
    tours = []
    for route in routes:
        base = bases.get(route.base, 0 if net.bases == 1 else None)
        if route.fleet != problem.fleet or base is None:
            continue
        tour = [base]
        for stop in route.stops:
            sites = [
                site for site in free[stop.key] if not net.pinned or net.sites["source"][site] in (0, *tour)
            ]
            if sites and sites[0] >= net.bases:
                tour.append(next((site for site in sites if net.sites["drop"][site] == stop.drop), sites[0]))
                free[stop.key].remove(tour[-1])
        tours += [tuple(tour)] if len(tour) > 1 else []
    return tours

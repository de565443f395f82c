"""From a solver's tours to a plan's routes, and back."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping

from engine.fleet.network import Network, Tour, has_windows, trips_of
from engine.fleet.problem import Problem
from engine.fleet.rules import tour_metres
from engine.fleet.suppliers import Pick, suppliers
from engine.model.measuring import driven_by, states_departures
from engine.model.place import Key, Place
from engine.model.plan import Line, Route, Stop, Trips, by_van


def routes_of(problem: Problem, tours: list[Tour]) -> list[Route]:
    forgone = problem.left_out(tours)
    ordered = enumerate(sorted(tours, key=lambda tour: problem.places[tour[1]].key), 1)
    return [route for number, tour in ordered for route in van_routes(problem, tour, number, forgone)]


def van_routes(problem: Problem, tour: Tour, number: int, forgone: Container[Key]) -> list[Route]:
    """Return a van's trips as routes. A store gets all of its replenishment, or none if it is `forgone`."""
    trips = [_route(problem, trip, forgone) for trip in trips_of(tour)]
    if not (has_windows(problem.net) or problem.day.is_time_dependent):
        # Stores need their replenishment early, so the trips that bring most go first.
        trips.sort(key=lambda route: -sum(stop.drop for stop in route.stops))
    return list(driven_by(problem.day, number, trips)) if states_departures(problem.day) else trips


def _route(problem: Problem, trip: Tour, forgone: Container[Key]) -> Route:
    picks, stops, names = suppliers(problem.net, trip), [], list(problem.products)
    for site in trip[1:]:
        place = problem.places[site]
        is_replenished = place.kind == "store" and place.key not in forgone
        drop = int(problem.net.sites["drop"][site]) if is_replenished else 0
        given: defaultdict[str, int] = defaultdict(int)
        for pick in picks.get(site, ()):
            given[problem.places[pick.store].id] += pick.pieces
        lines = _lines(problem, place, picks[site], names) if names and site in picks else ()
        stops.append(Stop(place.kind, place.id, drop, dict(given), place.simulated, lines))
    km, cost = tour_metres(problem.net, trip) / 1000, round(problem.cost([trip]), 9)
    base, van = problem.places[trip[0]].key, problem.van(trip[0])
    return Route(problem.fleet, base, tuple(stops), km, cost, van_type=van.name)


def _lines(problem: Problem, order: Place, picks: list[Pick], names: list[str]) -> tuple[Line, ...]:
    """Return which store gives each of an order's products. Under the nearest-store rule the picks name only pieces."""
    if len(stores := {problem.places[pick.store].id for pick in picks}) == 1:
        return tuple(Line(product, min(stores), int(pieces)) for product, pieces in order.goods.items())
    return tuple(Line(names[product], problem.places[store].id, pieces) for product, store, pieces in picks)


def tours_like(problem: Problem, routes: Iterable[Route]) -> list[Tour]:
    """Return an earlier plan's routes for this fleet as tours, without the stops that are gone. They may break limits."""
    vans = by_van([route for route in routes if route.fleet == problem.fleet])
    return [tour for _number, tour in numbered_tours_like(problem, vans)]


def numbered_tours_like(problem: Problem, vans: Mapping[int, Trips]) -> Iterator[tuple[int, Tour]]:
    """Yield each such tour with the number of its van. A van with too many trips becomes several tours."""
    net, free = problem.net, defaultdict(list)
    for site, place in enumerate(problem.places):
        free[place.key].append(site)
    vans_left = {int(each.base): int(each.count) for each in net.van_types}
    for number, own in vans.items():
        for first in range(0, len(own), net.trips):
            if (base := _base_like(problem, own[0], vans_left)) is not None:
                trips = (_trip_like(net, base, route, free) for route in own[first : first + net.trips])
                if tour := tuple(site for trip in trips if len(trip) > 1 for site in trip):
                    yield number, tour
                    vans_left[base] -= 1


def _base_like(problem: Problem, route: Route, vans_left: dict[int, int]) -> int | None:
    """Return the base for an earlier route: that of its own type while such vans last, and then that of the largest."""
    bases = (
        base
        for base, left in vans_left.items()
        if left and (problem.places[base].key == route.base or not problem.net.base_stocks)
    )
    return max(
        bases, key=lambda b: (problem.van(b).name == route.van_type, problem.van(b).capacity), default=None
    )


def _trip_like(net: Network, base: int, route: Route, free: dict[Key, list[int]]) -> list[int]:
    trip = [base]
    for stop in route.stops:
        sites = [
            site
            for site in free[stop.key]
            if not net.has_fixed_sources or net.sites["source"][site] in (0, *trip)
        ]
        if sites and sites[0] >= net.bases:
            trip.append(next((site for site in sites if net.sites["drop"][site] == stop.drop), sites[0]))
            free[stop.key].remove(trip[-1])
    return trip

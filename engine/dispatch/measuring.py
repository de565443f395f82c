"""Routes that no solver has made, with their distances, costs and departures filled in."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from engine.model.day import Day, Place
from engine.model.departures import departures
from engine.model.message import Message
from engine.model.plan import Plan, Route, Trips, Unserved
from engine.model.travel import leg

Vans = Mapping[int, Trips]
"""By number."""


def measured(day: Day, number: int, trips: Sequence[Route]) -> Trips:
    """As one van's, with the departures that they have."""
    routes = []
    for order, route in enumerate(trips):
        km = sum(leg(day, day.places[a], day.places[b])[0] for a, b in pairwise(route.places)) / 1000
        cost = day.van(route.van_type).trip_cost(km, is_first=order == 0)
        routes.append(replace(route, distance_km=km, cost=cost, van=number))
    return tuple(routes)


def timed(day: Day, trips: Sequence[Route], not_before: int | None = None) -> Trips:
    """With the best departures, where they are not simply the start of the shift."""
    if len(trips) == 1 and not day.has_windows and not_before is None:
        return (replace(trips[0], start_minute=None),)
    starts = departures(day, trips, not_before or 0)
    return tuple(replace(route, start_minute=start) for route, start in zip(trips, starts, strict=True))


def routes_in(vans: Vans) -> list[Route]:
    return [route for _number, trips in sorted(vans.items()) for route in trips]


def plan_of(day: Day, like: Plan, routes: Sequence[Route], reason: Callable[[Place], Message]) -> Plan:
    """Of the system of `like`. What the routes leave out keeps the reason that it has there, or gets `reason`."""
    known = {item.key: item for item in like.unserved}
    unserved = (
        known.get(place.key) or Unserved(place.kind, place.id, reason(place), False, place.simulated)
        for place in left_out(day, routes)
    )
    ordered = tuple(sorted(unserved, key=lambda item: item.key))
    return replace(
        like, routes=tuple(routes), unserved=ordered, lower_bound=None, distance_source=day.distance_source
    )


def left_out(day: Day, routes: Sequence[Route]) -> Iterator[Place]:
    served = {stop.key for route in routes for stop in route.stops if stop.drop or stop.kind != "store"}
    due = (*(store for store in day.stores if store.replenishment), *day.orders, *day.returns)
    return (place for place in due if place.key not in served)

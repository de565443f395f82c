"""Fill in the distances, costs and departures of routes, and what they leave out."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from engine.model.day import Day
from engine.model.departures import departures
from engine.model.message import Message
from engine.model.place import Place
from engine.model.plan import Carried, Plan, Route, Trips, Unserved
from engine.model.timeline import start_of, timeline
from engine.model.timetabling import with_timetable

Vans = Mapping[int, Trips]
"""By number."""


def measured(day: Day, number: int, trips: Sequence[Route]) -> Trips:
    """Return the trips as one van's, with the departures that they have. Each costs what it adds to the van's day."""
    routes, metres, cost = [], 0, 0.0
    for route in trips:
        activities = timeline(day, [route])
        metres += (own_metres := sum(activity.metres for activity in activities))
        so_far = day.van(route.van_type).cost(metres / 1000, activities[-1].end - start_of(day, trips[0]))
        routes.append(replace(route, distance_km=own_metres / 1000, cost=round(so_far - cost, 9), van=number))
        cost = so_far
    return tuple(routes)


def timed(day: Day, trips: Sequence[Route], not_before: int | None = None) -> Trips:
    """Return the trips with their best break and departures, where those are not simply the start of the shift."""
    if len(trips) == 1 and not (day.has_windows or day.is_time_dependent) and not_before is None:
        return (replace(trips[0], start_minute=None, break_after=None),)
    return _departing(day, trips, not_before or 0)


def driven_by(day: Day, number: int, trips: Sequence[Route]) -> Trips:
    """Return the trips as one van's, in this order, each with its departure."""
    return measured(day, number, _departing(day, trips, 0))


def states_departures(day: Day) -> bool:
    """Whether the day's routes need their van and departure. If not, each is a van that leaves with the shift."""
    return day.settings.trips > 1 or day.has_windows or day.is_time_dependent


def _departing(day: Day, trips: Sequence[Route], not_before: int) -> Trips:
    if day.is_time_dependent:
        return with_timetable(day, trips, not_before)
    trips = [route if route.break_after is None else replace(route, break_after=None) for route in trips]
    starts = departures(day, trips, not_before)
    return tuple(replace(route, start_minute=start) for route, start in zip(trips, starts, strict=True))


def routes_in(vans: Vans) -> list[Route]:
    return [route for _number, trips in sorted(vans.items()) for route in trips]


def plan_of(day: Day, like: Plan, routes: Sequence[Route], reason: Callable[[Place], Message]) -> Plan:
    """Return `like` with these routes.

    What they leave out stays with the carrier if it is there. Otherwise it keeps its reason, or gets `reason`.
    """
    known, off_the_vans = {item.key: item for item in like.unserved}, {p.key for p in left_out(day, routes)}
    carried = tuple(stop for stop in like.by_carrier if stop.key in off_the_vans)
    unserved = (
        known.get(place.key) or Unserved(place.kind, place.id, reason(place), False, place.simulated)
        for place in left_out(day, routes, carried)
    )
    ordered = tuple(sorted(unserved, key=lambda item: item.key))
    changed = replace(like, routes=tuple(routes), by_carrier=carried, unserved=ordered)
    return replace(changed, lower_bound=None, distance_source=day.distance_source)


def priced(day: Day, carried: Iterable[Carried]) -> tuple[Carried, ...]:
    """Return the carrier's stops at this day's prices."""
    return tuple(replace(s, cost=day.carrier_price(day.places[s.key], len(s.sources))) for s in carried)


def left_out(day: Day, routes: Sequence[Route], carried: Iterable[Carried] = ()) -> Iterator[Place]:
    served = {stop.key for route in routes for stop in route.stops if stop.drop or stop.kind != "store"}
    served.update(stop.key for stop in carried)
    due = (*(store for store in day.stores if store.replenishment), *day.orders, *day.returns)
    return (place for place in due if place.key not in served)

"""The checker's own account of a trip. It does not read the timeline, so that a fault there cannot hide."""

from typing import NamedTuple

from engine.model.day import Day, Place
from engine.model.plan import Route, pieces_given
from engine.model.travel import leg, service_minutes


class Arrival(NamedTuple):
    place: Place
    metres: int
    minute: float
    service_start: float
    load: int
    """The pieces on board on leaving."""


def replay(day: Day, route: Route) -> list[Arrival]:
    """Return the arrivals at the base, at every stop, and at the base again."""
    base, given = day.places[route.base], pieces_given(route.stops)
    load = sum(stop.drop for stop in route.stops) + (given[base.id] if base.kind == "store" else 0)
    start = day.shift_start if route.start_minute is None else route.start_minute
    here, clock, arrivals = base, start + service_minutes(day, base), [Arrival(base, 0, start, start, load)]
    for stop in route.stops:
        place = day.places[stop.key]
        change = {"store": given[place.id], "order": -place.quantity, "return": place.quantity}
        load += change.get(place.kind, 0) - stop.drop
        metres, minutes = leg(day, here, place)
        start = max(clock + minutes, day.window(place).earliest)
        arrivals.append(Arrival(place, metres, clock + minutes, start, load))
        here, clock = place, start + service_minutes(day, place)
    metres, minutes = leg(day, here, base)
    return [*arrivals, Arrival(base, metres, clock + minutes, clock + minutes, load)]

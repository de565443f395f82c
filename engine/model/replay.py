"""The checker's own account of a trip. It does not read the timeline, so that a fault there cannot hide."""

import math
from typing import NamedTuple

from engine.model.clock import DAY_MINUTES
from engine.model.day import Day
from engine.model.place import Place
from engine.model.plan import Route, pieces_given
from engine.model.travel import leg, service_minutes


class Arrival(NamedTuple):
    place: Place
    metres: int
    minute: float
    service_start: float
    load: int
    """The pieces on board on leaving."""
    break_start: float | None = None
    """Of a break that the van took before the leg to this place."""


def replay(day: Day, route: Route) -> list[Arrival]:
    """Return the arrivals at the base, at every stop, and at the base again."""
    base, given = day.places[route.base], pieces_given(route.stops)
    load = sum(stop.drop for stop in route.stops) + (given[base.id] if base.kind == "store" else 0)
    start = day.shift_start if route.start_minute is None else route.start_minute
    here, clock, arrivals = base, start + service_minutes(day, base), [Arrival(base, 0, start, start, load)]
    for served, stop in enumerate((*route.stops, None)):
        place, break_start = day.places[stop.key] if stop else base, None
        if served == route.break_after:
            break_start = max(clock, day.break_window.earliest)
            clock = break_start + day.settings.break_minutes
        metres, minutes = leg(day, here, place)
        start = clock = _after_driving(day, clock, minutes)
        if stop:
            change = {"store": given[place.id], "order": -place.quantity, "return": place.quantity}
            load += change.get(place.kind, 0) - stop.drop
            clock += day.settings.parking_minutes if metres and place.kind != "store" else 0
            start = max(clock, day.window(place).earliest)
        arrivals.append(Arrival(place, metres, clock, start, load, break_start))
        here, clock = place, start + service_minutes(day, place)
    return arrivals


def _after_driving(day: Day, clock: float, minutes: float) -> float:
    """Return the time after a drive of so many free minutes, which is driven piece by piece through the rush hours."""
    if not (day.traffic.rush_hours and math.isfinite(clock + minutes)):
        return clock + minutes
    midnight = clock // DAY_MINUTES * DAY_MINUTES
    while True:
        for start, end, factor in day.traffic.rush_hours:
            for until, slowdown in ((midnight + start, 1.0), (midnight + end, factor)):
                if clock + minutes * slowdown <= until:
                    return clock + minutes * slowdown
                if clock < until:
                    clock, minutes = until, minutes - (until - clock) / slowdown
        midnight += DAY_MINUTES

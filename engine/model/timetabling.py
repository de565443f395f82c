"""When a van leaves and where it takes its break, on a day with rush hours or breaks.

Every whole minute is tried as the first departure, all at once as arrays. Leaving later never arrives earlier, so for
one departure the best break is the one that keeps the van's clock earliest.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.day import Day
from engine.model.place import Window
from engine.model.plan import Route, Trips
from engine.model.timeline import reload_minutes, timeline
from engine.model.travel import SHIFT_TOLERANCE, leg, parking_minutes, service_minutes

WANTED_SLACK = 30
"""Minutes. A van leaves so much before it must, even if it then waits, as long as that costs nothing."""
TOLERANCE = 2 * SHIFT_TOLERANCE
"""Wider than the solvers', so that each of their routes has a timetable."""
NO_BREAK = -1
Minutes = NDArray[np.float64]


class Leg(NamedTuple):
    """A drive, and what the van does where it ends."""

    driving: float
    parking: float
    window: Window
    service: float
    """At the base, this is the reload for the next trip."""


def with_timetable(day: Day, trips: Sequence[Route], not_before: float = 0) -> Trips:
    """Return the trips with the departures and the break that cost least. If none keep the rules, they come closest."""
    base, van = day.places[trips[0].base], day.van(trips[0].van_type)
    ready = math.ceil(max(day.base_window(base).earliest, not_before))
    last = max(ready, day.latest_departure)
    # The minutes beyond the last are driven too, as they show how much slack the windows leave.
    starts = np.arange(ready, last + 1 + (WANTED_SLACK if last > ready else 0), dtype=float)
    ends, lateness, waiting, breaks = _drive(day, list(_legs(day, trips)), starts, service_minutes(day, base))
    minutes = np.minimum(ends - starts, 1e12)
    spare = day.safe_shift(van) - minutes
    in_time = starts[lateness == 0]
    slack = np.minimum(np.minimum(in_time.max(initial=ready) - starts, spare), WANTED_SLACK)
    excess = lateness + np.maximum(0, -spare - TOLERANCE)
    pay = np.round([van.time_cost(each) for each in minutes.tolist()], 7)
    best = np.lexsort((np.round(waiting), -np.floor(slack), pay, excess, starts > last))[0]
    return _as_driven(day, trips, float(starts[best]), int(breaks[best]))


def _legs(day: Day, trips: Sequence[Route]) -> Iterator[Leg]:
    for number, route in enumerate(trips, 1):
        base, *stops, _ = (day.places[key] for key in route.places)
        for origin, place in zip((base, *stops), stops, strict=False):
            metres, driving = leg(day, origin, place)
            parking, window = parking_minutes(day, place, metres), day.safe_window(place)
            yield Leg(driving, parking, window, service_minutes(day, place))
        reload = reload_minutes(day, route.base) + service_minutes(day, base) if number < len(trips) else 0.0
        yield Leg(leg(day, stops[-1] if stops else base, base)[1], 0.0, day.base_window(base), reload)


def _drive(
    day: Day, legs: Sequence[Leg], starts: Minutes, loading: float
) -> tuple[Minutes, Minutes, Minutes, NDArray[np.int64]]:
    """Return, by first departure: the last return, the lateness, the waiting, and the leg that follows the break.

    Two vans are followed. Row 0 takes no break, and row 1 has taken the best one so far.
    """
    (earliest, latest), length = day.break_window, day.settings.break_minutes
    clock, lateness, waiting = np.zeros((3, 2, len(starts)))
    clock[:], lateness[1], breaks = starts + loading, math.inf, np.full(len(starts), NO_BREAK)
    for number, (driving, parking, window, service) in enumerate(legs):
        if length and (number == 0 or clock[0, 0] <= latest + TOLERANCE):
            begin = np.maximum(clock[0], earliest)
            own = lateness[0] + _beyond(begin, latest)
            # Of two breaks that are as good, the one nearer the middle of lunchtime is safer.
            gain = np.where(begin <= (earliest + latest) / 2, -1e-9, 1e-9)
            is_better = (own < lateness[1]) | ((own == lateness[1]) & (begin + length + gain < clock[1]))
            clock[1, is_better], lateness[1, is_better] = begin[is_better] + length, own[is_better]
            waiting[1, is_better], breaks[is_better] = waiting[0, is_better], number
        clock = day.traffic.arrival(clock, driving) + parking
        if window.latest < math.inf:
            lateness += _beyond(clock, window.latest)
        if window.earliest > starts[0]:
            waiting += np.maximum(0, window.earliest - clock)
            clock = np.maximum(clock, window.earliest)
        clock += service
    is_due = (starts < earliest) & (clock[0] > latest + TOLERANCE) & (length > 0)
    taken = is_due.astype(int), np.arange(len(starts))
    return clock[taken], lateness[taken], waiting[taken], np.where(is_due, breaks, NO_BREAK)


def _beyond(clock: Minutes, latest: float) -> Minutes:
    return np.maximum(0, clock - latest - TOLERANCE)


def _as_driven(day: Day, trips: Sequence[Route], start: float, break_leg: int) -> Trips:
    """Return the trips one straight after the other, with the break before the van's leg of this number."""
    driven: list[Route] = []
    for route in trips:
        if driven:
            start = timeline(day, driven[-1:])[-1].end + reload_minutes(day, route.base)
        has_break = 0 <= break_leg <= len(route.stops)
        driven.append(replace(route, start_minute=start, break_after=break_leg if has_break else None))
        break_leg -= len(route.stops) + 1
    return tuple(driven)

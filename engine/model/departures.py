"""When each of a van's trips leaves."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.model.day import Day
from engine.model.plan import Route
from engine.model.timeline import reload_minutes, timeline
from engine.model.travel import SHIFT_TOLERANCE

WANTED_SLACK = 30
"""Minutes. A van leaves so much before it must, even if it then waits, as far as its shift allows."""


class Timing(NamedTuple):
    """Of some trips in a row."""

    work: float
    """Minutes without waiting."""
    last_start: float
    """Leaving later misses a window."""
    first_end: float
    is_in_time: bool
    """If they leave as soon as they may."""


def timing(day: Day, trips: Sequence[Route], ready: float) -> Timing:
    """Return the timing of trips that leave at `ready`, one straight after the other."""
    activities = timeline(day, trips, ready)
    base, work, last_start, is_in_time = activities[0].place, 0.0, math.inf, True
    for activity in activities:
        work += 0 if activity.kind == "wait" else activity.minutes
        if activity.kind == "drive":
            place = activity.place
            latest = (day.base_window(base) if place is base else day.safe_window(place)).latest
            last_start = min(last_start, latest - work)
            is_in_time &= activity.end <= latest + SHIFT_TOLERANCE
    return Timing(work, last_start, activities[-1].end, is_in_time)


def first_start(day: Day, route: Route) -> float:
    return day.base_window(day.places[route.base]).earliest


def fits_one_van(day: Day, trips: Sequence[Route]) -> bool:
    """In this order."""
    own = timing(day, trips, first_start(day, trips[0]))
    shift = day.safe_shift(day.van(trips[0].van_type))
    return own.is_in_time and max(own.work, own.first_end - own.last_start) <= shift + SHIFT_TOLERANCE


def _departure(day: Day, trips: Sequence[Route], ready: float, is_first: bool) -> float:
    """Return a departure that avoids needless waiting, but leaves room for a small delay."""
    if not day.has_windows:
        return ready
    work, last_start, first_end, _ = timing(day, trips, ready)
    wanted = last_start - WANTED_SLACK
    if is_first:
        # Leaving sooner uses up the shift, so the two share what there is to spare.
        within_shift = first_end - day.safe_shift(day.van(trips[0].van_type))
        ready = max(ready, min(within_shift, last_start))
        wanted = max(wanted, (within_shift + last_start) / 2)
    return float(max(ready, math.floor(min(wanted, last_start, first_end - work) + SHIFT_TOLERANCE)))


def departures(day: Day, trips: Sequence[Route], not_before: float = 0) -> Iterator[float]:
    ready = float(max(first_start(day, trips[0]), not_before))
    for number, route in enumerate(trips):
        yield (start := _departure(day, trips[number:], ready, number == 0))
        if number + 1 < len(trips):
            ready = timeline(day, [route], start)[-1].end + reload_minutes(day, route.base)

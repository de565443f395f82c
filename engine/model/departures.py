"""When each of a van's trips leaves, on a day whose routes take the same time at any hour."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.model.day import Day
from engine.model.plan import Route
from engine.model.timeline import reload_minutes, timeline
from engine.model.timetabling import WANTED_SLACK
from engine.model.travel import SHIFT_TOLERANCE
from engine.model.vans import Van


class Timing(NamedTuple):
    """The times of some trips in a row."""

    work: float
    """Minutes without waiting."""
    last_start: float
    """Leaving later misses a window."""
    first_end: float
    """If they leave as soon as they may."""


def timing(day: Day, trips: Sequence[Route], ready: float) -> Timing:
    """Return the timing of trips that leave at `ready`, one straight after the other."""
    activities = timeline(day, trips, ready)
    base, work, last_start = activities[0].place, 0.0, math.inf
    for activity in activities:
        work += 0 if activity.kind == "wait" else activity.minutes
        if activity.kind in ("drive", "park"):
            place = activity.place
            latest = (day.base_window(base) if place is base else day.safe_window(place)).latest
            last_start = min(last_start, latest - work)
    return Timing(work, last_start, activities[-1].end)


def first_start(day: Day, route: Route) -> float:
    return day.base_window(day.places[route.base]).earliest


def _departure(day: Day, trips: Sequence[Route], ready: float, is_first: bool) -> float:
    """Return a departure that avoids needless waiting, but leaves room for a small delay."""
    if not day.has_windows:
        return ready
    work, last_start, first_end = timing(day, trips, ready)
    wanted = last_start - WANTED_SLACK
    if is_first:
        # Leaving sooner uses up the shift, so the two share what there is to spare.
        within_shift = first_end - _longest_at_least_pay(day, day.van(trips[0].van_type), work)
        ready = max(ready, min(within_shift, last_start, day.last_start))
        wanted = min(max(wanted, (within_shift + last_start) / 2), day.last_start)
    return float(max(ready, math.floor(min(wanted, last_start, first_end - work) + SHIFT_TOLERANCE)))


def _longest_at_least_pay(day: Day, van: Van, work: float) -> float:
    """Return the longest day that a van may have for this work without being paid for waiting."""
    if not van.pays_for_time:
        return day.safe_shift(van)
    return min(day.safe_shift(van), work if van.cost_per_hour else max(work, van.shift_minutes))


def departures(day: Day, trips: Sequence[Route], not_before: float = 0) -> Iterator[float]:
    ready = float(max(first_start(day, trips[0]), not_before))
    for number, route in enumerate(trips):
        yield (start := _departure(day, trips[number:], ready, number == 0))
        if number + 1 < len(trips):
            ready = timeline(day, [route], start)[-1].end + reload_minutes(day, route.base)

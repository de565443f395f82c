"""When each of a van's trips leaves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.model.day import Day
from engine.model.plan import Route
from engine.model.schedule import reload_minutes
from engine.model.travel import SHIFT_TOLERANCE, leg, service_minutes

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
    base = day.places[trips[0].base]
    work, last_start, clock, is_in_time, here = 0.0, math.inf, ready, True, base
    for number, route in enumerate(trips):
        pause = reload_minutes(day, base.key) if number else 0
        for place in (day.places[key] for key in route.places[1:]):
            minutes = pause + service_minutes(day, here) + leg(day, here, place)[1]
            earliest, latest = day.base_window(base) if place is base else day.safe_window(place)
            work, clock = work + minutes, max(clock + minutes, earliest)
            last_start = min(last_start, latest - work)
            is_in_time &= clock <= latest + SHIFT_TOLERANCE
            here, pause = place, 0
    return Timing(work, last_start, clock, is_in_time)


def first_start(day: Day, route: Route) -> float:
    return day.base_window(day.places[route.base]).earliest


def fits_one_van(day: Day, trips: Sequence[Route]) -> bool:
    """In this order."""
    own = timing(day, trips, first_start(day, trips[0]))
    shift = day.safe_shift(day.van(trips[0].van_type))
    return own.is_in_time and max(own.work, own.first_end - own.last_start) <= shift + SHIFT_TOLERANCE


def _departure(day: Day, trips: Sequence[Route], ready: float, is_first: bool) -> float:
    """With no needless waiting, and none of it cut so fine that a small delay would miss a window."""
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
        ready = timing(day, [route], start).first_end + reload_minutes(day, route.base)


def driven_by(day: Day, number: int, trips: Sequence[Route]) -> Iterator[Route]:
    """The routes as one van's, in this order, and with the van paid for once."""
    for order, (route, start) in enumerate(zip(trips, departures(day, trips), strict=True)):
        cost = day.van(route.van_type).trip_cost(route.distance_km, is_first=order == 0)
        yield replace(route, cost=cost, van=number, start_minute=start)

"""The distance and driving time of one leg."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.model.day import Day
from engine.model.matrix import NO_ROAD
from engine.model.place import Place
from engine.model.rivers import metres_across, with_crossings
from engine.model.sphere import Points, great_circle_metres, great_circle_table

SHIFT_TOLERANCE = 1e-6
"""Minutes; absorbs the rounding of sums, so that a route of exactly one shift is allowed."""


def leg(day: Day, origin: Place, destination: Place) -> tuple[int, float]:
    """Return the metres from one place to the next, and the minutes of driving outside the rush hours."""
    if day.matrix is None:
        start, end, detour = (
            (origin.lat, origin.lon),
            (destination.lat, destination.lon),
            day.settings.detour_factor,
        )
        across = metres_across(start, end, detour) if day.has_rivers else None
        metres = round(great_circle_metres(*start, *end) * detour if across is None else across)
    else:
        cell = day.matrix.index[origin.label], day.matrix.index[destination.label]
        metres = int(day.matrix.metres[cell])
        if metres >= NO_ROAD:
            return metres, math.inf
        if day.matrix.minutes is not None:
            return metres, float(day.matrix.minutes[cell])
    return metres, day.traffic.free_minutes(metres)


def metres_between(day: Day, origins: Sequence[Place], destinations: Sequence[Place]) -> NDArray[np.int32]:
    """Return a table of metres as `leg` measures them, with a row for each origin."""
    if day.matrix is not None:
        rows, columns = ([day.matrix.index[place.label] for place in own] for own in (origins, destinations))
        return day.matrix.metres[np.ix_(rows, columns)]
    ends, detour = (points_of(origins), points_of(destinations)), day.settings.detour_factor
    metres = detour * great_circle_table(*ends)
    return np.asarray(np.rint(with_crossings(metres, *ends, detour) if day.has_rivers else metres), np.int32)


def points_of(places: Sequence[Place]) -> Points:
    return np.array([(place.lat, place.lon) for place in places], float).reshape(-1, 2)


def parking_minutes(day: Day, destination: Place, metres: int) -> float:
    """Return the parking after a leg. A van parks once for several doors at one point."""
    return day.settings.parking_minutes if metres > 0 and destination.kind in ("order", "return") else 0.0


def service_minutes(day: Day, place: Place) -> float:
    if place.kind == "warehouse":
        return 0.0
    if place.service_minutes is not None:
        return float(place.service_minutes)
    return day.settings.store_minutes if place.kind == "store" else day.settings.customer_minutes

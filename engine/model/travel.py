"""The distance and driving time of one leg."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.model.day import NO_ROAD, Day, Place

EARTH_RADIUS_M = 6_371_008.8
SHIFT_TOLERANCE = 1e-6
"""Minutes; absorbs the rounding of sums, so that a route of exactly one shift is allowed."""


def great_circle_metres(lat_a: float, lon_a: float, lat_b: float, lon_b: float) -> float:
    north, east = math.radians(lat_b - lat_a), math.radians(lon_b - lon_a)
    narrowing = math.cos(math.radians(lat_a)) * math.cos(math.radians(lat_b))
    haversine = math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_M * math.asin(min(1.0, math.sqrt(haversine)))


def leg(day: Day, origin: Place, destination: Place) -> tuple[int, float]:
    """Return the metres from one place to the next, and the minutes of driving outside the rush hours."""
    if day.matrix is None:
        straight = great_circle_metres(origin.lat, origin.lon, destination.lat, destination.lon)
        metres = round(straight * day.settings.detour_factor)
    else:
        cell = day.matrix.index[origin.label], day.matrix.index[destination.label]
        metres = int(day.matrix.metres[cell])
        if metres >= NO_ROAD:
            return metres, math.inf
        if day.matrix.minutes is not None:
            return metres, float(day.matrix.minutes[cell])
    return metres, day.traffic.free_minutes(metres)


def metres_between(day: Day, origins: Sequence[Place], destinations: Sequence[Place]) -> NDArray[np.int32]:
    """As `leg` measures them, with a row for each origin."""
    if day.matrix is not None:
        rows, columns = ([day.matrix.index[place.label] for place in own] for own in (origins, destinations))
        return day.matrix.metres[np.ix_(rows, columns)]
    lat_a, lon_a = np.radians([(place.lat, place.lon) for place in origins]).reshape(-1, 2).T[:, :, None]
    lat_b, lon_b = np.radians([(place.lat, place.lon) for place in destinations]).reshape(-1, 2).T
    narrowing = np.cos(lat_a) * np.cos(lat_b)
    haversine = np.sin((lat_b - lat_a) / 2) ** 2 + narrowing * np.sin((lon_b - lon_a) / 2) ** 2
    straight = 2 * EARTH_RADIUS_M * np.arcsin(np.minimum(1.0, np.sqrt(haversine)))
    return np.asarray(np.rint(straight * day.settings.detour_factor), np.int32)


def parking_minutes(day: Day, destination: Place, metres: int) -> float:
    """Return the parking after a leg. A van parks once for several doors at one point."""
    return day.settings.parking_minutes if metres > 0 and destination.kind in ("order", "return") else 0.0


def service_minutes(day: Day, place: Place) -> float:
    if place.kind == "warehouse":
        return 0.0
    if place.service_minutes is not None:
        return float(place.service_minutes)
    return day.settings.store_minutes if place.kind == "store" else day.settings.customer_minutes

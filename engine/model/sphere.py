"""Great-circle distances."""

import math

import numpy as np
from numpy.typing import NDArray

EARTH_RADIUS_M = 6_371_008.8
Points = NDArray[np.float64]
"""Rows of latitude and longitude."""


def great_circle_metres(lat_a: float, lon_a: float, lat_b: float, lon_b: float) -> float:
    north, east = math.radians(lat_b - lat_a), math.radians(lon_b - lon_a)
    narrowing = math.cos(math.radians(lat_a)) * math.cos(math.radians(lat_b))
    haversine = math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_M * math.asin(min(1.0, math.sqrt(haversine)))


def great_circle_table(origins: Points, destinations: Points) -> NDArray[np.float64]:
    """Return the metres between all pairs, with a row for each origin."""
    (lat_a, lon_a), (lat_b, lon_b) = np.radians(origins).T[:, :, None], np.radians(destinations).T
    narrowing = np.cos(lat_a) * np.cos(lat_b)
    haversine = np.sin((lat_b - lat_a) / 2) ** 2 + narrowing * np.sin((lon_b - lon_a) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_M * np.arcsin(np.minimum(1.0, np.sqrt(haversine))))


def is_near_shanghai(lat: float, lon: float) -> bool:
    """Whether a point lies within the box around the municipality."""
    return 30.67 <= lat <= 31.88 and 120.85 <= lon <= 122.25

"""Where in Shanghai there is land, as far as the districts' outlines tell."""

import numpy as np
from numpy.typing import NDArray

from engine.geo.districts import KM_PER_DEGREE, districts_at, rings

Points = NDArray[np.float64]
"""Rows of latitude and longitude."""

HUANGPU_HALF_WIDTH_KM = 0.3
RIVER_DISTRICTS = ("浦东", "奉贤")
"""Their borders follow the middle of the Huangpu, and the coast."""


def km_from(line: Points, points: Points) -> NDArray[np.float64]:
    nearest, positions = np.full(len(points), np.inf), points * KM_PER_DEGREE
    for start, step in zip(line[:-1] * KM_PER_DEGREE, np.diff(line, axis=0) * KM_PER_DEGREE, strict=True):
        offsets = positions - start
        along = np.clip(offsets @ step / max(step @ step, 1e-12), 0, 1)
        nearest = np.minimum(nearest, np.hypot(*(offsets - along[:, None] * step).T))
    return nearest


def is_land(points: Points) -> NDArray[np.bool_]:
    """Return which points are known to be on land.

    That is not known beyond Shanghai, or close to the two rivers' borders.
    """
    apart = (km_from(ring, points) for district in RIVER_DISTRICTS for ring in rings(district))
    return np.array(districts_at(points), bool) & (np.minimum.reduce(list(apart)) > HUANGPU_HALF_WIDTH_KM)

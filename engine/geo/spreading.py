"""Made-up points for addresses of which only the district is known. They serve a cost study, never a driver."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from engine.geo.districts import KM_PER_DEGREE, contains, middle, rings
from engine.geo.points import Point
from engine.model.draws import draw

GRID_KM = 0.25
FALL_OFF_KM = 2.0
"""Customers live around the stores: their density falls by a factor of e over this distance."""
CITY_FALL_OFF_KM = 5.0
"""The same for stores around the city's centre, where no store has a place yet."""


class Spreader:
    """Makes up points in a district, mostly near the stores.

    Spread evenly, orders would fill the farmland of Pudong and Minhang and overstate every cost.
    """

    def __init__(self, stores: Sequence[Point]) -> None:
        self._centres = np.array(stores or [middle("黄浦")])
        self._fall_off = FALL_OFF_KM if stores else CITY_FALL_OFF_KM
        self._shares: dict[str, NDArray[np.float64]] = {}

    def point(self, district: str, seed: object) -> Point:
        """Draw a point in the district.

        The same seed gives the same point, so a compound stays one stop on the map.
        """
        grid = _grid(district)
        if district not in self._shares:
            weights = np.zeros(len(grid))
            for centre in self._centres:
                weights += np.exp(-np.hypot(*((grid - centre) * KM_PER_DEGREE).T) / self._fall_off)
            # Far from every store all weights underflow, and the spread is even.
            self._shares[district] = np.cumsum(weights + 1e-300)
        shares = self._shares[district]
        lat, lon = grid[np.searchsorted(shares, draw(seed) * shares[-1])]
        return round(float(lat), 6), round(float(lon), 6)


@cache
def _grid(district: str) -> NDArray[np.float64]:
    corners = np.concatenate(rings(district))
    ranges = zip(corners.min(axis=0), corners.max(axis=0), GRID_KM / KM_PER_DEGREE, strict=True)
    axes = [np.arange(low, high, step, dtype=float) for low, high, step in ranges]
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    return points[contains(district, points)]

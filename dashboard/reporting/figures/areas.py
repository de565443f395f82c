"""The part of the city that a van serves, which stands for its stops where a map would be crowded."""

import math
from typing import NamedTuple

import numpy as np

from engine import Day
from engine.geo.points import Point
from engine.model.plan import Trips

CROWDED_FROM = 400
"""Places on a map."""
CORE_SHARE = 0.8
"""Of a van's stops. Those on its way out and back would stretch every area to the warehouse."""


class Area(NamedTuple):
    centre: Point
    outline: list[Point]


def is_crowded(day: Day) -> bool:
    return len(day.places) > CROWDED_FROM


def area_of(day: Day, trips: Trips) -> Area:
    """Return the convex hull of the van's stops that lie nearest to their middle."""
    from scipy.spatial import ConvexHull  # slow to load, and small days do without it

    places = [day.places[stop.key] for route in trips for stop in route.stops]
    points = np.array([(place.lat, place.lon) for place in places])
    centre = np.median(points, axis=0)
    nearest = np.argsort(np.hypot(*(points - centre).T), kind="stable")
    core = points[nearest[: math.ceil(CORE_SHARE * len(points))]]
    # QJ lets the hull be found for stops that lie on a line or at one address.
    corners = core[ConvexHull(core, qhull_options="QJ").vertices] if len(core) > 3 else core
    return Area(tuple(centre.tolist()), list(map(tuple, corners.tolist())))

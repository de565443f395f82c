"""Routes as lines along the streets, from OSRM's route service."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from engine.geo.points import Point
from engine.geo.roads.cache import cached
from engine.geo.roads.client import UNREADABLE, Client, RoadError
from engine.model.day import Day
from engine.model.place import Key
from engine.model.plan import Plan

WAYPOINTS = 100

OSM_CREDIT, OSM_COPYRIGHT = "© OpenStreetMap contributors", "https://www.openstreetmap.org/copyright"
"""Due wherever its tiles or its streets are drawn."""

Streets = dict[tuple[Key, ...], list[Point]]
"""By the places that a route passes."""


def street_lines(day: Day, plans: Iterable[Plan], address: str) -> Streets:
    client, lines = Client(address), {}
    for keys in {route.places for plan in plans for route in plan.routes}:
        points = [(day.places[key].lat, day.places[key].lon) for key in keys]
        stages = [points[start : start + WAYPOINTS] for start in range(0, len(points) - 1, WAYPOINTS - 1)]
        line = np.concatenate(
            [cached((client.address, stage), partial(_line, client, stage)) for stage in stages]
        )
        lines[keys] = [(lat, lon) for lon, lat in line.round(5).tolist()]
    return lines


def _line(client: Client, points: Sequence[Point]) -> NDArray[np.float64]:
    # The table lets a van turn round at a stop, so the line must too.
    answer = client.ask("route", points, overview="full", geometries="geojson", continue_straight="false")
    try:
        return np.array(answer["routes"][0]["geometry"]["coordinates"], float).reshape(-1, 2)
    except (LookupError, TypeError, ValueError) as error:
        raise RoadError(UNREADABLE) from error

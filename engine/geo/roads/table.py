"""A day's distances and driving times from OSRM's table service."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from engine.geo.points import Point
from engine.geo.roads.cache import cached, trim
from engine.geo.roads.client import UNREADABLE, Client, RoadError
from engine.model.day import Day
from engine.model.matrix import NO_ROAD, Matrix
from engine.model.message import Message
from engine.model.plan import Plan

BLOCK = 100
"""A server refuses more than 100 by 100 cells unless it was started otherwise."""
MOST_PLACES = 4000
FURTHEST_SNAP_METRES = 1000
"""OSRM answers "Ok" for a point anywhere on earth, from the nearest road that it knows."""


def with_roads(day: Day, address: str, on_progress: Callable[[float], None] = lambda share: None) -> Day:
    """Return the day with the server's distances and times.

    Raises `RoadError`, and never falls back to straight lines.
    """
    client, places = Client(address), list(day.places.values())
    if len(places) > MOST_PLACES:
        raise RoadError(Message("Real roads are limited to {limit:,} stops.", limit=MOST_PLACES))
    points = sorted({(place.lat, place.lon) for place in places})
    number_of = {point: number for number, point in enumerate(points)}
    starts = range(0, len(points), BLOCK)
    grids = np.zeros((3, len(points), len(points)))
    trim()
    # The first column of blocks comes first: it shows at once whether the map covers every point.
    for done, (column, row) in enumerate((column, row) for column in starts for row in starts):
        on_progress(done / len(starts) ** 2)
        origins, destinations = points[row : row + BLOCK], points[column : column + BLOCK]
        block = cached(
            (client.address, origins, destinations), partial(_block, client, origins, destinations)
        )
        grids[:, row : row + BLOCK, column : column + BLOCK] = block
        if done == len(starts) - 1:
            far = [p.id for p in places if grids[2, number_of[p.lat, p.lon], 0] > FURTHEST_SNAP_METRES]
            if far:
                raise RoadError(
                    Message.counted(
                        "{count} stop is over 1 km from any road that the server knows: {ids}.",
                        "{count} stops are over 1 km from any road that the server knows: {ids}.",
                        count=len(far),
                        ids=", ".join(far[:10]),
                    )
                )
    rows = [number_of[place.lat, place.lon] for place in places]
    metres, seconds = (grid[np.ix_(rows, rows)] for grid in grids[:2])
    closed = np.isnan(metres + seconds)
    matrix = Matrix(
        tuple(place.label for place in places),
        np.where(closed, NO_ROAD, np.rint(metres.clip(min=0))).astype(np.int32),
        np.where(closed, 0, np.round(seconds.clip(min=0) / 60, 3)),
        source="osrm",
    )
    return replace(day, matrix=matrix)


def _block(client: Client, origins: Sequence[Point], destinations: Sequence[Point]) -> NDArray[np.float64]:
    """Ask for one block of the table: metres, seconds, and how far each origin is from its road.

    NaN means that there is no way.
    """
    count = len(origins)
    try:
        answer = client.ask(
            "table",
            [*origins, *destinations],
            sources=";".join(map(str, range(count))),
            destinations=";".join(map(str, range(count, count + len(destinations)))),
            annotations="distance,duration",
        )
        snaps = [[source["distance"]] * len(destinations) for source in answer["sources"]]
        return np.array([answer["distances"], answer["durations"], snaps], float).reshape(
            3, count, len(destinations)
        )
    except (KeyError, TypeError, ValueError) as error:
        raise RoadError(UNREADABLE) from error
    except RoadError as error:
        if error.code != "TooBig" or count == len(destinations) == 1:
            raise
    if count >= len(destinations):
        return np.concatenate([_block(client, half, destinations) for half in _halves(origins)], axis=1)
    return np.concatenate([_block(client, origins, half) for half in _halves(destinations)], axis=2)


def _halves(points: Sequence[Point]) -> tuple[Sequence[Point], Sequence[Point]]:
    return points[: len(points) // 2], points[len(points) // 2 :]


def thinned(day: Day, plans: Iterable[Plan]) -> Day:
    """Return the day with only the server's legs that are needed to check the plans.

    All of a city day's take 30 MB.
    """
    if (matrix := day.matrix) is None or matrix.source != "osrm" or matrix.minutes is None:
        return day
    rows = {key: matrix.index[place.label] for key, place in day.places.items()}
    is_needed = np.zeros(matrix.metres.shape, bool)
    is_needed[[rows[store.key] for store in day.stores]] = True
    for origin, destination in (
        leg for plan in plans for route in plan.routes for leg in pairwise(route.places)
    ):
        is_needed[rows[origin], rows[destination]] = True
    metres, minutes = np.where(is_needed, matrix.metres, NO_ROAD), np.where(is_needed, matrix.minutes, 0)
    return replace(day, matrix=replace(matrix, metres=metres, minutes=minutes, is_partial=True))

"""Legs across the Huangpu and the Yangtze, which go by the best bridge or tunnel.

The rivers divide the map into banks. A leg between two banks is the shortest chain of straight lines and crossings,
so a detour is never shorter than the direct leg.
"""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model import river_lines as lines
from engine.model.sphere import Points, great_circle_metres, great_circle_table

Point = tuple[float, float]
PUXI, PUDONG, CHONGMING, HENGSHA, CHANGXING = BANKS = range(5)
"""In this order, a leg between two banks always takes a crossing out of the one that comes first."""
RAMP_METRES, SHORTEST_ACROSS_METRES = 500.0, 5000.0
"""What ramps add to a leg across the Huangpu, and its least length, as the ramps begin far from the water."""
HEADWATERS = tuple((lines.HUANGPU[-1][0], round(lines.HUANGPU[-1][1] - 0.02 * step, 3)) for step in range(20))
"""West of the Huangpu, the two banks meet on land. These points stand for the ordinary roads there."""


class Crossing(NamedTuple):
    banks: tuple[int, int]
    ends: tuple[Point, Point]
    metres: float
    shortest_leg: float = 0.0


def _long(bank: int, ends: tuple[Point, Point]) -> Crossing:
    return Crossing((bank, CHANGXING), ends, great_circle_metres(*ends[0], *ends[1]))


CROSSINGS = (
    *(
        Crossing((PUXI, PUDONG), (point, point), RAMP_METRES, SHORTEST_ACROSS_METRES)
        for point in lines.HUANGPU_CROSSINGS
    ),
    *(Crossing((PUXI, PUDONG), (point, point), 0.0) for point in HEADWATERS),
    _long(PUDONG, lines.YANGTZE_TUNNEL),
    _long(CHONGMING, lines.YANGTZE_BRIDGE),
    _long(HENGSHA, lines.HENGSHA_FERRY),
)
FIRST_EXITS = np.searchsorted([each.banks[0] for each in CROSSINGS], BANKS)
"""By bank, the number of the first crossing out of it. Its last one comes before the next bank's first."""
SHORTEST_LEGS = np.array([each.shortest_leg for each in CROSSINGS])
_ENDS = np.array([end for each in CROSSINGS for end in each.ends])
_END_BANKS = np.array([bank for each in CROSSINGS for bank in each.banks])
_OUTLINES = {
    PUDONG: (*lines.HUANGPU, (lines.HUANGPU[-1][0], 115), (25, 115), (25, 125), *lines.SOUTH_CHANNEL[::-1]),
    CHONGMING: (*lines.SOUTH_BRANCH[:-1], *lines.NORTH_CHANNEL, (35, 125), (35, 120.85)),
    HENGSHA: (*lines.HENGSHA_CHANNEL, *lines.SOUTH_CHANNEL[3:], lines.NORTH_CHANNEL[-1]),
    CHANGXING: (*lines.NORTH_CHANNEL[:-1], *lines.HENGSHA_CHANNEL, *lines.SOUTH_CHANNEL[2::-1]),
}
"""All else is Puxi."""


def banks_of(points: Points) -> NDArray[np.int64]:
    banks = np.full(len(points), PUXI)
    for bank, outline in _OUTLINES.items():
        banks[is_inside(np.array([*outline, outline[0]]), points)] = bank
    return banks


def is_inside(ring: Points, points: Points) -> NDArray[np.bool_]:
    """Return, by the even-odd rule, which points a closed line surrounds."""
    (lat_a, lon_a), (lat_b, lon_b), (lat, lon) = ring[:-1].T, ring[1:].T, points.T[:, :, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        is_west = lon < lon_a + (lat - lat_a) / (lat_b - lat_a) * (lon_b - lon_a)
    return np.asarray((((lat_a > lat) != (lat_b > lat)) & is_west).sum(axis=1) % 2 == 1)


def ways_to_crossings(points: Points, banks: NDArray[np.int64], detour: float) -> NDArray[np.float64]:
    """Return, for each point, the metres to the first end of each crossing, which may lie beyond other crossings."""
    direct = np.where(banks[:, None] == _END_BANKS, detour * great_circle_table(points, _ENDS), np.inf)
    onward = _between_ends(detour)[:, ::2]
    chunks = np.array_split(direct, 1 + len(points) // 500)
    return np.concatenate([(chunk[:, :, None] + onward).min(axis=1) for chunk in chunks])


@cache
def _between_ends(detour: float) -> NDArray[np.float64]:
    """Return the shortest ways between the ends of all crossings, by Floyd and Warshall's method."""
    metres = np.where(_END_BANKS[:, None] == _END_BANKS, detour * great_circle_table(_ENDS, _ENDS), np.inf)
    for number, each in enumerate(CROSSINGS):
        metres[2 * number, 2 * number + 1] = metres[2 * number + 1, 2 * number] = each.metres
    for end in range(len(metres)):
        metres = np.minimum(metres, metres[:, [end]] + metres[end])
    return metres


@lru_cache(maxsize=2**16)
def bank_at(point: Point) -> int:
    return int(banks_of(np.array([point]))[0])


@lru_cache(maxsize=2**14)
def _ways_from(point: Point, bank: int, detour: float) -> NDArray[np.float64]:
    return np.asarray(ways_to_crossings(np.array([point]), np.array([bank]), detour)[0])


def _best_crossing(
    ends: tuple[Point, Point], banks: tuple[int, int], detour: float
) -> tuple[Crossing, float]:
    """Return the crossing out of the first of two banks that gives the shortest leg, and that leg's metres."""
    first, beyond = FIRST_EXITS[min(banks)], FIRST_EXITS[min(banks) + 1]
    ways = (_ways_from(ends[0], banks[0], detour) + _ways_from(ends[1], banks[1], detour))[first:beyond]
    metres = np.maximum(ways, SHORTEST_LEGS[first:beyond])
    return CROSSINGS[first + np.lexsort((ways, metres))[0]], float(metres.min())


def metres_across(origin: Point, destination: Point, detour: float) -> float | None:
    """Return the length of a leg between two banks, or None if it stays on one."""
    banks = bank_at(origin), bank_at(destination)
    return None if banks[0] == banks[1] else _best_crossing((origin, destination), banks, detour)[1]


def with_crossings(
    metres: NDArray[np.float64], origins: Points, destinations: Points, detour: float
) -> NDArray[np.float64]:
    """Return a table of straight legs, with those between two banks as `metres_across` gives them."""
    banks = banks_of(origins), banks_of(destinations)
    ways = ways_to_crossings(origins, banks[0], detour), ways_to_crossings(destinations, banks[1], detour)
    metres = metres.copy()
    for first, second in ((a, b) for a in BANKS for b in BANKS if a != b):
        rows, columns = banks[0] == first, banks[1] == second
        across = np.full((rows.sum(), columns.sum()), np.inf)
        for number in range(FIRST_EXITS[min(first, second)], FIRST_EXITS[min(first, second) + 1]):
            own = ways[0][rows, number, None] + ways[1][columns, number]
            across = np.minimum(across, np.maximum(own, SHORTEST_LEGS[number]))
        metres[np.ix_(rows, columns)] = across
    return metres


def waypoints(origin: Point, destination: Point, detour: float) -> list[Point]:
    """Return the ends of the bridges and tunnels that a leg takes, in their order."""
    found = _waypoints((origin, destination), (bank_at(origin), bank_at(destination)), detour)
    return list(dict.fromkeys(found))


def _waypoints(ends: tuple[Point, Point], banks: tuple[int, int], detour: float) -> list[Point]:
    if banks[0] == banks[1]:
        return []
    if banks[0] > banks[1]:
        return _waypoints(ends[::-1], banks[::-1], detour)[::-1]
    crossing = _best_crossing(ends, banks, detour)[0]
    return [*crossing.ends, *_waypoints((crossing.ends[1], ends[1]), (crossing.banks[1], banks[1]), detour)]

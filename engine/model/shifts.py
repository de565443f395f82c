"""Fit finished trips into as few vans' shifts as can be found quickly: bin packing."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

FILLINGS_TRIED = 2000
"""For each van."""


def pack_shifts(minutes: Sequence[float], shift: float, reload: float, most_trips: int) -> list[list[int]]:
    """Pack trips into few shifts, and return the numbers of each van's trips.

    Every trip must fit a shift by itself.
    """
    # Each trip is charged a reload, and each van is let off one.
    sizes, room = [each + reload for each in minutes], shift + reload
    longest_first = sorted(range(len(sizes)), key=lambda trip: -sizes[trip])
    methods = _first_fit, _least_slack
    return min((pack(longest_first, sizes, room, most_trips) for pack in methods), key=len)


def _first_fit(trips: list[int], sizes: list[float], room: float, most_trips: int) -> list[list[int]]:
    vans: list[list[int]] = []
    used: list[float] = []
    for trip in trips:
        fitting = (
            at for at, van in enumerate(vans) if used[at] + sizes[trip] <= room and len(van) < most_trips
        )
        if (at := next(fitting, len(vans))) == len(vans):
            vans.append([])
            used.append(0.0)
        vans[at].append(trip)
        used[at] += sizes[trip]
    return vans


def _least_slack(trips: list[int], sizes: list[float], room: float, most_trips: int) -> list[list[int]]:
    """Pack by least slack (Gupta and Ho 1999).

    Each van takes the longest trip left, and the others that fill it best.
    """
    vans, left = [], list(trips)

    def fillings(van: list[int], used: float, first: int) -> Iterator[tuple[float, list[int]]]:
        yield used, van
        if len(van) < most_trips and used + sizes[left[-1]] <= room:
            for at in range(first, len(left)):
                if used + sizes[left[at]] <= room:
                    yield from fillings([*van, left[at]], used + sizes[left[at]], at + 1)

    while left:
        vans.append(max(islice(fillings(left[:1], sizes[left[0]], 1), FILLINGS_TRIED))[1])
        left = [trip for trip in left if trip not in vans[-1]]
    return vans


def chain_trips(order: Sequence[int], fits: Callable[[list[int]], bool], most_trips: int) -> list[list[int]]:
    """Pack trips that have windows.

    Each in turn goes to the first van that `fits` it in, as late in its day as it can.
    """
    vans: list[list[int]] = []
    for trip in order:
        places = ((van, at) for van in vans if len(van) < most_trips for at in range(len(van), -1, -1))
        if found := next(((van, at) for van, at in places if fits([*van[:at], trip, *van[at:]])), None):
            found[0].insert(found[1], trip)
        else:
            vans.append([trip])
    return vans

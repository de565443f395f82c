"""Is this route allowed? Every solver asks here."""

import numpy as np

from engine.fleet.legs import leg_minutes, metres_from
from engine.fleet.network import Network, Tour, is_time_dependent, type_based_at
from engine.fleet.packing import NO, Packing
from engine.fleet.segments import (
    NO_LOAD,
    TimeSegment,
    load_at,
    merge_loads,
    merge_times,
    started_in_time,
    time_at,
    time_at_end,
)
from engine.fleet.supply import PACKING_STEPS, base_can_supply, overdraws_goods, supply_route
from engine.fleet.timing import best_timetable, lay_leg, new_legs
from engine.jit import Array, Record, kernel, kernel_inline

OVERLOAD, SHORTFALL, OVERTIME = range(KINDS := 3)
"""The kinds of violation. A shortfall is of order pieces that the route's stores cannot give.

Overtime here is all minutes too many: beyond the longest day that a van may work, and beyond windows.
"""
Violations = tuple[float, float, float]
NO_VIOLATIONS: Violations = (0.0, 0.0, 0.0)


@kernel_inline
def violations(van_type: Record, load: Record, time: Record) -> Violations:
    """Return by how much a trip's load and a van's time break each limit, if orders may be split."""
    return (
        float(max(0, load.peak - van_type.capacity)),
        float(load.need),
        max(time.warp, time.minutes - van_type.shift),
    )


@kernel_inline
def limits(van_type: Record) -> Violations:
    """Return, by kind, a violation that counts as a whole van's worth."""
    return float(van_type.capacity), float(van_type.capacity), van_type.shift


def usual_steps(net: Network, leg: float) -> Violations:
    """Return, by kind, what one more stop usually adds. `leg` is the metres between neighbouring stops."""
    sites = net.sites
    pieces = max(1.0, float((sites["drop"] + sites["order"] + sites["pickup"])[1:].mean()))
    return pieces, pieces, leg * net.pace + float(sites["service"].mean())


@kernel_inline
def added(first: Violations, second: Violations) -> Violations:
    return first[0] + second[0], first[1] + second[1], first[2] + second[2]


def measure(net: Network, type_number: int, route: Array, count: int) -> tuple[int, float, bool]:
    """Return the metres and minutes of a trip or a whole tour, and whether a trip has no violation."""
    return _measure(net, type_number, route, count, new_legs(net, count + 1))


@kernel
def _measure(
    net: Network, type_number: int, route: Array, count: int, legs: Array
) -> tuple[int, float, bool]:
    van_type = net.van_types[type_number]
    metres, last = 0, int(van_type.base)
    load, time = NO_LOAD, time_at(net, last)
    for position in range(count + 1):
        here = route[position] if position < count else int(van_type.base)
        length = metres_from(net, last, here)
        driving = leg_minutes(net, last, here, length, 1.0)
        if is_time_dependent(net):
            lay_leg(net, legs[position], last, here, length)
        if position < count:
            load = merge_loads(load, load_at(net.sites[here]))
            driving += net.reload if here == van_type.base else 0.0
        time = merge_times(time, driving, time_at(net, here) if position < count else time_at_end(net))
        metres, last = metres + length, here
    time = started_in_time(net, time)
    if is_time_dependent(net):
        best = best_timetable(net, van_type, legs, count + 1)
        time = TimeSegment(best.minutes, best.warp, best.start, best.start)
    return metres, time.minutes, max(violations(van_type, load, time)) == 0


def judge(net: Network, trip: Tour, work: Packing, steps: int = PACKING_STEPS) -> int:
    """Decide whether one trip keeps every rule: YES, NO, or UNDECIDED if its packing takes more than `steps`."""
    base, *stops = trip
    work.route[: len(stops)] = stops
    number = type_based_at(net, base)
    if not measure(net, number, work.route, len(stops))[2]:
        return NO
    if not all(base_can_supply(net.van_types[number], 0, net.sites[stop]) for stop in stops):
        return NO
    if overdraws_goods(net, [trip]):
        return NO
    return supply_route(net, number, work, len(stops), steps)


def tour_metres_and_minutes(net: Network, tour: Tour) -> tuple[int, float]:
    return measure(net, type_based_at(net, tour[0]), np.array(tour[1:], np.int64), len(tour) - 1)[:2]


def tour_metres(net: Network, tour: Tour) -> int:
    return tour_metres_and_minutes(net, tour)[0]


def tour_minutes(net: Network, tour: Tour) -> float:
    return tour_metres_and_minutes(net, tour)[1]

"""Is this route allowed? Every solver asks here."""

import numpy as np

from engine.fleet.network import Network, Tour, driving_minutes, metres_from, type_based_at
from engine.fleet.segments import NO_LOAD, NO_TIME, load_at, merge_loads, merge_times, time_at
from engine.fleet.supply import NO, PACKING_STEPS, Packing, base_can_supply, supply_route
from engine.jit import Array, Record, kernel, kernel_inline

OVERLOAD, SHORTFALL, OVERTIME = range(KINDS := 3)
"""The kinds of violation. A shortfall is of order pieces that the route's stores cannot give."""
Violations = tuple[float, float, float]


@kernel_inline
def violations(van_type: Record, load: Record, time: Record) -> Violations:
    """By how much a whole route breaks each limit, if its orders may be split."""
    return (
        float(max(0, load.peak - van_type.capacity)),
        float(load.need),
        max(0.0, time.minutes - van_type.shift),
    )


@kernel_inline
def limits(van_type: Record) -> Violations:
    """By kind, a violation that counts as a whole van's worth."""
    return float(van_type.capacity), float(van_type.capacity), van_type.shift


def usual_steps(net: Network, leg: float) -> Violations:
    """By kind, what one more stop usually adds. `leg` is the metres between neighbouring stops."""
    sites = net.sites
    pieces = max(1.0, float((sites["drop"] + sites["order"] + sites["pickup"])[1:].mean()))
    return pieces, pieces, leg * net.pace + float(sites["service"].mean())


@kernel
def measure(net: Network, type_number: int, route: Array, count: int) -> tuple[int, bool]:
    """A route's metres, and whether it has no violation."""
    van_type = net.van_types[type_number]
    metres, last = 0, int(van_type.base)
    load, time = NO_LOAD, time_at(net.sites[last])
    for position in range(count + 1):
        here = route[position] if position < count else int(van_type.base)
        length = metres_from(net, last, here)
        driving = driving_minutes(net, last, here, length)
        if position < count:
            load = merge_loads(load, load_at(net.sites[here]))
        time = merge_times(time, driving, time_at(net.sites[here]) if position < count else NO_TIME)
        metres, last = metres + length, here
    return metres, max(violations(van_type, load, time)) == 0


def judge(net: Network, tour: Tour, work: Packing, steps: int = PACKING_STEPS) -> int:
    """YES or NO for one tour; UNDECIDED only if its packing outlasts `steps`."""
    base, *stops = tour
    work.route[: len(stops)] = stops
    number = type_based_at(net, base)
    if not measure(net, number, work.route, len(stops))[1]:
        return NO
    if not all(base_can_supply(net.van_types[number], 0, net.sites[stop]) for stop in stops):
        return NO
    return supply_route(net, number, work, len(stops), steps)


def tour_metres(net: Network, tour: Tour) -> int:
    return measure(net, type_based_at(net, tour[0]), np.array(tour[1:], np.int64), len(tour) - 1)[0]

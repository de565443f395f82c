"""A van's exact day under rush hours and with a break: its best departure, and the best place for the break.

Leaving later never arrives earlier. So for one departure, the best break is the one that keeps the clock earliest, and
one walk along the route finds it. As in the segments, a van that is late has its clock turned back, which is its warp.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.fleet.legs import driving_minutes, parking_minutes
from engine.fleet.network import Hours, Network, has_windows
from engine.jit import Array, Record, kernel_inline, kernel_part, record
from engine.model.clock import DAY_MINUTES
from engine.model.travel import SHIFT_TOLERANCE

LEG = record(
    ("driving", "f8"),  # outside the rush hours
    ("parking", "f8"),
    # Of the place at which it ends. At the base, the service is the reload for the next trip.
    ("earliest", "f8"),
    ("latest", "f8"),
    ("service", "f8"),
)
NO_BREAK = -1
TIE_MINUTES = 1e-9


class Timetable(NamedTuple):
    start: float
    minutes: float
    warp: float
    break_leg: int
    """The number of the leg that follows the break."""


def new_legs(net: Network, count: int) -> Array:
    return np.empty(count * bool(len(net.hours.periods)), LEG)


@kernel_inline
def lay_leg(net: Network, leg: Record, origin: int, destination: int, metres: int) -> None:
    leg.driving = driving_minutes(net, origin, destination, metres)
    leg.parking = parking_minutes(net, destination, metres)
    leg.service = net.sites[destination].service + (net.reload if destination < net.bases else 0.0)
    leg.earliest = net.windows[destination].earliest if has_windows(net) else 0.0
    leg.latest = net.windows[destination].latest if has_windows(net) else math.inf


@kernel_part
def best_timetable(net: Network, van_type: Record, legs: Array, count: int) -> Timetable:
    """Return the timetable with the least warp, and then the fewest minutes, of those that start at `hours.starts`.

    The search ends at the first one that is short enough to cost nothing.
    """
    hours, loading, legs[count - 1].service = net.hours, net.sites[van_type.depot].service, 0.0
    first, last = hours.starts[0], hours.starts[-1]
    if has_windows(net) and last > first:
        first = max(first, net.windows[van_type.depot].earliest)
        last = max(first, np.floor(_latest_start(hours, legs, count, loading)))
    enough = van_type.paid_shift if van_type.overtime_cost else van_type.shift
    enough = 0.0 if van_type.minute_cost else min(enough, van_type.shift)
    best, skipped_until = _drive_day(hours, legs, count, last, loading), 0.0
    for index in range(len(hours.starts)):
        start = max(first, hours.starts[index])
        if start >= last or (best.warp == 0 and best.minutes <= enough):
            break
        if start > skipped_until:
            own = _drive_day(hours, legs, count, start, loading)
            if own.warp + TIE_MINUTES < best.warp or (own.warp <= best.warp and own.minutes < best.minutes):
                best = own
            # A later start ends no sooner, so it must be later by all that this day is too long.
            skipped_until = start + (own.minutes - best.minutes if own.warp == 0 else 0.0)
    return best


@kernel_inline
def period_at(periods: Array, clock: float) -> tuple[int, float]:
    """Return the number of the period that a minute lies in, and the midnight before it."""
    midnight = 0.0 if 0 <= clock < DAY_MINUTES else DAY_MINUTES * np.floor(clock / DAY_MINUTES)
    index = 0
    while index + 1 < len(periods) and clock - midnight >= periods[index].end:
        index += 1
    return index, midnight


@kernel_inline
def arrival(periods: Array, clock: float, driving: float) -> float:
    index, midnight = period_at(periods, clock)
    while clock + driving * periods[index].factor > midnight + periods[index].end:
        end = midnight + periods[index].end
        clock, driving, index = end, driving - (end - clock) / periods[index].factor, index + 1
        if index == len(periods):
            index, midnight = 0, end
    return clock + driving * periods[index].factor


@kernel_inline
def _departure(periods: Array, clock: float, driving: float) -> float:
    """Return when a drive must begin in order to end at `clock`."""
    if clock == math.inf:
        return clock
    index, midnight = period_at(periods, clock)
    while clock - driving * periods[index].factor < midnight + periods[index].start:
        start = midnight + periods[index].start
        clock, driving, index = start, driving - (clock - start) / periods[index].factor, index - 1
        if index < 0:
            index, midnight = len(periods) - 1, start - DAY_MINUTES
    return clock - driving * periods[index].factor


@kernel_inline
def after_arriving(leg: Record, clock: float, warp: float) -> tuple[float, float]:
    """Return the clock and the warp once the van has parked and served."""
    clock += leg.parking
    if clock > leg.latest:
        return leg.latest + leg.service, warp + clock - leg.latest
    return max(clock, leg.earliest) + leg.service, warp


@kernel_inline
def _after_leg(periods: Array, leg: Record, clock: float, warp: float) -> tuple[float, float]:
    return after_arriving(leg, arrival(periods, clock, leg.driving), warp)


@kernel_part
def _drive_day(hours: Hours, legs: Array, count: int, start: float, loading: float) -> Timetable:
    """Drive from `start`. Over lunchtime two vans are followed: one that has had the best break so far, and one that has not."""
    periods, earliest, latest = hours.periods, hours.break_earliest, hours.break_latest + SHIFT_TOLERANCE
    clock, warp, number, break_leg = start + loading, 0.0, 0, NO_BREAK
    if hours.break_minutes and start < earliest:
        rested, rested_warp = math.inf, math.inf
        while number < count and (number == 0 or clock <= latest):
            begin, own_warp = min(max(clock, earliest), latest), warp + max(0.0, clock - latest)
            clock, warp = _after_leg(periods, legs[number], clock, warp)
            if clock > earliest or break_leg != NO_BREAK:
                # Of two breaks that are as good, the one nearer the middle of lunchtime is safer.
                ending = begin + hours.break_minutes
                tie = TIE_MINUTES if 2 * begin <= earliest + latest else -TIE_MINUTES
                if own_warp < rested_warp or (own_warp == rested_warp and ending < rested + tie):
                    rested, rested_warp, break_leg = ending, own_warp, number
                rested, rested_warp = _after_leg(periods, legs[number], rested, rested_warp)
            number += 1
        if clock > latest:
            clock, warp = rested, rested_warp
        else:
            break_leg = NO_BREAK
    for index in range(number, count):
        clock, warp = _after_leg(periods, legs[index], clock, warp)
    return Timetable(start, clock + warp - start, warp, break_leg)


@kernel_inline
def _before_leg(periods: Array, leg: Record, clock: float, warp: float) -> tuple[float, float]:
    """Return the latest minute at which a leg may begin, if the next must begin by `clock`, and the warp."""
    clock = min(clock - leg.service, leg.latest)
    if clock < leg.earliest:
        clock, warp = leg.earliest, warp + leg.earliest - clock
    return _departure(periods, clock - leg.parking, leg.driving), warp


@kernel_part
def _latest_start(hours: Hours, legs: Array, count: int, loading: float) -> float:
    """Return the latest allowed start that keeps the windows as well as any does, by walking the route backwards."""
    periods, last = hours.periods, hours.starts[-1]
    # One van needs no break from here on. The other has yet to take it, or to be back before it is due.
    rested, rested_warp, due, due_warp = math.inf, 0.0, hours.break_latest, 0.0
    for number in range(count - 1, -1, -1):
        rested, rested_warp = _before_leg(periods, legs[number], rested, rested_warp)
        if hours.break_minutes:
            begin = min(rested - hours.break_minutes, hours.break_latest)
            own_warp = rested_warp + max(0.0, hours.break_earliest - begin)
            if begin < hours.break_latest:
                due, due_warp = _before_leg(periods, legs[number], due, due_warp)
            if begin == hours.break_latest or own_warp < due_warp or (own_warp == due_warp and begin > due):
                due, due_warp = max(begin, hours.break_earliest), own_warp
    start = min(rested - loading, last)
    return min(due - loading, last) if hours.break_minutes and start < hours.break_earliest else start

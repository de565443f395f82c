"""Each visit's time segments. A day without windows keeps only their minutes, in the visits, which is quicker."""

import numpy as np

from engine.fleet.legs import leg_minutes
from engine.fleet.network import Network, has_windows
from engine.fleet.segments import (
    TIME,
    TimeSegment,
    at_any_time,
    merge_times,
    read_time,
    store_time,
    time_at,
    time_at_end,
)
from engine.jit import Array, kernel_inline, kernel_part, record

TIMES = record(
    ("head", TIME),  # from the base up to and with this visit
    ("tail", TIME),  # from the next visit to the end
)


def new_timetable(net: Network, visits: int) -> Array:
    return np.zeros(visits if len(net.windows) else 0, TIMES)


@kernel_inline
def start_trip(net: Network, visits: Array, times: Array, base: int) -> None:
    """Set the first segment of a trip, once its base has a site."""
    visit = visits[base]
    visit.head_minutes = net.sites[visit.site].service
    if has_windows(net):
        store_time(times[base].head, time_at(net, int(visit.site)))
        if visit.next == base:
            store_time(times[base].tail, time_at_end(net))


@kernel_part
def refresh_times(net: Network, visits: Array, times: Array, before: int, after: int) -> None:
    """Recompute the segments of a trip that has changed only between the visits `before` and `after`."""
    visit, time = visits[before], read_time(times[before].head)
    while visit.next < len(net.sites):
        time = merge_times(time, visit.leg_minutes, time_at(net, int(visit.next)))
        store_time(times[visit.next].head, time)
        visit = visits[visit.next]
    here = after
    if here >= len(net.sites):
        here = int(visits[here].previous)
        store_time(times[here].tail, time_at_end(net))
    time = read_time(times[here].tail)
    while here < len(net.sites):
        visit = visits[here]
        time = merge_times(time_at(net, here), visit.leg_minutes, time)
        here = int(visit.previous)
        store_time(times[here].tail, time)


@kernel_part
def copy_times(visits: Array, source: Array, target: Array, base: int) -> None:
    target[base], here = source[base], int(visits[base].next)
    while here != base:
        target[here], here = source[here], int(visits[here].next)


@kernel_inline
def trip_time(net: Network, visits: Array, times: Array, base: int) -> TimeSegment:
    if has_windows(net):
        return merge_times(times[base].head, visits[base].leg_minutes, times[base].tail)
    return at_any_time(_minutes_without_windows(visits, base))


@kernel_inline
def _minutes_without_windows(visits: Array, base: int) -> float:
    last = visits[visits[base].previous]
    return last.head_minutes + last.leg_minutes


@kernel_inline
def time_with(
    net: Network, visits: Array, times: Array, site: int, after: int, inward: int, outward: int
) -> TimeSegment:
    """Return a trip's time if `site` were put behind its visit `after`, with legs of so many metres."""
    visit = visits[after]
    arriving = visit.pause + leg_minutes(net, visit.site, site, inward, visit.slowdown)
    leaving = leg_minutes(net, site, visit.next_site, outward, visit.slowdown)
    if has_windows(net):
        head = merge_times(times[after].head, arriving, time_at(net, site))
        return merge_times(head, leaving, times[after].tail)
    others = _minutes_without_windows(visits, visit.trip) - visit.leg_minutes
    return at_any_time(others + arriving + net.sites[site].service + leaving)

"""Summaries of a stretch of a route, after Vidal, Crainic, Gendreau and Prins (2013).

Two stretches join in constant time, so a route of any length is judged by merging a few segments.
"""

import math
from typing import NamedTuple

from engine.fleet.network import Network, has_windows
from engine.jit import Record, kernel_inline, record


class LoadSegment(NamedTuple):
    """The loads of a stretch of a route.

    Order pieces are taken on as late as possible, which keeps the van lightest.
    """

    drops: int
    """Replenishment, on board from the start."""
    pickups: int
    """Returns, on board until the end."""
    surplus: int
    """Stock less orders."""
    need: int
    """Order pieces that must be on board at the start."""
    peak: int
    """The highest load, if no later stop needs anything."""
    through_peak: int
    """With n order pieces needed by later stops, the highest load is the larger of `peak` and this plus n."""


class TimeSegment(NamedTuple):
    minutes: float
    """Driving, service, and the waiting that no choice of departure avoids."""
    warp: float
    """Minutes by which the clock must be turned back to keep every window."""
    earliest: float
    latest: float
    """The first and last start with no more waiting and warp than that."""


LOAD = record(*((name, "i4") for name in LoadSegment._fields))
TIME = record(*((name, "f8") for name in TimeSegment._fields))
"""As stored in arrays. The functions below take either form."""
NO_LOAD, NO_TIME = LoadSegment(0, 0, 0, 0, 0, 0), TimeSegment(0.0, 0.0, 0.0, math.inf)


@kernel_inline
def load_at(site: Record) -> LoadSegment:
    drop, pickup, surplus = int(site.drop), int(site.pickup), int(site.stock - site.order)
    need = max(0, -surplus)
    return LoadSegment(drop, pickup, surplus, need, max(drop + need, pickup), max(drop - surplus, pickup))


@kernel_inline
def merge_loads(first: Record, second: Record) -> LoadSegment:
    return LoadSegment(
        first.drops + second.drops,
        first.pickups + second.pickups,
        first.surplus + second.surplus,
        max(first.need, second.need - first.surplus),
        max(max(first.peak, first.through_peak + second.need) + second.drops, first.pickups + second.peak),
        max(first.through_peak + second.drops - second.surplus, first.pickups + second.through_peak),
    )


@kernel_inline
def store_load(target: Record, load: Record) -> None:
    target.drops, target.pickups, target.surplus = load.drops, load.pickups, load.surplus
    target.need, target.peak, target.through_peak = load.need, load.peak, load.through_peak


@kernel_inline
def read_load(load: Record) -> LoadSegment:
    return merge_loads(load, NO_LOAD)


@kernel_inline
def at_any_time(minutes: float) -> TimeSegment:
    return TimeSegment(minutes, 0.0, 0.0, math.inf)


@kernel_inline
def time_at(net: Network, site: int) -> TimeSegment:
    if not has_windows(net):
        return at_any_time(net.sites[site].service)
    return TimeSegment(net.sites[site].service, 0.0, net.windows[site].earliest, net.windows[site].latest)


@kernel_inline
def time_at_end(net: Network) -> TimeSegment:
    """Return the segment of a van's return. All of a fleet's bases close together, or never."""
    return TimeSegment(0.0, 0.0, 0.0, net.windows[0].latest if has_windows(net) else math.inf)


@kernel_inline
def merge_times(first: Record, driving: float, second: Record) -> TimeSegment:
    offset = first.minutes - first.warp + driving
    waiting = max(0.0, second.earliest - offset - first.latest)
    warp = max(0.0, first.earliest + offset - second.latest)
    return TimeSegment(
        first.minutes + (driving + second.minutes) + waiting,
        first.warp + second.warp + warp,
        max(second.earliest - offset, first.earliest) - waiting,
        min(second.latest - offset, first.latest) + warp,
    )


@kernel_inline
def started_in_time(net: Network, time: Record) -> TimeSegment:
    """Return a van's whole day with the waiting that it has because it may not start later than `net.last_start`."""
    waiting = max(0.0, time.earliest - net.last_start)
    return TimeSegment(time.minutes + waiting, time.warp, time.earliest, time.latest)


@kernel_inline
def store_time(target: Record, time: Record) -> None:
    target.minutes = time.minutes
    target.warp = time.warp
    target.earliest = time.earliest
    target.latest = time.latest


@kernel_inline
def read_time(time: Record) -> TimeSegment:
    return TimeSegment(time.minutes, time.warp, time.earliest, time.latest)

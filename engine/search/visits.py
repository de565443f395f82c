"""Trips as linked lists of visits. Each visit keeps the segments before and after it, which price an insertion at once.

Every van has `net.trips` rings, most of them empty. A ring is closed by a visit that stands for its base.
"""

import numpy as np

from engine.fleet.legs import leg_minutes, metres_from
from engine.fleet.network import Network
from engine.fleet.segments import LOAD, NO_LOAD, load_at, merge_loads, read_load, store_load
from engine.jit import Array, kernel_inline, kernel_part, record

ABSENT = -1

VISIT = record(
    ("van", "i4"),
    ("previous", "u4"),
    ("next", "u4"),
    ("site", "u4"),
    ("next_site", "u4"),
    ("leg", "i4"),  # metres to the next visit
    ("stores_passed", "u4"),  # with products, the `store_bit` of each store passed so far
    ("latest_store", "u4"),  # the last of those, or 0
    ("position", "i4"),
    ("trip", "u4"),  # the visit that is its ring's base
    ("head_load", LOAD),  # from the base up to and with this visit
    ("tail_load", LOAD),  # from the next visit to the end
    # With rush hours and breaks, `retiming` sets these two.
    ("slowdown", "f4"),  # of the driving to the next visit
    ("pause", "f4"),  # the minutes of a break before that
    ("leg_minutes", "f8"),  # until the next visit can be served
    ("head_minutes", "f8"),  # of driving and service
    ("head_metres", "i8"),
)


def new_visits(net: Network) -> Array:
    """Return a visit for each site, all absent, and then one for each trip's base."""
    visits = np.zeros(len(net.sites) + net.vans * net.trips, VISIT)
    numbers = np.arange(len(visits))
    visits["previous"] = visits["next"] = visits["trip"] = numbers
    visits["site"] = np.where(numbers < len(net.sites), numbers, 0)
    visits["van"] = np.maximum((numbers - len(net.sites)) // net.trips, ABSENT)
    visits["slowdown"] = 1
    return visits


@kernel_inline
def base_of(net: Network, van: int) -> int:
    """Return the base of a van's first trip."""
    return len(net.sites) + van * net.trips


@kernel_inline
def bases_of(net: Network, van: int) -> range:
    return range(base_of(net, van), base_of(net, van + 1))


@kernel_inline
def trip_size(visits: Array, base: int) -> int:
    return visits[visits[base].previous].position


@kernel_part
def empty_trip(net: Network, visits: Array, van: int) -> int:
    """Return the base of an empty trip of this van, or ABSENT if it may make no more."""
    for base in bases_of(net, van):
        if visits[base].next == base:
            return base
    return ABSENT


@kernel_inline
def is_behind_its_store(net: Network, visits: Array, site: int, after: int) -> bool:
    """Whether the trip has passed the one store that may supply `site` by the visit `after`, if there is such a store."""
    store, visit = visits[net.sites[site].source], visits[after]
    is_behind = store.van != ABSENT and store.trip == visit.trip and store.position <= visit.position
    return net.sites[site].source < net.bases or is_behind


@kernel_inline
def join(net: Network, visits: Array, first: int, second: int) -> None:
    visit = visits[first]
    visit.next, visit.next_site, visits[second].previous = second, visits[second].site, first
    visit.leg = metres_from(net, visit.site, visit.next_site)
    visit.leg_minutes = visit.pause + leg_minutes(net, visit.site, visit.next_site, visit.leg, visit.slowdown)


@kernel_inline
def link(net: Network, visits: Array, site: int, after: int) -> None:
    """Put a site on a trip, which then needs a `refresh`."""
    visits[site].slowdown, visits[site].pause = visits[after].slowdown, 0.0
    join(net, visits, site, visits[after].next)
    join(net, visits, after, site)


@kernel_part
def unlink(net: Network, visits: Array, site: int) -> None:
    """Take a site off its trip, which then needs a `refresh`."""
    visits[visits[site].previous].pause += visits[site].pause
    join(net, visits, visits[site].previous, visits[site].next)
    visits[site].van = ABSENT


@kernel_part
def swap_stretches(net: Network, visits: Array, a: int, a_last: int, b: int, b_last: int) -> None:
    """Swap the visits behind `a` up to `a_last` (none if they are equal) with those behind `b`."""
    a_first, a_beyond = visits[a].next, visits[a_last].next
    b_first, b_beyond = visits[b].next, visits[b_last].next
    join(net, visits, a, b_first)
    join(net, visits, b_last, a_beyond)
    if a == a_last:
        join(net, visits, b, b_beyond)
    else:
        join(net, visits, b, a_first)
        join(net, visits, a_last, b_beyond)


@kernel_inline
def refresh_heads(net: Network, visits: Array, before: int) -> None:
    """Recompute the head segments of the visits behind `before`."""
    sites, visit = net.sites, visits[before]
    number, trip, size, metres = visit.van, visit.trip, int(visit.position), visit.head_metres
    load, minutes = read_load(visit.head_load), visit.head_minutes
    while visit.next < len(sites):
        site = sites[visit.next]
        load = merge_loads(load, load_at(site))
        minutes += visit.leg_minutes + site.service
        size, metres, visit = size + 1, metres + visit.leg, visits[visit.next]
        visit.van, visit.trip, visit.position, visit.head_metres = number, trip, size, metres
        store_load(visit.head_load, load)
        visit.head_minutes = minutes


@kernel_inline
def refresh_tails(net: Network, visits: Array, after: int) -> None:
    """Recompute the tail segments of the visits ahead of `after`."""
    here, load = after, NO_LOAD
    if here < len(net.sites):
        load = read_load(visits[here].tail_load)
    else:
        here = int(visits[here].previous)
        store_load(visits[here].tail_load, load)
    while here < len(net.sites):
        load = merge_loads(load_at(net.sites[here]), load)
        here = int(visits[here].previous)
        store_load(visits[here].tail_load, load)

"""Is this route allowed? The load, stock and packing rules, for every solver."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import ORDER, STORE, Network, Tour, driving_minutes, metres_from
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part

NO, YES, UNDECIDED = 0, 1, 2

PACKING_STEPS = 50_000_000
"""Enough to settle any packing met in practice, and about a third of a second."""

# One store of a route and the stretch from it to the next store.
STRETCH = np.dtype([("position", "i8"), ("left", "i8"), ("orders", "i8"), ("room", "i8")], align=True)
PARCEL = np.dtype([("position", "i8"), ("size", "i8"), ("latest", "i8"), ("store", "i8")], align=True)


@bundle
class Packing(NamedTuple):
    """Working space. A caller lays a route's stops in `route`; `pack` fills in `sources`."""

    route: Array
    sources: Array
    """For each order's position, the position of its store."""
    stretches: Array
    parcels: Array
    taken: Array


def new_packing(net: Network) -> Packing:
    size = len(net.sites) + 1
    route, sources, taken = (np.zeros(size, np.int64) for _ in range(3))
    return Packing(route, sources, np.zeros(size, STRETCH), np.zeros(size, PARCEL), taken)


@kernel_inline
def step_back(site: Record, drops: int, need: int, peak: int) -> tuple[int, int, int]:
    """Put a stop in front of a route's end, with every piece loaded as late as possible.

    `drops` and `need` are the replenishment and order pieces that the van must bring to the stop;
    `peak` is the highest load from there on.
    """
    drops += site.drop
    need = max(0, need + site.order - site.stock)
    return drops, need, max(peak + site.pickup, drops + need)


@kernel_part
def pack(net: Network, work: Packing, count: int, steps: int) -> int:
    """Can each order come whole from one earlier store, within stock and capacity?"""
    stores, parcels = _lay_out(net, work, count)
    if stores < 0:
        return NO
    if net.pinned:
        return _pack_pinned(net, work, parcels)
    # What is carried into a store must also be there to take in the stores before it.
    spare = 0
    for store in range(stores):
        stretch = work.stretches[store]
        spare += stretch.left - stretch.orders
        stretch.room = min(stretch.room, spare)
        if stretch.room < 0:
            return NO
    return _pack_freely(work, stores, parcels, steps)


@kernel_part
def _lay_out(net: Network, work: Packing, count: int) -> tuple[int, int]:
    """List the stretches, and the orders by falling size. The first count is -1 if nothing can work."""
    load = 0
    for position in range(count):
        load += net.sites[work.route[position]].drop
    if load > net.capacity:
        return -1, 0
    stores = parcels = peak = 0
    for position in range(count):
        site = net.sites[work.route[position]]
        load += site.pickup - site.drop
        if site.kind == STORE:
            stretch = work.stretches[stores]
            stretch.position, stretch.left, stretch.orders = position, site.stock, 0
            stores, peak = stores + 1, 0
        elif site.kind == ORDER:
            if stores == 0:
                return -1, 0
            # An order is on board from the start of its stretch, whichever store gives it.
            peak += site.order
            work.stretches[stores - 1].orders += site.order
            slot = parcels
            while slot and work.parcels[slot - 1].size < site.order:
                work.parcels[slot] = work.parcels[slot - 1]
                slot -= 1
            parcel = work.parcels[slot]
            parcel.position, parcel.size, parcel.latest, parcel.store = position, site.order, stores - 1, -1
            parcels += 1
        peak = max(peak, load)
        if peak > net.capacity:
            return -1, 0
        if stores:
            work.stretches[stores - 1].room = net.capacity - peak
    return stores, parcels


@kernel_part
def _pack_pinned(net: Network, work: Packing, parcels: int) -> int:
    for index in range(parcels):
        parcel = work.parcels[index]
        source, store = net.sites[work.route[parcel.position]].source, parcel.latest
        while work.route[work.stretches[store].position] != source:
            store -= 1
            if store < 0 or work.stretches[store].room < parcel.size:
                return NO
            work.stretches[store].room -= parcel.size
        work.sources[parcel.position] = work.stretches[store].position
    return YES


@kernel_part
def _pack_freely(work: Packing, stores: int, parcels: int, steps: int) -> int:
    """Fill the stores from last to first, largest order first, and backtrack where that fails."""
    if parcels == 0:
        return YES
    store, index, depth = stores - 1, 0, 0
    carried = work.stretches[store].orders
    while steps > 0:
        stretch = work.stretches[store]
        steps -= 1 + parcels - index
        for candidate in range(index, parcels):
            parcel = work.parcels[candidate]
            if parcel.store < 0 and parcel.latest >= store and parcel.size <= stretch.left:
                parcel.store, work.sources[parcel.position] = store, stretch.position
                stretch.left -= parcel.size
                carried -= parcel.size
                work.taken[depth] = candidate
                depth += 1
        if depth == parcels:
            return YES
        if store and carried <= work.stretches[store - 1].room:
            store, index = store - 1, 0
            carried += work.stretches[store].orders
            continue
        if depth == 0:
            return NO
        depth -= 1
        index = work.taken[depth]
        parcel = work.parcels[index]
        while store < parcel.store:
            carried -= work.stretches[store].orders
            store += 1
        parcel.store = -1
        work.stretches[store].left += parcel.size
        carried += parcel.size
        # Waiting orders of one size are interchangeable, so trying the next of them is no new case.
        while index < parcels and work.parcels[index].size == parcel.size:
            index += 1
    return UNDECIDED


@kernel
def pack_route(net: Network, work: Packing, count: int, steps: int) -> int:
    return pack(net, work, count, steps)


@kernel
def measure(net: Network, base: int, route: Array, count: int) -> tuple[int, bool]:
    """A route's metres, and whether it is allowed if orders may be split."""
    metres = drops = need = peak = 0
    minutes, after = 0.0, base
    for position in range(count - 1, -2, -1):
        here = route[position] if position >= 0 else base
        length = metres_from(net, here, after)
        metres += length
        minutes += driving_minutes(net, here, after, length) + net.sites[here].service
        drops, need, peak = step_back(net.sites[here], drops, need, peak)
        after = here
    return metres, need == 0 and peak <= net.capacity and minutes <= net.shift


def judge(net: Network, tour: Tour, work: Packing, steps: int = PACKING_STEPS) -> int:
    """YES or NO for one tour; UNDECIDED only if its packing outlasts `steps`."""
    base, *stops = tour
    work.route[: len(stops)] = stops
    if not measure(net, base, work.route, len(stops))[1]:
        return NO
    if net.store_based:
        return YES if not net.pinned or (net.sites["source"][stops] == base).all() else NO
    return YES if net.sharing else pack_route(net, work, len(stops), steps)


def tour_metres(net: Network, tour: Tour) -> int:
    return measure(net, tour[0], np.array(tour[1:], np.int64), len(tour) - 1)[0]

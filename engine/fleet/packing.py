"""A trip laid out for packing its orders into its stores, and that packing where pieces are interchangeable."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import ORDER, STORE, Network
from engine.fleet.shelves import Shelves, new_shelves
from engine.jit import Array, bundle, kernel_inline, kernel_part, record

NO, YES, UNDECIDED = 0, 1, 2

# One store of a route and the stretch from it to the next store.
STRETCH = record(("position", "i8"), ("left", "i8"), ("orders", "i8"), ("room", "i8"))
PARCEL = record(("position", "i8"), ("size", "i8"), ("latest", "i8"), ("store", "i8"))


@bundle
class Packing(NamedTuple):
    """Working space for packing orders into stores.

    A caller lays a route's stops in `route`, and `supply` fills in `sources`.
    """

    route: Array
    sources: Array
    """For each order's position, the position of its store."""
    stretches: Array
    parcels: Array
    taken: Array
    shelves: Shelves
    blamed: Array
    """The products that have stood in an order's way."""


def new_packing(net: Network) -> Packing:
    size = len(net.sites) + 1
    route, sources, taken = (np.zeros(size, np.int64) for _ in range(3))
    return Packing(
        route,
        sources,
        np.zeros(size, STRETCH),
        np.zeros(size, PARCEL),
        taken,
        new_shelves(net),
        np.zeros(len(net.goods), bool),
    )


@kernel_inline
def pack_pieces(net: Network, work: Packing, stores: int, parcels: int, steps: int) -> int:
    """Decide whether each order can come whole from one earlier store, within stock and capacity."""
    if net.has_fixed_sources:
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
def lay_out(net: Network, capacity: int, work: Packing, count: int) -> tuple[int, int]:
    """List the stretches, and the orders by falling size. The first count is -1 if nothing can work."""
    load = 0
    for position in range(count):
        load += net.sites[work.route[position]].drop
    if load > capacity:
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
        if peak > capacity:
            return -1, 0
        if stores:
            work.stretches[stores - 1].room = capacity - peak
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

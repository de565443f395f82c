"""Who supplies each order: the van's base, one store that it called at, or several."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.fleet.network import ORDER, STORE, Network, Tour, type_based_at
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, record

NO, YES, UNDECIDED = 0, 1, 2

PACKING_STEPS = 50_000_000
"""Enough to settle any packing met in practice, and about a third of a second."""
TIDY_PACKING_STEPS = 100_000
"""Spent on keeping orders whole where they need not be."""

# One store of a route and the stretch from it to the next store.
STRETCH = record(("position", "i8"), ("left", "i8"), ("orders", "i8"), ("room", "i8"))
PARCEL = record(("position", "i8"), ("size", "i8"), ("latest", "i8"), ("store", "i8"))


@bundle
class Packing(NamedTuple):
    """Working space. A caller lays a route's stops in `route`; `supply` fills in `sources`."""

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


def suppliers(net: Network, tour: Tour) -> dict[int, dict[int, int]]:
    """For an allowed trip, each order's pieces by the site that gives them."""
    (base, *stops), sites, work = tour, net.sites, new_packing(net)
    if base in net.base_stocks:
        return {site: {base: int(sites["drop"][site])} for site in stops}
    work.route[: len(stops)] = stops
    steps = PACKING_STEPS if net.whole_orders else TIDY_PACKING_STEPS
    if (
        supply_route(net._replace(whole_orders=True), type_based_at(net, base), work, len(stops), steps)
        == YES
    ):
        orders = ((at, site) for at, site in enumerate(stops) if sites["order"][site])
        return {site: {stops[work.sources[at]]: int(sites["order"][site])} for at, site in orders}
    return _split_orders(net, stops)


def _split_orders(net: Network, stops: list[int]) -> dict[int, dict[int, int]]:
    """Every piece comes from the latest store that has it, as the load segments assume."""
    sources: dict[int, dict[int, int]] = defaultdict(dict)
    waiting: list[list[int]] = []
    for site in reversed(stops):
        if size := int(net.sites["order"][site]):
            waiting.append([site, size])
        stock = int(net.sites["stock"][site])
        while stock and waiting:
            sources[waiting[-1][0]][site] = pieces = min(stock, waiting[-1][1])
            stock -= pieces
            waiting[-1][1] -= pieces
            if waiting[-1][1] == 0:
                waiting.pop()
    return sources


@kernel_inline
def base_can_supply(van_type: Record, drawn: int, site: Record) -> bool:
    """Whether a van may load a site's pieces at its base, from which its type has `drawn` so many."""
    is_allowed = van_type.home == 0 or site.source == 0 or site.source == van_type.base
    return is_allowed and drawn + site.drop <= van_type.stock


@kernel
def supply_route(net: Network, type_number: int, work: Packing, count: int, steps: int) -> int:
    return supply(net, type_number, work, count, steps)


@kernel_part
def supply(net: Network, type_number: int, work: Packing, count: int, steps: int) -> int:
    """Can the orders of `work.route` be supplied? Where they may be split, the load segments have said all."""
    return _pack(net, net.van_types[type_number].capacity, work, count, steps) if net.whole_orders else YES


@kernel_inline
def _pack(net: Network, capacity: int, work: Packing, count: int, steps: int) -> int:
    """Can each order come whole from one earlier store, within stock and capacity?"""
    stores, parcels = _lay_out(net, capacity, work, count)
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
def _lay_out(net: Network, capacity: int, work: Packing, count: int) -> tuple[int, int]:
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

"""Which store gives each order its products, kept up while routes change.

An order may stand where its products are not to be had. Its lines are then short, and count as a shortfall.
Each order has a weight for that, as a van's own penalty would only pass a hard order on to the next van.

Most steps only take orders off trips and put them on again, so single orders are put back and picked. A trip is
picked anew only if its stores or their order change, or if one of its lines is short or split.
"""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import UNLIMITED, Network, lines_of, picks_up_goods
from engine.fleet.packing import YES, Packing, new_packing
from engine.fleet.shelves import has_order_left, pieces_left, restock, stocks_order, take
from engine.fleet.supply import pack
from engine.jit import Array, bundle, kernel, kernel_inline, kernel_part
from engine.search.params import STEPS

SHORT, SPLIT = 0, -1
"""The source of a line that its trip cannot supply, and of one that comes from several stores."""


@bundle
class Picking(NamedTuple):
    work: Packing
    """Its shelves show what the routes take."""
    sources: Array
    """By line, its store."""
    earlier_sources: Array
    """By line, the store to which it was last put back."""
    lacking: Array
    """By the base of a trip, the weight of its short lines."""
    is_picked_anew: Array
    """By the base of a trip, whether undoing this step must pick all of it again."""
    weights: Array
    """By site."""
    suppliers: Array
    """By site, the `store_bit` of each store that could give the order's rarest line, or all of a whole order."""


def new_picking(net: Network, visits: int, weights: Array) -> Picking:
    sources, earlier_sources = np.zeros((2, len(net.lines)), np.int32)
    lacking, is_picked_anew = np.zeros(visits, np.int32), np.zeros(visits, np.bool_)
    suppliers = np.zeros(len(net.sites), np.uint32)
    find_suppliers(net, suppliers)
    return Picking(new_packing(net), sources, earlier_sources, lacking, is_picked_anew, weights, suppliers)


@kernel_inline
def store_bit(store: int) -> int:
    """Return a store's bit in a set of stores. Stores may share one, so such a set can only rule places out."""
    return 1 << (store & 31)


@kernel
def find_suppliers(net: Network, suppliers: Array) -> None:
    for order in range(len(net.sites) if picks_up_goods(net) else 0):
        fewest = len(net.sites)
        for line in lines_of(net, order):
            count = bits = 0
            for store in range(net.bases, net.last_store + 1):
                if could_relieve(net, line, store):
                    count, bits = count + 1, bits | store_bit(store)
            if count < fewest:
                suppliers[order], fewest = bits, count
            if net.whole_orders:
                break


@kernel_inline
def _store_before(visits: Array, store: int) -> int:
    return int(visits[visits[store].previous].latest_store)


@kernel_part
def pick_trip(net: Network, picking: Picking, visits: Array, base: int) -> None:
    """Pick all of a trip anew. Where whole orders only stand in each other's way, a short search tries other stores."""
    picking.is_picked_anew[base] = True
    count, is_stocked = _pick_in_turn(net, picking, visits, base)
    if picking.lacking[base] and is_stocked and net.whole_orders:
        work = picking.work
        if pack(net, UNLIMITED, work, count, STEPS.packing_steps) != YES:
            _pick_in_turn(net, picking, visits, base)
            return
        picking.lacking[base] = 0
        for position in range(count):
            for line in lines_of(net, work.route[position]):
                picking.sources[line] = work.route[work.sources[position]]


@kernel_part
def _pick_in_turn(net: Network, picking: Picking, visits: Array, base: int) -> tuple[int, bool]:
    """Pick each order greedily. Return the stops, and whether each order has an earlier store that stocks all of it."""
    here, store, passed, count, lacking, is_stocked = int(visits[base].next), 0, 0, 0, 0, True
    while here != base:
        if here <= net.last_store:
            restock(picking.work.shelves, here)
            store, passed = here, passed | store_bit(here)
        visits[here].latest_store, visits[here].stores_passed = store, passed
        picking.work.route[count] = here
        short = _pick_order(net, picking, visits, here)
        if short and is_stocked:
            is_stocked = _is_stocked(net, visits, here)
        here, count, lacking = int(visits[here].next), count + 1, lacking + short * picking.weights[here]
    picking.lacking[base] = lacking
    return count, is_stocked


@kernel_inline
def _is_stocked(net: Network, visits: Array, order: int) -> bool:
    store = int(visits[order].latest_store)
    while store and not stocks_order(net, order, store):
        store = _store_before(visits, store)
    return store > 0


@kernel_inline
def _pick_order(net: Network, picking: Picking, visits: Array, site: int) -> int:
    """Take an order's pieces from the latest stores that have them left. Return how many of its lines are short."""
    lines, shelves, short = lines_of(net, site), picking.work.shelves, 0
    if net.whole_orders and len(lines):
        store = _store_with_order(net, picking, visits, site, site)
        for line in lines:
            picking.sources[line] = store
            if store:
                take(shelves, net.lines[line].product, store, net.lines[line].quantity)
        return 0 if store else len(lines)
    for line in lines:
        product, wanted = net.lines[line].product, int(net.lines[line].quantity)
        store, source = int(visits[site].latest_store), SHORT
        while store and wanted:
            given = min(wanted, pieces_left(net, shelves, product, store))
            if given:
                take(shelves, product, store, given)
                source = store if source == SHORT else SPLIT
            wanted, store = wanted - given, _store_before(visits, store)
        picking.sources[line] = SHORT if wanted else source
        short += wanted > 0
    return short


@kernel_inline
def _store_with_order(net: Network, picking: Picking, visits: Array, order: int, after: int) -> int:
    store = int(visits[after].latest_store)
    while store and not has_order_left(net, picking.work.shelves, order, store):
        store = _store_before(visits, store)
    return store


@kernel_inline
def _has_one_source_each(net: Network, picking: Picking, site: int) -> bool:
    for line in lines_of(net, site):  # noqa: SIM110 - numba has no generator expressions
        if picking.sources[line] in (SHORT, SPLIT):
            return False
    return True


@kernel_inline
def pick_inserted(net: Network, picking: Picking, visits: Array, site: int) -> bool:
    """Pick a site that has just been linked into a trip. Return False if the trip must be picked anew."""
    if site <= net.last_store:
        return False
    visit, before = visits[site], visits[visits[site].previous]
    visit.latest_store, visit.stores_passed = before.latest_store, before.stores_passed
    _pick_order(net, picking, visits, site)
    return _has_one_source_each(net, picking, site)


@kernel_inline
def put_back(net: Network, picking: Picking, visits: Array, site: int) -> bool:
    """Put back the pieces of a site that leaves its trip. Return False if the trip must be picked anew instead."""
    if (
        site <= net.last_store
        or picking.lacking[visits[site].trip]
        or not _has_one_source_each(net, picking, site)
    ):
        return False
    for line in lines_of(net, site):
        picking.earlier_sources[line] = picking.sources[line]
    shift_pieces(net, picking, site, -1)
    return True


@kernel_inline
def shift_pieces(net: Network, picking: Picking, site: int, sign: int) -> None:
    """Take each of an order's lines from its source, or with a `sign` of -1 return it."""
    for line in lines_of(net, site):
        wanted = net.lines[line]
        take(picking.work.shelves, wanted.product, picking.sources[line], sign * wanted.quantity)


@kernel_inline
def take_again(net: Network, picking: Picking, site: int) -> None:
    """Undo `put_back`."""
    for line in lines_of(net, site):
        picking.sources[line] = picking.earlier_sources[line]
    shift_pieces(net, picking, site, 1)


@kernel_part
def lacking_change(net: Network, picking: Picking, visits: Array, site: int, after: int) -> int:
    """Return the change in the weight of short lines if `site` were put behind `after`, and nothing picked anew."""
    if site <= net.last_store:
        return -_lines_relieved(net, picking, visits, site, after)
    lines, short = lines_of(net, site), 0
    if net.whole_orders:
        is_short = len(lines) and not _store_with_order(net, picking, visits, site, after)
        return len(lines) * picking.weights[site] if is_short else 0
    for line in lines:
        wanted, store = int(net.lines[line].quantity), int(visits[after].latest_store)
        while store and wanted > 0:
            wanted -= pieces_left(net, picking.work.shelves, net.lines[line].product, store)
            store = _store_before(visits, store)
        short += wanted > 0
    return short * picking.weights[site]


@kernel_inline
def _lines_relieved(net: Network, picking: Picking, visits: Array, store: int, after: int) -> int:
    here, relieved = int(visits[after].next), 0
    while here < len(net.sites) and relieved < picking.lacking[visits[after].trip]:
        for line in lines_of(net, here):
            if picking.sources[line] == SHORT and could_relieve(net, line, store):
                relieved += picking.weights[here]
        here = int(visits[here].next)
    return relieved


@kernel_inline
def could_relieve(net: Network, line: int, store: int) -> bool:
    wanted = net.lines[line]
    return (
        stocks_order(net, wanted.order, store) if net.whole_orders else net.goods[wanted.product, store] > 0
    )


@kernel_inline
def short_line(net: Network, picking: Picking, site: int) -> int:
    """Return a short line of a site that is on a trip, or -1 if it has none."""
    for line in lines_of(net, site):
        if picking.sources[line] == SHORT:
            return line
    return -1

"""Which store gives each order its products, kept up while routes change.

An order may stand where its products are not to be had. Its lines are then short, and count as a shortfall.
Each order has a weight for that, as a van's own penalty would only pass a hard order on to the next van.
"""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import UNLIMITED, Network, lines_of
from engine.fleet.packing import YES, Packing, new_packing
from engine.fleet.shelves import has_order_left, pieces_left, restock, stocks_order, take, take_order
from engine.fleet.supply import pack
from engine.jit import Array, bundle, kernel_inline, kernel_part
from engine.search.params import PRODUCTS


@bundle
class Picking(NamedTuple):
    work: Packing
    """Its shelves show what the routes take."""
    latest: Array
    """By visit, the last store that its trip has called at by then, or 0."""
    is_short: Array
    """By line."""
    lacking: Array
    """By the base of a trip, the weight of its short lines."""
    weights: Array
    """By site."""


def new_picking(net: Network, visits: int, weights: Array) -> Picking:
    latest, lacking = np.zeros((2, visits if len(net.lines) else 0), np.int32)
    return Picking(new_packing(net), latest, np.zeros(len(net.lines), np.bool_), lacking, weights)


@kernel_inline
def _store_before(picking: Picking, visits: Array, store: int) -> int:
    return int(picking.latest[visits[store].previous])


@kernel_part
def pick_trip(net: Network, picking: Picking, visits: Array, base: int) -> None:
    """Anew. Where whole orders only stand in each other's way, a short search tries other stores for them."""
    count, is_stocked = _pick_in_turn(net, picking, visits, base)
    if picking.lacking[base] and is_stocked and net.whole_orders:
        if pack(net, UNLIMITED, picking.work, count, PRODUCTS.packing_steps) != YES:
            _pick_in_turn(net, picking, visits, base)
            return
        picking.lacking[base] = 0
        for position in range(count):
            for number in lines_of(net, picking.work.route[position]):
                picking.is_short[number] = False


@kernel_part
def _pick_in_turn(net: Network, picking: Picking, visits: Array, base: int) -> tuple[int, bool]:
    """The number of stops, and whether each order has an earlier store that stocks all of it."""
    here, store, count, lacking, is_stocked = int(visits[base].next), 0, 0, 0, True
    while here != base:
        if here <= net.last_store:
            restock(picking.work.shelves, here)
            store = here
        picking.latest[here], picking.work.route[count] = store, here
        short = pick_order(net, picking, visits, here)
        if short and is_stocked:
            is_stocked = _is_stocked(net, picking, visits, here)
        here, count, lacking = int(visits[here].next), count + 1, lacking + short * picking.weights[here]
    picking.lacking[base] = lacking
    return count, is_stocked


@kernel_inline
def _is_stocked(net: Network, picking: Picking, visits: Array, order: int) -> bool:
    store = int(picking.latest[order])
    while store and not stocks_order(net, order, store):
        store = _store_before(picking, visits, store)
    return store > 0


@kernel_inline
def pick_order(net: Network, picking: Picking, visits: Array, site: int) -> int:
    """From the latest stores that have it left. Returns its short lines."""
    lines, shelves, short = lines_of(net, site), picking.work.shelves, 0
    if net.whole_orders and len(lines):
        store = _store_with_order(net, picking, visits, site, site)
        if store:
            take_order(net, shelves, site, store, 1)
        for number in lines:
            picking.is_short[number] = store == 0
        return 0 if store else len(lines)
    for number in lines:
        product = net.lines[number].product
        wanted = int(net.lines[number].quantity)
        store = int(picking.latest[site])
        while store and wanted:
            given = min(wanted, pieces_left(net, shelves, product, store))
            if given:
                take(shelves, product, store, given)
            wanted, store = wanted - given, _store_before(picking, visits, store)
        picking.is_short[number] = wanted > 0
        short += wanted > 0
    return short


@kernel_inline
def _store_with_order(net: Network, picking: Picking, visits: Array, order: int, after: int) -> int:
    store = int(picking.latest[after])
    while store and not has_order_left(net, picking.work.shelves, order, store):
        store = _store_before(picking, visits, store)
    return store


@kernel_part
def lacking_change(net: Network, picking: Picking, visits: Array, site: int, after: int) -> int:
    """In the weight of short lines, were `site` put behind the visit `after` and no other order picked anew."""
    if site <= net.last_store:
        return -_lines_relieved(net, picking, visits, site, after)
    lines, short = lines_of(net, site), 0
    if net.whole_orders:
        is_short = len(lines) and not _store_with_order(net, picking, visits, site, after)
        return len(lines) * picking.weights[site] if is_short else 0
    for number in lines:
        wanted, store = int(net.lines[number].quantity), int(picking.latest[after])
        while store and wanted > 0:
            wanted -= pieces_left(net, picking.work.shelves, net.lines[number].product, store)
            store = _store_before(picking, visits, store)
        short += wanted > 0
    return short * picking.weights[site]


@kernel_inline
def _lines_relieved(net: Network, picking: Picking, visits: Array, store: int, after: int) -> int:
    here, relieved = int(visits[after].next), 0
    while here < len(net.sites) and relieved < picking.lacking[visits[after].trip]:
        for number in lines_of(net, here):
            if picking.is_short[number] and could_relieve(net, number, store):
                relieved += picking.weights[here]
        here = int(visits[here].next)
    return relieved


@kernel_inline
def could_relieve(net: Network, number: int, store: int) -> bool:
    line = net.lines[number]
    return stocks_order(net, line.order, store) if net.whole_orders else net.goods[line.product, store] > 0


@kernel_inline
def short_line(net: Network, picking: Picking, site: int) -> int:
    """Of a site that is on a route; -1 if it has none."""
    for number in lines_of(net, site):
        if picking.is_short[number]:
            return number
    return -1

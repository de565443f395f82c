"""Can a trip's orders be supplied: by the van's base, by one store that it called at, or by several?"""

from collections import Counter
from collections.abc import Iterable

from engine.fleet.network import Network, Tour, lines_of, needs_packing
from engine.fleet.packing import NO, YES, Packing, lay_out, pack_pieces
from engine.fleet.product_packing import pack_goods
from engine.jit import Record, kernel, kernel_inline, kernel_part

PACKING_STEPS = 50_000_000
"""Enough to settle any packing met in practice, and about a third of a second."""


@kernel_inline
def base_can_supply(van_type: Record, drawn: int, site: Record) -> bool:
    """Whether a van may load a site's pieces at its base, from which its type has `drawn` so many."""
    is_allowed = van_type.depot == 0 or site.source == 0 or site.source == van_type.depot
    return is_allowed and drawn + site.drop <= van_type.stock


def overdraws_goods(net: Network, tours: Iterable[Tour]) -> bool:
    """Whether store-based vans together load more of a product than their base has."""
    drawn: Counter[tuple[int, int]] = Counter()
    for tour in tours if len(net.lines) and net.base_stocks else ():
        for line in (net.lines[number] for site in tour for number in lines_of(net, site)):
            drawn[line.product, tour[0]] += line.quantity
    return any(pieces > net.goods[cell] for cell, pieces in drawn.items())


@kernel
def supply_route(net: Network, type_number: int, work: Packing, count: int, steps: int) -> int:
    return supply(net, type_number, work, count, steps)


@kernel_part
def supply(net: Network, type_number: int, work: Packing, count: int, steps: int) -> int:
    """Decide whether the stops of `work.route` can be supplied. Their load segments must show no violation."""
    return pack(net, net.van_types[type_number].capacity, work, count, steps) if needs_packing(net) else YES


@kernel_part
def pack(net: Network, capacity: int, work: Packing, count: int, steps: int) -> int:
    stores, parcels = lay_out(net, capacity, work, count)
    if stores < 0:
        return NO
    if len(net.lines):
        return pack_goods(net, work, stores, parcels, steps)
    return pack_pieces(net, work, stores, parcels, steps)

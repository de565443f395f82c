"""Pack a trip's orders into its stores by product. The latest store is tried first, which keeps the van lightest."""

from engine.fleet.network import Network, lines_of
from engine.fleet.packing import NO, UNDECIDED, YES, Packing
from engine.fleet.shelves import has_order_left, pieces_left, restock, stocks_order, take, take_order
from engine.jit import Record, kernel_inline, kernel_part


@kernel_part
def pack_goods(net: Network, work: Packing, stores: int, parcels: int, steps: int) -> int:
    """Decide whether a laid-out trip's stores hold its orders' products. On YES, the shelves show what it takes."""
    for stretch in range(stores):
        restock(work.shelves, _store_at(work, stretch))
    if not net.whole_orders:
        return _pack_split(net, work, parcels)
    for index in range(parcels):
        if not _is_stocked(net, work, work.parcels[index]):
            return NO
    return _pack_whole(net, work, parcels, steps)


@kernel_inline
def _store_at(work: Packing, stretch: int) -> int:
    return work.route[work.stretches[stretch].position]


@kernel_inline
def _pack_split(net: Network, work: Packing, parcels: int) -> int:
    """Take each line from the latest stores that have it. This is exact, in whatever order the lines come."""
    for index in range(parcels):
        parcel = work.parcels[index]
        for number in lines_of(net, work.route[parcel.position]):
            product, wanted = net.lines[number].product, int(net.lines[number].quantity)
            for stretch in range(parcel.latest, -1, -1):
                if stretch < parcel.latest:
                    work.stretches[stretch].room -= wanted
                    if work.stretches[stretch].room < 0:
                        return NO
                given = min(wanted, pieces_left(net, work.shelves, product, _store_at(work, stretch)))
                take(work.shelves, product, _store_at(work, stretch), given)
                wanted -= given
                if wanted == 0:
                    break
            if wanted:
                return NO
    return YES


@kernel_inline
def _is_stocked(net: Network, work: Packing, parcel: Record) -> bool:
    for stretch in range(parcel.latest, -1, -1):  # noqa: SIM110 - numba has no generator expressions
        if stocks_order(net, work.route[parcel.position], _store_at(work, stretch)):
            return True
    return False


@kernel_inline
def _pack_whole(net: Network, work: Packing, parcels: int, steps: int) -> int:
    """Give each order one store, by backjumping.

    A failure goes back to the last order that took a blamed product. A lack of room blames all products.
    """
    index, has_failed, lacks_room = 0, False, False
    while index < parcels:
        parcel = work.parcels[index]
        steps -= 1 + parcel.latest
        if steps < 0:
            return UNDECIDED
        first = parcel.latest if parcel.store < 0 else parcel.store - 1
        _put_back(net, work, parcel)
        stretch = _next_store(net, work, parcel, first)
        if stretch >= 0 and _has_room(work, parcel, stretch):
            parcel.store, work.sources[parcel.position] = stretch, work.stretches[stretch].position
            _carry(net, work, parcel, 1)
            index += 1
            continue
        for product in range(0 if has_failed else len(work.blamed)):
            work.blamed[product] = False
        has_failed, lacks_room, index = True, lacks_room or stretch >= 0, index - 1
        _blame(net, work, parcel)
        while index >= 0 and not (lacks_room or _is_blamed(net, work, work.parcels[index])):
            _put_back(net, work, work.parcels[index])
            index -= 1
        if index < 0:
            return NO
    return YES


@kernel_inline
def _next_store(net: Network, work: Packing, parcel: Record, first: int) -> int:
    for stretch in range(first, -1, -1):
        if has_order_left(net, work.shelves, work.route[parcel.position], _store_at(work, stretch)):
            return stretch
    return -1


@kernel_inline
def _has_room(work: Packing, parcel: Record, first: int) -> bool:
    for stretch in range(first, parcel.latest):  # noqa: SIM110 - numba has no generator expressions
        if work.stretches[stretch].room < parcel.size:
            return False
    return True


@kernel_part
def _carry(net: Network, work: Packing, parcel: Record, sign: int) -> None:
    take_order(net, work.shelves, work.route[parcel.position], _store_at(work, parcel.store), sign)
    for stretch in range(parcel.store, parcel.latest):
        work.stretches[stretch].room -= sign * parcel.size


@kernel_inline
def _put_back(net: Network, work: Packing, parcel: Record) -> None:
    if parcel.store >= 0:
        _carry(net, work, parcel, -1)
        parcel.store = -1


@kernel_part
def _blame(net: Network, work: Packing, parcel: Record) -> None:
    """Mark the products that other orders have taken from the stores that could give this one."""
    order = work.route[parcel.position]
    for stretch in range(parcel.latest + 1):
        if stocks_order(net, order, _store_at(work, stretch)):
            for number in lines_of(net, order):
                line = net.lines[number]
                left = pieces_left(net, work.shelves, line.product, _store_at(work, stretch))
                work.blamed[line.product] |= left < line.quantity


@kernel_inline
def _is_blamed(net: Network, work: Packing, parcel: Record) -> bool:
    is_blamed = False
    for number in lines_of(net, work.route[parcel.position]):
        is_blamed |= work.blamed[net.lines[number].product]
    return is_blamed

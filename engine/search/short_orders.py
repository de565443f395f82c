"""Moves for orders that lack their products: to another van, in place of a rival, or by bringing a store along."""

from engine.fleet.legs import metres_from
from engine.fleet.network import Network, lines_of, picks_up_goods
from engine.fleet.rules import OVERLOAD, SHORTFALL
from engine.jit import kernel_inline, kernel_part
from engine.search.draft import Draft, below, coin, loosen, touch, uniform
from engine.search.params import PENALTIES
from engine.search.picking import SHORT, could_relieve, short_line
from engine.search.places import NOWHERE, best_place_behind
from engine.search.solution import Solution, insert, refresh, remove
from engine.search.visits import ABSENT, bases_of, unlink

NEAREST_RIVALS = 4
"""A rival is drawn from so many of the next orders for the same product."""


@kernel_part
def count_short_orders(net: Network, draft: Draft) -> int:
    """Count the short orders on the vans that this step has changed."""
    solution, count = draft.solution, 0
    for index in range(draft.tally[0].touched if picks_up_goods(net) else 0):
        for base in bases_of(net, draft.touched[index]):
            here = int(solution.visits[base].next)
            while here != base and solution.picking.lacking[base]:
                count += short_line(net, solution.picking, here) >= 0
                here = int(solution.visits[here].next)
    return count


@kernel_part
def adapt_weights(net: Network, draft: Draft, kept: Solution) -> None:
    """Raise the weight of each order that is short, and slowly lower the others'. This is done between steps."""
    picking, weights = draft.solution.picking, draft.solution.picking.weights
    for site in range(net.last_store + 1, len(net.sites)):
        visit, short = draft.solution.visits[site], 0
        for number in lines_of(net, site):
            short += visit.van != ABSENT and picking.sources[number] == SHORT
        if short and kept.vans[visit.van].lacking:
            rise = min(PENALTIES.heaviest_order - weights[site], 1 + int(2 * PENALTIES.step * weights[site]))
            weights[site] += rise
            picking.lacking[visit.trip] += short * rise
            for van in (draft.solution.vans[visit.van], kept.vans[visit.van]):
                van.lacking += short * rise
                van.violations[SHORTFALL] += short * rise
        elif not short and uniform(draft.tally) < PENALTIES.weight_fall * (weights[site] - 1):
            weights[site] -= 1


@kernel_part
def loosen_short_orders(net: Network, draft: Draft) -> int:
    """Loosen the changed vans' short orders, and perhaps a rival that holds what one lacks. Return how many."""
    solution, visits, count, wanted = draft.solution, draft.solution.visits, 0, -1
    for index in range(draft.tally[0].touched):
        for base in bases_of(net, draft.touched[index]):
            here, before = int(visits[base].next), count
            while here != base and solution.picking.lacking[base]:
                following, line = int(visits[here].next), short_line(net, solution.picking, here)
                if line >= 0:
                    unlink(net, visits, here)
                    loosen(draft.loose, draft.tally, here)
                    count += 1
                    wanted = line if below(draft.tally, count) == 0 else wanted
                here = following
            if count > before:
                refresh(net, solution, base)
    if count and coin(draft.tally):
        count += _loosen_rival(net, draft, wanted)
    return count


@kernel_inline
def _loosen_rival(net: Network, draft: Draft, line: int) -> int:
    for _ in range(1 + below(draft.tally, NEAREST_RIVALS)):
        line = int(net.lines[line].rival)
    rival = int(net.lines[line].order)
    if draft.solution.visits[rival].van == ABSENT:
        return 0
    _lift(net, draft, rival)
    return 1


@kernel_part
def _lift(net: Network, draft: Draft, site: int) -> None:
    touch(draft.touched, draft.tally, draft.solution.visits[site].van)
    remove(net, draft.solution, site)
    loosen(draft.loose, draft.tally, site)


@kernel_part
def swap_stores(net: Network, draft: Draft, store: int, limit: float) -> bool:
    """Swap a store with a near one of another trip. A plain ruin would put both back, where their orders are."""
    visits, other, nearest = draft.solution.visits, ABSENT, 0.0
    for each in range(net.bases, net.last_store + 1 if visits[store].van != ABSENT else 0):
        if visits[each].van != ABSENT and visits[each].trip != visits[store].trip:
            change = int(net.sites[each].drop - net.sites[store].drop)
            cost = _blurred_metres(net, draft, store, each)
            cost += _overload_charge(net, draft, store, change) + _overload_charge(net, draft, each, -change)
            if other == ABSENT or cost < nearest:
                other, nearest = each, cost
    if other == ABSENT:
        return False
    trips = visits[store].trip, visits[other].trip
    _lift(net, draft, store)
    _lift(net, draft, other)
    _put_on_trip(net, draft, other, trips[0], limit)
    _put_on_trip(net, draft, store, trips[1], limit)
    return True


@kernel_inline
def _blurred_metres(net: Network, draft: Draft, origin: int, store: int) -> float:
    """Return one to three times the distance, so that the nearest store is not always the one chosen."""
    return metres_from(net, origin, store) * (1 + 2 * uniform(draft.tally))


@kernel_inline
def _overload_charge(net: Network, draft: Draft, store: int, change: int) -> float:
    """Return the penalty that would be added if the replenishment of the store's trip changed by so much."""
    visit = draft.solution.visits[store]
    capacity = net.van_types[draft.solution.vans[visit.van].type].capacity
    excess = draft.solution.visits[visit.trip].tail_load.drops - capacity
    return (max(0, excess + change) - max(0, excess)) * draft.penalties[visit.van, OVERLOAD]


@kernel_part
def _put_on_trip(net: Network, draft: Draft, store: int, base: int, limit: float) -> None:
    place = best_place_behind(net, draft, store, limit, base)
    if place != NOWHERE:
        touch(draft.touched, draft.tally, draft.solution.visits[base].van)
        insert(net, draft.solution, store, place)


@kernel_part
def bring_store(net: Network, draft: Draft, order: int, limit: float) -> None:
    """Move a near store that has what a short order lacks onto its trip. That store's own orders are left short."""
    solution, visits = draft.solution, draft.solution.visits
    line = short_line(net, solution.picking, order) if visits[order].van != ABSENT else -1
    choice, nearest = ABSENT, 0.0
    for store in range(net.bases, net.last_store + 1 if line >= 0 else 0):
        is_elsewhere = visits[store].van == ABSENT or visits[store].trip != visits[order].trip
        if is_elsewhere and could_relieve(net, line, store):
            apart = _blurred_metres(net, draft, order, store)
            if choice == ABSENT or apart < nearest:
                choice, nearest = store, apart
    if choice == ABSENT:
        return
    if visits[choice].van != ABSENT:
        _lift(net, draft, choice)
    loosen(draft.loose, draft.tally, choice)
    _put_on_trip(net, draft, choice, visits[order].trip, limit)

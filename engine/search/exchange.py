"""Moves of whole segments (2-opt, or-opt, CROSS-exchange), which string removal is too short-sighted to find."""

from engine.fleet.legs import metres_from
from engine.fleet.network import Network
from engine.jit import Array, kernel_inline, kernel_part
from engine.search.draft import Draft, below, coin, idle_van, penalty, touch, uniform
from engine.search.params import STEPS
from engine.search.solution import is_free, refresh, set_type
from engine.search.visits import ABSENT, base_of, empty_trip, join, swap_stretches, trip_size


@kernel_part
def exchange_segments(net: Network, draft: Draft, site: int, allowance: float) -> bool:
    """Try to make a near neighbour follow `site`. Return False if that adds more than `allowance` metres."""
    solution, tally = draft.solution, draft.tally
    visits = solution.visits
    other = int(draft.near[site, below(tally, min(3 * STEPS.neighbours, draft.near.shape[1]))])
    van, other_van = visits[site].van, visits[other].van
    if van == ABSENT or other == site:
        return False
    allowance += penalty(draft, van)
    if other_van == ABSENT:
        return other < net.bases and _rebase(net, draft, site, other)
    trip, other_trip = visits[site].trip, visits[other].trip
    if other_trip == trip:
        if visits[other].position < visits[site].position:
            site, other = other, site
        changed = _two_opt_or_or_opt(net, visits, site, other, allowance, uniform(tally))
    else:
        allowance += penalty(draft, other_van)
        if visits[trip].site != visits[other_trip].site:
            return False
        changed = _cross_exchange(net, draft, site, other, allowance)
        if changed:
            touch(draft.touched, tally, other_van)
            refresh(net, solution, other_trip)
    if changed:
        touch(draft.touched, tally, van)
        refresh(net, solution, trip)
    return changed


@kernel_inline
def _metres(net: Network, visits: Array, first: int, second: int) -> int:
    return metres_from(net, visits[first].site, visits[second].site)


@kernel_part
def _two_opt_or_or_opt(
    net: Network, visits: Array, site: int, other: int, allowance: float, choice: float
) -> bool:
    """Try a move within a route: reverse the stretch between the two sites, or bring forward the one starting at `other`."""
    if choice < 0.25:
        site, other = visits[site].previous, visits[other].previous
    start, before_other, beyond = visits[site].next, visits[other].previous, visits[other].next
    if start == other:
        return False
    added = _metres(net, visits, site, other) - visits[site].leg
    if choice < 0.5:
        if added + _metres(net, visits, start, beyond) - visits[other].leg > allowance:
            return False
        reverse(net, visits, site, other)
        return True
    added -= visits[before_other].leg
    here, last = other, -1
    while here < len(net.sites):
        change = added + _metres(net, visits, here, start) - visits[here].leg
        change += _metres(net, visits, before_other, visits[here].next)
        if change < allowance:
            last, allowance = here, change
        here = visits[here].next
    if last >= 0:
        swap_stretches(net, visits, site, site, before_other, last)
    return last >= 0


@kernel_part
def _cross_exchange(net: Network, draft: Draft, site: int, other: int, allowance: float) -> bool:
    """Try a move between trips: swap what follows `site` for a stretch that starts at `other`."""
    visits, other_van = draft.solution.visits, draft.solution.vans[draft.solution.visits[other].van]
    before_other, other_last = visits[other].previous, other
    remaining = trip_size(visits, visits[other].trip) - visits[other].position
    for _ in range(remaining if coin(draft.tally) else below(draft.tally, remaining + 1)):
        other_last = visits[other_last].next
    start, beyond = visits[site].next, visits[other_last].next
    added = _metres(net, visits, site, other) - visits[site].leg
    added -= visits[before_other].leg + visits[other_last].leg
    # Giving nothing back may leave the other van with nothing to do.
    change = added + _metres(net, visits, other_last, start) + _metres(net, visits, before_other, beyond)
    if before_other == beyond and other_van.trips == 1:
        change -= net.van_types[other_van.type].fixed_cost
    last = -1
    if change < allowance and coin(draft.tally):
        last, allowance = site, change
    added += _metres(net, visits, before_other, start)
    here = start
    while here < len(net.sites):
        change = added + _metres(net, visits, here, beyond) - visits[here].leg
        change += _metres(net, visits, other_last, visits[here].next)
        if change < allowance:
            last, allowance = here, change
        here = visits[here].next
    if last >= 0:
        swap_stretches(net, visits, site, last, before_other, other_last)
    return last >= 0


@kernel_part
def split_route(net: Network, draft: Draft, site: int) -> bool:
    """Make the trip from `site` onwards a further trip of its van, or an idle van's."""
    solution, visits = draft.solution, draft.solution.visits
    van, base = visits[site].van, visits[site].trip
    if van == ABSENT:
        return False
    new_base = empty_trip(net, visits, van)
    if new_base == ABSENT or coin(draft.tally):
        idle, type_number = idle_van(solution.vans), int(solution.vans[van].type)
        if net.van_type_count > 1 and not is_free(net, solution, type_number):
            type_number = below(draft.tally, net.van_type_count)
        if idle == ABSENT or not is_free(net, solution, type_number):
            return False
        set_type(net, solution, idle, type_number)
        new_base = base_of(net, idle)
    swap_stretches(net, visits, new_base, new_base, visits[site].previous, visits[base].previous)
    touch(draft.touched, draft.tally, van)
    touch(draft.touched, draft.tally, visits[new_base].van)
    refresh(net, solution, base)
    refresh(net, solution, new_base)
    return True


@kernel_part
def _rebase(net: Network, draft: Draft, site: int, store: int) -> bool:
    """Give the van the type that is based at `store`, which it returns to after `site`."""
    solution = draft.solution
    visits, van = solution.visits, solution.visits[site].van
    base, number = visits[site].trip, 0
    while net.van_types[number].base != store:
        number += 1
    has_stock = solution.usage[number].drawn + solution.vans[van].drops <= net.van_types[number].stock
    is_tied = net.has_fixed_sources or len(net.lines) > 0
    if number != solution.vans[van].type and (is_tied or not has_stock or solution.vans[van].trips > 1):
        return False
    touch(draft.touched, draft.tally, van)
    join(net, visits, visits[base].previous, visits[base].next)
    set_type(net, solution, van, number)
    join(net, visits, base, visits[site].next)
    join(net, visits, site, base)
    refresh(net, solution, base)
    return True


@kernel_part
def reverse(net: Network, visits: Array, before: int, last: int) -> None:
    here, following = visits[before].next, visits[last].next
    while following != last:
        upcoming = visits[here].next
        join(net, visits, here, following)
        here, following = upcoming, here
    join(net, visits, before, last)

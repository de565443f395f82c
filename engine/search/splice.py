"""Moves of whole stretches, which string removal is too short-sighted to find."""

from engine.fleet.network import Network, metres_from
from engine.jit import Array, kernel_inline, kernel_part
from engine.search.draft import Draft, below, idle_van, touch, uniform
from engine.search.solution import ABSENT, base_of, join, penalty, refresh

PARTNERS = 20


@kernel_part
def splice(net: Network, draft: Draft, site: int, allowance: float) -> bool:
    """Try to make a near neighbour follow `site`. False if that adds more than `allowance` metres."""
    solution, tally = draft.solution, draft.tally
    visits = solution.visits
    other = int(draft.near[site, below(tally, min(PARTNERS, draft.near.shape[1]))])
    van, other_van = visits[site].van, visits[other].van
    if van == ABSENT or other == site:
        return False
    allowance += penalty(solution.vans[van], draft.prices[van])
    if other_van == ABSENT:
        return net.store_based and other <= net.stores and _rebase(net, draft, site, other)
    if other_van == van:
        if visits[other].position < visits[site].position:
            site, other = other, site
        changed = _rearrange(net, visits, site, other, allowance, uniform(tally))
    else:
        allowance += penalty(solution.vans[other_van], draft.prices[other_van])
        if net.store_based and visits[base_of(net, van)].site != visits[base_of(net, other_van)].site:
            return False
        if net.store_based and net.sites[site].source != net.sites[other].source:
            return False
        changed = _exchange(net, draft, site, other, allowance)
        if changed:
            touch(draft.touched, tally, other_van)
            refresh(net, solution, other_van)
    if changed:
        touch(draft.touched, tally, van)
        refresh(net, solution, van)
    return changed


@kernel_inline
def _metres(net: Network, visits: Array, first: int, second: int) -> int:
    return metres_from(net, visits[first].site, visits[second].site)


@kernel_part
def _rearrange(net: Network, visits: Array, site: int, other: int, allowance: float, choice: float) -> bool:
    """Within a route, reverse the stretch between the two, or bring forward the one starting at `other`."""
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
def _exchange(net: Network, draft: Draft, site: int, other: int, allowance: float) -> bool:
    """Between routes, swap what follows `site` for a stretch that starts at `other`."""
    visits, vans = draft.solution.visits, draft.solution.vans
    before_other, other_last = visits[other].previous, other
    remaining = vans[visits[other].van].size - visits[other].position
    for _ in range(remaining if uniform(draft.tally) < 0.4 else below(draft.tally, remaining + 1)):
        other_last = visits[other_last].next
    start, beyond = visits[site].next, visits[other_last].next
    added = _metres(net, visits, site, other) - visits[site].leg
    added -= visits[before_other].leg + visits[other_last].leg
    # Giving nothing back may leave the other van with nothing to do.
    change = added + _metres(net, visits, other_last, start) + _metres(net, visits, before_other, beyond)
    change -= net.van_metres if before_other == beyond else 0.0
    last = -1
    if change < allowance and uniform(draft.tally) < 0.5:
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
def split(net: Network, draft: Draft, site: int) -> bool:
    """Hand the route from `site` onwards to an idle van."""
    solution = draft.solution
    visits, van, idle = solution.visits, solution.visits[site].van, idle_van(solution.vans)
    if van == ABSENT or idle < 0:
        return False
    base, new_base = base_of(net, van), base_of(net, idle)
    visits[new_base].site = visits[base].site
    swap_stretches(net, visits, new_base, new_base, visits[site].previous, visits[base].previous)
    touch(draft.touched, draft.tally, van)
    touch(draft.touched, draft.tally, idle)
    refresh(net, solution, van)
    refresh(net, solution, idle)
    return True


@kernel_part
def _rebase(net: Network, draft: Draft, site: int, store: int) -> bool:
    """Base a store's van at `store`, which it returns to after `site`."""
    solution = draft.solution
    visits, van = solution.visits, solution.visits[site].van
    base, drops = base_of(net, van), solution.vans[van].drops
    home = visits[base].site
    if store != home and (net.pinned or solution.drawn[store] + drops > net.sites[store].stock):
        return False
    touch(draft.touched, draft.tally, van)
    solution.drawn[home] -= drops
    solution.drawn[store] += drops
    join(net, visits, visits[base].previous, visits[base].next)
    visits[base].site = store
    join(net, visits, base, visits[site].next)
    join(net, visits, site, base)
    refresh(net, solution, van)
    return True


@kernel_part
def swap_stretches(net: Network, visits: Array, a: int, a_last: int, b: int, b_last: int) -> None:
    """Swap the visits behind `a` up to `a_last` (none if they are equal) with those behind `b`."""
    a_first, a_beyond, b_first, b_beyond = (
        visits[a].next,
        visits[a_last].next,
        visits[b].next,
        visits[b_last].next,
    )
    join(net, visits, a, b_first)
    join(net, visits, b_last, a_beyond)
    if a == a_last:
        join(net, visits, b, b_beyond)
    else:
        join(net, visits, b, a_first)
        join(net, visits, a_last, b_beyond)


@kernel_part
def reverse(net: Network, visits: Array, before: int, last: int) -> None:
    here, following = visits[before].next, visits[last].next
    while following != last:
        upcoming = visits[here].next
        join(net, visits, here, following)
        here, following = upcoming, here
    join(net, visits, before, last)

"""List every elementary route under a limit on its reduced cost (Baldacci, Christofides and Mingozzi).

Paths are extended in the order of their number of stops. Of two through the same stops, the shorter may stand for both.
Ties are broken by fixed random numbers on the arcs, so that every node of the tree keeps the same one.
"""

from typing import NamedTuple

import numpy as np

from engine.exact.params import ENUMERATION
from engine.exact.pricing.completion import (
    Completion,
    can_complete,
    first_tail,
    group_of,
    left_by,
    levels_of,
    time_left,
)
from engine.exact.pricing.subproblem import (
    FINISHED,
    FULL,
    RUNNING,
    TIMING,
    Head,
    Subproblem,
    head_after,
    is_no_later,
    start_at_base,
    step_to,
    store_head,
    store_timing,
    tail_allowance,
    timing_after,
)
from engine.fleet.network import Network, needs_packing, type_based_at
from engine.fleet.packing import NO, UNDECIDED, YES, Packing, new_packing
from engine.fleet.supply import supply
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, record

WORD = 62
"""Stops to a number of a set."""
HASH_BITS = 2**30 - 1

PATH = record(
    ("cost", "f8"),
    *TIMING,
    ("metres", "i8"),
    ("tie", "i8"),
    ("odd", "i8"),
    ("hash", "i4"),  # of its set
    ("site", "u4"),
    ("group", "i4"),  # where orders must be packed: the last path before it that does not end at one
    ("next", "i4"),  # with the same place in the hash table
    ("is_beaten", "i4"),
    ("store_set", "i4"),
    *((name, "i4") for name in Head._fields),
)
STEP = record(("parent", "i4"), ("site", "u2"), ("ends_route", "?"))
COUNTS = record(("made", "i8"), ("done", "i8"), ("routes", "i8"))


@bundle
class Listing(NamedTuple):
    steps: Array
    """The last step of every path that was made, by its number."""
    waiting: Array
    """The paths that are yet to be extended, in a ring. One that has come back to the base is a whole route."""
    visited: Array
    """Their sets of stops."""
    table: Array
    ties: Array
    """By arc."""
    van_type: int
    work: Packing
    counts: Array


def new_listing(net: Network, base: int, most_waiting: int) -> Listing:
    sites = len(net.sites)
    room = most_waiting + sites + 1
    return Listing(
        steps=np.zeros(room * ENUMERATION.paths_per_waiting, STEP),
        waiting=np.empty(room, PATH),
        visited=np.zeros((room, sites // WORD + 1), np.int64),
        table=np.zeros(1 << room.bit_length(), np.int32),
        ties=np.random.default_rng(0).integers(2**50, size=(sites, sites)),
        van_type=type_based_at(net, base),
        work=new_packing(net),
        counts=np.zeros(1, COUNTS),
    )


@kernel
def list_paths(
    net: Network, sub: Subproblem, listing: Listing, completion: Completion, limit: float, steps: int
) -> int:
    """Extend so many paths. The answer is FULL if there is no more room, or if a packing cannot be decided."""
    counts = listing.counts[0]
    if counts.made == 0:
        _start(sub, listing)
    for _ in range(steps):
        if counts.done == counts.made:
            return FINISHED
        wanted = counts.made + len(sub.sites)
        if wanted > min(len(listing.steps), counts.done + len(listing.waiting)):
            return FULL
        path = listing.waiting[_slot(listing, counts.done)]
        if path.site == sub.base and counts.done and not path.is_beaten:
            listing.steps[listing.steps[counts.done].parent].ends_route = True
            counts.routes += 1
        elif not path.is_beaten:
            can_close, verdict = _can_close(sub, path, limit), YES
            if needs_packing(net) and (can_close or sub.sites[path.site].order):
                verdict = _verdict(net, listing, counts.done)
            if can_close and verdict == UNDECIDED:
                return FULL
            if can_close and verdict == YES:
                _close(net, sub, listing, counts.done)
            if verdict != NO:
                _extend(net, sub, listing, completion, limit, counts.done)
        counts.done += 1
    return RUNNING


@kernel_inline
def _start(sub: Subproblem, listing: Listing) -> None:
    path, step = listing.waiting[0], listing.steps[0]
    start_at_base(sub, path)
    path.metres = path.tie = path.hash = path.group = path.is_beaten = 0
    step.parent, step.site = -1, sub.base
    listing.counts[0].made = 1


@kernel_inline
def _slot(listing: Listing, number: int) -> int:
    return number % len(listing.waiting)


@kernel_inline
def _has(visited: Array, site: int) -> bool:
    return visited[site // WORD] >> (site % WORD) & 1 == 1


@kernel_inline
def _extend(
    net: Network, sub: Subproblem, listing: Listing, completion: Completion, limit: float, parent: int
) -> None:
    old, visited = listing.waiting[_slot(listing, parent)], listing.visited[_slot(listing, parent)]
    levels, leaves = levels_of(completion, old.free, old.stock), left_by(old)
    for site in sub.onward[old.site]:
        if site < 0:
            break
        store_set = sub.next_set[old.store_set, site]
        if store_set < 0:
            continue
        group, allowance = group_of(completion, old, site), tail_allowance(sub, old, site, limit)
        time = time_left(completion, sub, old.clock, old.site, site)
        first = first_tail(completion, group, levels, time, allowance)
        if first < 0:
            continue
        cost, timing, odd = step_to(sub, old, site)
        if timing.minutes > sub.shift or _has(visited, site):
            continue
        head, memory = head_after(old, sub.sites[site], sub.capacity), 1
        for bit in range(1, sub.neighbours.shape[1]):
            memory |= int(_has(visited, sub.neighbours[site, bit])) << bit
        fits = min(head.stock, head.free) >= 0
        if fits and can_complete(completion, group, first, memory, leaves, time, allowance):
            new = listing.waiting[_begin_path(net, listing, parent, site)]
            new.cost, new.odd, new.store_set = cost, odd, store_set
            store_timing(new, timing)
            store_head(new, head)
            # Whether orders pack depends on the order of everything but the orders in a row.
            new.group = old.group if sub.sites[old.site].order or not needs_packing(net) else parent
            _add(listing, False)


@kernel_inline
def _can_close(sub: Subproblem, path: Record, limit: float) -> bool:
    is_in_time = timing_after(sub, path, path.site, sub.base).minutes <= sub.shift
    return is_in_time and path.cost + sub.cost[path.site, sub.base] < limit


@kernel_inline
def _close(net: Network, sub: Subproblem, listing: Listing, parent: int) -> None:
    listing.waiting[_begin_path(net, listing, parent, sub.base)].group = 0
    _add(listing, True)


@kernel_part
def _begin_path(net: Network, listing: Listing, parent: int, site: int) -> int:
    """Write the stops and the length of a path into the next free slot, and return that slot."""
    number, before = listing.counts[0].made, _slot(listing, parent)
    slot = _slot(listing, number)
    old, new, step = listing.waiting[before], listing.waiting[slot], listing.steps[number]
    step.parent, step.site, new.site, new.is_beaten = parent, site, site, False
    new.metres, new.tie = old.metres + net.metres[old.site, site], old.tie + listing.ties[old.site, site]
    new.hash = old.hash ^ (listing.ties[0, site] & HASH_BITS)
    for word in range(listing.visited.shape[1]):
        listing.visited[slot, word] = listing.visited[before, word]
    listing.visited[slot, site // WORD] |= 1 << (site % WORD)
    return slot


@kernel_part
def _add(listing: Listing, is_route: bool) -> None:
    """Keep the path in the next free slot, unless a rival beats it. Rivals have as many stops, so they are all waiting."""
    counts = listing.counts[0]
    slot = _slot(listing, counts.made)
    new = listing.waiting[slot]
    place = (new.hash + listing.ties[1, new.site] + 7919 * new.group) & (len(listing.table) - 1)
    other = int(listing.table[place])
    while other > counts.done:
        rival = listing.waiting[_slot(listing, other)]
        is_alike = rival.hash == new.hash and rival.site == new.site and rival.group == new.group
        if is_alike and _is_same_set(listing.visited, slot, _slot(listing, other)):
            if _dominates(rival, new, is_route):
                return
            rival.is_beaten |= _dominates(new, rival, is_route)
        other = int(rival.next)
    new.next, listing.table[place] = listing.table[place], counts.made
    counts.made += 1


@kernel_inline
def _is_same_set(visited: Array, first: int, second: int) -> bool:
    differences = 0
    for word in range(visited.shape[1]):
        differences |= visited[first, word] ^ visited[second, word]
    return differences == 0


@kernel_inline
def _dominates(a: Record, b: Record, is_route: bool) -> bool:
    is_shorter = a.metres < b.metres or (a.metres == b.metres and a.tie < b.tie)
    return is_shorter and (
        is_route or (is_no_later(a, b) and a.stock >= b.stock and a.room >= b.room and a.free >= b.free)
    )


@kernel_part
def _verdict(net: Network, listing: Listing, number: int) -> int:
    """Decide whether a path's orders pack. If they do not, neither do those of any longer one."""
    steps, work = listing.steps, listing.work
    count, here = 0, number
    while here:
        count, here = count + 1, int(steps[here].parent)
    here = number
    for position in range(count - 1, -1, -1):
        work.route[position], here = steps[here].site, int(steps[here].parent)
    return supply(net, listing.van_type, work, count, ENUMERATION.packing_steps)

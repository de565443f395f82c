"""List every elementary route under a limit on its reduced cost (Baldacci, Christofides and Mingozzi).

Of two heads through the same stops, the shorter may stand for both. Ties are broken by fixed random numbers on the
arcs, so that every node of the tree keeps the same one.
"""

from typing import NamedTuple

import numpy as np

from engine.exact.params import ENUMERATION
from engine.exact.pricing.completion import (
    Completion,
    can_complete,
    first_tail,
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
)
from engine.fleet.network import Network, needs_packing, type_based_at
from engine.fleet.packing import NO, Packing, new_packing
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
    ("parent", "i4"),
    ("anchor", "i4"),  # where orders must be packed: its last path that does not end at one
    ("next", "i4"),  # with the same place in the hash table
    ("is_beaten", "i4"),
    *((name, "i4") for name in Head._fields),
)


@bundle
class Listing(NamedTuple):
    paths: Array
    """By rising number of stops."""
    visited: Array
    table: Array
    ties: Array
    """By arc."""
    van_type: int
    work: Packing
    counts: Array
    """Of the paths that were made, and that were extended."""


def new_listing(net: Network, base: int, most: int) -> Listing:
    sites = len(net.sites)
    return Listing(
        paths=np.empty(most + sites, PATH),
        visited=np.zeros((most + sites, sites // WORD + 1), np.int64),
        table=np.zeros(1 << most.bit_length(), np.int32),
        ties=np.random.default_rng(0).integers(2**50, size=(sites, sites)),
        van_type=type_based_at(net, base),
        work=new_packing(net),
        counts=np.zeros(2, np.int64),
    )


@kernel
def list_paths(
    net: Network, sub: Subproblem, listing: Listing, completion: Completion, limit: float, steps: int
) -> int:
    counts = listing.counts
    if counts[0] == 0:
        path, counts[0] = listing.paths[0], 1
        start_at_base(sub, path)
        path.metres = path.tie = path.hash = path.anchor = path.is_beaten = 0
        path.parent = -1
    for _ in range(steps):
        if counts[1] == counts[0]:
            return FINISHED
        if counts[0] + len(sub.sites) > len(listing.paths):
            return FULL
        path = listing.paths[counts[1]]
        if needs_packing(net) and sub.sites[path.site].order and not path.is_beaten:
            path.is_beaten = _verdict(net, listing, counts[1]) == NO
        if not path.is_beaten:
            _extend(net, sub, listing, completion, limit, counts[1])
        counts[1] += 1
    return RUNNING


@kernel_inline
def _has(visited: Array, site: int) -> bool:
    return visited[site // WORD] >> (site % WORD) & 1 == 1


@kernel_inline
def _extend(
    net: Network, sub: Subproblem, listing: Listing, completion: Completion, limit: float, parent: int
) -> None:
    old, visited = listing.paths[parent], listing.visited[parent]
    levels, leaves = levels_of(completion, old.free, old.stock), left_by(old)
    for site in sub.onward[old.site]:
        if site < 0:
            break
        allowance = tail_allowance(sub, old, site, limit)
        time = time_left(completion, sub, old.clock, old.site, site)
        first = first_tail(completion, site, levels, time, allowance)
        if first < 0:
            continue
        cost, timing, odd = step_to(sub, old, site)
        if timing.minutes > sub.shift or _has(visited, site):
            continue
        head, memory = head_after(old, sub.sites[site], sub.capacity), 1
        for bit in range(1, sub.neighbours.shape[1]):
            memory |= int(_has(visited, sub.neighbours[site, bit])) << bit
        fits = min(head.stock, head.free) >= 0
        if fits and can_complete(completion, site, first, memory, leaves, time, allowance):
            number = listing.counts[0]
            new = listing.paths[number]
            new.cost, new.odd, new.site, new.parent = cost, odd, site, parent
            store_timing(new, timing)
            new.metres = old.metres + net.metres[old.site, site]
            new.tie = old.tie + listing.ties[old.site, site]
            new.hash, new.is_beaten = old.hash ^ (listing.ties[0, site] & HASH_BITS), False
            # Whether orders pack depends on the order of everything but the orders in a row.
            new.anchor = old.anchor if sub.sites[site].order or not needs_packing(net) else number
            store_head(new, head)
            for word in range(len(visited)):
                listing.visited[number, word] = visited[word]
            listing.visited[number, site // WORD] |= 1 << (site % WORD)
            _add(listing, number)


@kernel_part
def _add(listing: Listing, number: int) -> None:
    """Rivals have as many stops, so none of them has been extended yet."""
    paths, new = listing.paths, listing.paths[number]
    group = _group(paths, new)
    place = (new.hash + listing.ties[1, new.site] + 7919 * group) & (len(listing.table) - 1)
    other = int(listing.table[place])
    while other:
        rival = paths[other]
        is_alike = rival.hash == new.hash and rival.site == new.site and _group(paths, rival) == group
        if is_alike and _is_same_set(listing.visited, number, other):
            if _dominates(rival, new):
                return
            rival.is_beaten |= _dominates(new, rival)
        other = int(rival.next)
    new.next, listing.table[place] = listing.table[place], number
    listing.counts[0] += 1


@kernel_inline
def _group(paths: Array, path: Record) -> int:
    return int(paths[path.parent].anchor)


@kernel_inline
def _is_same_set(visited: Array, first: int, second: int) -> bool:
    differences = 0
    for word in range(visited.shape[1]):
        differences |= visited[first, word] ^ visited[second, word]
    return differences == 0


@kernel_inline
def _dominates(a: Record, b: Record) -> bool:
    is_shorter = a.metres < b.metres or (a.metres == b.metres and a.tie < b.tie)
    return is_shorter and is_no_later(a, b) and a.stock >= b.stock and a.room >= b.room and a.free >= b.free


@kernel
def judge_supply(net: Network, listing: Listing, numbers: Array, verdicts: Array) -> None:
    for index in range(len(numbers)):
        verdicts[index] = _verdict(net, listing, numbers[index])


@kernel_part
def _verdict(net: Network, listing: Listing, number: int) -> int:
    """Decide whether a path's orders pack. If they do not, neither do those of any longer one."""
    paths, work = listing.paths, listing.work
    count, here = 0, number
    while here:
        count, here = count + 1, int(paths[here].parent)
    here = number
    for position in range(count - 1, -1, -1):
        work.route[position], here = paths[here].site, int(paths[here].parent)
    return supply(net, listing.van_type, work, count, ENUMERATION.packing_steps)

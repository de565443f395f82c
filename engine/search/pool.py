"""Good routes met during the search: the cheapest order seen for each set of stops."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, Tour
from engine.jit import Array, bundle, kernel_inline, kernel_part, record
from engine.search.solution import Solution
from engine.search.visits import bases_of, trip_size

ENTRY = record(("key", "i8"), ("cost", "f8"), ("start", "i8"), ("size", "i8"), ("plan_cost", "f8"))
HASH_BITS = 2**63 - 1
ROUTES, STOPS_PER_ROUTE = 30_000, 40
"""What there is memory for."""


@bundle
class Pool(NamedTuple):
    entries: Array
    """A hash table; a route that collides with one from a cheaper plan is let go."""
    sites: Array
    """The routes end to end. The first element counts how much is in use."""


def new_pool(is_kept: bool) -> Pool:
    routes = ROUTES * is_kept
    sites = np.zeros(STOPS_PER_ROUTE * routes + 1, np.int32)
    sites[0] = 1
    return Pool(np.zeros(routes, ENTRY), sites)


@kernel_part
def remember(net: Network, pool: Pool, solution: Solution, number: int, plan_cost: float) -> None:
    visits, van = solution.visits, solution.vans[number]
    label, size = net.van_types[van.type].base, van.size + van.trips
    key = _hashed(label)
    for base in bases_of(net, number):
        here = visits[base].next
        while here != base:
            key, here = (key + _hashed(int(here))) & HASH_BITS, visits[here].next
    entry = pool.entries[(key >> 20) % len(pool.entries)]
    if entry.key != key:
        if (entry.size and entry.plan_cost < plan_cost) or pool.sites[0] + size > len(pool.sites):
            return
        entry.key, entry.start, entry.size, entry.plan_cost = key, pool.sites[0], size, plan_cost
        pool.sites[0] += entry.size
    else:
        entry.plan_cost = min(entry.plan_cost, plan_cost)
        if entry.cost <= van.cost or entry.size != size:
            return
    entry.cost = van.cost
    index = entry.start
    for base in bases_of(net, number):
        here = base
        for _ in range(trip_size(visits, base) + 1 if visits[base].next != base else 0):
            pool.sites[index] = label if here == base else here
            index, here = index + 1, int(visits[here].next)


@kernel_inline
def _hashed(site: int) -> int:
    mixed = (site + 1) * 0x2545F4914F6CDD1D & HASH_BITS
    return (mixed ^ (mixed >> 29)) * 0x1B03738712FAD5C9 & HASH_BITS


def pooled_tours(pools: list[Pool], most: int) -> dict[Tour, float]:
    """Return the routes of the cheapest plans, with their costs."""
    entries = np.concatenate([pool.entries for pool in pools])
    owners = np.repeat(np.arange(len(pools)), [len(pool.entries) for pool in pools])
    used = np.flatnonzero(entries["size"])
    used = used[np.argsort(entries["plan_cost"][used], kind="stable")][: most * len(pools)]
    used = used[np.lexsort((entries["cost"][used], entries["key"][used]))]
    used = used[np.unique(entries["key"][used], return_index=True)[1]]
    used = used[np.argsort(entries["plan_cost"][used], kind="stable")][:most]
    return {
        tuple(pools[owner].sites[start : start + size].tolist()): cost
        for owner, (_, cost, start, size, _) in zip(owners[used], entries[used].tolist(), strict=True)
    }

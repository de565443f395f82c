"""Capacity and stock cuts, found by growing a set from each stop along the heaviest flows."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.exact.graph import Graph
from engine.exact.params import CUTS
from engine.exact.rows import Crossing
from engine.fleet.network import ORDER, UNLIMITED, Network, needs_packing, uncapped
from engine.fleet.packing import NO, Packing, new_packing
from engine.fleet.supply import supply
from engine.jit import Array, bundle, kernel, kernel_inline, kernel_part

CAPACITY, STOCK, SURPLUS = range(3)
"""What a growing set lacks: vans, stock, or a way to pass on the stock that the rest needs."""


@bundle
class Growth(NamedTuple):
    net: Network
    uncapped: Network
    """With endless capacity, to test packing into stock alone."""
    capacity: int
    work: Packing
    is_stop: Array
    room_to_fetch: Array
    """By order pieces brought into a set: the van room that they take up, at least."""
    spare: int
    """Stock beyond what all orders need."""
    inflow: Array
    """Into each site, on the arcs that count as entering a set."""
    ties: Array
    """The flow on those arcs between two sites, both ways together."""
    tied: Array
    """For each site, the stops that it has ties to, ended by -1."""
    pull: Array
    """How much each site is preferred, besides for its flows."""
    inside: Array
    change: Array
    """By how much the flow into the set grows if a site joins it."""
    frontier: Array
    seeds: Array
    sets: Array
    """Out: the most violated set from each seed."""
    entries: Array
    """Out: the entries that each needs."""
    violations: Array


class Separator:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.random = graph, np.random.default_rng(0)
        net, size = graph.net, graph.size
        sites, square = net.sites, np.zeros((size, size))
        self._growth = Growth(
            net=net,
            uncapped=uncapped(net),
            capacity=net.capacity,
            work=new_packing(net),
            is_stop=graph.is_stop,
            room_to_fetch=_rooms_to_fetch(graph),
            spare=int((sites["stock"].astype(np.int64) - sites["order"])[graph.is_stop].sum()),
            inflow=np.zeros(size),
            ties=square,
            tied=square.astype(np.int64),
            pull=np.zeros(size),
            inside=np.zeros(size, bool),
            change=np.zeros(size),
            seeds=np.zeros(size, bool),
            frontier=np.zeros(size, np.int64),
            sets=square.astype(bool),
            entries=np.zeros(size, np.int64),
            violations=np.zeros(size),
        )
        loads = (sites["drop"] if sites["drop"].any() else sites["pickup"]) / net.capacity
        self._deficits = sites["order"] - sites["stock"]
        lack = self._deficits / max(1, sites["order"].max() + sites["stock"].max())
        self._searches = [
            (CAPACITY, CUTS.weak_pull * loads),
            (CAPACITY, loads + CUTS.half_pull * np.maximum(0, lack)),
        ]
        if sites["order"].any():
            self._searches += [
                (STOCK, CUTS.weak_pull * lack),
                (STOCK, lack),
                (SURPLUS, -CUTS.half_pull * lack),
            ]

    def separate(self, flow: Array, most: int, rounds: int = 1) -> list[Crossing]:
        """Return violated cuts. Further rounds, with more noise, are made only while none is found."""
        found: dict[tuple[int, bytes], tuple[float, int]] = {}
        growth = self._growth
        for attempt in range(rounds):
            for family, pull in self._searches:
                growth.pull[:] = pull + self.random.random(len(pull)) * (
                    CUTS.noise[0] + CUTS.noise[1] * attempt
                )
                growth.seeds[:] = self.graph.is_stop & (
                    self.random.random(len(pull)) * len(pull) < CUTS.seeds
                )
                grow_sets(growth, flow, family)
                for seed in np.flatnonzero(growth.violations).tolist():
                    found[family, growth.sets[seed].tobytes()] = growth.violations[seed], growth.entries[seed]
            if found:
                break
        ranked = sorted(
            found, key=lambda key: key[1].count(1) / len(key[1]) * CUTS.size_weight - found[key][0]
        )
        return _varied(
            (
                self._cut(family, np.frombuffer(cut, bool).copy(), found[family, cut][1])
                for family, cut in ranked
            ),
            most,
            self.graph.size,
        )

    def _cut(self, family: int, inside: Array, entries: int) -> Crossing:
        if family == CAPACITY:
            return Crossing("capacity cut", ~inside, inside, lower=entries)
        # A van that comes straight from the warehouse has no order pieces on board.
        outside = self.graph.is_stop & ~inside
        tails, heads = (outside, inside) if family == STOCK else (inside, outside)
        return Crossing(
            "stock cut" if self._deficits[heads].sum() > 0 else "packing cut", tails, heads, entries
        )


def _rooms_to_fetch(graph: Graph) -> Array:
    """Return the least room that fetching each number of pieces takes, since a van must also carry the replenishment of the stores that give them."""
    sites = graph.net.sites
    pieces = np.arange(min(int(sites["order"].sum()), CUTS.largest_room_table) + 1)
    least = np.where(pieces == 0, 0, UNLIMITED)
    for store in sites[graph.is_stop & (sites["stock"] > 0)]:
        least = np.minimum(least, least[np.maximum(0, pieces - store["stock"])] + store["drop"])
    return least


def _varied(cuts: Iterable[Crossing], most: int, size: int) -> list[Crossing]:
    """Return the first cuts that are not nearly the same set as an earlier one."""
    chosen: list[Crossing] = []
    sets = np.zeros((most, size), bool)
    for cut in cuts:
        if (
            (sets[: len(chosen)] != cut.heads).sum(axis=1)
            > CUTS.least_difference * min(cut.heads.sum(), cut.tails.sum())
        ).all():
            sets[len(chosen)] = cut.heads
            chosen.append(cut)
            if len(chosen) == most:
                break
    return chosen


@kernel_inline
def _entries_needed(
    growth: Growth, family: int, drops: int, pickups: int, deficit: int, required: int
) -> int:
    """Return how many vans must enter a set.

    What a set's stores cannot give its orders must be carried in, as its replenishment must.
    """
    pieces = max(0, deficit if family != SURPLUS else -deficit - growth.spare)
    if family == CAPACITY:
        pieces = max(pieces, growth.room_to_fetch[min(pieces, len(growth.room_to_fetch) - 1)])
        pieces = max(drops + pieces, pickups, min(1, required))
    return min(len(growth.inside), math.ceil(pieces / growth.capacity))


@kernel
def grow_sets(growth: Growth, flow: Array, family: int) -> None:
    size, is_stop = len(flow), growth.is_stop
    for site in range(size):
        growth.inflow[site] = growth.violations[site] = count = 0
        for other in range(size):
            if is_stop[other] or family == CAPACITY:
                growth.inflow[site] += flow[site, other] if family == SURPLUS else flow[other, site]
            growth.ties[site, other] = flow[site, other] + flow[other, site]
            if is_stop[other] and growth.ties[site, other] > 1e-9:
                growth.tied[site, count] = other
                count += 1
        growth.tied[site, min(count, size - 1)] = -1
    for seed in range(size):
        if growth.seeds[seed]:
            _grow(growth, family, seed)


@kernel_part
def _grow(growth: Growth, family: int, seed: int) -> None:
    sites, inside, change = growth.net.sites, growth.inside, growth.change
    for site in range(len(sites)):
        inside[site], change[site] = False, growth.inflow[site]
    entering, drops, pickups, deficit, required, site, waiting = 0.0, 0, 0, 0, 0, seed, 0
    while site >= 0:
        here, inside[site] = sites[site], True
        entering += change[site]
        drops, pickups = drops + here.drop, pickups + here.pickup
        deficit, required = deficit + here.order - here.stock, required + here.required
        waiting = _widen_frontier(growth, site, waiting)
        needed = _entries_needed(growth, family, drops, pickups, deficit, required)
        to_beat = entering + growth.violations[seed] + CUTS.least_violation
        if family != CAPACITY and needed == 0 and to_beat < 1:
            needed = int(_cannot_pack(growth, family == STOCK))
        if needed > to_beat:
            growth.violations[seed], growth.entries[seed] = needed - entering, needed
            for other in range(len(sites)):
                growth.sets[seed, other] = inside[other]
        # Next comes a site that makes a better cut at once, else the one most tied to the set.
        choice, best = -1, math.inf
        for rank in range(waiting):
            other = growth.frontier[rank]
            new, score = sites[other], change[other] - growth.pull[other]
            short = deficit + new.order - new.stock
            then = _entries_needed(growth, family, drops + new.drop, pickups + new.pickup, short, 1)
            if then - entering - change[other] > growth.violations[seed] + CUTS.least_violation:
                score -= CUTS.cut_bonus
            if score < best:
                choice, best = rank, score
        site, waiting = growth.frontier[choice] if waiting else -1, waiting - 1
        growth.frontier[choice] = growth.frontier[waiting]


@kernel_inline
def _widen_frontier(growth: Growth, site: int, waiting: int) -> int:
    for other in growth.tied[site]:
        if other < 0:
            break
        if not growth.inside[other] and growth.change[other] == growth.inflow[other]:
            growth.frontier[waiting] = other
            waiting += 1
        growth.change[other] -= growth.ties[site, other]
    return waiting


@kernel_part
def _cannot_pack(growth: Growth, side: bool) -> bool:
    """Whether a set needs outside stock because its stores lack its products, or its whole orders do not fit into them."""
    if not needs_packing(growth.net):
        return False
    count = 0
    # Stores are numbered first, so each order gets the choice of them all.
    for site in range(len(growth.inside)):
        if growth.is_stop[site] and growth.inside[site] == side and growth.net.sites[site].kind <= ORDER:
            growth.work.route[count] = site
            count += 1
    return supply(growth.uncapped, 0, growth.work, count, CUTS.packing_steps) == NO

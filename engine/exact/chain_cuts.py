"""Cut off a route that is not allowed, together with its like.

The route's stops are merged into blocks for as long as no order within the blocks could save it. The
cut then forbids passing through those blocks one after another.
"""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

import numpy as np

from engine.exact.flows import tours_of
from engine.exact.graph import Graph
from engine.exact.params import CUTS
from engine.exact.rows import ArcSet
from engine.fleet.network import uncapped
from engine.fleet.packing import NO, new_packing
from engine.fleet.segments import NO_LOAD, LoadSegment, load_at, merge_loads
from engine.fleet.supply import supply_route
from engine.jit import Array

Blocks = list[list[int]]


def separate_chains(graph: Graph, flow: Array) -> list[ArcSet]:
    net, cuts = graph.net, []
    amounts = np.column_stack([net.sites[name] for name in Amounts._fields]).tolist()
    roomy, work = uncapped(net), new_packing(net)

    def overloads(blocks: Blocks) -> bool:
        """Whether the blocks overload a van, each taken as one stop, with all the stock that they need at hand."""
        return bool(
            reduce(merge_loads, (_as_one_stop(amounts, block) for block in blocks), NO_LOAD).peak
            > net.capacity
        )

    def cannot_pack(blocks: Blocks) -> bool:
        stops = [site for block in blocks for site in sorted(block)]  # a block's stores first
        work.route[: len(stops)] = stops
        return supply_route(roomy, 0, work, len(stops), CUTS.chain_packing_steps) == NO

    for tour in tours_of(graph, flow):
        blocks = [[site] for site in dict.fromkeys(tour[1:])]
        if overloads(blocks):
            cuts.append(_load_cut(graph, _coarsen(blocks, overloads, trim_start=True)))
        elif cannot_pack(blocks):
            cuts.append(_packing_cut(graph, _coarsen(blocks, cannot_pack, trim_start=False)))
    return [cut for cut in cuts if flow[cut.arcs].sum() < cut.lower - CUTS.least_violation]


class Amounts(NamedTuple):
    drop: int
    pickup: int
    order: int
    stock: int


def _as_one_stop(amounts: list[list[int]], block: list[int]) -> LoadSegment:
    return load_at(Amounts(*map(sum, zip(*(amounts[site] for site in block), strict=True))))


def _coarsen(blocks: Blocks, is_hopeless: Callable[[Blocks], bool], trim_start: bool) -> Blocks:
    while is_hopeless(blocks[:-1]):
        blocks = blocks[:-1]
    while trim_start and is_hopeless(blocks[1:]):
        blocks = blocks[1:]
    for at in reversed(range(len(blocks) - 1)):
        merged = [*blocks[:at], blocks[at] + blocks[at + 1], *blocks[at + 2 :]]
        if is_hopeless(merged):
            blocks = merged
    return blocks


def _ranks(graph: Graph, blocks: Blocks, elsewhere: int) -> Array:
    ranks = np.full(graph.size, elsewhere)
    for rank, block in enumerate(blocks):
        ranks[block] = rank
    return ranks


def _load_cut(graph: Graph, blocks: Blocks) -> ArcSet:
    """Return the cut that, besides the chain's first entry, some block is entered other than from the block before it."""
    ranks = _ranks(graph, blocks, elsewhere=-2)
    step = ranks - ranks[:, None]
    return ArcSet("load chain cut", (ranks >= 0) & (step != 0) & (step != 1), lower=2)


def _packing_cut(graph: Graph, blocks: Blocks) -> ArcSet:
    """Return the cut that some block is entered from a later one or from another stop, which may bring other stock."""
    ranks = _ranks(graph, blocks, elsewhere=len(blocks))
    return ArcSet("packing chain cut", graph.is_stop[:, None] & (ranks[:, None] > ranks), lower=1)

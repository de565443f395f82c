"""The steps in which a sweep counts pieces and minutes. Large vans are scaled down, in the way that only allows more."""

from dataclasses import dataclass

import numpy as np

from engine.exact.graph import Graph
from engine.exact.pricing.time_grid import NO_TIMES, TimeGrid
from engine.jit import Array


@dataclass(frozen=True, eq=False)
class Scale:
    sites: Array
    """With replenishment and orders rounded down to their steps, and stock rounded up."""
    drop_step: int
    need_step: int
    most_need: int
    obtainable: Array
    """By set of stores and level of room: the most stock of stores whose replenishment fits in it."""
    backward_times: TimeGrid = NO_TIMES
    forward_times: TimeGrid = NO_TIMES

    @property
    def drop_levels(self) -> int:
        return self.obtainable.shape[1]

    @property
    def stages(self) -> int:
        return self.obtainable.size

    @property
    def need_levels(self) -> int:
        return self.most_need // self.need_step + 1


def scale_of(graph: Graph, sites: Array, drop_levels: int, need_levels: int) -> Scale:
    """Return a scale with so many levels at most. Sets of stores, where they are followed, stand in for replenishment."""
    capacity, is_stop = graph.net.capacity, graph.is_stop
    drop_step = capacity // (drop_levels if len(graph.store_sets) == 1 else 1) + 1
    # A knapsack over the stores. Weights are rounded down, so it never understates.
    obtainable = np.zeros(capacity // drop_step + 1, np.int64)
    for site in sites[is_stop & (sites["stock"] > 0)]:
        if (weight := int(site["drop"]) // drop_step) < len(obtainable):
            with_it = obtainable[: len(obtainable) - weight] + site["stock"]
            obtainable[weight:] = np.maximum(obtainable[weight:], with_it)
    obtainable = np.minimum(obtainable, graph.store_sets.stock[:, None])
    most_need = int(min(capacity, sites["order"].sum(), obtainable.max()))
    need_step, rounded = most_need // need_levels + 1, sites.copy()
    rounded["drop"] -= sites["drop"] % drop_step
    rounded["order"] -= sites["order"] % need_step
    rounded["stock"] += -sites["stock"] % need_step
    return Scale(rounded, drop_step, need_step, most_need + -most_need % need_step, obtainable)

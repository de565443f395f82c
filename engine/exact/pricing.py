"""Find routes of negative reduced cost, or prove how low a reduced cost can be."""

import math
from dataclasses import dataclass

import numpy as np

from engine.exact.columns import Path
from engine.exact.graph import Graph
from engine.exact.highs import OutOfTime
from engine.exact.labelling import Pass, set_labels
from engine.exact.labels import FINISHED, RUNNING, new_labels
from engine.exact.master import EPSILON, Duals
from engine.exact.params import PRICING
from engine.exact.relaxation import Relaxation
from engine.fleet.budget import Budget
from engine.jit import Array

MOST_SUBSET_ROWS = 62
"""Each is a bit of a label."""


@dataclass(frozen=True)
class Priced:
    routes: list[Path]
    least: float | None
    """No allowed route has a lower reduced cost. None unless that is proven."""
    used: Array
    """With `least`: no route under the limit uses another arc."""


class Pricer:
    def __init__(self, graph: Graph, relaxation: Relaxation, budget: Budget) -> None:
        self.graph, self.relaxation, self.budget = graph, relaxation, budget
        net = graph.net
        self.drop_shift = (net.capacity // PRICING.drop_levels).bit_length()
        self.obtainable = _obtainable_stock(graph, self.drop_shift)
        self._labels = new_labels(graph.size, PRICING.most_labels)

    def quick(self, duals: Duals, allowed: Array, width: int) -> list[Path]:
        """Heuristic pricing on each site's `width` cheapest arcs. It proves nothing."""
        routes = []
        for base in self.graph.bases:
            self._run(
                self._pass(duals, allowed, base, width=width)._replace(memory_bits=0),
                most=PRICING.quick_labels,
            )
            routes += self._routes(base)
        return routes

    def exact(self, duals: Duals, allowed: Array, limit: float = 0.0) -> Priced:
        routes, least, used = [], limit, np.zeros_like(allowed)
        for base in self.graph.bases:
            completion = self._completion_bounds(duals, allowed, base)
            run = self._pass(duals, allowed, base)._replace(limit=limit, completion=completion)
            status = self._run(run)
            routes += self._routes(base)
            if status != FINISHED:
                return Priced(routes, None, allowed)
            least, used = min(least, float(self._labels.counts["least"][0])), used | run.used.T
        return Priced(routes, least, used)

    def _completion_bounds(self, duals: Duals, allowed: Array, base: int) -> Array:
        """Only where every stop adds replenishment: nothing else would end a circle in this pass."""
        if self.graph.net.sites["drop"][self.graph.is_stop].all():
            run = self._pass(duals, allowed, base, forward=True)
            table = np.full((self.graph.size, (run.capacity >> run.drop_shift) + 1), math.inf)
            if self._run(run._replace(completion=table)) == FINISHED:
                return np.minimum.accumulate(table, axis=1)
        return np.zeros((0, 0))

    def _pass(self, duals: Duals, allowed: Array, base: int, forward: bool = False, width: int = 0) -> Pass:
        graph, net, relaxation = self.graph, self.graph.net, self.relaxation
        cost = np.where(allowed, duals.arcs + duals.per_piece.get(base, 0.0) * net.sites["drop"], math.inf)
        timed = relaxation.keeps_shift and not forward
        minutes = graph.minutes if timed else np.zeros_like(graph.minutes)
        if not forward:
            cost, minutes = np.ascontiguousarray(cost.T), np.ascontiguousarray(minutes.T)
        to_stops = np.where(graph.is_stop, cost, math.inf)
        onward = np.argsort(to_stops, axis=1)
        onward[np.isinf(np.take_along_axis(to_stops, onward, 1))] = -1
        if width:
            onward[graph.is_stop, width:] = -1
        # Leaving subset rows out only lowers costs, so the forward bounds still hold.
        subsets = [] if forward else duals.subsets[:MOST_SUBSET_ROWS]
        member_of, remembered_by = np.zeros((2, graph.size), np.int64)
        for bit, (row, _) in enumerate(subsets):
            member_of[row.members] |= 1 << bit
            remembered_by[row.memory] |= 1 << bit
        return Pass(
            forward=forward,
            base=base,
            sites=net.sites,
            capacity=min(net.capacity, net.base_stocks.get(base, net.capacity)),
            shift=net.shift,
            cost=cost,
            minutes=minutes,
            onward=onward,
            neighbours=relaxation.neighbours,
            bit_of=relaxation.bit_of,
            memory_bits=-1,
            charges=np.array([charge for _, charge in subsets], float),
            member_of=member_of,
            remembered_by=remembered_by,
            obtainable=self.obtainable,
            completion=np.zeros((0, 0)),
            drop_shift=self.drop_shift,
            limit=0.0,
            used=np.zeros_like(allowed),
        )

    def _run(self, run: Pass, most: int = PRICING.most_labels) -> int:
        labels = self._labels._replace(all=self._labels.all[:most])
        labels.front_sizes[:] = 0
        labels.closing[:] = (-EPSILON, -1)
        labels.counts[:] = (0, 0, -1, math.inf)
        while (status := set_labels(run, labels, PRICING.labels_between_looks)) == RUNNING:
            if self.budget.expired():
                raise OutOfTime
        return status

    def _routes(self, base: int) -> list[Path]:
        closing = self._labels.closing
        best = np.sort(closing[closing["label"] >= 0], order="key")[: PRICING.most_routes]
        return [(base, *self._trace(number)) for number in best["label"].tolist()]

    def _trace(self, number: int) -> Path:
        sites, parents, path = self._labels.all["site"], self._labels.all["parent"], []
        while number >= 0:
            path.append(int(sites[number]))
            number = parents[number]
        return tuple(path)


def _obtainable_stock(graph: Graph, shift: int) -> Array:
    """A knapsack over the stores. Weights are rounded down, so it never understates."""
    net = graph.net
    best = np.zeros((net.capacity >> shift) + 1, np.int64)
    for site in net.sites[graph.is_stop & (net.sites["stock"] > 0)]:
        weight = int(site["drop"]) >> shift
        best[weight:] = np.maximum(best[weight:], best[: len(best) - weight] + site["stock"])
    return best

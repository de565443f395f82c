"""Cuts for products: a van must come to each order from a store that can supply it, and not by way of the warehouse."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from engine.exact.graph import Graph
from engine.exact.params import CUTS
from engine.exact.rows import Crossing
from engine.fleet.network import Network
from engine.fleet.products import holders, wanted_by
from engine.jit import Array

WHOLE = 10_000
"""A maximum flow needs whole numbers."""


class ProductSeparator:
    def __init__(self, graph: Graph) -> None:
        self.graph, self._orders = graph, dict[tuple[int, ...], list[int]]()
        for order, able in _needs(graph.net):
            self._orders.setdefault(tuple(np.flatnonzero(able).tolist()), []).append(order)

    def separate(self, flow: Array, most: int) -> list[Crossing]:
        """Return violated product cuts, found by a minimum cut between an order and the stores that could supply it."""
        is_stop, source = self.graph.is_stop, self.graph.size
        room = np.zeros((source + 1, source + 1), np.int32)
        room[:source, :source] = np.rint(WHOLE * flow * np.outer(is_stop, is_stop))
        found: dict[bytes, tuple[int, Array]] = {}
        for stores, orders in self._orders.items():
            room[source] = 0
            room[source, list(stores)] = 2 * WHOLE
            arcs = sparse.csr_array(room)
            for order in orders:
                result = csgraph.maximum_flow(arcs, source, order)
                if result.flow_value < (1 - CUTS.least_violation) * WHOLE:
                    unused = (arcs - result.flow > 0).T
                    inside = np.zeros(source, bool)
                    inside[csgraph.breadth_first_order(unused, order, return_predecessors=False)] = True
                    found[inside.tobytes()] = result.flow_value, inside
        weakest = sorted(found.values(), key=lambda each: each[0])[:most]
        return [Crossing("product cut", is_stop & ~inside, inside, lower=1) for _, inside in weakest]


def _needs(net: Network) -> Iterator[tuple[int, Array]]:
    """Yield each order with stores of which it needs one: those that have all of it, or those that have one of its products."""
    for order in np.unique(net.lines["order"]).tolist():
        if net.whole_orders:
            yield order, holders(net, order)
        else:
            yield from ((order, net.goods[product] > 0) for product, _ in wanted_by(net, order))

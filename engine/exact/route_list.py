"""The routes that enumeration has listed, packed small, and their reduced costs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.exact.columns import Columns, Path
from engine.exact.graph import Graph
from engine.exact.master import Duals
from engine.jit import Array, bundle, kernel, lowest_bit

WORD = 62
"""Subset rows to a number."""


@bundle
class _Prices(NamedTuple):
    arcs: Array
    metres: Array
    drops: Array
    per_metre: Array
    """By base, as is `per_piece`."""
    per_piece: Array
    member_of: Array
    """By site and word: the subset rows of which it is a member, as bits."""
    charges: Array


@dataclass(frozen=True)
class RouteList:
    sites: Array
    """Route after route, each beginning with its base."""
    lengths: Array

    @staticmethod
    def of(columns: Columns) -> "RouteList":
        return RouteList(columns.tails.astype(np.int16), columns.lengths)

    @staticmethod
    def joined(parts: Sequence["RouteList"]) -> "RouteList":
        parts = [RouteList.of(Columns.of([])), *parts]
        return RouteList(np.concatenate([p.sites for p in parts]), np.concatenate([p.lengths for p in parts]))

    def __len__(self) -> int:
        return len(self.lengths)

    def keep(self, kept: Array) -> "RouteList":
        return RouteList(self.sites[np.repeat(kept, self.lengths)], self.lengths[kept])

    def paths(self) -> list[Path]:
        sites, ends = self.sites.tolist(), np.cumsum(self.lengths).tolist()
        starts = [0, *ends]
        return [(*sites[start:end], sites[start]) for start, end in zip(starts, ends, strict=False)]

    def total(self, by_arc: Array) -> Array:
        """Return the sum of a value over each route's arcs."""
        nothing, no_rows = np.zeros(len(by_arc)), np.zeros((len(by_arc), 0), np.int64)
        by_arc = np.ascontiguousarray(by_arc, float)
        return self._priced(_Prices(by_arc, by_arc, nothing, nothing, nothing, no_rows, np.zeros(0)))

    def reduced_costs(self, graph: Graph, duals: Duals) -> Array:
        """Return each route's reduced cost. Every subset row is charged as if it remembered all stops."""
        per_piece = np.zeros(graph.size)
        per_piece[list(duals.per_piece)] = list(duals.per_piece.values())
        member_of = np.zeros((graph.size, len(duals.subsets) // WORD + 1), np.int64)
        for number, (row, _) in enumerate(duals.subsets):
            member_of[row.members, number // WORD] |= 1 << number % WORD
        metres, drops = graph.net.metres.astype(float), graph.net.sites["drop"].astype(float)
        charges = np.array([charge for _, charge in duals.subsets], float)
        arcs = np.ascontiguousarray(duals.arcs)
        return self._priced(_Prices(arcs, metres, drops, graph.premiums, per_piece, member_of, charges))

    def _priced(self, prices: _Prices) -> Array:
        _price_routes(prices, self.sites, self.lengths, costs := np.empty(len(self)))
        return costs


@kernel
def _price_routes(prices: _Prices, sites: Array, lengths: Array, costs: Array) -> None:
    end = 0
    for route in range(len(lengths)):
        start, end = end, end + lengths[route]
        base, cost = sites[start], 0.0
        for at in range(start, end):
            tail, head = sites[at], sites[at + 1] if at + 1 < end else base
            cost += prices.arcs[tail, head] + prices.per_metre[base] * prices.metres[tail, head]
            cost += prices.per_piece[base] * prices.drops[head]
        for word in range(prices.member_of.shape[1]):
            once = twice = 0
            for at in range(start, end):
                twice |= once & prices.member_of[sites[at], word]
                once |= prices.member_of[sites[at], word]
            while twice:
                cost += prices.charges[word * WORD + lowest_bit(twice)]
                twice &= twice - 1
        costs[route] = cost

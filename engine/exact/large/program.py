"""A linear program over a few edges at each stop, with the missing ones priced.

Each stop has two edges, and the base two for each van. A set of stops is crossed twice for each van that its loads
or its minutes need. The least distance then says how many vans the minutes need, and those lengthen it in turn.
"""

import math
from collections.abc import Iterable
from contextlib import suppress

import numpy as np
from scipy import sparse

from engine.exact.graph import fewest_vans
from engine.exact.highs import DEVEX, OPTIMAL, OutOfTime, new_highs, run_linear
from engine.exact.large.edges import edges_of
from engine.exact.large.sets import far_sets, suspect_sets
from engine.exact.params import CUTS, SPARSE
from engine.fleet.budget import Budget
from engine.fleet.problem import Problem
from engine.jit import Array


def sparse_bound(problem: Problem, budget: Budget) -> float | None:
    """Return the best bound on a large fleet's cost that the edge program reaches within the budget."""
    if not len(problem.net.metres) or len(problem.required) < 2:
        return None
    program = EdgeProgram(problem)
    with suppress(OutOfTime):
        while run_linear(program.highs, budget) == OPTIMAL and program.improve():
            pass
    van = problem.vans[0]
    return program.km * van.cost_per_km + program.vans * van.cost_per_van if program.km else None


class EdgeProgram:
    """The rows are: the base's edges, each stop's, the edges that may begin a route, and then the sets."""

    def __init__(self, problem: Problem) -> None:
        self.edges = edges_of(problem.net)
        self.size = size = len(self.edges.km)
        self.km, self.vans = 0.0, fewest_vans(problem.net)
        """No plan has less of either."""
        self.ends, self.is_column = np.zeros((2, 0), np.int64), np.zeros((size, size), bool)
        self.sets, self.crossings = np.zeros((0, size), bool), np.zeros(0)
        self.highs = new_highs(presolve="off", simplex_dual_edge_weight_strategy=DEVEX)
        self.highs.addRows(size + 1, np.full(size + 1, 2.0), np.full(size + 1, 2.0), 0, [], [], [])
        self._hold_vans()
        count = min(SPARSE.first_edges, size - 1)
        nearest = np.argpartition(self.edges.km, count - 1, axis=1)[:, :count]
        self._add_edges(np.repeat(np.arange(size), count), nearest.ravel())
        self._add_edges(np.zeros(size - 1, int), np.arange(1, size))
        self._add_sets(far_sets(self.edges))

    def improve(self) -> bool:
        """Take the bound of the solved program, and strengthen it. False if nothing is left to add."""
        solution, vans = self.highs.getSolution(), self.vans
        weights, reduced = np.array(solution.col_value), self._take_bound(np.array(solution.row_dual))
        used = weights > 1e-6
        flow = sparse.csr_array((weights[used], tuple(self.ends[:, used])), (self.size, self.size))
        flow = flow + flow.T
        cuts = self._add_sets(
            nodes for nodes in suspect_sets(self.edges, flow) if self._is_short(flow, nodes)
        )
        reduced[self.is_column] = 0
        best = reduced.argmin(axis=1)
        paying = np.flatnonzero(reduced[np.arange(self.size), best] < -1e-6)
        self._add_edges(paying, best[paying])
        self._hold_vans()
        return bool(cuts or len(paying) or self.vans > vans)

    def _is_short(self, flow: sparse.csr_array, nodes: Array) -> bool:
        crossed = 2 * len(nodes) - flow[nodes][:, nodes].sum()
        return bool(crossed < 2 * self.edges.vans_for(nodes) - CUTS.least_violation)

    def _take_bound(self, duals: Array) -> Array:
        """Compute the Lagrangian bound over all edges, for each number of vans in turn.

        Return the reduced costs.
        """
        size, edges = self.size, self.edges
        potentials, first, charges = duals[:size], max(0.0, duals[size]), np.maximum(0, duals[size + 1 :])
        potentials[0] = max(0.0, potentials[0])
        members = self.sets[charges > 0].astype(float)
        charged = members * charges[charges > 0, None]
        touching = potentials + charged.sum(axis=0)
        reduced = 2 * charged.T @ members
        reduced += edges.km
        reduced -= touching[:, None]
        reduced -= touching
        reduced[0] = reduced[:, 0] = reduced[0] - first * edges.may_be_first
        # Each edge stands twice, and one at the base may be driven twice.
        gains = reduced[reduced < 0].sum() / 2 + np.minimum(0, reduced[0]).sum()
        fixed = 2 * potentials[1:].sum() + charges @ self.crossings + gains
        per_van = 2 * potentials[0] + first
        while True:
            self.km = max(self.km, fixed + per_van * self.vans - 1e-6)
            if self.vans == size - 1 or edges.service + edges.pace * self.km <= edges.shift * self.vans:
                return reduced
            self.vans += 1

    def _hold_vans(self) -> None:
        self.highs.changeRowBounds(0, 2 * self.vans, math.inf)
        self.highs.changeRowBounds(self.size, self.vans, math.inf)

    def _add_edges(self, these: Array, those: Array) -> None:
        low, high = np.unique(np.sort([these, those], axis=0), axis=1)
        is_new = ~self.is_column[low, high]
        low, high, count = low[is_new], high[is_new], int(is_new.sum())
        self.is_column[low, high] = self.is_column[high, low] = True
        degrees = sparse.csr_array(
            (np.ones(2 * count), (np.tile(np.arange(count), 2), np.concatenate([low, high]))),
            (count, self.size),
        )
        others = np.vstack(
            [(low == 0) & self.edges.may_be_first[high], self.sets[:, low] != self.sets[:, high]]
        )
        matrix = sparse.hstack([degrees, sparse.csr_array(others.T)], format="csr", dtype=float)
        bounds = np.zeros(count), 1.0 + (low == 0)
        self.highs.addCols(count, self.edges.km[low, high], *bounds, *_compressed(matrix))
        self.ends = np.hstack([self.ends, [low, high]])

    def _add_sets(self, sets: Iterable[Array]) -> int:
        distinct = list({np.sort(nodes).tobytes(): nodes for nodes in sets}.values())
        members = np.zeros((len(distinct), self.size), bool)
        for line, nodes in zip(members, distinct, strict=True):
            line[nodes] = True
        crossings = np.array([2.0 * self.edges.vans_for(nodes) for nodes in distinct])
        matrix = sparse.csr_array(members[:, self.ends[0]] != members[:, self.ends[1]], dtype=float)
        self.highs.addRows(len(distinct), crossings, np.full(len(distinct), math.inf), *_compressed(matrix))
        self.sets = np.vstack([self.sets, members])
        self.crossings = np.concatenate([self.crossings, crossings])
        return len(distinct)


def _compressed(matrix: sparse.csr_array) -> tuple[int, Array, Array, Array]:
    return matrix.nnz, matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data

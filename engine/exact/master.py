"""The set-partitioning master, as a linear program.

Beside routes it holds loose arcs at a surcharge. With no surcharge it is the arc relaxation; as the
surcharge rises it becomes the master over routes alone. In between, the arcs keep the duals tame.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from engine.exact.columns import Columns, Path, charge_arcs
from engine.exact.graph import Graph
from engine.exact.highs import DEVEX, OPTIMAL, OutOfTime, new_highs, run_linear
from engine.exact.params import CUTS, MASTER, TREE
from engine.exact.rows import ArcSet, Balance, BaseStock, Crossing, Row, SubsetRow, only
from engine.fleet.budget import Budget
from engine.jit import Array

Key = TypeVar("Key")

EPSILON = 1e-6
VANS_ROW = 0


@dataclass(frozen=True)
class Duals:
    """Multipliers with the signs that their rows demand, so any of them gives a valid bound."""

    value: float
    """What the rows contribute to that bound."""
    arcs: Array
    """Reduced costs."""
    per_piece: dict[int, float]
    """The charge for a piece from each store's own vans."""
    subsets: list[tuple[SubsetRow, float]]
    per_van: float = 0.0
    """What each van beyond the fewest adds to `value`."""

    def towards(self, other: "Duals", share: float) -> "Duals":
        """Return a mix with `share` of the other duals. It is valid, as both of them are."""

        def mixed(own: dict[Key, float], others: dict[Key, float]) -> dict[Key, float]:
            return {key: (1 - share) * own.get(key, 0) + share * others.get(key, 0) for key in own | others}

        return Duals(
            (1 - share) * self.value + share * other.value,
            (1 - share) * self.arcs + share * other.arcs,
            mixed(self.per_piece, other.per_piece),
            list(mixed(dict(self.subsets), dict(other.subsets)).items()),
            (1 - share) * self.per_van + share * other.per_van,
        )


class Master:
    def __init__(self, graph: Graph, budget: Budget, ceiling: float) -> None:
        self.graph, self.budget = graph, budget
        self.highs = new_highs(
            presolve="off",
            simplex_strategy=0,
            simplex_dual_edge_weight_strategy=DEVEX,
            simplex_scale_strategy=0,
        )
        self.rows: list[Row] = []
        self.paths: list[Path] = []
        self.columns = Columns.of([])
        self.surcharge = 0.0
        self.value = -math.inf
        self.weights = self.multipliers = self.reduced = self.activity = np.zeros(0)
        self._known: set[Path] = set()
        self._slack_for: dict[Row, int] = {}
        # Column 0 meets every row by itself, at more than any plan costs: the program always has a solution.
        self.highs.addCol(ceiling, 0, math.inf, 0, [], [])
        self.add_rows(_fixed_rows(graph))
        self.fixed_rows = len(self.rows)

    def add_rows(self, rows: Sequence[Row]) -> None:
        lower, upper = np.array([(row.lower, row.upper) for row in rows]).reshape(-1, 2).T
        fallback = np.where(np.isfinite(lower), lower, upper)
        matrix = np.column_stack([fallback, self.columns.coefficients(self.graph, rows)])
        self.highs.addRows(len(rows), lower, upper, *_sparse(matrix))
        self.rows += rows

    def remove_rows(self, rows: Iterable[Row]) -> None:
        gone = set(rows)
        numbers = np.array([number for number, row in enumerate(self.rows) if row in gone], np.int32)
        if len(numbers):
            self.highs.deleteRows(len(numbers), numbers)
            self.rows = [row for row in self.rows if row not in gone]

    def add_columns(self, paths: Iterable[Path]) -> int:
        new = [path for path in dict.fromkeys(paths) if path not in self._known]
        if new:
            columns, count = Columns.of(new), len(new)
            matrix = columns.coefficients(self.graph, self.rows).T
            bounds = np.zeros(count), np.full(count, math.inf)
            self.highs.addCols(count, self._costs(columns), *bounds, *_sparse(matrix))
            self.columns += columns
            self.paths += new
            self._known.update(new)
        return len(new)

    def knows(self, paths: Iterable[Path]) -> bool:
        return self._known.issuperset(paths)

    def remove_columns(self, gone: Array) -> None:
        if gone.any():
            numbers = np.flatnonzero(gone).astype(np.int32)
            self.highs.deleteCols(len(numbers), numbers + 1)
            self.columns = self.columns.keep(~gone)
            self.paths = [path for path, lost in zip(self.paths, gone.tolist(), strict=True) if not lost]
            self._known = set(self.paths)

    def uses_banned_arc(self, allowed: Array) -> Array:
        return self.columns.total(~allowed[self.columns.tails, self.columns.heads]) > 0

    def restrict(self, allowed: Array) -> None:
        """Hold the columns with other arcs at 0. They stay, for other nodes."""
        count, upper = len(self.paths), np.where(self.uses_banned_arc(allowed), 0, math.inf)
        self.highs.changeColsBounds(count, np.arange(1, count + 1, dtype=np.int32), np.zeros(count), upper)

    def set_surcharge(self, surcharge: float) -> None:
        self.surcharge, count = surcharge, len(self.paths)
        self.highs.changeColsCost(count, np.arange(1, count + 1, dtype=np.int32), self._costs(self.columns))

    def _costs(self, columns: Columns) -> Array:
        driving = columns.total(self.graph.cost[columns.tails, columns.heads])
        return driving + columns.premiums(self.graph) + self.surcharge * (columns.lengths == 1)

    def solve(self) -> None:
        if run_linear(self.highs, self.budget) != OPTIMAL:
            self.highs.clearSolver()
            if run_linear(self.highs, self.budget) != OPTIMAL:
                raise OutOfTime  # HiGHS is in numerical trouble, so the proof ends where it stands
        solution = self.highs.getSolution()
        self.weights, self.reduced = np.array(solution.col_value)[1:], np.array(solution.col_dual)[1:]
        self.multipliers, self.activity = np.array(solution.row_dual), np.array(solution.row_value)
        self.value = self.highs.getObjectiveValue()

    def probe(self, rows: Sequence[Row]) -> list[float]:
        """Return a rough value with each of these rows added in turn, without pricing. The master stays as it was."""
        highs, first, values = self.highs, len(self.rows), []
        self.add_rows(rows)
        for number in range(first, len(self.rows)):
            highs.changeRowBounds(number, -math.inf, math.inf)
        run_linear(highs, self.budget)
        basis = highs.getBasis()
        highs.setOptionValue("simplex_iteration_limit", TREE.probe_iterations)
        for number, row in enumerate(rows, first):
            highs.changeRowBounds(number, row.lower, row.upper)
            run_linear(highs, self.budget)
            values.append(highs.getObjectiveValue())
            highs.changeRowBounds(number, -math.inf, math.inf)
            highs.setBasis(basis)
        highs.setOptionValue("simplex_iteration_limit", 2**31 - 1)
        self.remove_rows(rows)
        return values

    def duals(self) -> Duals:
        value, per_piece, subsets = 0.0, {}, []
        charged, potentials = np.zeros_like(self.graph.cost), np.zeros(self.graph.size)
        for row, dual in zip(self.rows, self.multipliers.tolist(), strict=True):
            side = row.lower if dual > 0 else row.upper
            if dual == 0 or math.isinf(side):
                continue
            value += dual * side
            if isinstance(row, Crossing):
                charge_arcs(row.tails, row.heads, dual, charged)
            elif isinstance(row, ArcSet):
                charged += dual * row.arcs.T
            elif isinstance(row, Balance):
                potentials[row.site] = dual
            elif isinstance(row, BaseStock):
                per_piece[row.site] = -dual
            else:
                subsets.append((row, -dual))
        arcs = self.graph.cost - charged.T + potentials[:, None] - potentials
        return Duals(value, arcs, per_piece, subsets, max(0.0, float(self.multipliers[VANS_ROW])))

    def flow(self) -> Array:
        """Return how much of each arc the solution drives."""
        size, columns = self.graph.size, self.columns
        weights = np.repeat(self.weights, columns.lengths)
        return np.bincount(columns.tails * size + columns.heads, weights, size * size).reshape(size, size)

    def routes_in_use(self, least_weight: float = EPSILON) -> list[tuple[Path, float]]:
        used = np.flatnonzero((self.weights > least_weight) & (self.columns.lengths > 1))
        return [(self.paths[number], float(self.weights[number])) for number in used]

    def uses_loose_arcs(self) -> bool:
        return bool((self.weights[self.columns.lengths == 1] > EPSILON).any())

    def tidy(self, most_columns: int, patience: int) -> None:
        """Drop the cuts that were slack so many times running, and the columns furthest from use."""
        self._slack_for = {
            row: self._slack_for.get(row, 0) + 1
            for row, value in zip(self.rows, self.activity.tolist(), strict=True)
            if min(value - row.lower, row.upper - value) > CUTS.least_violation and row.kind.endswith("cut")
        }
        if len(self.paths) > most_columns:
            apart = np.abs(self.reduced)  # a column that is held at 0 may have a negative one
            self.remove_columns(apart > max(EPSILON, np.sort(apart)[int(most_columns * MASTER.kept_columns)]))
        self.remove_rows(row for row, times in self._slack_for.items() if times >= patience)


def _fixed_rows(graph: Graph) -> list[Row]:
    everywhere, required = np.ones(graph.size, bool), graph.required
    rows: list[Row] = [Crossing("vans", graph.is_base, everywhere, graph.fewest_vans, graph.most_vans)]
    for site in np.flatnonzero(graph.is_stop).tolist():
        least = 1 if required[site] else -math.inf
        rows += [Crossing("visit", everywhere, only(graph.size, site), least, 1), Balance(site)]
    for base, stock in graph.net.base_stocks.items():
        rows += [BaseStock(base, float(stock)), Balance(base)]
    return rows + (_van_type_rows(graph) if graph.net.van_type_count > 1 else [])


def _van_type_rows(graph: Graph) -> list[Row]:
    """Return rows that limit each type to its count, and that tell the loose arcs how much room the vans need."""
    net, everywhere = graph.net, np.ones(graph.size, bool)
    rows: list[Row] = []
    room = np.zeros_like(graph.cost)
    for base, count, capacity in net.van_types[["base", "count", "capacity"]].tolist():
        rows += [Crossing("van type", only(graph.size, base), everywhere, upper=count), Balance(base)]
        room[base] = capacity
    pieces = max(net.sites["drop"].sum(), net.sites["pickup"].sum())
    # Whole pieces are exact in the matrix's single precision, and a power of two keeps them so.
    unit = 2 ** net.capacity.bit_length()
    return [*rows, ArcSet("fleet capacity", room / unit, lower=pieces / unit)]


def _sparse(matrix: Array) -> tuple[int, Array, Array, Array]:
    """Return the lines of a dense matrix in the compressed form that HiGHS takes."""
    lines, places = np.nonzero(matrix)
    starts = np.searchsorted(lines, np.arange(len(matrix))).astype(np.int32)
    return len(places), starts, places.astype(np.int32), matrix[lines, places].astype(float)

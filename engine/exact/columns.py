"""The master's columns, as runs of arcs, and their coefficients in its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.exact.graph import Graph
from engine.exact.rows import ArcSet, Balance, BaseStock, Crossing, Row
from engine.fleet.network import Tour
from engine.jit import Array, kernel

Path = tuple[int, ...]
"""The sites that a column passes: a route from its base back to its base, or one loose arc."""


def closed(tour: Tour) -> Path:
    return (*tour, tour[0])


@dataclass(frozen=True)
class Columns:
    tails: Array
    heads: Array
    lengths: Array
    """Arcs in each column: 1 for a loose arc, more for a route."""

    @staticmethod
    def of(paths: Sequence[Path]) -> "Columns":
        tails = np.array([site for path in paths for site in path[:-1]], np.int64)
        heads = np.array([site for path in paths for site in path[1:]], np.int64)
        return Columns(tails, heads, np.array([len(path) - 1 for path in paths], np.int64))

    def __add__(self, other: "Columns") -> "Columns":
        return Columns(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    def paths(self) -> list[Path]:
        tails, heads, ends = self.tails.tolist(), self.heads.tolist(), np.cumsum(self.lengths).tolist()
        return [(*tails[start:end], heads[end - 1]) for start, end in pairwise([0, *ends])]

    def keep(self, kept: Array) -> "Columns":
        arcs = np.repeat(kept, self.lengths)
        return Columns(self.tails[arcs], self.heads[arcs], self.lengths[kept])

    def total(self, per_arc: Array) -> Array:
        """Sum a value over each column's arcs."""
        if not len(self.lengths):
            return np.zeros((*per_arc.shape[:-1], 0))
        return np.add.reduceat(per_arc, np.cumsum(self.lengths) - self.lengths, axis=-1, dtype=float)

    def premiums(self, graph: Graph) -> Array:
        """Return what each route costs its type of van beyond its arcs' costs. A loose arc has no type."""
        if not graph.premiums.any():
            return np.zeros(len(self.lengths))
        bases = self.tails[np.cumsum(self.lengths) - self.lengths]
        metres = self.total(graph.net.metres[self.tails, self.heads])
        return graph.premiums[bases] * metres * (self.lengths > 1)

    def coefficients(self, graph: Graph, rows: Sequence[Row]) -> Array:
        """Return the columns' coefficients as a dense matrix, with a line for each row."""
        matrix = np.zeros((len(rows), len(self.lengths)), np.float32)
        is_route = self.lengths > 1
        starts = np.cumsum(self.lengths) - self.lengths
        first, last = self.tails[starts], self.heads[starts + self.lengths - 1]
        for line, row in zip(matrix, rows, strict=True):
            if isinstance(row, Crossing):
                count_crossings(row.tails, row.heads, self.tails, self.heads, self.lengths, line)
            elif isinstance(row, ArcSet):
                line += self.total(row.arcs[self.tails, self.heads])
            elif isinstance(row, Balance):
                line += last == row.site
                line -= first == row.site
            elif isinstance(row, BaseStock):
                line += self.total(graph.net.sites["drop"][self.heads]) * (is_route & (first == row.site))
            else:
                count_pairs(row.members, row.memory, self.heads, self.lengths, line)
        return matrix


@kernel
def count_crossings(
    origins: Array, ends: Array, tails: Array, heads: Array, lengths: Array, line: Array
) -> None:
    arc = 0
    for column in range(len(lengths)):
        count = 0
        for _ in range(lengths[column]):
            count += origins[tails[arc]] & ends[heads[arc]]
            arc += 1
        line[column] = count


@kernel
def count_pairs(members: Array, memory: Array, heads: Array, lengths: Array, line: Array) -> None:
    arc = 0
    for column in range(len(lengths)):
        odd = False
        for _ in range(lengths[column]):
            if members[heads[arc]]:
                line[column] += odd
                odd = not odd
            elif not memory[heads[arc]]:
                odd = False
            arc += 1


@kernel
def charge_arcs(tails: Array, heads: Array, dual: float, by_head: Array) -> None:
    for head in range(len(heads)):
        if heads[head]:
            for tail in range(len(tails)):
                by_head[head, tail] += dual * tails[tail]

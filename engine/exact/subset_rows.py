"""Subset-row cuts on three stops, with limited memory (Jepsen et al.; Pecin et al.)."""

import numpy as np

from engine.exact.columns import Path
from engine.exact.graph import Graph
from engine.exact.params import SUBSET_ROWS
from engine.exact.rows import SubsetRow, only


def separate_subset_rows(
    graph: Graph, routes: list[tuple[Path, float]], most: int, is_listed: bool = False
) -> list[SubsetRow]:
    """Return violated subset rows.

    Where the routes are all listed, more rows may share a stop, as they make no labels.
    """
    if graph.size > SUBSET_ROWS.most_sites or most <= 0:
        return []
    visits = np.zeros((len(routes), graph.size))
    for line, (path, _) in zip(visits, routes, strict=True):
        line[list(path[1:-1])] = 1
    weighted = visits * np.array([weight for _, weight in routes]).reshape(-1, 1)
    together = visits.T @ weighted
    # Among equally violated cuts, those on close stops need the least memory.
    spread = graph.cost / (
        1 + SUBSET_ROWS.spread_legs * graph.cost[np.ix_(graph.is_stop, graph.is_stop)].mean()
    )
    candidates = []
    for first in np.flatnonzero(graph.is_stop).tolist():
        all_three = (visits * visits[:, [first]]).T @ weighted
        value = together[first][:, None] + together[first] + together - 2 * all_three
        value[first, :] = value[:, first] = value[np.diag_indices(graph.size)] = 0
        score = np.where(
            value > 1 + SUBSET_ROWS.least_violation, value - spread[first][:, None] - spread[first], -np.inf
        )
        for cell in np.argsort(-np.triu(np.nan_to_num(score, neginf=0)), axis=None)[
            : SUBSET_ROWS.tried_per_stop
        ].tolist():
            if np.isfinite(score.flat[cell]):
                candidates.append((score.flat[cell], tuple(sorted((first, *divmod(cell, graph.size))))))
    cuts: list[SubsetRow] = []
    uses = np.zeros(graph.size, int)
    for trio in dict.fromkeys(trio for _, trio in sorted(candidates, reverse=True)):
        members = only(graph.size, *trio)
        if len(cuts) < most and uses[members].max() < SUBSET_ROWS.per_stop[is_listed]:
            uses += members
            cuts.append(SubsetRow(members, members | _memory(graph.size, trio, routes)))
    return cuts


def _memory(size: int, trio: tuple[int, ...], routes: list[tuple[Path, float]]) -> np.ndarray:
    """Return the fewest sites to remember so that each route in use keeps its coefficient."""
    memory = np.zeros(size, bool)
    for path, _ in routes:
        positions = [position for position, site in enumerate(path) if site in trio]
        if len(positions) > 1:
            start, end = min(zip(positions, positions[1:], strict=False), key=lambda pair: pair[1] - pair[0])
            memory[list(path[start:end])] = True
    return memory

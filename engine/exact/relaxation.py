"""Which rules pricing enforces. It starts with few, and takes on each one that the master exploits."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from engine.exact.columns import Path
from engine.exact.graph import Graph
from engine.exact.params import PRICING


class Relaxation:
    def __init__(self, graph: Graph, counts: Counter[str]) -> None:
        self.graph, self.counts = graph, counts
        sites = graph.net.sites
        # A stop that adds to no load could be visited for ever, but for the shift.
        self.keeps_shift = not (sites["drop"] + sites["order"] + sites["pickup"])[graph.is_stop].all()
        self.neighbours = np.zeros((graph.size, PRICING.most_neighbours), np.int64)
        self.bit_of = np.zeros((graph.size, graph.size), np.int64)
        metres = np.minimum(graph.net.metres, graph.net.metres_into)
        idle = np.flatnonzero(graph.is_stop & ~graph.required).tolist()
        for site in np.flatnonzero(graph.is_stop).tolist():
            nearest = [
                other for other in np.argsort(metres[site], kind="stable").tolist() if graph.is_stop[other]
            ]
            # A route that could pass an idle store again would have endless stock.
            for other in (
                site,
                *nearest[: PRICING.first_neighbours],
                *(idle if len(idle) <= PRICING.remembered_idle_stores else ()),
            ):
                self._remember(site, other)

    def _remember(self, site: int, other: int) -> bool:
        count = np.count_nonzero(self.bit_of[site])
        if self.bit_of[site, other] or count == PRICING.most_neighbours:
            return False
        self.neighbours[site, count], self.bit_of[site, other] = other, 1 << int(count)
        return True

    def tighten(self, paths: Iterable[Path]) -> bool:
        """Take on the rules that these routes break. False if there is nothing to take on."""
        before = self.counts.total()
        for path in paths:
            for site, between in _cycles(path):
                self.counts["ng growth"] += sum(self._remember(other, site) for other in between)
            if not self.keeps_shift and self._overruns(path):
                self.keeps_shift = True
                self.counts["shift labels"] += 1
        return self.counts.total() > before

    def forbids(self, path: Path) -> bool:
        if len(path) == 2:
            return False
        if any(self.bit_of[between, site].all() for site, between in _cycles(path)):
            return True
        return self.keeps_shift and self._overruns(path)

    def _overruns(self, path: Path) -> bool:
        return bool(self.graph.minutes[path[:-1], path[1:]].sum() > self.graph.net.shift)


def _cycles(path: Path) -> Iterator[tuple[int, list[int]]]:
    """Each site that a route visits again, with the sites between the two visits."""
    if len(set(path[:-1])) < len(path) - 1:
        last: dict[int, int] = {}
        for position, site in enumerate(path[:-1]):
            if site in last:
                yield site, list(path[last[site] + 1 : position])
            last[site] = position

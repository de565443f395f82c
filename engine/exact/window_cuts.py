"""Tournament cuts (Ascheuer, Fischetti and Grötschel) on paths that no van can drive in time."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from engine.exact.graph import Graph
from engine.exact.params import CUTS
from engine.exact.rows import ArcSet
from engine.exact.time_bounds import time_bounds
from engine.jit import Array


class WindowSeparator:
    def __init__(self, graph: Graph) -> None:
        self.graph, self._minutes = graph, graph.minutes.tolist()
        self._earliest, self._latest, self._outward, self._homeward = (
            each.tolist() for each in time_bounds(graph.net)
        )

    def separate(self, flow: Array, most: int) -> list[ArcSet]:
        stops = np.flatnonzero(self.graph.is_stop).tolist()
        onward = [np.flatnonzero((row > CUTS.least_flow) & self.graph.is_stop).tolist() for row in flow]
        flows = flow.tolist()
        found = {
            tuple(self._shortened(path)): None
            for first in stops
            for path in islice(self._grown([first], 0.0, flows, onward), CUTS.late_paths_per_stop)
            if self._is_late(path)
        }
        cuts = (self._cut(path) for path in sorted(found, key=len))
        return [cut for cut in cuts if np.vdot(cut.arcs, flow) < cut.lower - CUTS.least_violation][:most]

    def _grown(
        self, path: list[int], lack: float, flows: list[list[float]], onward: list[list[int]]
    ) -> Iterator[list[int]]:
        """Yield longer paths whose forward arcs carry so much that their cut would be violated.

        `lack` is what the path lacks of a whole flow.
        """
        for site in onward[path[-1]]:
            longer, more = [*path, site], lack + 1 - sum(flows[earlier][site] for earlier in path)
            if site not in path and more < 1 - CUTS.least_violation:
                yield longer
                if not self._is_late(longer):
                    yield from self._grown(longer, more, flows, onward)

    def _is_late(self, path: list[int]) -> bool:
        """Whether every route that holds this path breaks a window or the shift."""
        last, work = path[0], self._outward[path[0]]
        clock, last_start = self._earliest[last], self._latest[last] - work
        for site in path[1:]:
            minutes = self._minutes[last][site]
            work, clock = work + minutes, max(clock + minutes, self._earliest[site])
            last, last_start = site, min(last_start, self._latest[site] - work)
            if clock > self._latest[site]:
                return True
        return bool(max(work, clock - last_start) + self._homeward[last] > self.graph.net.shift)

    def _shortened(self, path: list[int]) -> list[int]:
        while len(path) > 2 and self._is_late(path[1:]):
            path = path[1:]
        return path

    def _cut(self, path: tuple[int, ...]) -> ArcSet:
        """Return the tournament cut that forbids a path.

        Of the arcs that lead forwards along it, only the path itself has as many as it does.
        """
        arcs = np.zeros_like(self.graph.cost)
        arcs[np.ix_(path, path)] = -np.triu(np.ones((len(path), len(path))), 1)
        return ArcSet("window cut", arcs, lower=2 - len(path))

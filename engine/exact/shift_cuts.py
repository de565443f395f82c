"""Cuts for a binding shift: each passage through a set of stops fits a shift, with the quickest ways there and back."""

import numpy as np

from engine.exact.flows import tours_of
from engine.exact.graph import Graph
from engine.exact.params import CUTS
from engine.exact.rows import ArcSet, only
from engine.fleet.screening import ROUNDING_METRES, quickest
from engine.jit import Array


class ShiftSeparator:
    def __init__(self, graph: Graph) -> None:
        net, self.graph = graph.net, graph
        outward, homeward = (
            np.where(graph.is_stop, np.min([quickest(net, base, inward) for base in graph.bases], axis=0), 0)
            for inward in (False, True)
        )
        self._entering = net.shift + ROUNDING_METRES * net.pace - outward[:, None] - graph.minutes
        self._leaving = graph.minutes + net.sites["service"] * graph.is_stop + homeward

    def separate(self, flow: Array) -> list[ArcSet]:
        """Return violated shift cuts.

        They are tried on all stops together, and on each route that the heaviest arcs make.
        """
        graph = self.graph
        sets = [graph.is_stop, *(only(graph.size, *tour[1:]) for tour in tours_of(graph, flow))]
        cuts = [self._cut(inside) for inside in {each.tobytes(): each for each in sets}.values()]
        return [cut for cut in cuts if np.vdot(cut.arcs, flow) < -CUTS.least_overtime]

    def _cut(self, inside: Array) -> ArcSet:
        """Return a set's shift cut. It is measured in shifts, so that its numbers are as large as other rows'."""
        spare = np.where(
            inside[:, None], np.where(inside, -self.graph.minutes, -self._leaving), inside * self._entering
        )
        return ArcSet("shift cut", np.where(self.graph.allowed, spare, 0) / self.graph.net.shift, lower=0)

"""A node of the tree, and where it stands against the best plan."""

import math
from dataclasses import dataclass, field

from engine.exact.graph import Graph
from engine.exact.master import Duals
from engine.exact.rows import Crossing
from engine.fleet.incumbent import Incumbent
from engine.jit import Array


@dataclass(order=True)
class Node:
    bound: float
    """Holds for the best plan of all, if that keeps `decisions` and beats the incumbent."""
    decisions: tuple[Crossing, ...] = field(compare=False)
    allowed: Array = field(compare=False)
    prices: bool = field(default=False, compare=False)
    """If not, it is bounded by the arc relaxation alone."""
    priced_under: float = field(default=math.inf, compare=False)
    """The cutoff then. Pricing stops early while the gap is wide, so under a lower one it has more to do."""
    fixed_at: float = field(default=math.inf, compare=False)
    """The gap at which pricing last fixed arcs."""

    @property
    def level(self) -> int:
        """Return 0 at the root and 1 below it, to index the parameters that come in pairs."""
        return int(bool(self.decisions))


class BoundTracker:
    def __init__(self, graph: Graph, incumbent: Incumbent) -> None:
        self.graph, self.incumbent, self._ceiling = graph, incumbent, graph.ceiling
        self.most_vans = graph.most_vans
        """Of a plan that beats the incumbent."""

    @property
    def cutoff(self) -> float:
        return self._ceiling if self.incumbent.cost is None else self.incumbent.cost / self.graph.unit

    def is_closed(self, node: Node) -> bool:
        return self.graph.rules_out(node.bound, self.cutoff)

    def lagrangian(self, duals: Duals, least: float) -> float:
        """Return the bound of these duals, given that no route's reduced cost is below `least`, which is 0 at most."""
        fewest = self.graph.fewest_vans
        with_most = self.most_vans * least + (self.most_vans - fewest) * duals.per_van
        return duals.value + min(fewest * least, with_most)

    def lift(self, node: Node, bound: float) -> None:
        node.bound = max(node.bound, bound)
        if not node.decisions and not self.is_closed(node):
            self.incumbent.prove(self.graph.round_up(node.bound) * self.graph.unit)

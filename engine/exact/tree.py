"""Branch-and-price: the tree, explored best bound first."""

import heapq
import math
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from engine.exact.assignment import first_tours
from engine.exact.branching import Brancher, Split, arcs_left, split_on_route
from engine.exact.columns import closed
from engine.exact.flows import faulty_tours, tours_of
from engine.exact.generation import Generator, Node
from engine.exact.graph import build_graph
from engine.exact.highs import OutOfTime
from engine.exact.integer_master import best_partition
from engine.exact.params import MASTER, TREE
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Tour
from engine.fleet.rules import judge
from engine.fleet.supply import YES, new_packing


def branch_and_price(incumbent: Incumbent, budget: Budget, known: Iterable[Tour] = ()) -> None:
    """Improve the incumbent's plan and bound until they meet or the budget ends."""
    with suppress(OutOfTime):
        Tree(incumbent, budget).explore(known)


class Tree:
    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        self.incumbent, self.budget = incumbent, budget
        self.graph = build_graph(incumbent.problem)
        self.generator = Generator(self.graph, incumbent, budget)
        self.brancher = Brancher(self.generator.master)
        self.unresolved = math.inf
        """The least bound among nodes that could be neither closed nor split."""

    def explore(self, known: Iterable[Tour]) -> None:
        generator, counts = self.generator, self.incumbent.counts
        queue = [self._root(known)]
        while queue and not generator.is_closed(queue[0]):
            self._report(queue[0].bound)
            node = heapq.heappop(queue)
            generator.strengthen(node)
            counts["nodes"] += 1
            if generator.prices and not generator.is_closed(node) and counts["nodes"].bit_count() == 1:
                self._solve_integer_master()
            if not generator.is_closed(node) and (split := self._split(node)):
                counts[split[0].kind] += 1
                for row in split:
                    allowed = arcs_left(self.graph, node.allowed, row)
                    heapq.heappush(queue, Node(node.bound, (*node.decisions, row), allowed))
        self._report(math.inf)

    def _report(self, bound: float) -> None:
        """`bound` holds for the open nodes. The closed ones hold no plan that beats the incumbent."""
        bound = min(bound, self.unresolved)
        if bound < math.inf and not self.graph.rules_out(bound, self.generator.cutoff):
            self.incumbent.prove(self.graph.round_up(bound) * self.graph.unit)
        else:
            self.incumbent.prove(math.inf if self.incumbent.cost is None else self.incumbent.cost)

    def _root(self, known: Iterable[Tour]) -> Node:
        graph, master = self.graph, self.generator.master
        root = Node(0.0, (), graph.allowed)
        if graph.fewest_vans > graph.most_vans:
            return Node(math.inf, (), graph.allowed)
        cost = np.where(graph.allowed, graph.cost, math.inf)
        cheapest = (cost <= np.sort(cost)[:, : MASTER.first_arcs][:, -1:]) | np.logical_or.outer(
            graph.is_base, graph.is_base
        )
        master.add_columns(map(tuple, np.argwhere(cheapest & graph.allowed).tolist()))
        master.add_columns(closed(tour) for tour in self.incumbent.tours)
        self.generator.cut_over_arcs(root)
        if self.generator.prices and not self.generator.is_closed(root):
            tours = [
                *known,
                *first_tours(
                    graph.net, self.budget.share(TREE.assignment_share, at_most=TREE.assignment_seconds)
                ),
            ]
            master.add_columns(closed(tour) for tour in self._allowed(tours))
            master.set_surcharge(MASTER.first_surcharge * max(root.bound, 1e-3) / graph.size)
        return root

    def _allowed(self, tours: Iterable[Tour]) -> list[Tour]:
        work = new_packing(self.graph.net)
        return [
            t
            for t in tours
            if len(set(t)) == len(t) and judge(self.graph.net, t, work, TREE.packing_steps) == YES
        ]

    def _solve_integer_master(self) -> None:
        tours = self._allowed(path[:-1] for path in self.generator.master.paths if len(path) > 2)
        costs = {tour: self.graph.tour_cost(tour) for tour in tours}
        budget = self.budget.share(
            TREE.integer_share, at_most=TREE.integer_share * self.budget.elapsed + TREE.integer_seconds
        )
        if plan := best_partition(self.graph.net, costs, self.generator.cutoff, budget):
            self.incumbent.offer(plan, "integer master")

    def _split(self, node: Node) -> Split | None:
        """None if the node needs no children, or can have none."""
        master = self.generator.master
        master.solve()
        probes = TREE.probes[len(node.decisions) >= TREE.top_depth]
        if master.value < self.generator.cutoff and (
            split := self.brancher.choose(self.generator.cutoff, probes)
        ):
            return split
        tours = tours_of(self.graph, master.flow())
        faulty = faulty_tours(self.graph, tours)
        if faulty:
            return split_on_route(self.graph, faulty, node.decisions)
        if faulty is not None:
            self.incumbent.offer(tours, "branch-and-price")
        if not self.generator.is_closed(node):
            self.unresolved = min(self.unresolved, node.bound)
        return None

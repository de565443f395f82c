"""Branch-and-price: the tree, explored best bound first."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from engine.exact.assignment import first_tours
from engine.exact.branching import Brancher, Split, arcs_left, split_on_route
from engine.exact.columns import closed
from engine.exact.cutting import CutGenerator
from engine.exact.flows import faulty_tours, is_whole, tours_of
from engine.exact.generation import ColumnGenerator
from engine.exact.graph import build_graph, pricing_pays
from engine.exact.highs import OutOfTime
from engine.exact.integer_master import best_partition
from engine.exact.master import Master
from engine.exact.node import BoundTracker, Node
from engine.exact.open_tree import OpenTree
from engine.exact.params import MASTER, ROOT, TREE
from engine.exact.pricing.pricer import Priced
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Tour
from engine.fleet.packing import YES, new_packing
from engine.fleet.rules import judge


def branch_and_price(
    incumbent: Incumbent,
    budget: Budget,
    known: Iterable[Tour] = (),
    threads: int = 1,
    earlier: Iterable[object] = (),
) -> None:
    """Improve the incumbent's plan and bound until they meet or the budget ends. An `earlier` tree is gone on with."""
    tree = Tree(incumbent, budget, threads)
    fitting = (
        each for each in earlier if isinstance(each, OpenTree) and each.suits(tree.graph, tree.bounds.cutoff)
    )
    try:
        if furthest := max(fitting, key=lambda each: min(each.nodes).bound, default=None):
            tree.take_up(furthest)
        else:
            tree.queue.append(tree.root(known))
        tree.explore()
    except OutOfTime:
        incumbent.open_tree = tree.left_open() if tree.queue else None


class Tree:
    def __init__(self, incumbent: Incumbent, budget: Budget, threads: int = 1) -> None:
        self.incumbent, self.budget = incumbent, budget
        self.graph = build_graph(incumbent.problem)
        self.bounds = BoundTracker(self.graph, incumbent)
        self.master = Master(self.graph, budget, MASTER.fallback_cost * self.bounds.cutoff + 1)
        self.cutter, self.brancher = CutGenerator(self.bounds, self.master), Brancher(self.master)
        self.generator = ColumnGenerator(self.cutter, threads)
        self.unresolved = math.inf
        """The least bound among nodes that hold one plan, whose packing could not be decided."""
        self.queue: list[Node] = []
        self._surcharge = 0.0

    def explore(self) -> None:
        bounds, counts, queue = self.bounds, self.incumbent.counts, self.queue
        while queue and not bounds.is_closed(queue[0]):
            self._report(queue[0].bound)
            # It stays in the queue while it is worked on, in case the time runs out.
            self._strengthen(node := queue[0])
            counts["nodes"] += 1
            if node.prices and not bounds.is_closed(node) and counts["nodes"].bit_count() == 1:
                self._solve_integer_master()
            children = [] if bounds.is_closed(node) else self._children(node)
            heapq.heappop(queue)
            for child in children:
                heapq.heappush(queue, child)
        self._report(math.inf)

    def left_open(self) -> OpenTree:
        master = self.master
        return OpenTree(
            graph=self.graph,
            cutoff=self.bounds.cutoff,
            nodes=tuple(self.queue),
            unresolved=self.unresolved,
            most_vans=self.bounds.most_vans,
            cuts=tuple(row for row in master.rows if row.kind.endswith("cut")),
            paths=tuple(master.paths),
            surcharge=max(self._surcharge, master.surcharge),
            neighbours=self.generator.relaxation.neighbours,
            counts=Counter({name: self.incumbent.counts[name] for name in ("columns", "cuts", "nodes")}),
        )

    def take_up(self, earlier: OpenTree) -> None:
        self.queue = sorted(map(replace, earlier.nodes))
        self.unresolved = earlier.unresolved
        self.bounds.most_vans = earlier.most_vans
        self._surcharge = earlier.surcharge
        self.master.add_rows(earlier.cuts)
        self.master.add_columns(earlier.paths)
        self.generator.relaxation.take_on(earlier.neighbours)
        self.incumbent.counts.update(earlier.counts)

    def _strengthen(self, node: Node) -> None:
        self.cutter.move_to(node)
        node.priced_under = self.bounds.cutoff
        if self._surcharge:
            self._surcharge = max(self._surcharge, self.master.surcharge)
            self.master.set_surcharge(self._surcharge * node.prices)
            self.master.restrict(node.allowed)
        if node.prices:
            self.generator.price_and_cut(node, None if node.decisions else self._price_large_root(node))
        else:
            self.generator.cut_and_list(node)

    def _price_large_root(self, root: Node) -> Priced | None:
        """Price a large root by an interior-point method, unless that has been done. Returns what gave its bound."""
        last_surcharge = ROOT.last_surcharge * self.bounds.cutoff / self.graph.size
        # The box of duals is sized by a plan's cost.
        if (
            self.graph.size < ROOT.fewest_sites
            or self.incumbent.cost is None
            or self._surcharge >= last_surcharge
        ):
            return None
        from engine.exact.root_generation import RootGenerator  # brings in scipy, which is slow to load

        (generator := RootGenerator(self.generator, root)).run()
        self.master.set_surcharge(last_surcharge)
        return generator.best

    def _report(self, bound: float) -> None:
        """Tell the incumbent of a bound that holds for the open nodes. The closed ones hold no plan that beats the incumbent."""
        bound = min(bound, self.unresolved)
        if bound < math.inf and not self.graph.rules_out(bound, self.bounds.cutoff):
            self.incumbent.prove(self.graph.round_up(bound) * self.graph.unit)
        else:
            self.incumbent.prove(math.inf if self.incumbent.cost is None else self.incumbent.cost)

    def root(self, known: Iterable[Tour]) -> Node:
        graph, master = self.graph, self.master
        root = Node(0.0, (), graph.allowed)
        if graph.fewest_vans > graph.most_vans:
            return Node(math.inf, (), graph.allowed)
        cost = np.where(graph.allowed, graph.cost, math.inf)
        cheapest = (cost <= np.sort(cost)[:, : MASTER.first_arcs][:, -1:]) | np.logical_or.outer(
            graph.is_base, graph.is_base
        )
        master.add_columns(map(tuple, np.argwhere(cheapest & graph.allowed).tolist()))
        master.add_columns(closed(tour) for tour in self.incumbent.tours)
        self.cutter.cut_over_arcs(root)
        if pricing_pays(graph) and not self.bounds.is_closed(root):
            self.cutter.limit_vans(root)
            # The study's first routes are only of use where the search has given none.
            part = self.budget.share(TREE.assignment_share, at_most=TREE.assignment_seconds)
            master.add_columns(map(closed, self._allowed(list(known) or first_tours(graph.net, part))))
            root.prices, self._surcharge = True, MASTER.first_surcharge * max(root.bound, 1e-3) / graph.size
        return root

    def _allowed(self, tours: Iterable[Tour]) -> list[Tour]:
        work = new_packing(self.graph.net)
        return [
            t
            for t in tours
            if len(set(t)) == len(t) and judge(self.graph.net, t, work, TREE.packing_steps) == YES
        ]

    def _solve_integer_master(self) -> None:
        tours = self._allowed(path[:-1] for path in self.master.paths if len(path) > 2)
        costs = {tour: self.graph.tour_cost(tour) for tour in tours}
        budget = self.budget.share(
            TREE.integer_share, at_most=TREE.integer_share * self.budget.elapsed + TREE.integer_seconds
        )
        if plan := best_partition(self.graph.net, costs, self.bounds.cutoff, budget):
            self.incumbent.offer(plan, "integer master")

    def _children(self, node: Node) -> list[Node]:
        master, cutoff = self.master, self.bounds.cutoff
        master.solve()
        probes = TREE.probes[len(node.decisions) >= TREE.top_depth]
        if master.value < cutoff and (split := self.brancher.choose(cutoff, probes)):
            return self._branch(node, split)
        if is_whole(flow := master.flow()):
            faulty = faulty_tours(self.graph, flow)
            if faulty == []:
                self.incumbent.offer(tours_of(self.graph, flow), "branch-and-price")
                if self.graph.premiums.any() and not node.prices and not self.bounds.is_closed(node):
                    # Arcs cost less than a dear van pays for them, so their bound cannot meet this plan.
                    split = split_on_route(self.graph, tours_of(self.graph, flow), node.decisions)
                    return self._branch(node, split) if split else []
            elif split := split_on_route(self.graph, faulty or tours_of(self.graph, flow), node.decisions):
                return self._branch(node, split)
            elif faulty:
                return []
        if self.bounds.is_closed(node):
            return []
        if node.prices and node.priced_under > self.bounds.cutoff:
            return [node]
        if node.prices:
            # Pricing fell short of the master's value. The arc relaxation never does.
            self.incumbent.counts["arcs alone"] += 1
            return [replace(node, prices=False)]
        self.unresolved = min(self.unresolved, node.bound)
        return []

    def _branch(self, node: Node, split: Split) -> list[Node]:
        self.incumbent.counts[split[0].kind] += 1
        return [
            replace(node, decisions=(*node.decisions, row), allowed=arcs_left(self.graph, node.allowed, row))
            for row in split
        ]

"""Finish a node whose routes are all listed: price by inspection, cut, branch, and end with the integer master."""

import math
from dataclasses import replace

import highspy
import numpy as np

from engine.exact.branching import Brancher, arcs_left
from engine.exact.cuts import Separator
from engine.exact.highs import INFEASIBLE, OPTIMAL, has_solution, make_integer, run_integer
from engine.exact.master import EPSILON, Duals, Master
from engine.exact.node import BoundTracker, Node
from engine.exact.params import CUTS, ENUMERATION, MASTER
from engine.exact.route_list import RouteList
from engine.exact.rows import Row, SubsetRow
from engine.exact.subset_rows import separate_subset_rows
from engine.jit import Array


class Finisher:
    def __init__(self, bounds: BoundTracker, parent: Master, separator: Separator, routes: RouteList) -> None:
        self.bounds, self.separator, self.graph = bounds, separator, parent.graph
        self.master = Master(self.graph, parent.budget, MASTER.fallback_cost * bounds.cutoff + 1)
        self.master.add_rows([self._unlimited(row) for row in parent.rows[parent.fixed_rows :]])
        self.routes = routes.keep(self._leaves_enough(routes))

    def _leaves_enough(self, routes: RouteList) -> Array:
        """Return, for each route, whether the other vans could carry the rest and the other stores supply it."""
        net, graph = self.graph.net, self.graph
        sites, others = net.sites, self.bounds.most_vans - 1

        def rest(amounts: Array) -> Array:
            amounts = amounts * graph.is_stop
            return amounts.sum() - routes.total(np.broadcast_to(amounts, graph.cost.shape))

        loads = np.maximum(rest(sites["drop"] * graph.required), rest(sites["pickup"]))
        return (loads <= others * net.capacity) & (rest(sites["stock"] - sites["order"]) >= 0)

    def _unlimited(self, row: Row) -> Row:
        """Let a subset row remember every stop. That is stronger, and costs nothing as no labels are made."""
        return replace(row, memory=self.graph.is_stop) if isinstance(row, SubsetRow) else row

    def finish(self, node: Node, duals: Duals) -> None:
        """Raise the node's bound, until it is closed or the integer master has had its share of the time."""
        bounds, patience = self.bounds, ENUMERATION.patience
        costs = self.routes.reduced_costs(self.graph, duals)
        self.master.add_columns(_cheapest(self.routes, costs, ENUMERATION.first_columns).paths())
        while True:
            before = node.bound
            costs = self._price(node, costs)
            if bounds.is_closed(node):
                return
            patience -= node.bound - before < ENUMERATION.progress * (bounds.cutoff - before)
            if patience < 0 or len(self.routes) <= ENUMERATION.few_routes or not self._cut():
                break
        if len(self.routes) <= ENUMERATION.integer_routes:
            self._solve_integer(node)
        else:
            self._branch(node)

    def _price(self, node: Node, costs: Array) -> Array:
        """Price until no listed route pays, beginning with those whose last `costs` were low. Return the new costs.

        Routes that the gap rules out leave the list for good.
        """
        master, bounds = self.master, self.bounds
        while True:
            self._price_among(_cheapest(self.routes, costs, ENUMERATION.core_routes))
            costs = self.routes.reduced_costs(self.graph, duals := master.duals())
            bounds.lift(node, bound := bounds.lagrangian(duals, float(costs.min(initial=0.0))))
            if not (kept := costs < bounds.cutoff - bound + EPSILON).all():
                self.routes, costs = self.routes.keep(kept), costs[kept]
            if bounds.is_closed(node) or not self._add_paying(self.routes, costs):
                break
        if np.abs(master.weights - master.weights.round()).max(initial=0) < EPSILON:
            self._offer(master.weights)
        return costs

    def _price_among(self, core: RouteList) -> None:
        """Solve the master over a short list, which spares most passes over the long one."""
        master = self.master
        master.solve()
        while self._add_paying(core, core.reduced_costs(self.graph, master.duals())):
            master.solve()

    def _add_paying(self, routes: RouteList, costs: Array) -> int:
        pays = costs < -EPSILON
        cheapest = _cheapest(routes.keep(pays), costs[pays], ENUMERATION.columns_per_round)
        return self.master.add_columns(cheapest.paths())

    def _cut(self) -> bool:
        master, counts = self.master, self.bounds.incumbent.counts
        subsets = separate_subset_rows(self.graph, master.routes_in_use(), ENUMERATION.cuts_per_round, True)
        cuts = [*self.separator.separate(master.flow(), CUTS.per_round), *map(self._unlimited, subsets)]
        master.tidy(ENUMERATION.first_columns, MASTER.slack_rounds[0])
        master.add_rows(cuts)
        counts["cuts"] += len(cuts)
        return bool(cuts)

    def _branch(self, node: Node) -> None:
        """Split the node, and finish each part in turn from the routes that are left."""
        master, bounds, graph = self.master, self.bounds, self.graph
        master.solve()
        duals = master.duals()
        if not (split := Brancher(master).choose(bounds.cutoff, ENUMERATION.probes)):
            return
        bounds.incumbent.counts.update({"listed branch": 1, "nodes": len(split)})
        children = [replace(node, decisions=(*node.decisions, row)) for row in split]
        for child, row in zip(children, split, strict=True):
            routes = self.routes.keep(self.routes.total(~arcs_left(graph, graph.allowed, row)) == 0)
            finisher = Finisher(bounds, master, self.separator, routes)
            finisher.master.add_rows([row])
            finisher.finish(child, duals)
        bounds.lift(node, min(child.bound for child in children))

    def _solve_integer(self, node: Node) -> None:
        master, highs, cutoff = self.master, self.master.highs, self.bounds.cutoff
        master.remove_columns(np.ones(len(master.paths), bool))
        count = master.add_columns(self.routes.paths())
        make_integer(highs, range(1, count + 1), objective_bound=cutoff, mip_abs_gap=EPSILON)
        highs.changeColBounds(0, 0, 0)
        status = run_integer(highs, master.budget.share(ENUMERATION.integer_share))
        if has_solution(highs):
            self._offer(np.array(highs.getSolution().col_value)[1:])
        self.bounds.incumbent.counts["integer finish"] += 1
        is_solved = status in (OPTIMAL, INFEASIBLE, highspy.HighsModelStatus.kObjectiveBound)
        self.bounds.lift(node, math.inf if is_solved else min(cutoff, highs.getInfo().mip_dual_bound))

    def _offer(self, weights: Array) -> None:
        """Offer an integer solution as a plan, unless it uses only the artificial column."""
        if tours := [self.master.paths[number][:-1] for number in np.flatnonzero(weights > 0.5)]:
            self.bounds.incumbent.offer(tours, "integer master")


def _cheapest(routes: RouteList, costs: Array, most: int) -> RouteList:
    if len(routes) <= most:
        return routes
    is_chosen = np.zeros(len(routes), bool)
    is_chosen[np.argpartition(costs, most)[:most]] = True
    return routes.keep(is_chosen)

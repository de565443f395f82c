"""Finish a node whose routes are all listed: price by inspection, cut, and end with the integer master."""

import math
from dataclasses import replace

import highspy
import numpy as np

from engine.exact.columns import Columns
from engine.exact.cuts import Separator
from engine.exact.highs import INFEASIBLE, OPTIMAL, has_solution, make_integer, run_integer
from engine.exact.master import EPSILON, Duals, Master
from engine.exact.node import Node, Standing
from engine.exact.params import CUTS, ENUMERATION, MASTER
from engine.exact.rows import Row, SubsetRow
from engine.exact.subset_rows import separate_subset_rows
from engine.jit import Array


class Finisher:
    def __init__(self, standing: Standing, parent: Master, separator: Separator, routes: Columns) -> None:
        self.standing, self.separator, self.graph = standing, separator, parent.graph
        self.master = Master(self.graph, parent.budget, MASTER.fallback_cost * standing.cutoff + 1)
        self.master.add_rows([self._unlimited(row) for row in parent.rows[parent.fixed_rows :]])
        self.routes = routes = routes.keep(self._leaves_enough(routes))
        self.visits = np.zeros((self.graph.size, len(routes.lengths)), np.uint8)
        self.visits[routes.tails, np.repeat(np.arange(len(routes.lengths)), routes.lengths)] = 1

    def _leaves_enough(self, routes: Columns) -> Array:
        """Whether the other vans could carry the rest, and the other stores supply it."""
        net, graph = self.graph.net, self.graph
        sites, others = net.sites, self.standing.most_vans - 1

        def rest(amounts: Array) -> Array:
            amounts = amounts * graph.is_stop
            return amounts.sum() - routes.total(amounts[routes.heads])

        loads = np.maximum(rest(sites["drop"] * graph.required), rest(sites["pickup"]))
        return (loads <= others * net.capacity) & (rest(sites["stock"] - sites["order"]) >= 0)

    def _unlimited(self, row: Row) -> Row:
        """With no labels to make, a subset row may remember everything, which is stronger."""
        return replace(row, memory=self.graph.is_stop) if isinstance(row, SubsetRow) else row

    def finish(self, node: Node, duals: Duals) -> None:
        """Raises the node's bound, and closes it unless too many routes remain."""
        standing, patience = self.standing, ENUMERATION.patience
        self._add_cheapest(self._reduced_costs(duals), ENUMERATION.first_columns, math.inf)
        while True:
            before = node.bound
            self._price(node)
            if standing.is_closed(node):
                return
            patience -= node.bound - before < ENUMERATION.progress * (standing.cutoff - before)
            if patience < 0 or len(self.routes.lengths) <= ENUMERATION.few_routes or not self._cut():
                break
        if len(self.routes.lengths) <= ENUMERATION.integer_routes:
            self._solve_integer(node)

    def _reduced_costs(self, duals: Duals) -> Array:
        routes = self.routes
        costs = routes.total(duals.arcs[routes.tails, routes.heads]) + routes.premiums(self.graph)
        for base, charge in duals.per_piece.items():
            costs += charge * self.visits[base] * routes.total(self.graph.net.sites["drop"][routes.heads])
        for row, charge in duals.subsets:
            first, second, third = self.visits[row.members]
            np.add(costs, charge, out=costs, where=first + second + third > 1)
        return costs

    def _add_cheapest(self, costs: Array, most: int, limit: float) -> int:
        cheapest = np.zeros(len(costs), bool)
        cheapest[np.argpartition(costs, most)[:most] if len(costs) > most else slice(None)] = True
        return self.master.add_columns(self.routes.keep(cheapest & (costs < limit)).paths())

    def _price(self, node: Node) -> None:
        """To the end. Routes that the gap rules out leave the list for good."""
        master, standing = self.master, self.standing
        while True:
            master.solve()
            costs = self._reduced_costs(duals := master.duals())
            standing.lift(node, bound := standing.lagrangian(duals, float(costs.min(initial=0.0))))
            if not (kept := costs < standing.cutoff - bound + EPSILON).all():
                self.routes, self.visits, costs = self.routes.keep(kept), self.visits[:, kept], costs[kept]
            if standing.is_closed(node) or not self._add_cheapest(
                costs, ENUMERATION.columns_per_round, -EPSILON
            ):
                break
        if np.abs(master.weights - master.weights.round()).max(initial=0) < EPSILON:
            self._offer(master.weights)

    def _cut(self) -> bool:
        master, counts = self.master, self.standing.incumbent.counts
        subsets = separate_subset_rows(self.graph, master.routes_in_use(), ENUMERATION.cuts_per_round, True)
        cuts = [*self.separator.separate(master.flow(), CUTS.per_round), *map(self._unlimited, subsets)]
        master.tidy(ENUMERATION.first_columns, MASTER.slack_rounds[0])
        master.add_rows(cuts)
        counts["cuts"] += len(cuts)
        return bool(cuts)

    def _solve_integer(self, node: Node) -> None:
        master, highs, cutoff = self.master, self.master.highs, self.standing.cutoff
        master.remove_columns(np.ones(len(master.paths), bool))
        count = master.add_columns(self.routes.paths())
        make_integer(highs, range(1, count + 1), objective_bound=cutoff, mip_abs_gap=EPSILON)
        highs.changeColBounds(0, 0, 0)
        status = run_integer(highs, master.budget.share(ENUMERATION.integer_share))
        if has_solution(highs):
            self._offer(np.array(highs.getSolution().col_value)[1:])
        self.standing.incumbent.counts["integer finish"] += 1
        is_solved = status in (OPTIMAL, INFEASIBLE, highspy.HighsModelStatus.kObjectiveBound)
        self.standing.lift(node, math.inf if is_solved else min(cutoff, highs.getInfo().mip_dual_bound))

    def _offer(self, weights: Array) -> None:
        """Whole weights are a plan, unless the column that meets every row stands in for it."""
        if tours := [self.master.paths[number][:-1] for number in np.flatnonzero(weights > 0.5)]:
            self.standing.incumbent.offer(tours, "integer master")

"""Column and cut generation: raise one node's bound as far as it will go."""

import math
from functools import partial
from operator import call

import numpy as np

from engine.exact.columns import Path
from engine.exact.cutting import CutGenerator
from engine.exact.finishing import Finisher
from engine.exact.master import EPSILON, Duals
from engine.exact.node import Node
from engine.exact.params import ENUMERATION, MASTER, PRICING
from engine.exact.pricing.pricer import Priced, Pricer
from engine.exact.pricing.relaxation import Relaxation
from engine.fleet.threads import side_by_side


class ColumnGenerator:
    """Column generation at one node.

    Each round prices the master's duals and the smoothed ones, side by side where there are two cores.
    """

    def __init__(self, cutter: CutGenerator, threads: int) -> None:
        self.cutter, self.master, self.bounds = cutter, cutter.master, cutter.bounds
        self.counts, self.threads = cutter.counts, min(2, threads)
        self.relaxation = Relaxation(cutter.graph, self.counts)
        self.pricers = [Pricer(cutter.graph, self.relaxation, self.master.budget) for _ in range(2)]
        self._smoothed: Duals | None = None
        self._best: Priced | None = None
        """What gave the node's best bound. Both hold the duals of its decisions, so no other node may use them."""
        self._bound_due = 2 * PRICING.bound_every * self.master.budget.seconds
        """Where heuristic pricing is slow to tail off, it is interrupted for an exact round, so that the bound rises."""
        self._failed_listing = math.inf, 0
        """The gap and the labels with which enumeration last failed."""

    def price_and_cut(self, node: Node, best: Priced | None = None) -> None:
        """Price, tighten and cut in turn, until the node closes or nothing more helps. `best` gave its bound so far."""
        master, cutter, bounds = self.master, self.cutter, self.bounds
        has_orders = master.graph.net.sites["order"].any()
        patience = (MASTER.patience_with_orders if has_orders else MASTER.pricing_patience)[node.level]
        self._smoothed, self._best = best.duals if best else None, best
        while True:
            before = node.bound
            self._price_quickly(node)
            while not self._is_loose() and (cutter.add_arc_cuts() or self._tighten()):
                self._price_quickly(node)
            if not self._price_exactly(node):
                if cutter.drop_last_subset_rows():
                    continue
                return
            if bounds.is_closed(node):
                return
            patience -= node.bound - before < MASTER.pricing_progress[node.level] * (bounds.cutoff - before)
            if self._is_loose():
                master.set_surcharge(master.surcharge * MASTER.surcharge_growth)
                patience = max(patience, MASTER.patience_after_surcharge[node.level])
            elif patience <= 0 or not (cutter.add_arc_cuts() or self._tighten() or cutter.add_subset_rows()):
                return

    def _is_loose(self) -> bool:
        """Whether the surcharge is yet to rise. Beyond its highest the duals would run wild, for next to no gain."""
        graph, cutoff = self.master.graph, self.bounds.cutoff
        # Where loose arcs escape some rule, they must go altogether.
        highest = cutoff * (
            MASTER.surcharge_growth if graph.arcs_escape_rules else MASTER.highest_surcharge / graph.size
        )
        return self.master.uses_loose_arcs() and bool(
            self.master.surcharge * MASTER.surcharge_growth < highest
        )

    def _is_slight(self, loss: float, share: float) -> bool:
        """Whether so much off the master's value is a small share of the gap."""
        return loss <= share * abs(self.bounds.cutoff - self.master.value)

    def _price_quickly(self, node: Node, efforts: int = len(PRICING.quick_widths)) -> Duals:
        """Price heuristically until that tails off. Returns the master's duals."""
        effort = 0
        while True:
            duals = self.cutter.solve_over_arcs(node)
            if len(self.master.paths) > 2 * self.cutter.most_columns:
                self.cutter.tidy()
                duals = self.cutter.solve_over_arcs(node)
            if self.bounds.is_closed(node):
                return duals
            self._smoothed = duals.towards(self._smoothed or duals, PRICING.smoothing)
            jobs = [
                partial(pricer.quick, each, node.allowed, effort)
                for pricer, each in zip(self.pricers, (duals, self._smoothed), strict=True)
            ]
            own, smooth = side_by_side(call, jobs, self.threads)
            loss = -self.bounds.most_vans * min(own, default=(0.0,))[0]
            is_spent = self._is_slight(loss, PRICING.quick_tail) or self.master.knows(path for _, path in own)
            effort = effort + 1 if is_spent else max(0, effort - 1)
            is_due = self.master.budget.elapsed > self._bound_due and self._is_slight(
                loss, PRICING.telling_loss
            )
            if effort == efforts or is_due:
                return duals
            self.add_routes([path for _, path in own + smooth])

    def _price_exactly(self, node: Node) -> bool:
        """Price exactly until the bound is close to the master's value. False if the labels overflow before that."""
        bounds, master, steps = self.bounds, self.master, PRICING.exact_steps
        while True:
            duals = self._price_quickly(node, len(PRICING.quick_widths) + 1)
            if bounds.is_closed(node):
                return True
            centre = self._best.duals if self._best else self._smoothed or duals
            jobs = [
                partial(pricer.exact, centre.towards(duals, step), node.allowed, PRICING.slack)
                for pricer, step in zip(self.pricers[: self.threads], steps, strict=False)
            ]
            results = side_by_side(call, jobs, self.threads)
            self._bound_due = master.budget.elapsed + PRICING.bound_every * master.budget.seconds
            self._best = best = max(filter(None, (self._best, *results)), key=self.bound_of)
            bounds.lift(node, bound := self.bound_of(best))
            self.counts["label overflow"] += not results[0].is_exact
            if bounds.is_closed(node):
                return True
            is_close = master.value < bounds.cutoff and self._is_slight(
                master.value - bound, PRICING.exact_tails[self._is_loose()]
            )
            is_mispriced = master.knows(results[0].routes)
            is_last = is_close or (is_mispriced and (steps[0] == 1 or not results[0].is_exact))
            steps = (1, PRICING.exact_steps[0]) if is_mispriced else PRICING.exact_steps
            self.add_routes([route for priced in results for route in priced.routes])
            self._fix_arcs(node, best, bounds.cutoff - bound)
            if is_last:
                self._enumerate(node, best, bounds.cutoff - bound)
                self.cutter.solve_over_arcs(node)
                return is_close or results[0].is_exact or bounds.is_closed(node)

    def cut_and_list(self, node: Node) -> None:
        """Bound a node by its arcs alone.

        Arcs know little of packing, so where that binds, the node's routes are listed.
        """
        bounds = self.bounds
        self.cutter.cut_over_arcs(node)
        if (
            self.counts["packing cut"]
            and not bounds.is_closed(node)
            and self._may_list(bounds.cutoff - node.bound)
        ):
            priced = self.pricers[0].exact(self.cutter.solve_over_arcs(node), node.allowed)
            self._enumerate(node, priced, bounds.cutoff - self.bound_of(priced))

    def bound_of(self, priced: Priced) -> float:
        return self.bounds.lagrangian(priced.duals, priced.least)

    def _fix_arcs(self, node: Node, priced: Priced, gap: float) -> None:
        """Rule out the arcs on which every route costs more than the gap allows."""
        if gap >= min(PRICING.fixing_gap * self.bounds.cutoff, PRICING.fixing_progress * node.fixed_at):
            return
        node.allowed, node.fixed_at = node.allowed & self.pricers[0].arcs_under(priced, gap + EPSILON), gap
        self.counts["arc fixing"] += 1
        if node.decisions:
            self.master.restrict(node.allowed)
        else:
            self.master.remove_columns(self.master.uses_banned_arc(node.allowed))

    def _labels_to_list(self) -> int:
        earned = ENUMERATION.labels_per_second * self.master.budget.elapsed
        return min(ENUMERATION.fewest_labels + int(earned), ENUMERATION.most_labels)

    def _may_list(self, gap: float) -> bool:
        """Whether enumeration is worth trying. After a failure it takes a much smaller gap, or many more labels."""
        if len((net := self.master.graph.net).lines) and net.base_stocks:
            return False  # the integer master would not know that vans of one store share each product
        failed_gap, failed_labels = self._failed_listing
        has_more = self._labels_to_list() > ENUMERATION.retry_labels * failed_labels
        return gap < min(
            failed_gap * (1 if has_more else ENUMERATION.retry_gap),
            ENUMERATION.widest_gap * self.bounds.cutoff,
        )

    def _enumerate(self, node: Node, priced: Priced, gap: float) -> None:
        if not self._may_list(gap):
            return
        labels = self._labels_to_list()
        routes = self.pricers[0].routes_under(priced, node.allowed, gap + EPSILON, labels)
        if routes is not None:
            self.counts["enumeration"] += 1
            self.counts["columns"] += len(routes)
            Finisher(self.bounds, self.master, self.cutter.separator, routes).finish(node, priced.duals)
        if not self.bounds.is_closed(node):
            self._failed_listing = gap, labels

    def add_routes(self, routes: list[Path]) -> None:
        self.counts["columns"] += self.master.add_columns(routes)

    def _tighten(self) -> bool:
        """Take on the rules that the master's routes break. False if they break none."""
        if self.master.value > self.bounds.cutoff:
            return False
        paths = [path for path, _ in self.master.routes_in_use()]
        # Pricing lets the ng-sets grow too, so they may forbid a route already.
        tightened = self.relaxation.tighten(paths) or any(map(self.relaxation.forbids, paths))
        if tightened:
            self.drop_forbidden_routes()
        return tightened

    def drop_forbidden_routes(self) -> None:
        self.master.remove_columns(np.array([self.relaxation.forbids(path) for path in self.master.paths]))

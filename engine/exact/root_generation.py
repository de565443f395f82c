"""Bring a large root's column generation close to its end, which takes the simplex method hundreds of slow rounds.

One core solves the boxed master and prices heuristically. The other prices exactly meanwhile, for the bound.
"""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from engine.exact.boxstep import Boxstep
from engine.exact.columns import Path
from engine.exact.generation import ColumnGenerator
from engine.exact.master import Duals
from engine.exact.node import Node
from engine.exact.params import PRICING, ROOT
from engine.exact.pricing.pricer import Priced


class RootGenerator:
    def __init__(self, generator: ColumnGenerator, root: Node) -> None:
        self.generator, self.root = generator, root
        self.cutter, self.master, self.bounds = generator.cutter, generator.master, generator.bounds
        self._pricers = [pricer.for_large_root() for pricer in generator.pricers]
        self.best: Priced | None = None
        """What gave the best bound."""

    def run(self) -> None:
        """Price until the bound is close to the master's value, or until the interior-point method stalls."""
        master, root = self.master, self.root
        cost_per_site = self.bounds.cutoff / master.graph.size
        master.remove_columns(master.uses_banned_arc(root.allowed))
        smoothed = self.cutter.solve_over_arcs(root)
        self._price_with_loose_arcs(box := Boxstep(master, ROOT.first_box_width * cost_per_site))
        master.remove_columns(master.columns.lengths == 1)
        box.width = ROOT.box_width * cost_per_site
        loss, exact_round = self._gap, None
        with ThreadPoolExecutor(1) as executor:
            while not self.bounds.is_closed(root) and box.solve(self._tolerance(loss)):
                self.generator.counts["central round"] += 1
                smoothed = (duals := master.duals()).towards(smoothed, ROOT.smoothing)
                loss, routes = self._price_quickly(duals)
                if loss < ROOT.telling_loss * self._gap:
                    loss, more = self._price_on_few_arcs(duals)
                    routes += more
                if exact_round is None and (loss < ROOT.telling_loss * self._gap or not routes):
                    priced_at = smoothed if routes else duals
                    exact_round = executor.submit(
                        self._pricers[1].exact, priced_at, root.allowed, PRICING.slack
                    )
                if exact_round and (exact_round.done() or not routes or self.generator.threads == 1):
                    routes += self._take_bound(exact_round.result())
                    if not routes or self._is_close(box):
                        return
                    exact_round = None
                    self._strengthen(box)
                else:
                    master.tidy(self.cutter.most_columns, ROOT.slack_rounds)
                self.generator.add_routes(routes)

    @property
    def _gap(self) -> float:
        return self.bounds.cutoff - self.root.bound

    def _tolerance(self, loss: float) -> float:
        """Return the duality gap to solve for. While pricing still finds much, a rough solution is the better one."""
        least, most = ROOT.losses
        return ROOT.duality_gap * min(max(loss, least * self._gap), most * self._gap)

    def _price_with_loose_arcs(self, box: Boxstep) -> None:
        """Price the first rounds, in which loose arcs keep the duals tame until there are routes for every stop."""
        master, loss = self.master, math.inf
        for _ in range(math.ceil(ROOT.first_rounds * master.graph.size)):
            if self.bounds.is_closed(self.root) or not box.solve(self._tolerance(loss)):
                return
            loss, routes = self._price_quickly(duals := master.duals())
            master.tidy(self.cutter.most_columns, ROOT.first_slack_rounds)
            self.cutter.add_paying_arcs(np.where(self.root.allowed, duals.arcs, math.inf))
            self.generator.add_routes(routes)
            if not routes:
                return

    def _price_quickly(self, duals: Duals) -> tuple[float, list[Path]]:
        """Return the most that the routes found could take off the master's value, and those routes."""
        pricer, efforts = self._pricers[0], range(len(PRICING.quick_widths))
        found = [route for effort in efforts for route in pricer.quick(duals, self.root.allowed, effort)]
        return -self.bounds.most_vans * min(found, default=(0.0,))[0], [path for _, path in found]

    def _price_on_few_arcs(self, duals: Duals) -> tuple[float, list[Path]]:
        """Price exactly, but only over each site's cheapest arcs and those that the master uses.

        Returns the most that routes on these arcs could take off the master's value, and the routes found.
        """
        priced = self._pricers[0].on_few_arcs(duals, self.root.allowed, self.master.flow() > ROOT.least_flow)
        return -self.bounds.most_vans * priced.least, priced.routes

    def _take_bound(self, priced: Priced) -> list[Path]:
        """Raise the root's bound by an exact round, and return its routes."""
        bound_of = self.generator.bound_of
        self.best = max(self.best or priced, priced, key=bound_of)
        self.bounds.lift(self.root, bound_of(priced))
        return priced.routes

    def _is_settled(self, box: Boxstep) -> bool:
        """Whether the box holds the duals back so little that the master's solution and value mean something."""
        return box.violation < ROOT.settled_violation * self.master.graph.size

    def _is_close(self, box: Boxstep) -> bool:
        """Whether what is left of the gap is for subset rows, enumeration and branching to close."""
        has_converged = self._is_settled(box) and self.master.value - self.root.bound < ROOT.tail * self._gap
        return has_converged or self._gap < ROOT.last_gap * self.bounds.cutoff

    def _strengthen(self, box: Boxstep) -> None:
        """Add cuts and let the ng-sets grow, once the master's solution is worth cutting off."""
        if self._is_settled(box):
            in_use = [path for path, _ in self.master.routes_in_use(ROOT.least_weight)]
            self.cutter.add_arc_cuts()
            # The shift is left to the simplex method's solution, as it slows every later pass and may not bind there.
            self.generator.relaxation.forbid_cycles(in_use, PRICING.grown_neighbours)
            self.generator.drop_forbidden_routes()

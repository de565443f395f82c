"""Column and cut generation: raise one node's bound as far as it will go."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.exact.chain_cuts import separate_chains
from engine.exact.columns import Path
from engine.exact.cuts import Separator
from engine.exact.flows import is_whole
from engine.exact.graph import Graph
from engine.exact.master import EPSILON, Duals, Master
from engine.exact.params import CUTS, MASTER, PRICING, SUBSET_ROWS
from engine.exact.pricing import MOST_SUBSET_ROWS, Pricer
from engine.exact.relaxation import Relaxation
from engine.exact.rows import Crossing, Row, SubsetRow
from engine.exact.subset_rows import separate_subset_rows
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.jit import Array


@dataclass(order=True)
class Node:
    bound: float
    """Holds for every plan that keeps `decisions` and beats the incumbent."""
    decisions: tuple[Crossing, ...] = field(compare=False)
    allowed: Array = field(compare=False)

    @property
    def level(self) -> int:
        """0 at the root and 1 below it, to index the parameters that come in pairs."""
        return int(bool(self.decisions))


def has_short_routes(graph: Graph) -> bool:
    """Pricing pays while routes are short. On long ones, branching on the arc relaxation is far quicker."""
    per_van = graph.is_stop.sum() / max(1, graph.fewest_vans)
    return bool(
        per_van
        <= (
            PRICING.short_delivery_route
            if graph.net.sites["drop"][graph.is_stop].all()
            else PRICING.short_route
        )
    )


class Generator:
    def __init__(self, graph: Graph, incumbent: Incumbent, budget: Budget) -> None:
        self.graph, self.incumbent, self.counts = graph, incumbent, incumbent.counts
        self.ceiling = graph.ceiling if incumbent.cost is None else incumbent.cost / graph.unit
        self.master = Master(graph, budget, MASTER.fallback_cost * self.ceiling + 1)
        self.relaxation = Relaxation(graph, self.counts)
        self.pricer = Pricer(graph, self.relaxation, budget)
        self.separator = Separator(graph)
        self.prices = has_short_routes(graph)
        self._decisions: tuple[Crossing, ...] = ()
        self._recent_flow = np.zeros_like(graph.cost)

    @property
    def cutoff(self) -> float:
        return self.ceiling if self.incumbent.cost is None else self.incumbent.cost / self.graph.unit

    def is_closed(self, node: Node) -> bool:
        return self.graph.rules_out(node.bound, self.cutoff)

    def strengthen(self, node: Node) -> None:
        self.master.remove_rows(set(self._decisions) - set(node.decisions))
        self.master.add_rows([row for row in node.decisions if row not in self._decisions])
        self._decisions = node.decisions
        if self.prices:
            self._price_and_cut(node)
        else:
            self.cut_over_arcs(node)

    def cut_over_arcs(self, node: Node) -> None:
        """The arc relaxation with cuts, until they tail off."""
        values: list[float] = []
        span, share = MASTER.cutting_span[node.level], MASTER.cutting_progress[node.level]
        while True:
            self._solve_over_arcs(node)
            values.append(value := self.master.value)
            stalled = len(values) > span and value - values[-1 - span] < share * (self.cutoff - value)
            if self.is_closed(node) or (stalled and not is_whole(self.master.flow())):
                return
            if not self._add_arc_cuts(attempts=MASTER.cutting_attempts[node.level]):
                return

    def _price_and_cut(self, node: Node) -> None:
        """Price, tighten and cut in turn, until the node closes or nothing more helps."""
        master, patience = self.master, MASTER.pricing_patience[node.level]
        while True:
            before = node.bound
            self._price_quickly(node)
            while self._add_arc_cuts() or self._tighten():
                self._price_quickly(node)
            if not self._price_exactly(node) or self.is_closed(node):
                return
            patience -= node.bound - before < MASTER.pricing_progress[node.level] * (self.cutoff - before)
            if master.uses_loose_arcs() and master.surcharge < self.ceiling:
                master.set_surcharge(master.surcharge * MASTER.surcharge_growth)
                patience = max(patience, MASTER.patience_after_surcharge[node.level])
            elif patience <= 0 or not (self._add_arc_cuts() or self._tighten() or self._add_subset_rows()):
                return

    def _solve_over_arcs(self, node: Node) -> Duals:
        """Solve the master with every loose arc that pays, and take the bound that arcs alone give."""
        graph, master = self.graph, self.master
        while True:
            master.solve()
            duals = master.duals()
            reduced = np.where(node.allowed, duals.arcs, math.inf)
            # A stop is entered once at most, a base once for each van.
            cheapest = np.minimum(0, reduced.min(axis=0))
            bound = duals.value + cheapest @ np.where(graph.is_base, graph.most_vans, 1)
            self._raise(node, bound)
            node.allowed = node.allowed & (bound + reduced - cheapest < self.cutoff + EPSILON)
            paying = reduced < -master.surcharge - EPSILON
            best = (reduced == reduced.min(axis=0)) | (reduced == reduced.min(axis=1, keepdims=True))
            if self.is_closed(node) or not master.add_columns(
                map(tuple, np.argwhere(paying & best).tolist())
            ):
                return duals

    def _raise(self, node: Node, bound: float) -> None:
        node.bound = max(node.bound, bound)
        if not node.decisions and not self.is_closed(node):
            self.incumbent.prove(self.graph.round_up(node.bound) * self.graph.unit)

    def _price_quickly(self, node: Node) -> Duals:
        while True:
            duals = self._solve_over_arcs(node)
            if len(self.master.paths) > 2 * self._most_columns:
                self._tidy()
                duals = self._solve_over_arcs(node)
            if not any(
                self._add_routes(self.pricer.quick(duals, node.allowed, w)) for w in PRICING.quick_widths
            ):
                return duals

    def _price_exactly(self, node: Node) -> bool:
        """Price to the end. False if pricing cannot finish, so that the bound cannot rise."""
        while not self.is_closed(node):
            duals = self._price_quickly(node)
            priced = self.pricer.exact(duals, node.allowed)
            bound = -math.inf if priced.least is None else duals.value + self.graph.most_vans * priced.least
            self._raise(node, bound)
            self.counts["label overflow"] += priced.least is None
            if not self.is_closed(node) and not self._add_routes(priced.routes):
                self._fix_arcs(node, duals, self.cutoff - bound)
                return priced.least is not None
        return True

    def _fix_arcs(self, node: Node, duals: Duals, gap: float) -> None:
        """Rule out the arcs on which every route costs more than the gap allows."""
        if gap < PRICING.fixing_gap * self.cutoff:
            node.allowed = node.allowed & self.pricer.exact(duals, node.allowed, limit=gap + EPSILON).used
            self.counts["arc fixing"] += 1
            if not node.decisions:
                columns = self.master.columns
                banned = columns.total(~node.allowed[columns.tails, columns.heads]) > 0
                self.master.remove_columns(banned & (self.master.weights < EPSILON))
                self.master.solve()

    def _add_routes(self, routes: list[Path]) -> int:
        added = self.master.add_columns(routes)
        self.counts["columns"] += added
        return added

    @property
    def _most_columns(self) -> int:
        if self.master.surcharge:
            return MASTER.columns_per_site * self.graph.size + MASTER.spare_columns
        return MASTER.arcs_per_site * self.graph.size

    def _tidy(self) -> None:
        self.master.tidy(
            self._most_columns, MASTER.slack_rounds[bool(self._decisions or self.master.surcharge)]
        )

    def _add_cuts(self, cuts: Sequence[Row]) -> bool:
        if cuts:
            self._tidy()
            self.master.add_rows(cuts)
            self.counts.update(cut.kind for cut in cuts)
            self.counts["cuts"] += len(cuts)
        return bool(cuts)

    def _add_arc_cuts(self, attempts: int = 1) -> bool:
        if self.master.value > self.cutoff:
            return False
        flow, most = self.master.flow(), CUTS.per_round + self.graph.size // 2
        cuts: list[Row] = [*self.separator.separate(flow, most, attempts)]
        if self.graph.size >= CUTS.smoothed_from_sites and not self._decisions and not self.master.surcharge:
            # What also cuts off the recent solutions is less easily sidestepped by the next one.
            recent = flow + (1 - CUTS.latest_flow) * (self._recent_flow - flow) * self._recent_flow.any()
            self._recent_flow = np.where(recent > CUTS.least_flow, recent, 0)
            smoothed = self.separator.separate(self._recent_flow, most)
            cuts += [cut for cut in smoothed if cut.value(flow) < cut.lower - CUTS.least_violation]
        return self._add_cuts([*cuts, *separate_chains(self.graph, flow)] if len(cuts) < CUTS.few else cuts)

    def _add_subset_rows(self) -> bool:
        self._tidy()
        self.master.solve()
        room = MOST_SUBSET_ROWS - sum(isinstance(row, SubsetRow) for row in self.master.rows)
        return self._add_cuts(
            separate_subset_rows(self.graph, self.master.routes_in_use(), min(SUBSET_ROWS.per_round, room))
        )

    def _tighten(self) -> bool:
        if self.master.value > self.cutoff:
            return False
        tightened = self.relaxation.tighten(path for path, _ in self.master.routes_in_use())
        if tightened:
            self.master.remove_columns(
                np.array([self.relaxation.forbids(path) for path in self.master.paths])
            )
        return tightened

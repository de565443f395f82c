"""Column and cut generation: raise one node's bound as far as it will go."""

import math
from dataclasses import dataclass, field

import numpy as np

from engine.budget import Budget
from engine.exact.chain_cuts import separate_chains
from engine.exact.cuts import Separator
from engine.exact.flows import is_whole
from engine.exact.graph import Graph
from engine.exact.master import EPSILON, Duals, Master
from engine.exact.pricing import MOST_SUBSET_ROWS, Pricer
from engine.exact.relaxation import Relaxation
from engine.exact.rows import Crossing, Row, SubsetRow
from engine.exact.subset_rows import separate_subset_rows
from engine.incumbent import Incumbent
from engine.jit import Array

QUICK_WIDTHS = (5, 12)
DEBUG = False


@dataclass(order=True)
class Node:
    bound: float
    """Holds for every plan that keeps `decisions` and beats the incumbent."""
    decisions: tuple[Crossing, ...] = field(compare=False)
    allowed: Array = field(compare=False)


class Generator:
    def __init__(self, graph: Graph, incumbent: Incumbent, budget: Budget) -> None:
        self.graph, self.incumbent, self.counts = graph, incumbent, incumbent.counts
        self.ceiling = graph.ceiling if incumbent.cost is None else incumbent.cost / graph.unit
        self.master = Master(graph, budget, 1.5 * self.ceiling + 1)
        self.relaxation = Relaxation(graph, self.counts)
        self.pricer = Pricer(graph, self.relaxation, budget)
        self.separator = Separator(graph)
        self.prices = _has_short_routes(graph)
        self._decisions: tuple[Crossing, ...] = ()

    @property
    def cutoff(self) -> float:
        return self.ceiling if self.incumbent.cost is None else self.incumbent.cost / self.graph.unit

    def is_closed(self, node: Node) -> bool:
        return self.graph.round_up(node.bound) >= self.cutoff - 1e-9 * (1 + self.cutoff)

    def enter(self, node: Node) -> None:
        self.master.remove_rows(set(self._decisions) - set(node.decisions))
        self.master.add_rows([row for row in node.decisions if row not in self._decisions])
        self._decisions = node.decisions

    def relax_to_arcs(self, node: Node) -> None:
        """The arc relaxation with cuts. It needs no pricing, so it bounds days where that is too slow."""
        history: list[float] = []
        span, share = (2, 0.1) if node.decisions else (10, 0.01)
        while True:
            history.append(self._solve_over_arcs(node)[0])
            if self.is_closed(node):
                return
            stalled = len(history) > span and history[-1] - history[-1 - span] < share * (
                self.cutoff - history[-1]
            )
            whole = is_whole(self.master.flow())
            if (stalled and not whole) or not self._add_arc_cuts(1 if node.decisions else 4):
                break
        if not node.decisions or self.counts["nodes"] % 200 == 0:
            self.log("arcs", node)

    def log(self, what, node):
        if DEBUG:
            m = self.master
            print(
                f"{m.budget.elapsed:6.2f} {what:8} lp {100 * (1 - m.value / self.cutoff):.2f} bound {100 * (1 - node.bound / self.cutoff):.2f} eps {m.surcharge:.2f} rows {len(m.rows)} cols {len(m.paths)} arcs {node.allowed.sum()} labels {self.pricer.labels_made} ng {np.count_nonzero(self.relaxation.bit_of) / self.graph.size:.1f} {dict(self.counts)}",
                flush=True,
            )

    def strengthen(self, node: Node) -> None:
        """Price, tighten and cut in turn, until the node closes or nothing more helps."""
        if not self.prices:
            self.relax_to_arcs(node)
            return
        master, patience = self.master, 1 if node.decisions else 4
        while True:
            before = node.bound
            self._price_quickly(node)
            while self._add_arc_cuts() or self._tighten():
                self._price_quickly(node)
            if not self._price_exactly(node) or self.is_closed(node):
                return
            self.log("exact", node)
            patience -= node.bound - before < (0.3 if node.decisions else 0.07) * (self.cutoff - before)
            if master.uses_loose_arcs() and master.surcharge < self.ceiling:
                master.set_surcharge(master.surcharge * 2)
                patience = max(patience, 1 if node.decisions else 3)
            elif patience <= 0 or not (self._add_arc_cuts() or self._tighten() or self._add_subset_rows()):
                return

    def _solve_over_arcs(self, node: Node) -> tuple[float, Duals]:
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
            if master.surcharge == 0:
                node.allowed = node.allowed & (bound + reduced - cheapest < self.cutoff + EPSILON)
            paying = reduced < -master.surcharge - EPSILON
            best = (reduced == reduced.min(axis=0)) | (reduced == reduced.min(axis=1, keepdims=True))
            if not master.add_columns(map(tuple, np.argwhere(paying & best).tolist())):
                return master.value, duals

    def _raise(self, node: Node, bound: float) -> None:
        node.bound = max(node.bound, bound)
        if not node.decisions:
            self.incumbent.prove(
                min(self.graph.round_up(node.bound), self.cutoff - self.graph.step) * self.graph.unit
            )

    def _add_routes(self, routes: list[tuple[int, ...]]) -> int:
        added = self.master.add_columns(routes)
        self.counts["columns"] += added
        return added

    def _price_quickly(self, node: Node) -> Duals:
        while True:
            duals = self._solve_over_arcs(node)[1]
            if len(self.master.paths) > 25 * self.graph.size + 500:
                self.master.tidy(15 * self.graph.size + 300)
                continue
            self.counts["quick"] += 1
            if not any(self._add_routes(self.pricer.quick(duals, node.allowed, w)) for w in QUICK_WIDTHS):
                return duals

    def _price_exactly(self, node: Node) -> bool:
        """Price to the end. False if pricing cannot finish, so that the bound cannot rise."""
        while not self.is_closed(node):
            duals = self._price_quickly(node)
            priced = self.pricer.exact(duals, node.allowed)
            self.counts["exact"] += 1
            if priced.least is not None:
                self._raise(node, duals.value + self.graph.most_vans * priced.least)
            if self.is_closed(node):
                break
            if not self._add_routes(priced.routes):
                if priced.least is not None:
                    self._fix_arcs(node, duals, priced.least)
                return priced.least is not None
        return True

    def _fix_arcs(self, node: Node, duals: Duals, least: float) -> None:
        """Rule out the arcs on which every route costs more than the gap allows."""
        gap = self.cutoff - duals.value - self.graph.most_vans * least
        if gap < 0.05 * self.cutoff:
            node.allowed = node.allowed & self.pricer.exact(duals, node.allowed, limit=gap + EPSILON).used
            if not node.decisions:
                columns = self.master.columns
                banned = columns.total(~node.allowed[columns.tails, columns.heads]) > 0
                self.master.remove_columns(banned & (self.master.weights < EPSILON))
                self.master.solve()

    def _add_cuts(self, cuts: list[Row]) -> bool:
        if cuts:
            self.master.tidy(15 * self.graph.size + 300)
            self.master.add_rows(cuts)
            self.counts.update(cut.kind for cut in cuts)
            self.counts["cuts"] += len(cuts)
        return bool(cuts)

    def _add_arc_cuts(self, rounds: int = 1) -> bool:
        if self.master.value > self.cutoff:
            return False
        flow = self.master.flow()
        cuts: list[Row] = [*self.separator.separate(flow, 20 + self.graph.size // 2, rounds)]
        return self._add_cuts(cuts + (separate_chains(self.graph, flow) if len(cuts) < 10 else []))

    def _add_subset_rows(self) -> bool:
        self.master.tidy(15 * self.graph.size + 300)
        self.master.solve()
        room = MOST_SUBSET_ROWS - sum(isinstance(row, SubsetRow) for row in self.master.rows)
        return self._add_cuts([*separate_subset_rows(self.graph, self.master.routes_in_use(), min(20, room))])

    def _tighten(self) -> bool:
        if self.master.value > self.cutoff:
            return False
        tightened = self.relaxation.tighten(path for path, _ in self.master.routes_in_use())
        if tightened:
            self._drop_forbidden()
        return tightened

    def _drop_forbidden(self) -> None:
        self.master.remove_columns(np.array([self.relaxation.forbids(path) for path in self.master.paths]))


def _has_short_routes(graph: Graph) -> bool:
    """Pricing pays while routes are short. On long ones, branching on the arc relaxation is far quicker."""
    per_van = graph.is_stop.sum() / max(1, graph.fewest_vans)
    return bool(per_van <= (20 if graph.net.sites["drop"][graph.is_stop].all() else 9))

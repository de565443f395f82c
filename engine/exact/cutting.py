"""Cut generation: keep the master's rows, and bound a node by the arc relaxation."""

import math
from collections.abc import Sequence

import numpy as np

from engine.exact.chain_cuts import separate_chains
from engine.exact.cuts import Separator
from engine.exact.flows import is_whole
from engine.exact.master import EPSILON, Duals, Master
from engine.exact.node import BoundTracker, Node
from engine.exact.params import CUTS, MASTER, SUBSET_ROWS, TREE
from engine.exact.rows import Crossing, Row, SubsetRow
from engine.exact.shift_cuts import ShiftSeparator
from engine.exact.subset_rows import separate_subset_rows
from engine.exact.window_cuts import WindowSeparator
from engine.fleet.network import has_windows, picks_up_goods
from engine.jit import Array


class CutGenerator:
    def __init__(self, bounds: BoundTracker, master: Master) -> None:
        self.bounds, self.master, self.graph = bounds, master, master.graph
        self.counts, self.separator = bounds.incumbent.counts, Separator(master.graph)
        self._shifts = ShiftSeparator(master.graph) if master.graph.bases else None
        self._windows = WindowSeparator(master.graph) if has_windows(master.graph.net) else None
        self._products = None
        if picks_up_goods(master.graph.net):
            from engine.exact.product_cuts import ProductSeparator  # brings in scipy, which is slow to load

            self._products = ProductSeparator(master.graph)
        self._most_subset_rows = SUBSET_ROWS.most_rows
        self._decisions: tuple[Crossing, ...] = ()
        self._recent_flow = np.zeros_like(self.graph.cost)

    def move_to(self, node: Node) -> None:
        self.master.remove_rows(set(self._decisions) - set(node.decisions))
        self.master.add_rows([row for row in node.decisions if row not in self._decisions])
        self._decisions = node.decisions

    def cut_over_arcs(self, node: Node) -> None:
        """Solve the arc relaxation and add cuts, until they tail off."""
        values: list[float] = []
        span, share = MASTER.cutting_span[node.level], MASTER.cutting_progress[node.level]
        while True:
            self.solve_over_arcs(node)
            values.append(value := self.master.value)
            stalled = len(values) > span and value - values[-1 - span] < share * (self.bounds.cutoff - value)
            if self.bounds.is_closed(node) or (stalled and not is_whole(self.master.flow())):
                return
            if not self.add_arc_cuts(attempts=MASTER.cutting_attempts[node.level]):
                return

    def solve_over_arcs(self, node: Node) -> Duals:
        """Solve the master with every loose arc that pays, and take the bound that arcs alone give."""
        bounds, master = self.bounds, self.master
        while True:
            master.solve()
            duals = master.duals()
            reduced = np.where(node.allowed, duals.arcs, math.inf)
            # A stop is entered once at most, a base once for each van.
            cheapest = np.minimum(0, reduced.min(axis=0))
            bound = duals.value + cheapest @ np.where(self.graph.is_base, bounds.most_vans, 1)
            bounds.lift(node, bound)
            node.allowed = node.allowed & (bound + reduced - cheapest < bounds.cutoff + EPSILON)
            if bounds.is_closed(node) or not self.add_paying_arcs(reduced):
                return duals

    def add_paying_arcs(self, reduced: Array) -> int:
        """Add the cheapest loose arc into and out of each site, where its reduced cost outweighs the surcharge."""
        paying = reduced < -self.master.surcharge - EPSILON
        best = (reduced == reduced.min(axis=0)) | (reduced == reduced.min(axis=1, keepdims=True))
        return self.master.add_columns(map(tuple, np.argwhere(paying & best).tolist()))

    def limit_vans(self, root: Node) -> None:
        """Find a number of vans that no better plan reaches. Each one fewer sharpens the Lagrangian bound."""
        graph, bounds = self.graph, self.bounds
        usual = math.ceil(self.master.flow()[graph.is_base].sum() - EPSILON)
        for vans in (usual + extra for extra in TREE.extra_vans if usual + extra <= bounds.most_vans):
            row = Crossing("vans branch", graph.is_base, np.ones(graph.size, bool), vans)
            self.move_to(trial := Node(root.bound, (row,), root.allowed))
            self.solve_over_arcs(trial)
            if bounds.is_closed(trial):
                bounds.most_vans = vans - 1
        self.move_to(root)

    @property
    def most_columns(self) -> int:
        if self.master.surcharge:
            return MASTER.columns_per_site * self.graph.size + MASTER.spare_columns
        return MASTER.arcs_per_site * self.graph.size

    def tidy(self) -> None:
        self.master.tidy(
            self.most_columns, MASTER.slack_rounds[bool(self._decisions or self.master.surcharge)]
        )

    def _add(self, cuts: Sequence[Row]) -> bool:
        if cuts:
            self.tidy()
            self.master.add_rows(cuts)
            self.counts.update(cut.kind for cut in cuts)
            self.counts["cuts"] += len(cuts)
        return bool(cuts)

    def add_arc_cuts(self, attempts: int = 1) -> bool:
        if self.master.value > self.bounds.cutoff:
            return False
        flow, most = self.master.flow(), CUTS.per_round + self.graph.size // 2
        cuts: list[Row] = [*self.separator.separate(flow, most, attempts)]
        if self.graph.size >= CUTS.smoothed_from_sites and not self._decisions and not self.master.surcharge:
            # What also cuts off the recent solutions is less easily sidestepped by the next one.
            recent = flow + (1 - CUTS.latest_flow) * (self._recent_flow - flow) * self._recent_flow.any()
            self._recent_flow = np.where(recent > CUTS.least_flow, recent, 0)
            smoothed = self.separator.separate(self._recent_flow, most)
            cuts += [cut for cut in smoothed if cut.value(flow) < cut.lower - CUTS.least_violation]
        cuts += self._products.separate(flow, most) if self._products else ()
        cuts += self._windows.separate(flow, most) if self._windows else ()
        if len(cuts) < CUTS.few:
            cuts += [
                *separate_chains(self.graph, flow),
                *(self._shifts.separate(flow) if self._shifts else ()),
            ]
        return self._add(cuts)

    def _subset_rows(self) -> list[Row]:
        return [row for row in self.master.rows if isinstance(row, SubsetRow)]

    def add_subset_rows(self) -> bool:
        self.tidy()
        self.master.solve()
        room = min(SUBSET_ROWS.per_round, self._most_subset_rows - len(self._subset_rows()))
        return self._add(separate_subset_rows(self.graph, self.master.routes_in_use(), room))

    def drop_last_subset_rows(self) -> bool:
        """Drop the newest subset rows, because they make the labels overflow.

        The number that is left becomes the limit.
        """
        rows = self._subset_rows()
        self._most_subset_rows = min(self._most_subset_rows, int(SUBSET_ROWS.kept_after_overflow * len(rows)))
        self.master.remove_rows(rows[self._most_subset_rows :])
        self.counts["dropped cuts"] += bool(rows)
        return bool(rows)

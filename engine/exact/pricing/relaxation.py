"""Which rules pricing enforces. It starts with few, and takes on each one that the master exploits."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from threading import Lock

import numpy as np

from engine.exact.columns import Path
from engine.exact.graph import Graph
from engine.exact.master import Duals
from engine.exact.params import PRICING
from engine.exact.pricing.row_bits import row_bits
from engine.exact.pricing.scale import Scale, scale_of
from engine.exact.pricing.subproblem import Subproblem
from engine.exact.pricing.time_grid import time_grid
from engine.exact.time_bounds import tightened_windows
from engine.fleet.network import has_windows, type_based_at
from engine.jit import Array


class Relaxation:
    def __init__(self, graph: Graph, counts: Counter[str]) -> None:
        self.graph, self.counts = graph, counts
        self.sites = sites = graph.net.sites.copy()
        if not (sites["drop"] + sites["order"]).any():
            # Returns alone fill a van as replenishment alone does, and sweeps count only the latter.
            sites["drop"], sites["pickup"] = sites["pickup"], 0
        self._backward_windows = _mirrored(tightened_windows(graph.net))
        self.scale = self._scale(PRICING.drop_levels, PRICING.need_levels, PRICING.time_levels)
        quick_levels = PRICING.quick_drop_levels, PRICING.quick_need_levels, PRICING.quick_time_levels
        self.quick_scales = list(map(self._scale, *quick_levels))
        self._lock = Lock()
        # A stop that adds to no load could be visited for ever, but for the shift.
        self.keeps_shift = not (sites["drop"] + sites["order"] + sites["pickup"])[graph.is_stop].all()
        self.keeps_shift |= has_windows(graph.net)
        self.neighbours = np.zeros((graph.size, PRICING.most_neighbours), np.int64)
        self.bit_of = np.zeros((graph.size, graph.size), np.int64)
        self.carried = np.zeros_like(self.bit_of)
        metres = np.minimum(graph.net.metres, graph.net.metres_into)
        # Sets of stores already keep a route from calling at one twice.
        may_recur = graph.is_stop & (
            (np.arange(graph.size) > graph.net.last_store) | (len(graph.store_sets) == 1)
        )
        idle = np.flatnonzero(may_recur & ~graph.required).tolist()
        for site in np.flatnonzero(graph.is_stop).tolist():
            nearest = [
                other for other in np.argsort(metres[site], kind="stable").tolist() if may_recur[other]
            ]
            # A route that could pass an idle store again would have endless stock.
            for other in (
                site,
                *nearest[: PRICING.first_neighbours],
                *(idle if len(idle) <= PRICING.remembered_idle_stores else ()),
            ):
                self._remember(site, other)

    def _scale(self, drop_levels: int, need_levels: int, time_levels: int) -> Scale:
        """Return a scale with so many levels at most. Time gets fewer where the tables would grow too large."""
        graph, net = self.graph, self.graph.net
        scale = scale_of(graph, self.sites, drop_levels, need_levels)
        if not has_windows(net):
            return scale
        cells = min(PRICING.most_cells, PRICING.completion_cells // (graph.size * scale.stages))
        time_levels, windows = min(time_levels, cells // scale.need_levels), net.windows[graph.is_stop]
        onward = np.where(graph.allowed, graph.minutes, math.inf)[graph.is_stop].min(axis=1)
        usual_leg = float(np.median(onward))
        return replace(
            scale,
            backward_times=time_grid(_mirrored(windows), time_levels, usual_leg),
            forward_times=time_grid(windows, time_levels, usual_leg),
        )

    def backward(self, duals: Duals, allowed: Array, base: int, width: int = 0) -> Subproblem:
        """Return a base's backward subproblem. With `width`, a stop is left only by so many of its cheapest arcs."""
        graph, net = self.graph, self.graph.net
        van_type = net.van_types[type_based_at(net, base)]
        own = duals.per_piece.get(base, 0.0) * net.sites["drop"] + graph.premiums[base] * net.metres
        cost = np.where(allowed, duals.arcs + own, math.inf)
        minutes = graph.minutes if self.keeps_shift else np.zeros_like(graph.minutes)
        cost, minutes = cost.T.copy(), minutes.T.copy()
        with self._lock:
            neighbours, bit_of, carried = self.neighbours.copy(), self.bit_of.copy(), self.carried.copy()
        used_bits = np.count_nonzero(bit_of, axis=1)
        most_bits = np.minimum(used_bits + PRICING.tracked_rows, PRICING.most_neighbours) * (used_bits > 0)
        capacity = int(min(van_type["capacity"], van_type["stock"]))
        return Subproblem(
            base=base,
            sites=self.sites,
            capacity=capacity,
            shift=float(van_type["shift"]),
            cost=cost,
            minutes=minutes,
            windows=self._backward_windows,
            onward=self._onward(cost, width),
            next_set=graph.store_sets.backward_within(capacity),
            neighbours=neighbours,
            bit_of=bit_of,
            carried=carried,
            rows=row_bits(duals.subsets, used_bits, most_bits),
        )

    def with_latest_neighbours(self, sub: Subproblem) -> Subproblem:
        """Return the subproblem with the present ng-sets.

        Neighbours are only ever appended, so labels from before keep their meaning.
        """
        with self._lock:
            return sub._replace(
                neighbours=self.neighbours.copy(), bit_of=self.bit_of.copy(), carried=self.carried.copy()
            )

    def turned(self, sub: Subproblem) -> Subproblem:
        cost = sub.cost.T.copy()
        return sub._replace(
            cost=cost,
            minutes=sub.minutes.T.copy(),
            windows=_mirrored(sub.windows),
            onward=self._onward(cost),
            next_set=self.graph.store_sets.forward,
        )

    def with_every_rule(self, forward: Subproblem, allowed: Array) -> Subproblem:
        cost = np.where(allowed, forward.cost, math.inf)
        return forward._replace(cost=cost, minutes=self.graph.minutes, onward=self._onward(cost))

    def _onward(self, cost: Array, width: int = 0) -> Array:
        to_stops = np.where(self.graph.is_stop, cost, math.inf)
        onward = np.argsort(to_stops, axis=1)
        onward[np.isinf(np.take_along_axis(to_stops, onward, 1))] = -1
        if width:
            onward[self.graph.is_stop, width:] = -1
        return onward

    def coarsen(self, overflowed: Scale) -> bool:
        """Halve the levels of replenishment and time, for fewer labels and weaker bounds. False if few are left."""
        if (levels := overflowed.drop_levels // 2) < PRICING.fewest_drop_levels:
            return False
        self.scale = self._scale(levels, PRICING.need_levels, len(overflowed.backward_times.times) // 2)
        self.counts["coarser scale"] += 1
        return True

    def forbid_free_cycles(self, paths: Iterable[Path], met_in: Subproblem) -> bool:
        """Grow the ng-sets to forbid the cycle that ends each path.

        Return whether they are now larger than in that pass.
        """
        with self._lock:
            for path in paths:
                site, between = list(_cycles(path))[-1]
                self.counts["free cycle"] += sum(self._remember(other, site) for other in between)
            return not np.array_equal(self.bit_of, met_in.bit_of)

    def forbid_cycles(self, paths: Iterable[Path], most_neighbours: int) -> None:
        """Let the ng-sets grow, to this size at most, so that they forbid these routes' cycles. The shortest come first."""
        cycles = sorted((cycle for path in paths for cycle in _cycles(path)), key=lambda cycle: len(cycle[1]))
        with self._lock:
            for site, between in cycles:
                self.counts["ng growth"] += sum(
                    self._remember(other, site, most_neighbours) for other in between
                )

    def forbid_one_cycle_each(self, paths: Iterable[Path]) -> bool:
        """Let the ng-sets forbid one cycle of each route, and return whether they grew.

        One is enough to rule a route out, and all of them would soon fill the sets. A cycle through a store comes
        first, as it gains most; then the shortest for which the sets have room.
        """
        last_store, growth = self.graph.net.last_store, 0
        with self._lock:
            for path in paths:
                if cycles := [cycle for cycle in _cycles(path) if self._can_forbid(*cycle)]:
                    site, between = min(cycles, key=lambda cycle: (cycle[0] > last_store, len(cycle[1])))
                    growth += sum(self._remember(other, site) for other in between)
            self.counts["ng growth"] += growth
        return growth > 0

    def _can_forbid(self, site: int, between: list[int]) -> bool:
        """Whether each site between two visits to `site` remembers it, or has room to."""
        has_room = np.count_nonzero(self.bit_of[between], axis=1) < PRICING.most_neighbours
        return bool((has_room | (self.bit_of[between, site] > 0)).all())

    def take_on(self, neighbours: Array) -> None:
        for site, rank in np.argwhere(neighbours).tolist():
            self._remember(site, int(neighbours[site, rank]))

    def _remember(self, site: int, other: int, most: int | None = None) -> bool:
        count = np.count_nonzero(self.bit_of[site])
        if self.bit_of[site, other] or count >= (most or PRICING.most_neighbours):
            return False
        self.neighbours[site, count], self.bit_of[site, other] = other, 1 << int(count)
        self.carried[site] |= self.bit_of[site, other] * (self.bit_of[:, other] > 0)
        self.carried[:, site] |= self.bit_of[:, other]
        return True

    def tighten(self, paths: list[Path]) -> bool:
        """Take on the rules that these routes break. False if there is nothing to take on."""
        before = np.count_nonzero(self.bit_of), self.keeps_shift
        self.forbid_cycles(paths, PRICING.grown_neighbours)
        if not self.keeps_shift and any(map(self._overruns, paths)):
            self.keeps_shift = True
            self.counts["shift labels"] += 1
        return (np.count_nonzero(self.bit_of), self.keeps_shift) != before

    def forbids(self, path: Path) -> bool:
        if len(path) == 2:
            return False
        if any(self.bit_of[between, site].all() for site, between in _cycles(path)):
            return True
        return self.keeps_shift and self._overruns(path)

    def _overruns(self, path: Path) -> bool:
        shift = self.graph.net.van_types["shift"][type_based_at(self.graph.net, path[0])]
        return bool(self.graph.minutes[path[:-1], path[1:]].sum() > shift)


def _mirrored(windows: Array) -> Array:
    mirrored = windows.copy()
    mirrored["earliest"], mirrored["latest"] = -windows["latest"], -windows["earliest"]
    return mirrored


def _cycles(path: Path) -> Iterator[tuple[int, list[int]]]:
    """Yield each site that a route visits again, with the sites between the two visits."""
    if len(set(path[:-1])) < len(path) - 1:
        last: dict[int, int] = {}
        for position, site in enumerate(path[:-1]):
            if site in last:
                yield site, list(path[last[site] + 1 : position])
            last[site] = position

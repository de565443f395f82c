"""The compact arc model, in PuLP: the yardstick for branch-and-price, and a second opinion on it."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import pulp

from engine.exact.flows import faulty_tours, tours_of
from engine.exact.graph import Graph, build_graph
from engine.exact.highs import INFEASIBLE, OPTIMAL, has_solution
from engine.exact.pulp_model import chosen, solve_model
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import has_windows, needs_packing
from engine.fleet.products import wanted_by

SECONDS_PER_ARC = 0.0006
"""About twice what it takes to write the model and hand it over, which cannot be interrupted."""


def solve_compact(incumbent: Incumbent, budget: Budget) -> None:
    if incumbent.problem.net.van_type_count > 1:
        raise ValueError("The compact model knows one type of van")
    graph = build_graph(incumbent.problem)
    compact = CompactModel(graph)
    highs = solve_model(compact.model, budget)
    status, bound = highs.getModelStatus(), highs.getInfo().mip_dual_bound
    if has_solution(highs):
        flow = np.zeros_like(graph.cost)
        for arc in chosen(highs, compact.drives):
            flow[arc] = 1
        tours = tours_of(graph, flow)
        if faulty_tours(graph, flow) == []:
            incumbent.offer(tours, "compact model")
            if status == OPTIMAL:
                bound = incumbent.problem.cost(tours) / graph.unit
    if status == INFEASIBLE and incumbent.cost is None:
        incumbent.prove(math.inf)
    elif math.isfinite(bound) and bound > 0:
        incumbent.prove(graph.round_up(bound) * graph.unit)


class CompactModel:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.sites = graph, graph.net.sites
        self.model = model = pulp.LpProblem("storeroute", pulp.LpMinimize)
        self.stops: list[int] = np.flatnonzero(graph.is_stop).tolist()
        arcs = [(tail, head) for tail, head in np.argwhere(graph.allowed).tolist()]
        self.drives = {arc: model.add_variable(f"drives_{arc[0]}_{arc[1]}", cat="Binary") for arc in arcs}
        model += pulp.lpSum(float(graph.cost[arc]) * driven for arc, driven in self.drives.items())
        self.visited = {site: self._into(self.drives, site) for site in self.stops}
        for site, visited in self.visited.items():
            model += visited == self._out_of(self.drives, site)
            model += visited >= int(graph.required[site])
            model += visited <= 1
        vans = pulp.lpSum(self._out_of(self.drives, base) for base in graph.bases)
        model += vans <= graph.most_vans
        model += vans >= graph.fewest_vans
        self.given = self._loads()
        self._shift()
        if has_windows(graph.net):
            self._windows()
        self.position = self._sequence()
        if graph.net.base_stocks:
            self._from_the_base(self._same_van())
        elif needs_packing(graph.net):
            self._from_earlier_stores(self._same_van())

    def _into(self, on_arcs: dict[tuple[int, int], Any], site: int) -> Any:
        return pulp.lpSum(on_arcs.get((tail, site), 0) for tail in range(self.graph.size))

    def _out_of(self, on_arcs: dict[tuple[int, int], Any], site: int) -> Any:
        return pulp.lpSum(on_arcs.get((site, head), 0) for head in range(self.graph.size))

    def _flow(self, name: str, leaves_base: bool, reaches_base: bool) -> dict[tuple[int, int], Any]:
        is_base = self.graph.is_base
        return {
            (tail, head): self.model.add_variable(f"{name}_{tail}_{head}", lowBound=0)
            for tail, head in self.drives
            if (leaves_base or not is_base[tail]) and (reaches_base or not is_base[head])
        }

    def _loads(self) -> dict[int, Any]:
        """Add the three flows that share a van: replenishment, returns and order pieces.

        Return what each site gives.
        """
        model, sites = self.model, self.sites
        drops, returns = self._flow("drops", True, False), self._flow("returns", False, True)
        orders = self._flow("orders", False, False)
        for arc, driven in self.drives.items():
            model += (
                pulp.lpSum(f.get(arc, 0) for f in (drops, returns, orders))
                <= self.graph.net.capacity * driven
            )
        given = {}
        for site in self.stops:
            model += self._into(drops, site) - self._out_of(drops, site) == int(sites["drop"][site])
            model += self._out_of(returns, site) - self._into(returns, site) == int(sites["pickup"][site])
            given[site] = self._out_of(orders, site) - self._into(orders, site) + int(sites["order"][site])
            model += given[site] >= 0
            model += given[site] <= int(sites["stock"][site]) * self.visited[site]
        for base, stock in self.graph.net.base_stocks.items():
            model += self._out_of(drops, base) <= stock
        return given

    def _shift(self) -> None:
        """Limit the shift, with a flow of the minutes used on reaching each arc's head."""
        minutes, model = self.graph.minutes, self.model
        longest = min(self.graph.net.shift, float(np.where(self.graph.allowed, minutes, 0).max(axis=1).sum()))
        clock = self._flow("clock", True, True)
        for arc, driven in self.drives.items():
            model += clock[arc] <= longest * driven
            if self.graph.is_base[arc[0]]:
                model += clock[arc] == float(minutes[arc]) * driven
        for site in self.stops:
            onward = {arc: float(minutes[arc]) * x for arc, x in self.drives.items() if arc[0] == site}
            model += self._out_of(clock, site) == self._into(clock, site) + pulp.lpSum(onward.values())

    def _windows(self) -> None:
        """Add the time windows, with variables for when service starts at each stop and when its van set out."""
        graph, model = self.graph, self.model
        earliest, latest = (graph.net.windows[end].tolist() for end in ("earliest", "latest"))
        horizon = max(earliest) + float(np.where(graph.allowed, graph.minutes, 0).max(axis=1).sum())
        start = {
            s: model.add_variable(f"start_{s}", earliest[s], min(latest[s], horizon)) for s in self.stops
        }
        left = {s: model.add_variable(f"left_{s}", 0, horizon) for s in self.stops}
        for (tail, head), driven in self.drives.items():
            minutes = float(graph.minutes[tail, head])
            unless = (horizon + minutes) * (1 - driven)
            if graph.is_base[tail]:
                model += left[head] >= earliest[tail] * driven
                model += left[head] + minutes <= start[head] + unless
            elif graph.is_base[head]:
                model += start[tail] + minutes <= min(latest[head], horizon + minutes) + unless
                model += (
                    start[tail] + minutes <= left[tail] + min(graph.net.shift, horizon + minutes) + unless
                )
            else:
                model += start[tail] + minutes <= start[head] + unless
                model += left[head] <= left[tail] + unless

    def _sequence(self) -> dict[int, Any]:
        """Add positions that rise along a route, which rules out cycles even among stops at one address."""
        count, model = len(self.stops), self.model
        position = {site: model.add_variable(f"position_{site}", 1, count) for site in self.stops}
        for (tail, head), driven in self.drives.items():
            if tail in position and head in position:
                model += position[head] >= position[tail] + 1 - count * (1 - driven)
        return position

    def _same_van(self) -> dict[int, Any]:
        """Stamp each route's stops with its first stop, or with its base where that is a store."""
        size, model, is_base = self.graph.size, self.model, self.graph.is_base
        stamp = {site: model.add_variable(f"stamp_{site}", 0, size) for site in self.stops}
        for (tail, head), driven in self.drives.items():
            if self.graph.net.bases > 1:
                difference = stamp.get(tail, tail) - stamp.get(head, head)
            elif is_base[head]:
                continue
            else:
                difference = stamp.get(tail, head) - stamp[head]
            model += difference <= size * (1 - driven)
            model += -difference <= size * (1 - driven)
        return stamp

    def _from_the_base(self, stamp: dict[int, Any]) -> None:
        if len(self.graph.net.lines):
            takes, _ = self._sources(self.stops, self.graph.bases, whole=True)
            for order in self.stops:
                self.model += stamp[order] == pulp.lpSum(
                    base * takes[order, base] for base in self.graph.bases
                )

    def _from_earlier_stores(self, stamp: dict[int, Any]) -> None:
        size, model, sites = self.graph.size, self.model, self.sites
        orders, stores = ([site for site in self.stops if sites[field][site]] for field in ("order", "stock"))
        takes, pieces = self._sources(orders, stores, self.graph.net.whole_orders)
        for (order, store), taken in takes.items():
            model += self.position[order] >= self.position[store] + 1 - size * (1 - taken)
            model += stamp[order] - stamp[store] <= size * (1 - taken)
            model += stamp[store] - stamp[order] <= size * (1 - taken)
        for store in stores:
            model += self.given[store] == pulp.lpSum(pieces[store])

    def _sources(
        self, orders: Iterable[int], stores: list[int], whole: bool
    ) -> tuple[dict[tuple[int, int], Any], dict[int, list[Any]]]:
        """Whether each order takes from each store, and the pieces that each store gives."""
        model, net = self.model, self.graph.net
        takes: dict[tuple[int, int], Any] = {}
        by_store, by_cell = defaultdict(list), defaultdict(list)
        for order in orders:
            able = [store for store in stores if self.sites["source"][order] in (0, store)]
            takes |= {(order, s): model.add_variable(f"takes_{order}_{s}", cat="Binary") for s in able}
            for product, wanted in wanted_by(net, order):
                parts = {store: wanted * takes[order, store] for store in able}
                for store in () if whole else able:
                    part = model.add_variable(f"part_{order}_{product}_{store}", 0, wanted, cat="Integer")
                    model += part <= parts[store]
                    parts[store] = part
                model += pulp.lpSum(parts.values()) == wanted
                for store, part in parts.items():
                    by_store[store].append(part)
                    by_cell[product, store].append(part)
        for cell, given in by_cell.items() if len(net.lines) else ():
            model += pulp.lpSum(given) <= int(net.goods[cell])
        return takes, by_store

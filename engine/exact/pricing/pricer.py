"""Find routes of negative reduced cost, or prove how low a reduced cost can be."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.exact.columns import Path
from engine.exact.graph import Graph
from engine.exact.highs import OutOfTime
from engine.exact.master import EPSILON, Duals
from engine.exact.params import CENTRAL_BATCH, ENUMERATION, PRICING, SIMPLEX_BATCH, Batch
from engine.exact.pricing.buckets import KEPT, Buckets, emptied, new_buckets
from engine.exact.pricing.completion import NO_COMPLETION, Completion, completion_of
from engine.exact.pricing.cycles import without_gain
from engine.exact.pricing.enumeration import list_paths, new_listing
from engine.exact.pricing.labelling import set_labels
from engine.exact.pricing.labels import new_labels
from engine.exact.pricing.relaxation import Relaxation
from engine.exact.pricing.scale import Scale
from engine.exact.pricing.subproblem import FINISHED, RUNNING, Subproblem
from engine.exact.pricing.sweeps import BACKWARD, FORWARD, QUICK, Sweep, sweep
from engine.exact.pricing.traces import price_routes, traced, varied
from engine.exact.route_list import RouteList
from engine.fleet.budget import Budget
from engine.jit import Array


@dataclass(frozen=True)
class Bounded:
    """One base's forward subproblem, with the bounds on its completions."""

    sub: Subproblem
    completion: Completion
    scale: Scale
    floor: float
    """No route costs less."""
    routes: list[tuple[float, Path]]
    """Those of the relaxed pass's best that keep the other rules too, and still pay."""
    hopeless: Sequence[Path] = ()
    """With windows, the pass's very best routes, if none of them can be driven."""


@dataclass(frozen=True)
class Priced:
    duals: Duals
    routes: list[Path]
    least: float
    """No allowed route has a lower reduced cost. It is 0 at most, and may be minus infinity."""
    is_exact: bool
    """Whether a route costs about `least`, or that is 0. If not, the labels overflowed."""
    bases: list[Bounded]


class Pricer:
    """Solves the pricing problem. It holds working space, so each thread needs its own."""

    def __init__(self, graph: Graph, relaxation: Relaxation, budget: Budget) -> None:
        self.graph, self.relaxation, self.budget = graph, relaxation, budget
        self.batch = SIMPLEX_BATCH
        self._relaxed_passes = PRICING.relaxed_passes
        self._labels = new_labels(graph.size, PRICING.exact_labels, PRICING.front_labels)
        self._few_labels = new_labels(graph.size, PRICING.hasty_labels, PRICING.hasty_front_labels)
        self._buckets = new_buckets(graph.size)

    def for_large_root(self) -> "Pricer":
        """Return a pricer that hands over more routes, and gives up sooner. It shares this one's working space."""
        pricer = self._hasty()
        pricer.batch = CENTRAL_BATCH
        return pricer

    def _hasty(self) -> "Pricer":
        pricer = copy(self)
        pricer._labels = self._few_labels
        return pricer

    def quick(self, duals: Duals, allowed: Array, effort: int) -> list[tuple[float, Path]]:
        """Price heuristically, on each site's cheapest arcs. This proves nothing."""
        if effort == len(PRICING.quick_widths):
            priced = self.on_few_arcs(duals, allowed)
            return [(priced.least, path) for path in priced.routes]
        routes = []
        for base in self.graph.bases:
            sub = self.relaxation.backward(duals, allowed, base, PRICING.quick_widths[effort])
            scale = self.relaxation.quick_scales[effort]
            labels = self._made(self._sweep(QUICK, sub, scale, most=PRICING.quick_labels)[1])
            _, found = _best_routes(sub, labels, _lack_nothing(sub, labels), self.batch)
            routes += [(cost, path[::-1]) for cost, path in found]
        return routes

    def on_few_arcs(self, duals: Duals, allowed: Array, in_use: Array | bool = False) -> Priced:
        """Run the exact passes as a heuristic: on each site's cheapest arcs and those `in_use`, and with few labels."""
        few = allowed & (_cheapest_arcs(self.graph, duals, allowed) | in_use)
        pricer = self._hasty()
        pricer._relaxed_passes = 1
        return pricer.exact(duals, few, PRICING.quick_slack)

    def exact(self, duals: Duals, allowed: Array, slack: float = 0.0) -> Priced:
        """Price exactly.

        With `slack`, the bound may be that share below the best route's cost. It holds for the duals that are
        returned.
        """
        bases: list[Bounded] = []
        while len(bases) < len(self.graph.bases):
            bounded = self._bounded(duals, allowed, self.graph.bases[len(bases)])
            if isinstance(bounded, Bounded):
                bases.append(bounded)
            else:
                duals, bases = bounded, []
        results = [self._search(bounded, slack) for bounded in bases]
        routes = [route for _, _, own in results for route in own]
        least = min((least for least, _, _ in results), default=0.0)
        return Priced(duals, routes, least, all(is_exact for _, is_exact, _ in results), bases)

    def arcs_under(self, priced: Priced, limit: float) -> Array:
        """Return the arcs that a route with a reduced cost under the limit may use."""
        used = np.zeros_like(self.graph.allowed)
        for each in priced.bases:
            if each.completion is NO_COMPLETION:
                return self.graph.allowed
            ahead = each.sub._replace(sites=each.scale.sites)
            while True:
                ahead = self.relaxation.with_latest_neighbours(ahead)
                is_valid, buckets = self._sweep(FORWARD, ahead, each.scale, each.completion, limit, used)
                if is_valid:
                    break
                if not self.relaxation.forbid_free_cycles(self._cycles(buckets), ahead):
                    return self.graph.allowed
        return used

    def routes_under(self, priced: Priced, allowed: Array, limit: float, most: int) -> RouteList | None:
        """Return the shortest allowed route under the limit for each set of stops.

        Return None if more than `most` paths would wait at once, or if there are too many routes.
        """
        net, parts = self.graph.net, list[RouteList]()
        for each in priced.bases:
            sub = self.relaxation.with_every_rule(each.sub, allowed)
            listing = new_listing(net, sub.base, most)
            if not self._finishes(partial(list_paths, net, sub, listing, each.completion, limit)):
                return None
            if sum(map(len, parts)) + listing.counts["routes"][0] > ENUMERATION.most_routes:
                return None
            steps = listing.steps[: listing.counts["made"][0]]
            del listing  # its waiting paths take most of the memory
            # A few at a time, as tracing a route takes many times the memory in which it is kept.
            ends, count = np.flatnonzero(steps["ends_route"]), ENUMERATION.traced_at_once
            parts += [RouteList.of(traced(steps, ends[at : at + count])) for at in range(0, len(ends), count)]
        return RouteList.joined(parts)

    def _bounded(self, duals: Duals, allowed: Array, base: int) -> Bounded | Duals:
        """Bound a base's routes by decremental state-space relaxation, or return duals to try instead.

        The master never sees hopeless routes, so it cannot tell which of their cycles to forbid. They are
        forbidden here, and the pass is run again, as that costs less than an exact pass under a weak bound.
        """
        for _ in range(self._relaxed_passes):
            bounded = self._relaxed_pass(duals, allowed, base)
            if not isinstance(bounded, Bounded) or not self.relaxation.forbid_one_cycle_each(
                bounded.hopeless
            ):
                break
        return bounded

    def _relaxed_pass(self, duals: Duals, allowed: Array, base: int) -> Bounded | Duals:
        """Run the relaxed backward pass until the ng-sets forbid every free cycle.

        If they are full, return duals to try instead.
        """
        relaxation = self.relaxation
        while True:
            back, scale = relaxation.backward(duals, allowed, base), relaxation.scale
            is_valid, buckets = self._sweep(BACKWARD, back._replace(sites=scale.sites), scale)
            labels = self._made(buckets)
            if is_valid:
                break
            cycles = self._cycles(buckets)
            if cycles and not relaxation.forbid_free_cycles(cycles, back):
                relaxation.counts["lowered duals"] += 1
                return without_gain(duals, back, cycles)
            if not cycles and not relaxation.coarsen(scale):
                return Bounded(relaxation.turned(back), NO_COMPLETION, scale, -math.inf, [])
        ahead, is_kept = relaxation.turned(back), labels["state"] == KEPT
        closing = _closing_costs(back, labels, _lack_nothing(back, labels), is_timed=False)
        best = traced(labels, _cheapest(closing, labels["site"], self.batch.relaxed_routes_looked_at))
        price_routes(ahead, best.heads, best.lengths, costs := np.zeros(len(best.lengths)))
        paths = best.paths()
        looked_at = slice(PRICING.hopeless_routes)
        hopeless = paths[looked_at] if len(back.windows) and np.isinf(costs[looked_at]).all() else []
        routes = [
            (cost, path[::-1]) for cost, path in zip(costs.tolist(), paths, strict=True) if cost < -EPSILON
        ]
        completion = completion_of(labels, np.flatnonzero(is_kept), scale)
        floor = float(closing.min(initial=0.0))
        return Bounded(ahead, completion, scale, floor, varied(sorted(routes), self.batch), hopeless)

    def _search(self, bounded: Bounded, slack: float) -> tuple[float, bool, list[Path]]:
        """Run the forward pass under rising limits, as few labels pass a low one.

        Return the least cost, whether it is exact, and routes.
        """
        labels, least, routes = self._labels, bounded.floor, bounded.routes
        known = min(routes, default=(0.0,))[0]
        shares = PRICING.limit_shares if math.isfinite(least) else ()
        for limit in (*(known + share * (least - known) for share in shares), known):
            if least >= known * (1 + slack) - EPSILON:
                break
            labels.front_sizes[:] = labels.counts[:] = 0
            is_finished = self._finishes(partial(set_labels, bounded.sub, labels, bounded.completion, limit))
            made = labels.all[: labels.counts["labels"][0]]
            best, found = _best_routes(bounded.sub, made, made["is_settled"], self.batch)
            least = min(limit, best) if is_finished else least
            if not is_finished or best < limit:
                return least, is_finished, [path for _, path in varied(sorted(found + routes), self.batch)]
        return least, True, [path for _, path in routes]

    def _sweep(
        self,
        kind: int,
        sub: Subproblem,
        scale: Scale,
        completion: Completion = NO_COMPLETION,
        limit: float = 0.0,
        used: Array | None = None,
        most: int | None = None,
    ) -> tuple[bool, Buckets]:
        """Run a sweep. Returns whether it came to its end and met no free cycle, and its labels."""
        used = np.zeros((0, 0), bool) if used is None else used
        grid = scale.forward_times if kind == FORWARD else scale.backward_times
        run = Sweep(
            kind, scale.drop_step, scale.need_step, scale.most_need, scale.obtainable, grid, limit, used
        )
        levels = scale.stages, len(grid.times), scale.need_levels
        buckets = emptied(self._buckets, levels, most or len(self._buckets.labels))
        is_finished = self._finishes(partial(sweep, sub, run, buckets, completion))
        return is_finished and not buckets.counts["cycles"][0], buckets

    @staticmethod
    def _cycles(buckets: Buckets) -> list[Path]:
        return traced(buckets.labels, buckets.cycles[: buckets.counts["cycles"][0]]).paths()

    @staticmethod
    def _made(buckets: Buckets) -> Array:
        return buckets.labels[: buckets.counts["labels"][0]]

    def _finishes(self, step: Callable[[int], int]) -> bool:
        while (status := step(PRICING.labels_between_looks)) == RUNNING:
            if self.budget.expired():
                raise OutOfTime
        return status == FINISHED


def _cheapest_arcs(graph: Graph, duals: Duals, allowed: Array) -> Array:
    """Return the few cheapest arcs out of and into each site, and all that touch a base."""
    cost, rank = np.where(allowed, duals.arcs, math.inf), min(PRICING.narrow_width, graph.size) - 1
    is_cheap = (cost <= np.partition(cost, rank, axis=1)[:, [rank]]) | (
        cost <= np.partition(cost, rank, axis=0)[rank]
    )
    return is_cheap | np.logical_or.outer(graph.is_base, graph.is_base)


def _cheapest(costs: Array, sites: Array, most: int) -> Array:
    """Return the labels of negative cost: each site's best, then each one's second best, and so on, which covers the whole map."""
    paying = np.flatnonzero(costs < -EPSILON)
    paying = paying[np.argsort(costs[paying])]
    by_site = np.argsort(own := sites[paying].astype(np.uint16), kind="stable")
    ranks = np.empty(len(paying), np.int64)
    ranks[by_site] = np.arange(len(paying)) - np.searchsorted(own[by_site], own[by_site])
    return paying[np.argsort(ranks, kind="stable")[:most]]


def _lack_nothing(back: Subproblem, tails: Array) -> Array:
    """Return which tails are whole routes: those that were kept, and that count on no further piece or store."""
    return (tails["state"] == KEPT) & (tails["need"] == 0) & (tails["store_set"] == len(back.next_set) - 1)


def _closing_costs(sub: Subproblem, labels: Array, may_close: Array, is_timed: bool = True) -> Array:
    """Return the cost of closing each label at the base, which is infinite where that is not allowed."""
    sites = labels["site"]
    if is_timed:
        homeward = sub.minutes[:, sub.base][sites]
        may_close = may_close & (labels["minutes"] + homeward <= sub.shift)
        if len(sub.windows):
            deadline = np.minimum(sub.windows["latest"][sub.base], labels["last_start"] + sub.shift)
            may_close &= labels["clock"] + homeward <= deadline
    return np.where(may_close, labels["cost"] + sub.cost[:, sub.base][sites], math.inf)


def _best_routes(
    sub: Subproblem, labels: Array, may_close: Array, batch: Batch
) -> tuple[float, list[tuple[float, Path]]]:
    """Return the least cost of all, and a varied choice of the routes that pay."""
    costs = _closing_costs(sub, labels, may_close)
    ends = _cheapest(costs, labels["site"], batch.routes_looked_at)
    routes = list(zip(costs[ends].tolist(), traced(labels, ends).paths(), strict=True))
    return float(costs.min(initial=math.inf)), varied(routes, batch)

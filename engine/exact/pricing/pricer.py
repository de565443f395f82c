"""Find routes of negative reduced cost, or prove how low a reduced cost can be."""

import math
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.exact.columns import Columns, Path
from engine.exact.graph import Graph
from engine.exact.highs import OutOfTime
from engine.exact.master import EPSILON, Duals
from engine.exact.params import CENTRAL_BATCH, ENUMERATION, PRICING, ROOT, SIMPLEX_BATCH, Batch
from engine.exact.pricing.buckets import KEPT, Buckets, emptied, new_buckets
from engine.exact.pricing.circles import without_gain
from engine.exact.pricing.completion import NO_COMPLETION, Completion, completion_of
from engine.exact.pricing.enumeration import judge_supply, list_paths, new_listing
from engine.exact.pricing.labelling import set_labels
from engine.exact.pricing.labels import new_labels
from engine.exact.pricing.relaxation import Relaxation
from engine.exact.pricing.scale import Scale
from engine.exact.pricing.subproblem import FINISHED, RUNNING, Subproblem
from engine.exact.pricing.sweeps import BACKWARD, FORWARD, QUICK, Sweep, sweep
from engine.exact.pricing.traces import price_routes, traced, varied
from engine.fleet.budget import Budget
from engine.fleet.packing import UNDECIDED, YES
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
    """Holds working space, so each thread needs its own."""

    def __init__(self, graph: Graph, relaxation: Relaxation, budget: Budget) -> None:
        self.graph, self.relaxation, self.budget = graph, relaxation, budget
        self.batch = SIMPLEX_BATCH
        self._labels = new_labels(graph.size, PRICING.exact_labels, PRICING.front_labels)
        self._buckets = new_buckets(graph.size)

    def for_large_root(self) -> "Pricer":
        """Return a pricer that hands over more routes, and gives up sooner. It shares this one's working space."""
        pricer = copy(self)
        pricer.batch = CENTRAL_BATCH
        pricer._labels = new_labels(self.graph.size, ROOT.exact_labels, ROOT.front_labels)
        return pricer

    def quick(self, duals: Duals, allowed: Array, effort: int) -> list[tuple[float, Path]]:
        """Heuristic pricing, on each site's cheapest arcs. It proves nothing."""
        if effort >= len(PRICING.quick_widths):
            width = PRICING.narrow_widths[effort - len(PRICING.quick_widths)]
            priced = self.exact(
                duals, allowed & cheapest_arcs(self.graph, duals, allowed, width), PRICING.quick_slack
            )
            return [(priced.least, path) for path in priced.routes]
        routes = []
        for base in self.graph.bases:
            sub = self.relaxation.backward(duals, allowed, base, PRICING.quick_widths[effort])
            scale = self.relaxation.quick_scales[effort]
            labels = self._made(self._sweep(QUICK, sub, scale, most=PRICING.quick_labels)[1])
            is_route = (labels["state"] == KEPT) & (labels["need"] == 0)
            routes += [
                (cost, path[::-1]) for cost, path in _best_routes(sub, labels, is_route, self.batch)[1]
            ]
        return routes

    def exact(self, duals: Duals, allowed: Array, slack: float = 0.0) -> Priced:
        """With `slack`, the bound may be that share below the best route's cost. It is for the duals that are returned."""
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
        """No route under the limit uses another arc."""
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
                if not self.relaxation.forbid_circles(self._circles(buckets), ahead):
                    return self.graph.allowed
        return used

    def routes_under(self, priced: Priced, allowed: Array, limit: float, most: int) -> Columns | None:
        """For each set of stops, the shortest allowed route under the limit. None for over `most` labels, or too many routes."""
        net, routes = self.graph.net, Columns.of([])
        for each in priced.bases:
            sub = self.relaxation.with_every_rule(each.sub, allowed)
            listing = new_listing(net, sub.base, most)
            if not self._finishes(partial(list_paths, net, sub, listing, each.completion, limit)):
                return None
            paths = listing.paths[: listing.counts[0]]
            ends = np.flatnonzero(_closing_costs(sub, paths, paths["is_beaten"] == 0) < limit)
            verdicts = np.zeros(len(ends), np.int64)
            for at in range(0, len(ends), step := PRICING.labels_between_looks):
                judge_supply(net, listing, ends[at : at + step], part := verdicts[at : at + step])
                if self.budget.expired() or UNDECIDED in part:
                    return None
            ends, last = ends[verdicts == YES], paths["site"][ends[verdicts == YES]]
            ties = paths["tie"][ends] + listing.ties[last, sub.base]
            ends = ends[
                np.lexsort(
                    (ties, paths["metres"][ends] + net.metres[last, sub.base], *listing.visited[ends].T)
                )
            ]
            is_shortest = np.diff(listing.visited[ends], axis=0, prepend=-1).any(axis=1)
            # Counted first, as tracing a route takes several times the memory of its label.
            if len(routes.lengths) + is_shortest.sum() > ENUMERATION.most_routes:
                return None
            routes += traced(paths, ends[is_shortest])
        return routes

    def _bounded(self, duals: Duals, allowed: Array, base: int) -> Bounded | Duals:
        """The relaxed backward pass, run until the ng-sets forbid every free circle. If they are full: duals to try instead."""
        relaxation = self.relaxation
        while True:
            back, scale = relaxation.backward(duals, allowed, base), relaxation.scale
            is_valid, buckets = self._sweep(BACKWARD, back._replace(sites=scale.sites), scale)
            labels = self._made(buckets)
            if is_valid:
                break
            circles = self._circles(buckets)
            if circles and not relaxation.forbid_circles(circles, back):
                relaxation.counts["lowered duals"] += 1
                return without_gain(duals, back, circles)
            if not circles and not relaxation.coarsen(scale):
                return Bounded(relaxation.turned(back), NO_COMPLETION, scale, -math.inf, [])
        ahead, is_kept = relaxation.turned(back), labels["state"] == KEPT
        closing = _closing_costs(back, labels, is_kept & (labels["need"] == 0), is_timed=False)
        best = traced(labels, _cheapest(closing, labels["site"], self.batch.relaxed_routes_looked_at))
        price_routes(ahead, best.heads, best.lengths, costs := np.zeros(len(best.lengths)))
        paths = best.paths()
        looked_at = slice(PRICING.hopeless_routes)
        if len(back.windows) and np.isinf(costs[looked_at]).all():
            # The master never sees such routes, so it cannot tell which of their cycles to forbid.
            relaxation.forbid_cycles(paths[looked_at])
        routes = [
            (cost, path[::-1]) for cost, path in zip(costs.tolist(), paths, strict=True) if cost < -EPSILON
        ]
        completion = completion_of(labels, np.flatnonzero(is_kept), scale)
        return Bounded(
            ahead, completion, scale, float(closing.min(initial=0.0)), varied(sorted(routes), self.batch)
        )

    def _search(self, bounded: Bounded, slack: float) -> tuple[float, bool, list[Path]]:
        """Under rising limits, as few labels pass a low one. Returns what `Priced` holds."""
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
        """Run a sweep. Returns whether it came to its end and met no free circle, and its labels."""
        used = np.zeros((0, 0), bool) if used is None else used
        grid = scale.forward_times if kind == FORWARD else scale.backward_times
        run = Sweep(
            kind, scale.drop_step, scale.need_step, scale.most_need, scale.obtainable, grid, limit, used
        )
        levels = scale.drop_levels, len(grid.times), scale.need_levels
        buckets = emptied(self._buckets, levels, most or len(self._buckets.labels))
        is_finished = self._finishes(partial(sweep, sub, run, buckets, completion))
        return is_finished and not buckets.counts["cycles"][0], buckets

    @staticmethod
    def _circles(buckets: Buckets) -> list[Path]:
        return traced(buckets.labels, buckets.cycles[: buckets.counts["cycles"][0]]).paths()

    @staticmethod
    def _made(buckets: Buckets) -> Array:
        return buckets.labels[: buckets.counts["labels"][0]]

    def _finishes(self, step: Callable[[int], int]) -> bool:
        while (status := step(PRICING.labels_between_looks)) == RUNNING:
            if self.budget.expired():
                raise OutOfTime
        return status == FINISHED


def cheapest_arcs(graph: Graph, duals: Duals, allowed: Array, width: int) -> Array:
    """Return the `width` cheapest arcs out of and into each site, and all that touch a base."""
    cost, rank = np.where(allowed, duals.arcs, math.inf), min(width, graph.size) - 1
    is_cheap = (cost <= np.partition(cost, rank, axis=1)[:, [rank]]) | (
        cost <= np.partition(cost, rank, axis=0)[rank]
    )
    return is_cheap | np.logical_or.outer(graph.is_base, graph.is_base)


def _cheapest(costs: Array, sites: Array, most: int) -> Array:
    """Of those that pay: each site's best, then each one's second best, and so on, which covers the whole map."""
    paying = np.flatnonzero(costs < -EPSILON)
    paying = paying[np.argsort(costs[paying])]
    by_site = np.argsort(own := sites[paying].astype(np.uint16), kind="stable")
    ranks = np.empty(len(paying), np.int64)
    ranks[by_site] = np.arange(len(paying)) - np.searchsorted(own[by_site], own[by_site])
    return paying[np.argsort(ranks, kind="stable")[:most]]


def _closing_costs(sub: Subproblem, labels: Array, may_close: Array, is_timed: bool = True) -> Array:
    """Of the routes that the labels make by going to the base; infinite where they may not."""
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

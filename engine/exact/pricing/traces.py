"""From labels to routes."""

import math

import numpy as np

from engine.exact.columns import Columns, Path
from engine.exact.params import Batch
from engine.exact.pricing.subproblem import (
    Head,
    Subproblem,
    first_timing,
    head_after,
    subset_rows_after,
    timing_after,
)
from engine.jit import Array, kernel


def traced(labels: Array, ends: Array) -> Columns:
    """Return the routes from the base to these labels, and back to it."""
    if not len(ends):
        return Columns.of([])
    steps, parents = [ends], labels["parent"]
    while (steps[-1] >= 0).any():
        steps.append(np.where(steps[-1] >= 0, parents[steps[-1]], -1))
    numbers = np.column_stack(steps[::-1])
    tails = labels["site"][numbers[numbers >= 0]].astype(np.int64)
    # Every route starts at the one base, so each is closed by the start of the next.
    return Columns(tails, np.roll(tails, -1), (numbers >= 0).sum(axis=1))


def varied(routes: list[tuple[float, Path]], batch: Batch) -> list[tuple[float, Path]]:
    """Return the first routes whose stops are not nearly an earlier one's. Near twins would only swell the master."""
    stops = [sum(1 << site for site in set(path)) for _, path in routes]
    chosen: dict[int, tuple[float, Path]] = {}
    for difference in batch.least_differences:
        for own, route in zip(stops, routes, strict=True):
            least = difference * own.bit_count()
            if len(chosen) < batch.most_routes and all((own ^ other).bit_count() > least for other in chosen):
                chosen[own] = route
    return list(chosen.values())


@kernel
def price_routes(forward: Subproblem, heads: Array, lengths: Array, costs: Array) -> None:
    """Write the reduced costs of routes that were traced backwards; infinite where a load or its timing rules one out."""
    end = 0
    for route in range(len(lengths)):
        head, last, odd = Head(0, forward.capacity, forward.capacity, 0), forward.base, 0
        timing = first_timing(forward)
        costs[route], end = 0.0, end + lengths[route]
        for step in range(2, lengths[route] + 2):
            site = heads[end - step] if step <= lengths[route] else forward.base
            if site != forward.base:
                head = head_after(head, forward.sites[site], forward.capacity)
            odd, charge = subset_rows_after(forward, odd, last, site)
            timing = timing_after(forward, timing, last, site)
            is_allowed = min(head.stock, head.free) >= 0 and timing.minutes <= forward.shift
            costs[route] += forward.cost[last, site] + charge if is_allowed else math.inf
            last = site

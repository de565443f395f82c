"""Lower the duals until no cycle that uses no resource has negative cost. The bound loses that cost only once."""

from dataclasses import replace

import numpy as np

from engine.exact.columns import Path
from engine.exact.master import Duals
from engine.exact.params import PRICING
from engine.exact.pricing.subproblem import Subproblem


def without_gain(duals: Duals, back: Subproblem, paths: list[Path]) -> Duals:
    """Lower the duals until the cycle that ends each path has no negative cost.

    That is valid, as a stop is visited once at most.
    """
    lowered = np.zeros(len(duals.arcs))
    for path in paths:
        stops = np.array(path[1:-1])
        for start in np.flatnonzero(stops[:-1] == stops[-1])[::-1]:
            tails, heads = stops[start:-1], stops[start + 1 :]
            if (gain := -(back.cost[tails, heads] + lowered[heads]).sum()) > -PRICING.cycle_margin / 2:
                np.add.at(lowered, heads, (gain + PRICING.cycle_margin) / len(heads))
    return replace(duals, value=duals.value - lowered.sum(), arcs=duals.arcs + lowered)

"""Choose the cheapest complete plan among given routes."""

import math
from collections.abc import Mapping

import highspy
import numpy as np

from engine.exact.highs import (
    OPTIMAL,
    OutOfTime,
    has_solution,
    make_integer,
    new_highs,
    run_integer,
    run_linear,
)
from engine.exact.params import TREE
from engine.fleet.budget import Budget
from engine.fleet.network import Network, Tour
from engine.fleet.supply import overdraws_goods


def best_partition(
    net: Network, costs: Mapping[Tour, float], cutoff: float, budget: Budget, most: int = 2000
) -> list[Tour] | None:
    """Return a plan under `cutoff` made of these allowed routes, if one is found among the `most` promising."""
    tours = list(costs)
    if not tours:
        return None
    highs = _linear_program(net, tours, np.fromiter(costs.values(), float))
    try:
        if run_linear(highs, budget) != OPTIMAL:
            return None
    except OutOfTime:
        return None
    room, reduced = cutoff - highs.getObjectiveValue(), np.array(highs.getSolution().col_dual)
    kept = np.argsort(reduced, kind="stable")[: min(most, int((reduced < room).sum()))]
    if room <= 1e-6 or not len(kept):
        return None
    tours = [tours[number] for number in kept]
    highs = _linear_program(net, tours, np.array([costs[tour] for tour in tours]))
    make_integer(highs, range(len(tours)), objective_bound=cutoff, mip_max_nodes=TREE.integer_nodes)
    run_integer(highs, budget)
    if not has_solution(highs):
        return None
    plan = [tour for tour, weight in zip(tours, highs.getSolution().col_value, strict=True) if weight > 0.5]
    return None if overdraws_goods(net, plan) else plan


def _linear_program(net: Network, tours: list[Tour], costs: np.ndarray) -> highspy.Highs:
    """Build the set-partitioning relaxation.

    A warehouse's row counts the vans of its type; a store base's row counts its stock; any other row counts
    visits.
    """
    lower, upper = net.sites["required"].astype(float), np.ones(len(net.sites))
    upper[: net.van_type_count] = np.minimum(net.van_types["count"][: net.van_type_count], net.vans)
    tours = [tuple(dict.fromkeys(tour)) for tour in tours]  # a reload is no further van
    lengths = np.array([len(tour) for tour in tours])
    starts = np.cumsum(lengths) - lengths
    rows = np.fromiter((site for tour in tours for site in tour), np.int32)
    values = np.ones(len(rows))
    if stocks := net.base_stocks:
        upper[list(stocks)] = list(stocks.values())
        values[starts] = np.add.reduceat(net.sites["drop"][rows], starts)
    elif net.is_plain:
        due = net.sites[net.sites["required"] > 0]
        lower[0] = math.ceil(max(due["drop"].sum(), due["pickup"].sum()) / net.capacity)
    highs = new_highs(presolve="off")
    highs.addRows(len(lower), lower, upper, 0, [], [], [])
    bounds = np.zeros(len(tours)), np.ones(len(tours))
    highs.addCols(len(tours), costs, *bounds, len(rows), starts.astype(np.int32), rows, values)
    return highs

"""The study's first routes: orders are assigned to stores, and each store then gets a van."""

from typing import Any

import numpy as np
import pulp

from engine.exact.highs import has_solution
from engine.exact.params import TREE
from engine.exact.pulp_model import chosen, solve_model
from engine.fleet.budget import Budget
from engine.fleet.network import ORDER, Network, Tour


def assign_orders(net: Network, budget: Budget, choices: int = 6) -> dict[int, int]:
    """Assign each order to a store, for the least total distance within stock.

    The result is empty if no assignment is found.
    """
    sites = net.sites
    sizes = sites["order"] + sites["drop"]
    orders, stores = np.flatnonzero(sites["kind"] == ORDER).tolist(), range(1, net.last_store + 1)
    model = pulp.LpProblem("assignment", pulp.LpMinimize)
    takes: dict[tuple[int, int], Any] = {}
    for order in orders:
        able = [s for s in stores if sites["stock"][s] >= sizes[order] and sites["source"][order] in (0, s)]
        able = sorted(able, key=net.metres_into[order].__getitem__)[:choices]
        if not able:
            return {}
        takes |= {(order, s): model.add_variable(f"takes_{order}_{s}", cat="Binary") for s in able}
        model += pulp.lpSum(takes[order, store] for store in able) == 1
    if not takes:
        return {}
    model += pulp.lpSum((int(net.metres[s, order]) + 1) * taken for (order, s), taken in takes.items())
    for store in stores:
        if given := [int(sizes[order]) * takes[order, store] for order in orders if (order, store) in takes]:
            model += pulp.lpSum(given) <= int(sites["stock"][store])
    highs = solve_model(model, budget, gap=TREE.assignment_gap)
    return dict(chosen(highs, takes)) if has_solution(highs) else {}


def first_tours(net: Network, budget: Budget) -> list[Tour]:
    """Return one tour for each store, through its orders by nearest neighbour. Some may break a limit."""
    assigned = assign_orders(net, budget)
    tours = []
    for store in range(1, net.last_store + 1):
        tour = [store] if store < net.bases else [0, store]
        waiting = [order for order, source in assigned.items() if source == store]
        while waiting:
            tour.append(min(waiting, key=net.metres[tour[-1]].__getitem__))
            waiting.remove(tour[-1])
        if len(tour) > 1:
            tours.append(tuple(tour))
    return tours

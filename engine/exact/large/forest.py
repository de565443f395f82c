"""A bound for days too large for a linear program: routes less their first and last legs are a forest."""

import numpy as np

from engine.exact.graph import fewest_vans
from engine.fleet.legs import fastest_pace
from engine.fleet.problem import Problem
from engine.jit import Array


def forest_bound(problem: Problem) -> float | None:
    net, van = problem.net, problem.vans[0]
    if not len(net.metres):
        return None
    stops = np.flatnonzero(net.sites["required"])
    # Sites that a van may start from or pass without having to are merged into one root.
    free = np.flatnonzero(net.sites["required"] == 0)
    metres = np.minimum(net.metres, net.metres_into)
    ends = metres[np.ix_(free, stops)].min(axis=0)
    tree = np.sort(_spanning_tree(metres[np.ix_(stops, stops)]))
    # With the root taken out, the routes fall into `runs` paths, each with two ends.
    runs = np.arange(1, len(stops) + 1)
    inside = np.concatenate([[0], np.cumsum(tree)])[len(stops) - runs]
    length = inside + 2 * np.cumsum(np.sort(ends))
    vans = runs if len(free) == 1 else np.full(len(runs), fewest_vans(net))
    if not len(net.minutes):
        work = length * fastest_pace(net) + net.sites["service"][stops].sum()
        vans = np.maximum(vans, np.ceil(work / net.shift - 1e-9))
    costs = length / 1000 * van.cost_per_km + vans * van.cost_per_van
    possible = (runs >= fewest_vans(net)) & (vans <= runs)
    return float(costs[possible].min()) if possible.any() else None


def _spanning_tree(metres: Array) -> Array:
    """Return the lengths of a minimum spanning tree's edges, by Prim's method."""
    far = np.iinfo(np.int32).max
    reach, outside = np.full(len(metres), far), np.ones(len(metres), bool)
    lengths, site = [], 0
    for _ in range(len(metres) - 1):
        outside[site] = False
        reach = np.where(outside, np.minimum(reach, metres[site]), far)
        site = int(reach.argmin())
        lengths.append(reach[site])
    return np.array(lengths, np.int64)

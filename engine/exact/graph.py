"""Preprocessing: the arcs that some allowed route could use, and what they cost."""

import math
from dataclasses import dataclass

import numpy as np

from engine.exact.time_bounds import arcs_in_time
from engine.fleet.network import ORDER, Network, Tour, has_windows, minutes_matrix
from engine.fleet.problem import Problem
from engine.fleet.products import orders_held_by
from engine.fleet.screening import quickest
from engine.jit import Array
from engine.model.day import NO_ROAD

TOLERANCE = 2e-5
"""Kilometres. Where a van costs no whole number of metres, proofs hold to within these two centimetres."""


@dataclass(frozen=True, eq=False)
class Graph:
    net: Network
    cost: Array
    """Of each arc, in `unit`s. A van's cost is on the arcs that leave a base."""
    unit: float
    """Money per unit of cost, chosen so that the linear programs see kilometres."""
    step: float
    """Two plans' costs differ by a multiple of this; 0 if no such step is known."""
    minutes: Array
    """Service at the tail plus driving."""
    allowed: Array
    is_base: Array
    is_stop: Array
    fewest_vans: int
    most_vans: int

    @property
    def size(self) -> int:
        return len(self.cost)

    @property
    def bases(self) -> list[int]:
        return np.flatnonzero(self.is_base).tolist()

    @property
    def required(self) -> Array:
        return self.net.sites["required"].astype(bool)

    @property
    def ceiling(self) -> float:
        """More than any plan can cost."""
        dearest = np.where(self.allowed, self.cost, 0).max(axis=1)
        return float(dearest[self.is_stop].sum() + self.most_vans * dearest[self.is_base].max(initial=0)) + 1

    def tour_cost(self, tour: Tour) -> float:
        return float(self.cost[tour, (*tour[1:], tour[0])].sum())

    def round_up(self, bound: float) -> float:
        """The least cost that a plan can have at or above `bound`, allowing for rounding errors."""
        if not self.step:
            return bound
        return float(np.ceil((bound - min(1e-4, self.step / 10)) / self.step)) * self.step

    def rules_out(self, bound: float, cost: float) -> bool:
        """Whether no plan that costs `bound` or more can be cheaper than one that costs `cost`."""
        return self.round_up(bound) >= cost - (1e-9 * (1 + cost) if self.step else TOLERANCE)


def build_graph(problem: Problem) -> Graph:
    if not problem.net.is_priced_exactly:
        raise ValueError("A bound for one trip and one type of van would be false here")
    net, prices = problem.net, problem.vans[0]
    numbers = np.arange(len(net.sites))
    is_base = np.isin(numbers, net.van_types["base"][net.van_types["count"] > 0])
    is_stop = numbers >= net.bases
    unit = prices.cost_per_km or prices.cost_per_van or 1.0
    van = prices.cost_per_van / unit
    metres = net.metres if prices.cost_per_km else np.zeros_like(net.metres)
    whole_van = abs(van * 1000 - round(van * 1000)) < 1e-9
    step = math.gcd(int(np.gcd.reduce(metres, axis=None)), round(van * 1000)) / 1000 if whole_van else 0.0
    minutes = minutes_matrix(net) + net.sites["service"][:, None]
    allowed = _possible_arcs(net, minutes, is_base, is_stop)
    most = min(net.vans, int(net.sites["required"].sum()))
    cost = metres / 1000 + van * is_base[:, None]
    return Graph(net, cost, unit, step, minutes, allowed, is_base, is_stop, fewest_vans(net), most)


def fewest_vans(net: Network) -> int:
    sites = net.sites
    pieces = max(sites["drop"].sum(), sites["pickup"].sum())
    service = sites["service"][sites["required"] > 0].sum()
    return max(int(sites["required"].any()), math.ceil(pieces / net.capacity), math.ceil(service / net.shift))


def _possible_arcs(net: Network, minutes: Array, is_base: Array, is_stop: Array) -> Array:
    """Only arcs that no allowed route can use are ruled out, so bounds on the rest hold for all."""
    sites = net.sites
    allowed = np.outer(is_stop, is_stop | is_base) | np.outer(is_base, is_stop)
    np.fill_diagonal(allowed, False)
    allowed &= net.metres < NO_ROAD
    if has_windows(net):
        allowed &= arcs_in_time(net, minutes)
    drop, pickup, order = (sites[name].astype(np.int64) for name in ("drop", "pickup", "order"))
    allowed &= drop[:, None] + drop <= net.capacity
    allowed &= pickup[:, None] + pickup + drop + order <= net.capacity
    allowed &= order[:, None] + order + drop <= net.capacity
    if net.base_stocks:
        supplies = is_base[:, None] & (sites["stock"][:, None] >= drop)
        for base in net.base_stocks:
            supplies[base] &= orders_held_by(net, base)
        if net.has_fixed_sources:
            supplies &= np.arange(len(sites))[:, None] == sites["source"]
            supplies |= np.outer(is_stop, is_stop) & (sites["source"][:, None] == sites["source"])
            return allowed & (supplies | supplies.T)
        return allowed & (supplies | supplies.T | np.outer(is_stop, is_stop))
    allowed[0, sites["kind"] == ORDER] = False
    if net.has_fixed_sources:
        allowed[np.arange(len(sites)), sites["source"]] &= sites["source"] == 0
    outward, homeward = quickest(net, 0), quickest(net, 0, inward=True)
    return allowed & (outward[:, None] + minutes + sites["service"] + homeward <= net.shift + 3 * net.pace)

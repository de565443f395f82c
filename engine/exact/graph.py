"""Preprocessing: the arcs that some allowed route could use, and what they cost."""

import math
from dataclasses import dataclass

import numpy as np

from engine.exact.params import PRICING
from engine.exact.store_sets import StoreSets, store_sets
from engine.exact.time_bounds import arcs_in_time
from engine.fleet.legs import minutes_matrix
from engine.fleet.network import ORDER, Network, Tour, has_windows
from engine.fleet.problem import Problem
from engine.fleet.products import orders_held_by
from engine.fleet.screening import quickest
from engine.jit import Array
from engine.model.matrix import NO_ROAD

TOLERANCE = 2e-5
"""Kilometres. Where a van costs no whole number of metres, proofs hold to within these two centimetres."""


@dataclass(frozen=True, eq=False)
class Graph:
    net: Network
    cost: Array
    """Of each arc, in `unit`s, for the van that is cheapest to drive. A van's own cost is on the arcs that leave its base."""
    premiums: Array
    """By base, what a metre costs its type of van beyond `cost`. It is 0 for all other sites."""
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
    store_sets: StoreSets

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
        """Return more than any plan can cost."""
        dearest = np.where(self.allowed, self.cost + self.premiums.max() * self.net.metres, 0).max(axis=1)
        return float(dearest[self.is_stop].sum() + self.most_vans * dearest[self.is_base].max(initial=0)) + 1

    def tour_cost(self, tour: Tour) -> float:
        arcs = tour, (*tour[1:], tour[0])
        return float(self.cost[arcs].sum() + self.premiums[tour[0]] * self.net.metres[arcs].sum())

    @property
    def arcs_escape_rules(self) -> bool:
        """Whether loose arcs escape a rule that cuts hardly restore: windows, a base's stock, a van's type, or products."""
        net = self.net
        return has_windows(net) or bool(net.base_stocks) or net.van_type_count > 1 or len(self.store_sets) > 1

    def round_up(self, bound: float) -> float:
        """Return the least cost that a plan can have at or above `bound`, allowing for rounding errors."""
        if not self.step:
            return bound
        return float(np.ceil((bound - min(1e-4, self.step / 10)) / self.step)) * self.step

    def rules_out(self, bound: float, cost: float) -> bool:
        """Whether no plan that costs `bound` or more can be cheaper than one that costs `cost`."""
        return self.round_up(bound) >= cost - (1e-9 * (1 + cost) if self.step else TOLERANCE)


def build_graph(problem: Problem) -> Graph:
    if not problem.net.is_priced_exactly:
        raise ValueError("A bound that knows neither reloading nor the clock would be false here")
    net = problem.net
    numbers = np.arange(len(net.sites))
    is_base = np.isin(numbers, net.van_types["base"][net.van_types["count"] > 0])
    is_stop = numbers >= net.bases
    vans = [problem.van(site) for site in range(len(numbers))]
    rates, fixed = np.array([(van.cost_per_km, van.cost_per_van) for van in vans]).T
    unit = float(min(rates[rates > 0], default=0.0) or fixed.max() or 1.0)
    metres = net.metres if rates.min() else np.zeros_like(net.metres)
    cost = metres / 1000 + (fixed * is_base / unit)[:, None]
    premiums = (rates - rates.min()) * is_base / unit / 1000
    step = 0.0 if premiums.any() else _cost_step(metres, 1000 * np.unique(fixed) / unit)
    minutes = minutes_matrix(net) + net.sites["service"][:, None]
    allowed = _possible_arcs(net, minutes, is_base, is_stop)
    most = min(net.vans, int(net.sites["required"].sum()))
    return Graph(
        net,
        cost,
        premiums,
        unit,
        step,
        minutes,
        allowed,
        is_base,
        is_stop,
        fewest_vans(net),
        most,
        store_sets(net),
    )


def _cost_step(metres: Array, van_metres: Array) -> float:
    """Return the kilometres of which every cost is a multiple, or 0 if some van costs no whole number of metres."""
    if np.abs(van_metres - van_metres.round()).max() >= 1e-9:
        return 0.0
    return math.gcd(int(np.gcd.reduce(metres, axis=None)), *map(round, van_metres.tolist())) / 1000


def pricing_pays(graph: Graph) -> bool:
    """Whether routes are worth pricing. If not, the tree bounds its nodes by arcs alone.

    Replenishment is what keeps the relaxed passes small, so long routes without it are left to the arcs.
    """
    sites = graph.net.sites[graph.is_stop]
    has_short_routes = len(sites) <= PRICING.short_route * graph.fewest_vans
    return bool(has_short_routes or (sites["drop"].any() and graph.fewest_vans >= PRICING.fewest_vans))


def fewest_vans(net: Network) -> int:
    sites = net.sites
    pieces = max(sites["drop"].sum(), sites["pickup"].sum())
    service = sites["service"][sites["required"] > 0].sum()
    return max(int(sites["required"].any()), math.ceil(pieces / net.capacity), math.ceil(service / net.shift))


def _possible_arcs(net: Network, minutes: Array, is_base: Array, is_stop: Array) -> Array:
    """Return all arcs but those that no allowed route can use, so that bounds on them hold for every plan."""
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
    allowed[: net.van_type_count, sites["kind"] == ORDER] = False
    if net.has_fixed_sources:
        allowed[np.arange(len(sites)), sites["source"]] &= sites["source"] == 0
    outward, homeward = quickest(net, 0), quickest(net, 0, inward=True)
    return allowed & (outward[:, None] + minutes + sites["service"] + homeward <= net.shift + 3 * net.pace)

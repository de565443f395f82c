"""A fleet as an undirected graph on the stops that it must serve. Node 0 stands for its bases."""

import math
from dataclasses import dataclass

import numpy as np

from engine.exact.distance_bound import least_pace
from engine.fleet.network import Network
from engine.fleet.screening import ROUNDING_METRES, quickest
from engine.jit import Array


@dataclass(frozen=True, eq=False)
class Edges:
    km: Array
    """No way between two nodes is shorter, in either direction or past idle stores."""
    loads: Array
    """Replenishment and returns, by node, in vans' worths."""
    work: Array
    """Minutes of service, and of the shortest way in."""
    outward: Array
    """Minutes from the base at least, less that shortest way in."""
    homeward: Array
    shift: float
    service: float
    """Minutes, at all stops together."""
    pace: float
    """Minutes a kilometre, at least."""
    may_be_first: Array

    def vans_for(self, nodes: Array) -> int:
        usable = self.shift - self.outward[nodes].min() - self.homeward[nodes].min()
        shares = *self.loads[:, nodes].sum(axis=1), self.work[nodes].sum() / max(usable, 1e-9)
        return min(len(nodes), max(1, math.ceil(max(shares) - 1e-9)))


def edges_of(net: Network) -> Edges:
    sites, metres = net.sites, np.minimum(net.metres, net.metres_into)
    stops = np.flatnonzero(sites["required"])
    idle = np.setdiff1d(np.arange(net.bases, len(sites)), stops)
    nodes = np.concatenate([[0], stops])
    km = metres[np.ix_(nodes, nodes)] / 1000
    km[0] = km[:, 0] = metres[: net.bases, nodes].min(axis=0) / 1000
    if len(idle):
        to_idle = metres[np.ix_(idle, nodes)] / 1000
        from_base = to_idle[:, 0]
        for _ in idle:
            from_base = (from_base + metres[np.ix_(idle, idle)] / 1000).min(axis=1)
        km[0] = km[:, 0] = np.minimum(km[0], (from_base[:, None] + to_idle).min(axis=0))
        nearest = to_idle.min(axis=0)
        km = np.minimum(km, nearest[:, None] + nearest + np.where(np.outer(nodes, nodes), 0, math.inf))
    np.fill_diagonal(km, math.inf)
    way_in = (pace := least_pace(net)) * km.min(axis=1)
    outward, homeward = (quickest(net, 0, inward)[nodes] * (net.bases == 1) for inward in (False, True))
    return Edges(
        km=km,
        loads=np.array([sites["drop"][nodes], sites["pickup"][nodes]]) / net.capacity,
        work=sites["service"][nodes] + way_in,
        outward=outward - way_in,
        homeward=homeward,
        shift=net.shift + ROUNDING_METRES * net.pace,
        service=float(sites["service"][stops].sum()),
        pace=pace,
        may_be_first=(sites["order"][nodes] == 0) | bool(len(idle)),
    )

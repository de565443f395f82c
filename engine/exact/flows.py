"""Read routes off whole arc flows."""

import numpy as np

from engine.exact.graph import Graph
from engine.fleet.network import Tour
from engine.fleet.packing import NO, UNDECIDED, new_packing
from engine.fleet.rules import judge
from engine.fleet.supply import overdraws_goods
from engine.jit import Array


def is_whole(flow: Array) -> bool:
    return bool(np.abs(flow - flow.round()).max() < 1e-4)


def tours_of(graph: Graph, flow: Array) -> list[Tour]:
    following = flow.argmax(axis=1).tolist()
    tours = []
    for base, site in np.argwhere((flow > 0.5) & graph.is_base[:, None]).tolist():
        tour = [base]
        while graph.is_stop[site] and len(tour) < graph.size:
            tour.append(site)
            site = following[site]
        tours.append(tuple(tour))
    return tours


def _cycle(graph: Graph, flow: Array, tours: list[Tour]) -> Tour:
    """Return a cycle of required stops that no van reaches, if the cuts have missed one."""
    routed = {site for tour in tours for site in tour}
    cycle = [
        site
        for site in np.flatnonzero(graph.required & (flow.sum(axis=1) > 0.5)).tolist()
        if site not in routed
    ][:1]
    while cycle and (following := int(flow[cycle[-1]].argmax())) not in cycle:
        cycle.append(following)
    return tuple(cycle)


def faulty_tours(graph: Graph, flow: Array) -> list[Tour] | None:
    """Return tours that no plan can hold together.

    The list is empty if all is well, and None means that it cannot be decided.
    """
    work, tours = new_packing(graph.net), tours_of(graph, flow)
    if cycle := _cycle(graph, flow, tours):
        return [cycle]
    for tour in tours:
        if (end := int(flow[tour[-1]].argmax())) != tour[0]:
            return [(*tour, end)]  # loose arcs have led it to another base
    verdicts = [judge(graph.net, tour, work) for tour in tours]
    if NO in verdicts:
        return [min((tour for tour, verdict in zip(tours, verdicts, strict=True) if verdict == NO), key=len)]
    for base, stock in graph.net.base_stocks.items():
        own = [tour for tour in tours if tour[0] == base]
        if sum(graph.net.sites["drop"][list(tour)].sum() for tour in own) > stock or overdraws_goods(
            graph.net, own
        ):
            return own
    return None if UNDECIDED in verdicts else []

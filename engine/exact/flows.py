"""Read routes off whole arc flows."""

import numpy as np

from engine.exact.graph import Graph
from engine.fleet.network import Tour
from engine.fleet.rules import judge
from engine.fleet.supply import NO, UNDECIDED, new_packing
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


def faulty_tours(graph: Graph, tours: list[Tour]) -> list[Tour] | None:
    """Tours that no plan can hold together: none if all is well, and None if that cannot be decided."""
    work = new_packing(graph.net)
    verdicts = [judge(graph.net, tour, work) for tour in tours]
    if NO in verdicts:
        return [min((tour for tour, verdict in zip(tours, verdicts, strict=True) if verdict == NO), key=len)]
    for base, stock in graph.net.base_stocks.items():
        own = [tour for tour in tours if tour[0] == base]
        if sum(graph.net.sites["drop"][list(tour)].sum() for tour in own) > stock:
            return own
    return None if UNDECIDED in verdicts else []

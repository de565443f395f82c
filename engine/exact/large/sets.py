"""Sets of stops that a fractional solution may cross too seldom."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from engine.exact.large.edges import Edges
from engine.exact.params import SPARSE
from engine.jit import Array

WHOLE = 10_000
"""A maximum flow needs whole numbers."""


def far_sets(edges: Edges) -> Iterator[Array]:
    """Yield the sets of stops beyond several distances from the base. Their cuts make the vans drive out."""
    nearest_first = 1 + np.argsort(edges.km[0, 1:])
    reach = edges.km[0, nearest_first]
    for start in np.unique(
        np.searchsorted(reach, np.linspace(reach[0], reach[-1], SPARSE.rings, endpoint=False))
    ):
        yield nearest_first[start:]


def suspect_sets(edges: Edges, flow: sparse.csr_array) -> Iterator[Array]:
    """Yield the sets whose cuts a symmetric `flow` may violate."""
    stops = np.arange(1, flow.shape[0])
    for least in SPARSE.thresholds:
        yield from _parts(flow > least, stops)
    ways = np.quantile((edges.outward + edges.homeward)[1:], SPARSE.way_quantiles)
    for shares in (*edges.loads, *(edges.work / max(edges.shift - way, 1.0) for way in ways)):
        if shares.any() and len(starved := _starved(flow, shares)):
            yield starved
            yield from _parts(flow, starved)


def _parts(links: sparse.csr_array, nodes: Array) -> list[Array]:
    labels = csgraph.connected_components(links[nodes][:, nodes], directed=False)[1]
    order = np.argsort(labels, kind="stable")
    return [
        part for part in np.split(nodes[order], np.flatnonzero(np.diff(labels[order])) + 1) if len(part) > 2
    ]


def _starved(flow: sparse.csr_array, shares: Array) -> Array:
    """Return the far side of a minimum cut, if each stop draws two crossings for each van's worth from the base."""
    size = flow.shape[0]
    drawn = 2 * SPARSE.overdraw * np.minimum(shares, 1) * (np.arange(size) > 0)
    with_sink = sparse.block_array([[flow, drawn[:, None]], [None, sparse.csr_array((1, 1))]], format="csr")
    room = sparse.csr_array((WHOLE * with_sink).rint(), dtype=np.int32)
    left = room - csgraph.maximum_flow(room, 0, size).flow
    return np.setdiff1d(np.arange(size), csgraph.breadth_first_order(left > 0, 0, return_predecessors=False))

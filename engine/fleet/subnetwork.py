"""A part of a network, renumbered so that it can be solved by itself."""

import numpy as np

from engine.fleet.legs import with_matrix
from engine.fleet.network import STORE, WAREHOUSE, Network, by_pieces, with_lines
from engine.jit import Array

MATRIX_LIMIT = 3000
"""Sites. Beyond it, distances on the sphere are worked out as they are needed."""


def subnetwork(net: Network, kept: Array, vans: int) -> Network:
    """Return the network of the sites `kept`. They are sorted, start with 0, and include each tied order's store."""
    sites = net.sites[kept]
    sites["source"] = np.searchsorted(kept, sites["source"])
    van_types = net.van_types[np.isin(net.van_types["base"], kept)]
    for field in ("base", "depot"):
        van_types[field] = np.searchsorted(kept, van_types[field])
    part = net._replace(
        sites=sites,
        van_types=van_types,
        bases=int((kept < net.bases).sum()),
        minutes=net.minutes[kept].take(kept, axis=1) if len(net.minutes) else net.minutes,
        last_store=int((sites["kind"] <= STORE).sum()) - 1,
        van_type_count=int((sites["kind"] == WAREHOUSE).sum()),
        vans=vans,
        windows=net.windows[kept] if len(net.windows) else net.windows,
        prices=net.prices[kept],
    )
    if len((rivers := net.rivers).banks):
        part = part._replace(rivers=rivers._replace(banks=rivers.banks[kept], ways=rivers.ways[kept]))
    if len(lines := net.lines[np.isin(net.lines["order"], kept)]):
        lines["order"] = np.searchsorted(kept, lines["order"])
        part = with_lines(part, lines, net.goods[:, kept[kept <= net.last_store]])
    else:
        part = by_pieces(part)
    if len(net.metres):
        metres = net.metres[kept].take(kept, axis=1)
        is_symmetric = net.metres_into is net.metres
        return part._replace(metres=metres, metres_into=metres) if is_symmetric else with_matrix(part, metres)
    return with_matrix(part) if len(kept) <= MATRIX_LIMIT else part

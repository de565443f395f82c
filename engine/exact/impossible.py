"""Quick proofs, at any size, that no plan serves everything."""

import numpy as np

from engine.exact.graph import fewest_vans
from engine.fleet.network import ORDER, Network
from engine.fleet.rules import NO, new_packing, pack_route

PACKING_STEPS = 10_000_000


def is_impossible(net: Network) -> bool:
    if net.store_based:
        return bool(net.sites["drop"].sum() > net.sites["stock"].sum())
    if fewest_vans(net) > net.vans or net.sites["order"].sum() > net.sites["stock"].sum():
        return True
    if net.sharing:
        return False
    # One endless van that passes every store first could serve whatever any plan serves.
    work, stops = new_packing(net), np.flatnonzero(net.sites["kind"] <= ORDER)[1:]
    work.route[: len(stops)] = stops
    return pack_route(net._replace(capacity=2**40), work, len(stops), PACKING_STEPS) == NO

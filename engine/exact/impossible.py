"""Quick proofs, at any size, that no plan serves everything."""

import numpy as np

from engine.exact.graph import fewest_vans
from engine.fleet.network import ORDER, Network, uncapped
from engine.fleet.packing import NO, new_packing
from engine.fleet.products import oversold
from engine.fleet.supply import supply_route

PACKING_STEPS = 10_000_000


def is_impossible(net: Network) -> bool:
    if oversold(net):
        return True
    if net.base_stocks:
        return bool(net.sites["drop"].sum() > sum(net.base_stocks.values()))
    if fewest_vans(net) > net.vans or net.sites["order"].sum() > net.sites["stock"].sum():
        return True
    # One endless van that passes every store first could serve whatever any plan serves.
    work, stops = new_packing(net), np.flatnonzero(net.sites["kind"] <= ORDER)[net.van_type_count :]
    work.route[: len(stops)] = stops
    return supply_route(uncapped(net), 0, work, len(stops), PACKING_STEPS) == NO

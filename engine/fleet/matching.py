"""Today's manual rule for choosing an order's store."""

import numpy as np

from engine.fleet.network import ORDER, Network, legs_at
from engine.model.day import Place
from engine.model.message import Message
from engine.model.plan import Unserved


def nearest_stores(net: Network, places: list[Place]) -> dict[int, Unserved]:
    """Give each order, in order of id, the nearest store that still has enough. Returns those left over."""
    sites = net.sites
    stores = range(1, net.stores + 1)
    distances = np.array([legs_at(net, store)[0] for store in stores], np.int32).reshape(-1, len(sites))
    left = sites["stock"][stores]
    unmatched = {}
    orders = np.flatnonzero(sites["kind"] == ORDER).tolist()
    for order in sorted(orders, key=lambda site: places[site].turn):
        place = places[order]
        able = np.flatnonzero(left >= place.quantity)
        if len(able):
            store = able[distances[able, order].argmin()]
            sites["source"][order] = store + 1
            left[store] -= place.quantity
        else:
            reason = Message(
                "Under the nearest-store rule no store has {quantity} pieces left by this order's turn.",
                quantity=place.quantity,
            )
            unmatched[order] = Unserved(place.kind, place.id, reason, certain=True)
    return unmatched

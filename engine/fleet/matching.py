"""Today's manual rule for choosing an order's store."""

from functools import partial

import numpy as np

from engine.fleet.legs import legs_at
from engine.fleet.network import ORDER, Network
from engine.fleet.products import wanted_by
from engine.fleet.store_choice import Pieces, from_one_store
from engine.jit import Array
from engine.model.message import Message
from engine.model.place import Place, goods_text
from engine.model.plan import Unserved


def nearest_stores(net: Network, places: list[Place]) -> dict[int, Unserved]:
    """Give each order, in order of id, the nearest store that still has enough. Return those left over."""
    sites = net.sites
    stores = range(1, net.last_store + 1)
    distances = np.array([legs_at(net, store)[0] for store in stores], np.int32).reshape(-1, len(sites))
    left = net.goods.copy() if len(net.lines) else sites["stock"][None, : net.last_store + 1].copy()
    unmatched = {}
    orders = np.flatnonzero(sites["kind"] == ORDER).tolist()
    for order in sorted(orders, key=lambda site: places[site].id_order):
        place = places[order]
        nearest_first = 1 + np.argsort(distances[:, order], kind="stable")
        picks = from_one_store(
            dict(wanted_by(net, order)), nearest_first.tolist(), partial(_left_at, left, nearest_first)
        )
        for product, store, pieces in picks:
            sites["source"][order] = store
            left[product, store] -= pieces
        if not picks:
            unmatched[order] = Unserved(place.kind, place.id, _none_left(net, place), certain=True)
    return unmatched


def _left_at(left: Array, stores: Array, product: int) -> Pieces:
    return left[product, stores]


def _none_left(net: Network, order: Place) -> Message:
    if len(net.lines):
        return Message(
            "Under the nearest-store rule no store has {goods} left by this order's turn.",
            goods=goods_text(order.goods),
        )
    return Message.counted(
        "Under the nearest-store rule no store has {quantity} piece left by this order's turn.",
        "Under the nearest-store rule no store has {quantity} pieces left by this order's turn.",
        quantity=order.quantity,
    )

"""Where stock should be: what is sold out, and what is missing where it is ordered."""

from collections import Counter

import numpy as np

from dashboard.reporting import wording
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row
from engine import Day
from engine.model.matrix import NO_ROAD
from engine.model.message import Message
from engine.model.place import total_goods
from engine.model.travel import metres_between

ESTIMATES = Message(
    "The detours are estimates: how much further each order lies from the nearest store that has the product than from its nearest store. A van may pass that way anyway."
)


def shortage_rows(day: Day) -> list[Row]:
    """List the products of which more is ordered than all stores hold. Those that are out everywhere come first."""
    ordered, held = total_goods(day.orders), total_goods(day.stores)
    orders, lacking = Counter(product for order in day.orders for product in order.goods), ordered - held
    return [
        {
            _("Product"): product,
            _("Orders"): orders[product],
            _("Pieces ordered"): ordered[product],
            _("Pieces in stock"): held[product],
        }
        for product in sorted(lacking, key=lambda product: (held[product] > 0, -lacking[product], product))
    ]


def detour_rows(day: Day) -> list[Row]:
    """List the detours by product and the store that lacks it, the longest first."""
    stores = sorted(day.stores, key=lambda store: store.map_order)
    stock = {name: np.array([s.goods.get(name, 0) for s in stores]) for name in total_goods(day.orders)}
    metres: Counter[tuple[str, int]] = Counter()
    orders: Counter[tuple[str, int]] = Counter()
    pieces: Counter[tuple[str, int]] = Counter()
    for order, ways in zip(day.orders, metres_between(day, stores, day.orders).T, strict=True):
        for product, wanted in order.goods.items():
            farther = int(ways[stock[product] >= wanted].min(initial=NO_ROAD))
            if ways.min(initial=NO_ROAD) < farther < NO_ROAD:
                cell = product, int(ways.argmin())
                metres[cell] += farther - int(ways.min())
                orders[cell] += 1
                pieces[cell] += wanted
    return [
        {
            _("Product"): product,
            _("Missing at"): wording.title(stores[store]),
            _("Orders"): orders[product, store],
            _("Pieces ordered"): pieces[product, store],
            _("Estimated detour (km)"): round(length / 1000, 1),
        }
        for (product, store), length in sorted(metres.items(), key=lambda each: (-each[1], each[0]))
    ]

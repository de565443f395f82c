"""The checker's own reading of the nearest-store rule."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.model.day import Day
from engine.model.message import Message
from engine.model.plan import Line, Plan
from engine.model.travel import metres_between


def nearest_rule_faults(day: Day, plan: Plan) -> Iterator[Message]:
    """Yield the orders that break the nearest-store rule.

    In order of id, each order takes the nearest store that still has enough, whether a van then serves it or
    not. The orders on locked vans have had their turn before all others.
    """
    stops = [(route, stop) for route in plan.routes if route.fleet == "online" for stop in route.stops]
    gone = {stop.id: stop for route, stop in stops if stop.kind == "order" and route.van in plan.locked}
    sources = {stop.id: list(stop.sources) for _, stop in stops if stop.kind == "order" and stop.sources}
    if day.settings.online_matching != "nearest" or not sources:
        return
    stores = sorted(day.stores, key=lambda store: store.map_order)
    orders = sorted((order for order in day.orders if order.id not in gone), key=lambda order: order.id_order)
    taken: Counter[tuple[str, str]] = Counter()
    for stop in gone.values():
        for line in stop.lines if day.by_product else (Line("", *source) for source in stop.sources.items()):
            taken[line.store, line.product] += line.quantity
    left: dict[str, NDArray[np.int64]] = {}
    for order, metres in zip(orders, metres_between(day, stores, orders).T, strict=True):
        wanted = order.goods if day.by_product else {"": order.quantity}
        for product in wanted.keys() - left.keys():
            held = [s.goods.get(product, 0) if day.by_product else s.stock for s in stores]
            left[product] = np.array(held) - [taken[store.id, product] for store in stores]
        able = np.flatnonzero(np.all([left[product] >= pieces for product, pieces in wanted.items()], axis=0))
        due = []
        if len(able):
            nearest = able[metres[able].argmin()]
            for product, pieces in wanted.items():
                left[product][nearest] -= pieces
            due = [stores[nearest].id]
        if sources.get(order.id, due) != due:
            yield Message("order {id} does not come from the nearest store that has enough", id=order.id)

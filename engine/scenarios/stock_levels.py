"""A day with more or less stock."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.model.day import Day
from engine.model.draws import draw
from engine.model.errors import check_choice
from engine.model.place import total_goods
from engine.model.settings import MAX_QUANTITY
from engine.model.sphere import great_circle_table
from engine.model.travel import points_of

STOCK_LEVELS = ("uploaded", "tight", "relaxed", "abundant")
SPARE_STOCK = {"tight": (0.1, 0.2), "relaxed": (0.5, 1.0)}


def with_stock_level(day: Day, level: str, seed: int = 0) -> Day:
    """Return the day with its stock scaled to its demand. Stores keep their shares of the total."""
    check_choice("stock level", level, STOCK_LEVELS)
    if level == "uploaded" or not day.stores:
        return day
    demand = sum(order.quantity for order in day.orders)
    if level == "abundant" and day.by_product:
        return _with_goods(day, [dict(total_goods(day.orders))] * len(day.stores))
    if level == "abundant":
        return _with_pieces(day, [demand] * len(day.stores))
    low, high = (demand * (1 + spare) for spare in SPARE_STOCK[level])
    total = max(math.ceil(low - 1e-9), math.floor(low + (high - low) * draw(("stock", seed))))
    if day.by_product:
        return _with_product_totals(day, _apportion(total, total_goods(day.orders)), fills_all=True)
    return with_total_stock(day, total)


def with_total_stock(day: Day, total: int) -> Day:
    """Return the day with this much stock in all. By product, each gets its share of the demand."""
    if day.by_product:
        return _with_product_totals(day, _apportion(total, total_goods(day.orders)))
    return _with_pieces(
        day, list(_apportion(total, {store.id: store.stock for store in day.stores}).values())
    )


def _with_product_totals(day: Day, totals: Mapping[str, int], fills_all: bool = False) -> Day:
    """Return the day with so much of each product, in the stores that have it. One that none has goes to the largest.

    Spread evenly, few pieces would leave no store with all of an order. So each order's goods are first put together
    in one store that has its products, or, with `fills_all`, in the store that has most of them.
    """
    holders: dict[str, dict[str, int]] = {product: {} for product in sorted(totals)}
    for store in day.stores:
        for product, pieces in store.goods.items():
            if pieces and product in holders:
                holders[product][store.id] = pieces
    sizes = {store.id: store.stock for store in day.stores}
    shares = {product: _apportion(totals[product], weights or sizes) for product, weights in holders.items()}
    goods = _kept_together(day, shares, holders, fills_all)
    for product, own in shares.items():
        spare = {store: max(0, pieces - goods[store][product]) for store, pieces in own.items()}
        left = totals[product] - sum(each[product] for each in goods.values())
        for store_id, pieces in _apportion(left, spare).items():
            goods[store_id][product] += pieces
    return _with_goods(day, [dict(sorted((+own).items())) for own in goods.values()])


def _kept_together(
    day: Day,
    shares: Mapping[str, Mapping[str, int]],
    holders: Mapping[str, Mapping[str, int]],
    fills_all: bool,
) -> dict[str, Counter[str]]:
    """Return, by store, the goods of the orders that it is to fill: the nearest of those whose shares come closest."""
    goods, orders = (
        {store.id: Counter[str]() for store in day.stores},
        sorted(day.orders, key=lambda order: order.id_order),
    )
    left = Counter({product: sum(own.values()) for product, own in shares.items()})
    nearest = np.argsort(great_circle_table(points_of(orders), points_of(day.stores)), axis=1, kind="stable")
    for order, by_distance in sorted(zip(orders, nearest, strict=True), key=lambda each: -len(each[0].goods)):
        wanted, best, least = order.goods.items(), "", (math.inf, math.inf)
        for store in (day.stores[number].id for number in by_distance):
            absent = sum(store not in holders[product] for product, _pieces in wanted)
            beyond = sum(min(n, max(0, goods[store][p] + n - shares[p].get(store, 0))) for p, n in wanted)
            best, least = (store, (absent, beyond)) if (absent, beyond) < least else (best, least)
            if not any(least):
                break
        if (fills_all or not least[0]) and all(left[product] >= pieces for product, pieces in wanted):
            goods[best].update(order.goods)
            left.subtract(order.goods)
    return goods


def _with_goods(day: Day, goods: Sequence[Mapping[str, int]]) -> Day:
    stores = zip(day.stores, goods, strict=True)
    return replace(
        day, stores=tuple(replace(store, stock=sum(own.values()), goods=own) for store, own in stores)
    )


def _with_pieces(day: Day, stocks: Sequence[int]) -> Day:
    """Give the stores these numbers of pieces.

    Products that the day does not use would no longer add up, so they go.
    """
    stores = zip(day.stores, stocks, strict=True)
    return replace(
        day,
        stores=tuple(replace(store, stock=min(stock, MAX_QUANTITY), goods={}) for store, stock in stores),
        orders=tuple(replace(order, goods={}) if order.goods else order for order in day.orders),
    )


def _apportion(total: int, weights: Mapping[str, int]) -> dict[str, int]:
    """Split a total into whole shares in proportion to the weights, by largest remainder."""
    weights = weights if any(weights.values()) else dict.fromkeys(weights, 1)
    whole = sum(weights.values())
    shares = {name: divmod(total * weight, whole) for name, weight in weights.items()}
    ranked = sorted(shares, key=lambda name: (-shares[name][1], name))
    topped_up = set(ranked[: total - sum(share for share, _ in shares.values())])
    return {name: share + (name in topped_up) for name, (share, _) in shares.items()}


def with_stock_in_step(before: Day, after: Day) -> Day:
    """Return `after` with as much stock for its orders as `before` has for its own."""
    old, new = (sum(order.quantity for order in day.orders) for day in (before, after))
    if not old or not after.stores:
        return after
    if after.by_product:
        was, held = total_goods(before.orders), total_goods(before.stores)
        return _with_product_totals(
            after,
            {
                name: -(-held[name] * pieces // was[name])
                for name, pieces in total_goods(after.orders).items()
            },
        )
    return with_total_stock(after, -(-sum(store.stock for store in before.stores) * new // old))

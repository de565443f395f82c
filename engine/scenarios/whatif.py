"""Changes to a day. Each is seeded by ids, so the order of rows has no effect."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.geo.land import is_land
from engine.model.day import Day, Place, total_goods
from engine.model.draws import draw
from engine.model.errors import InputError, bad_setting, check_choice
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY
from engine.model.sphere import EARTH_RADIUS_M

STOCK_LEVELS = ("uploaded", "tight", "relaxed", "abundant")
SPARE_STOCK = {"tight": (0.1, 0.2), "relaxed": (0.5, 1.0)}
NEARBY_METRES = (301, 1499)
"""From 0.3 to 1.5 km, even once the point is rounded."""
LAND_ATTEMPTS = 30


def _shuffled(places: tuple[Place, ...], *key: object) -> list[Place]:
    return sorted(places, key=lambda place: draw((*key, place.id)))


def _fresh_id(wanted: str, taken: set[str]) -> str:
    while wanted in taken:
        wanted += "+"
    taken.add(wanted)
    return wanted


def with_return_rate(day: Day, rate: float, seed: int = 0) -> Day:
    """The day with `rate` returns to an order. A higher rate always contains a lower rate's returns."""
    if not 0 <= rate <= max(1, day.return_rate):
        remedy = Message("Use a share from 0 to 1, such as 0.3 for 30%.")
        raise InputError([bad_setting("return rate", rate, remedy)])
    wanted = math.floor(rate * len(day.orders) + 0.5)
    if not day.orders or wanted == len(day.returns):
        return day
    kept = {place.id for place in _shuffled(day.returns, "keep", seed)[:wanted]}
    taken = {place.id for place in day.returns}
    simulated = tuple(
        replace(
            order,
            kind="return",
            id=_fresh_id(f"SIM-{order.id}", taken),
            name="",
            details={},
            goods={},
            earliest=None,
            latest=None,
            quantity=1 + int(draw(("size", seed, order.id)) * order.quantity),
            simulated_at=order.simulated_at or order.id,
        )
        for order in _shuffled(day.orders, "return", seed)[: wanted - len(kept)]
    )
    if simulates_nearby(day):
        simulated = _moved_nearby(simulated, seed)
    return replace(day, returns=(*(place for place in day.returns if place.id in kept), *simulated))


def simulates_nearby(day: Day) -> bool:
    """A matrix has no distances for new points."""
    return day.settings.return_places == "nearby" and day.matrix is None


def _moved_nearby(places: tuple[Place, ...], seed: int) -> tuple[Place, ...]:
    """Each to the first of its seeded points that is on land. Beyond Shanghai nothing tells, and any will do."""
    points, waiting = np.zeros((len(places), 2)), np.arange(len(places))
    for attempt in range(LAND_ATTEMPTS):
        if len(waiting):
            points[waiting] = [_point_near(places[at], seed, attempt) for at in waiting]
            waiting = waiting[~is_land(points[waiting])]
    return tuple(
        replace(place, lat=lat, lon=lon) for place, (lat, lon) in zip(places, points.tolist(), strict=True)
    )


def _point_near(place: Place, *key: object) -> tuple[float, float]:
    low, high = NEARBY_METRES
    arc = (low + (high - low) * draw(("how far", *key, place.simulated_at))) / EARTH_RADIUS_M
    bearing, lat = 2 * math.pi * draw(("which way", *key, place.simulated_at)), math.radians(place.lat)
    new_lat = math.asin(math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * math.cos(bearing))
    east = math.atan2(
        math.sin(bearing) * math.sin(arc) * math.cos(lat), math.cos(arc) - math.sin(lat) * math.sin(new_lat)
    )
    return round(math.degrees(new_lat), 6), round((place.lon + math.degrees(east) + 180) % 360 - 180, 6)


def with_stock_level(day: Day, level: str, seed: int = 0) -> Day:
    """The day with its stock scaled to its demand. Stores keep their shares of the total."""
    check_choice("stock level", level, STOCK_LEVELS)
    if level == "uploaded" or not day.stores:
        return day
    demand = sum(order.quantity for order in day.orders)
    if level == "abundant" and day.by_product:
        return _with_goods(day, [dict(total_goods(day.orders))] * len(day.stores))
    if level == "abundant":
        return _with_pieces(day, [demand] * len(day.stores))
    low, high = (demand * (1 + spare) for spare in SPARE_STOCK[level])
    return with_total_stock(
        day, max(math.ceil(low - 1e-9), math.floor(low + (high - low) * draw(("stock", seed))))
    )


def with_total_stock(day: Day, total: int) -> Day:
    """By product, each gets its share of the demand."""
    if day.by_product:
        return _with_product_totals(day, _apportion(total, total_goods(day.orders)))
    return _with_pieces(
        day, list(_apportion(total, {store.id: store.stock for store in day.stores}).values())
    )


def _with_product_totals(day: Day, totals: Mapping[str, int]) -> Day:
    """Each product stays in the stores that have it. One that none has goes to the largest."""
    holders: dict[str, dict[str, int]] = {product: {} for product in sorted(totals)}
    for store in day.stores:
        for product, pieces in store.goods.items():
            if pieces and product in holders:
                holders[product][store.id] = pieces
    sizes = {store.id: store.stock for store in day.stores}
    goods: dict[str, dict[str, int]] = {store.id: {} for store in day.stores}
    for product, weights in holders.items():
        for store_id, pieces in _apportion(totals[product], weights or sizes).items():
            if pieces:
                goods[store_id][product] = pieces
    return _with_goods(day, list(goods.values()))


def _with_goods(day: Day, goods: Sequence[Mapping[str, int]]) -> Day:
    stores = zip(day.stores, goods, strict=True)
    return replace(
        day, stores=tuple(replace(store, stock=sum(own.values()), goods=own) for store, own in stores)
    )


def _with_pieces(day: Day, stocks: Sequence[int]) -> Day:
    """Products that the day does not use would no longer add up, so they go."""
    stores = zip(day.stores, stocks, strict=True)
    return replace(
        day,
        stores=tuple(replace(store, stock=min(stock, MAX_QUANTITY), goods={}) for store, stock in stores),
        orders=tuple(replace(order, goods={}) if order.goods else order for order in day.orders),
    )


def _apportion(total: int, weights: Mapping[str, int]) -> dict[str, int]:
    """Whole shares in proportion to the weights, by largest remainder."""
    weights = weights if any(weights.values()) else dict.fromkeys(weights, 1)
    whole = sum(weights.values())
    shares = {name: divmod(total * weight, whole) for name, weight in weights.items()}
    ranked = sorted(shares, key=lambda name: (-shares[name][1], name))
    topped_up = set(ranked[: total - sum(share for share, _ in shares.values())])
    return {name: share + (name in topped_up) for name, (share, _) in shares.items()}


def with_order_volume(day: Day, share: float, seed: int = 0) -> Day:
    """More or fewer orders, with stock in step. Those beyond the files' own repeat them, marked as simulated."""
    ranked, taken = _shuffled(day.orders, "volume", seed), {order.id for order in day.orders}
    count = round(share * len(ranked))
    repeats = (ranked[number % len(ranked)] for number in range(count - len(ranked)))
    added = (
        replace(order, id=_fresh_id(f"SIM-{order.id}", taken), simulated_at=order.id) for order in repeats
    )
    return _with_stock_in_step(day, replace(day, orders=(*ranked[:count], *added)))


def with_network_share(day: Day, share: float, seed: int = 0) -> Day:
    """A part of the stores, with the same part of the orders and returns, and stock in step."""

    def part(places: tuple[Place, ...]) -> tuple[Place, ...]:
        return tuple(_shuffled(places, "network", seed)[: math.ceil(share * len(places))])

    smaller = replace(day, stores=part(day.stores), orders=part(day.orders), returns=part(day.returns))
    return _with_stock_in_step(day, smaller)


def _with_stock_in_step(before: Day, after: Day) -> Day:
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


def with_capacity(day: Day, largest: int) -> Day:
    """Every van scaled alike, so that the largest holds so many pieces."""

    def scaled(capacity: int) -> int:
        return min(MAX_QUANTITY, max(1, round(capacity * largest / day.largest_capacity)))

    van_types = tuple(
        replace(each, capacity=each.capacity and scaled(each.capacity)) for each in day.van_types
    )
    return replace(day, van_types=van_types).with_settings(van_capacity=scaled(day.settings.van_capacity))


def with_van_count(day: Day, count: int, van_type: str | None) -> Day:
    if van_type is None:
        return day.with_settings(vans=count)
    van_types = (replace(each, count=count) if each.name == van_type else each for each in day.van_types)
    return replace(day, van_types=tuple(van_types))

"""Changes to a day. Each is seeded by ids, so the order of rows has no effect."""

import hashlib
import math
from dataclasses import replace

from engine.model.day import Day, Place
from engine.model.errors import InputError, bad_setting, check_choice
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY

STOCK_LEVELS = ("uploaded", "tight", "relaxed", "abundant")
SPARE_STOCK = {"tight": (0.1, 0.2), "relaxed": (0.5, 1.0)}


def _draw(*key: object) -> float:
    """A number in [0, 1) that depends on the key alone."""
    return int.from_bytes(hashlib.sha256(repr(key).encode()).digest()[:6]) / 2**48


def _shuffled(places: tuple[Place, ...], *key: object) -> list[Place]:
    return sorted(places, key=lambda place: _draw(*key, place.id))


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
            quantity=1 + int(_draw("size", seed, order.id) * order.quantity),
            simulated_at=order.simulated_at or order.id,
        )
        for order in _shuffled(day.orders, "return", seed)[: wanted - len(kept)]
    )
    return replace(day, returns=(*(place for place in day.returns if place.id in kept), *simulated))


def with_stock_level(day: Day, level: str, seed: int = 0) -> Day:
    """The day with its stock scaled to its demand. Stores keep their shares of the total."""
    check_choice("stock level", level, STOCK_LEVELS)
    if level == "uploaded" or not day.stores:
        return day
    demand = sum(order.quantity for order in day.orders)
    if level == "abundant":
        return replace(
            day, stores=tuple(replace(store, stock=min(demand, MAX_QUANTITY)) for store in day.stores)
        )
    low, high = (demand * (1 + spare) for spare in SPARE_STOCK[level])
    return with_total_stock(
        day, max(math.ceil(low - 1e-9), math.floor(low + (high - low) * _draw("stock", seed)))
    )


def with_total_stock(day: Day, total: int) -> Day:
    shares = zip(day.stores, _apportion(total, day.stores), strict=True)
    return replace(
        day, stores=tuple(replace(store, stock=min(stock, MAX_QUANTITY)) for store, stock in shares)
    )


def _apportion(total: int, stores: tuple[Place, ...]) -> list[int]:
    """Whole shares in proportion to today's stock, by largest remainder."""
    weights = [store.stock for store in stores] if any(store.stock for store in stores) else [1] * len(stores)
    shares = [divmod(total * weight, sum(weights)) for weight in weights]
    ranked = sorted(range(len(stores)), key=lambda number: (-shares[number][1], stores[number].id))
    topped_up = set(ranked[: total - sum(whole for whole, _ in shares)])
    return [whole + (number in topped_up) for number, (whole, _) in enumerate(shares)]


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
    return with_total_stock(after, -(-sum(store.stock for store in before.stores) * new // old))

"""Warnings, before any solve, of work that cannot be done."""

import math
from collections.abc import Iterator

from engine.model.day import Day
from engine.model.errors import Finding
from engine.model.message import Message, listed
from engine.model.place import total_goods
from engine.model.travel import leg, service_minutes


def outlook(day: Day) -> Iterator[Finding]:
    settings = day.settings
    demand, stock = sum(order.quantity for order in day.orders), sum(store.stock for store in day.stores)
    if demand > stock:
        yield Finding(
            "warning",
            Message.counted(
                "The orders need {demand} piece and the stores hold {stock}, so some must stay out.",
                "The orders need {demand} pieces and the stores hold {stock}, so some must stay out.",
                demand=demand,
                stock=stock,
            ),
        )
    if day.by_product:
        yield from _oversold(day)
    carried = max(
        sum(store.replenishment for store in day.stores), sum(item.quantity for item in day.returns)
    )
    vans = [van for van in day.warehouse_vans if van.most]
    if carried > (room := settings.trips * sum(van.most * van.capacity for van in vans)):
        yield Finding(
            "warning",
            Message.counted(
                "{load} piece must be carried, and all vans together hold {room}.",
                "{load} pieces must be carried, and all vans together hold {room}.",
                load=carried,
                room=room,
            ),
        )
    for place in (*day.stores, *day.orders, *day.returns):
        load, calls = (
            (place.replenishment, settings.store_calls) if place.kind == "store" else (place.quantity, 1)
        )
        if load > calls * day.largest_capacity:
            cause = Message(
                "{id} needs {load} pieces, and a van holds {capacity}.",
                id=place.id,
                load=load,
                capacity=day.largest_capacity,
            )
            yield Finding("warning", cause, value=place.id)
        minutes = (
            leg(day, day.warehouse, place)[1]
            + service_minutes(day, place)
            + leg(day, place, day.warehouse)[1]
        )
        if load and minutes > max((van.longest_day for van in vans), default=math.inf):
            cause = Message("The direct trip to {id} and back is longer than the shift.", id=place.id)
            yield Finding("warning", cause, value=place.id)


def _oversold(day: Day) -> Iterator[Finding]:
    if short := sorted(total_goods(day.orders) - total_goods(day.stores)):
        cause = Message(
            "Products of which more is ordered than all stores hold ({count:,}): {products}.",
            count=len(short),
            products=listed(short),
        )
        yield Finding("warning", cause)

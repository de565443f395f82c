"""Changes to a day. Each is seeded by ids, so the order of rows has no effect."""

import math
from dataclasses import replace

import numpy as np

from engine.geo.land import is_land
from engine.model.day import Day
from engine.model.draws import draw
from engine.model.errors import InputError, bad_setting
from engine.model.message import Message
from engine.model.place import Place
from engine.model.settings import MAX_QUANTITY, RANGES
from engine.model.sphere import EARTH_RADIUS_M
from engine.scenarios.stock_levels import with_stock_in_step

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
    """Return the day with `rate` returns to an order. A higher rate always contains a lower rate's returns."""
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
            carrier_price=None,
            overdue_days=0,
            quantity=1 + int(draw(("size", seed, order.id)) * order.quantity),
            simulated_at=order.simulated_at or order.id,
        )
        for order in _shuffled(day.orders, "return", seed)[: wanted - len(kept)]
    )
    if simulates_nearby(day):
        simulated = _moved_nearby(simulated, seed)
    return replace(day, returns=(*(place for place in day.returns if place.id in kept), *simulated))


def simulates_nearby(day: Day) -> bool:
    """Whether simulated returns get new points nearby. A matrix has no distances for new points."""
    return day.settings.return_places == "nearby" and day.matrix is None


def _moved_nearby(places: tuple[Place, ...], seed: int) -> tuple[Place, ...]:
    """Move each place to the first of its seeded points that is on land.

    Beyond Shanghai that is not known, and any will do.
    """
    points, waiting = np.zeros((len(places), 2)), np.arange(len(places))
    for attempt in range(LAND_ATTEMPTS):
        if len(waiting):
            points[waiting] = [_point_near(places[at], seed, attempt) for at in waiting]
            waiting = waiting[~is_land(points[waiting])]
    return tuple(
        replace(place, lat=lat, lon=lon) for place, (lat, lon) in zip(places, points.tolist(), strict=True)
    )


def _point_near(place: Place, *key: object) -> tuple[float, float]:
    # One order may be repeated several times, and each repeat needs a point of its own.
    (low, high), key = NEARBY_METRES, (*key, place.id if place.kind == "order" else place.simulated_at)
    arc = (low + (high - low) * draw(("how far", *key))) / EARTH_RADIUS_M
    bearing, lat = 2 * math.pi * draw(("which way", *key)), math.radians(place.lat)
    new_lat = math.asin(math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * math.cos(bearing))
    east = math.atan2(
        math.sin(bearing) * math.sin(arc) * math.cos(lat), math.cos(arc) - math.sin(lat) * math.sin(new_lat)
    )
    return round(math.degrees(new_lat), 6), round((place.lon + math.degrees(east) + 180) % 360 - 180, 6)


def with_order_volume(day: Day, share: float, seed: int = 0) -> Day:
    """Return the day with more or fewer orders, and stock in step.

    Further orders are simulated: each wants what a real one wants, at a new address near it. A matrix has no distances
    for new addresses, so on a day with one they are at the real ones.
    """
    if share == 1:
        return day
    ranked, taken = _shuffled(day.orders, "volume", seed), {order.id for order in day.orders}
    count = round(share * len(ranked))
    repeats = (ranked[number % len(ranked)] for number in range(count - len(ranked)))
    added = tuple(
        replace(order, id=_fresh_id(f"SIM-{order.id}", taken), name="", details={}, simulated_at=order.id)
        for order in repeats
    )
    added = added if day.matrix else _moved_nearby(added, seed)
    return with_stock_in_step(day, replace(day, orders=(*ranked[:count], *added)))


def with_network_share(day: Day, share: float, seed: int = 0) -> Day:
    """Return a day with a part of the stores, the same part of the orders and returns, and stock in step."""

    def part(places: tuple[Place, ...]) -> tuple[Place, ...]:
        return tuple(_shuffled(places, "network", seed)[: math.ceil(share * len(places))])

    if share == 1:
        return day
    smaller = replace(day, stores=part(day.stores), orders=part(day.orders), returns=part(day.returns))
    return with_stock_in_step(day, smaller)


def with_capacity(day: Day, largest: int) -> Day:
    """Scale every van alike, so that the largest holds this many pieces."""

    def scaled(capacity: int) -> int:
        return min(MAX_QUANTITY, max(1, round(capacity * largest / day.largest_capacity)))

    van_types = tuple(
        replace(each, capacity=each.capacity and scaled(each.capacity)) for each in day.van_types
    )
    return replace(day, van_types=van_types).with_settings(van_capacity=scaled(day.settings.van_capacity))


def with_more_vans_and_calls(day: Day, factor: int) -> Day:
    """Return the day with so many times the vans in each fleet, and the calls at each store."""

    def more(count: int, setting: str) -> int:
        return int(min(count * max(1, factor), RANGES[setting][1]))

    van_types = tuple(replace(each, count=each.count and more(each.count, "vans")) for each in day.van_types)
    limits = {name: more(getattr(day.settings, name), name) for name in ("vans", "store_calls")}
    return replace(day, van_types=van_types).with_settings(**limits)


def with_van_count(day: Day, count: int, van_type: str | None) -> Day:
    if van_type is None:
        return day.with_settings(vans=count)
    van_types = (replace(each, count=count) if each.name == van_type else each for each in day.van_types)
    return replace(day, van_types=tuple(van_types))

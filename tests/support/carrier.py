"""The best plan with a carrier, by trying every set of customers for it and every way to give them their pieces."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

from engine.model.plan import DUTIES
from tests.support.brute_force import best_cost, frozen, goods


def ways_to_give(day, orders, sharing):
    """For each stock that can be left, the least that the parcels cost."""
    ways = {tuple(frozen(+goods(store)) for store in day.stores): 0.0}
    for order in orders:
        parts = [Counter([name]) for name in goods(order).elements()] if sharing else [goods(order)]
        partial = {(left, frozenset()): cost for left, cost in ways.items()}
        for part in parts:
            after = {}
            for (left, givers), cost in partial.items():
                for at, own in enumerate(map(Counter, map(dict, left))):
                    if part <= own:
                        key = (*left[:at], frozen(own - part), *left[at + 1 :]), givers | {at}
                        after[key] = min(cost, after.get(key, math.inf))
            partial = after
        ways = {}
        for (left, givers), cost in partial.items():
            ways[left] = min(cost + len(givers) * price_of(day, order), ways.get(left, math.inf))
    return ways


def price_of(day, place):
    settings, has_window = day.settings, (place.earliest or 0, place.latest) != (0, None)
    usual = settings.parcel_price if place.kind == "order" else settings.pickup_price
    return (
        place.carrier_price
        if place.carrier_price is not None
        else settings.timed_price
        if has_window
        else usual
    )


def most_orders_filled(day, sharing):
    sizes = range(len(day.orders), -1, -1)
    return next(
        n for n in sizes if any(ways_to_give(day, own, sharing) for own in combinations(day.orders, n))
    )


def best_with_carrier(day, sharing, fleet="integrated"):
    """The stops by carrier if it is the last resort, and the cost, of a plan that serves everything."""
    customers = [place for place in (*day.orders, *day.returns) if place.kind in DUTIES[fleet]]
    carrier, best = day.settings.carrier, (math.inf, math.inf)
    for size in [len(customers)] if carrier == "always" else range(len(customers) + 1):
        count = size if carrier == "last-resort" else 0
        for carried in combinations(customers, size):
            pickups = sum(price_of(day, place) for place in carried if place.kind == "return")
            ways = ways_to_give(day, [place for place in carried if place.kind == "order"], sharing)
            # No plan is cheaper than one with all of the stock.
            least = best_cost(_without(day, carried, None), sharing, fleet) if ways else math.inf
            for left, parcels in sorted(ways.items(), key=lambda way: way[1]):
                if least < math.inf and (count, least + parcels + pickups) < best:
                    vans = best_cost(_without(day, carried, left), sharing, fleet)
                    best = min(best, (count, vans + parcels + pickups)) if vans < math.inf else best
        if carrier == "last-resort" and best[1] < math.inf:
            break
    return best


def _without(day, carried, left):
    def with_stock(store, own):
        return replace(store, stock=sum(own.values()), goods=own if day.by_product else {})

    stores = day.stores if left is None else tuple(map(with_stock, day.stores, map(dict, left)))
    orders, returns = (
        tuple(place for place in own if place not in carried) for own in (day.orders, day.returns)
    )
    rest = replace(day, stores=stores, orders=orders, returns=returns)
    # Whether vans may leave late depends on the windows of the whole day.
    return rest.with_settings(last_start="23:59") if day.last_start > rest.last_start else rest


def with_random_carrier(day, seed):
    draw = random.Random(f"carrier {seed}")
    orders = tuple(
        replace(order, carrier_price=draw.choice([None, None, None, 0, 30])) for order in day.orders
    )
    return replace(day, orders=orders).with_settings(
        carrier=draw.choice(["last-resort", "where-cheaper", "where-cheaper", "where-cheaper", "always"]),
        parcel_price=draw.choice([2, 6, 15]),
        pickup_price=draw.choice([3, 10]),
        timed_price=draw.choice([8, 25]),
    )

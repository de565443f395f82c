"""Give stores the further calls that their orders need, each with the goods of one van's worth of orders."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import zip_longest

import numpy as np

from engine.fleet.legs import legs_at
from engine.fleet.network import ORDER
from engine.fleet.problem import Problem
from engine.fleet.shares import Share, Shares, split_goods
from engine.model.place import Place
from engine.model.plan import Route, Stop

PIECES = ""
"""The one product of a day whose pieces are interchangeable."""
AT_DOORS = 0.4
"""Of its working time, about what a van spends at its orders' doors, parking included."""


def orders_for_a_call(problem: Problem) -> int:
    """Estimate how many orders one van can take from one store."""
    net = problem.net
    orders = net.sites[net.sites["kind"] == ORDER]
    working_minutes = net.van_types["paid_shift"].max() - net.hours.break_minutes
    by_time = AT_DOORS * working_minutes / max(1.0, orders["service"].mean() + net.parking)
    return max(1, int(min(by_time, net.capacity / orders["order"].mean())))


def has_busy_stores(problem: Problem) -> bool:
    """Whether the orders are plainly too many for one call at each store."""
    net = problem.net
    orders = np.count_nonzero(net.sites["kind"] == ORDER)
    return bool(orders and orders > np.count_nonzero(net.sites["stock"]) * orders_for_a_call(problem))


def with_further_calls(
    problem: Problem, shares: Shares, routes: Sequence[Route], orders: Iterable[Place]
) -> tuple[Shares, list[Route]]:
    """Return shares with new calls for these unserved orders, and the routes with a new van for each such call.

    `shares` are those of `routes`, whose calls keep what they have picked. A new van's orders are in no useful sequence.
    """
    stores = {place.id: place for place in problem.places if place.kind == "store"}
    picked = _picked(routes, bool(problem.day.by_product))
    left = {id_: _goods(store) - sum(picked.get(id_, ()), Counter[str]()) for id_, store in stores.items()}
    most, shares, routes = orders_for_a_call(problem), dict(shares), list(routes)
    room = {id_: most * (problem.net.calls - len(picked.get(id_, ()))) for id_ in stores}
    for id_, matched in _matched(problem, orders, left, room).items():
        made, sectors = picked.get(id_, []), _sectors(stores[id_], matched, most)
        further = [sum(map(_goods, sector), Counter[str]()) for sector in sectors]
        shares[id_] = _shares_for(stores[id_], shares[id_], made, further, left[id_])
        for share, sector in zip(shares[id_][len(made) :], sectors, strict=False):
            stops = Stop("store", id_, share.drop), *(Stop("order", order.id) for order in sector)
            routes.append(Route(problem.fleet, problem.places[0].key, stops, 0, 0))
    return shares, routes


def _sectors(store: Place, orders: list[Place], most: int) -> list[list[Place]]:
    """Split orders by their bearing from a store, into equal groups of no more than `most`."""
    orders = sorted(orders, key=lambda order: math.atan2(order.lat - store.lat, order.lon - store.lon))
    count = math.ceil(len(orders) / most)
    return [orders[len(orders) * at // count : len(orders) * (at + 1) // count] for at in range(count)]


def _shares_for(
    store: Place, old: list[Share], made: list[Counter[str]], further: list[Counter[str]], spare: Counter[str]
) -> list[Share]:
    """Return a store's shares, given the goods of the calls that are made and of the further ones.

    Each old share keeps its replenishment, and the spare goods are split evenly.
    """
    count = max(len(old), len(made) + len(further))
    calls = zip_longest(made + further, split_goods(spare, [1] * count), fillvalue=Counter[str]())
    shares = []
    for number, (wanted, extra) in enumerate(calls):
        goods = wanted + extra
        drop = old[number].drop if number < len(old) else 0
        orders = old[number].orders if number < len(made) else frozenset()
        shares.append(Share(drop, goods.total(), orders, goods if store.goods else {}))
    return shares


def _goods(place: Place) -> Counter[str]:
    return Counter(place.goods or {PIECES: place.stock + place.quantity})


def _picked(routes: Sequence[Route], by_product: bool) -> dict[str, list[Counter[str]]]:
    """Return, by store, what each of its calls takes, in the order of the routes."""
    picked: dict[str, list[Counter[str]]] = {}
    for route in routes:
        own: dict[str, Counter[str]] = {stop.id: Counter() for stop in route.stops if stop.kind == "store"}
        for stop in route.stops:
            for line in stop.lines:
                own[line.store][line.product] += line.quantity
            for store, pieces in () if by_product else stop.sources.items():
                own[store][PIECES] += pieces
        for store, goods in own.items():
            picked.setdefault(store, []).append(goods)
    return picked


def _matched(
    problem: Problem, orders: Iterable[Place], left: dict[str, Counter[str]], room: dict[str, int]
) -> dict[str, list[Place]]:
    """Give each order the nearest store with its goods and room, the rarest goods first. Takes them out of `left`."""
    net, sites = problem.net, {place.key: site for site, place in enumerate(problem.places)}
    ids = list(left)
    nearest = np.argsort([legs_at(net, sites["store", id_])[0] for id_ in ids], axis=0)
    holders = Counter(product for goods in left.values() for product in goods)
    matched: dict[str, list[Place]] = {}
    for order in sorted(orders, key=lambda order: min(holders[product] for product in _goods(order))):
        goods, source = _goods(order).items(), net.sites["source"][sites[order.key]]
        for id_ in (
            [problem.places[source].id] if source else (ids[at] for at in nearest[:, sites[order.key]])
        ):
            if room[id_] > 0 and all(left[id_][product] >= pieces for product, pieces in goods):
                left[id_].subtract(dict(goods))
                room[id_] -= 1
                matched.setdefault(id_, []).append(order)
                break
    return matched

"""Give stores the further calls that their orders need, each with the goods of one van's worth of orders."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from engine.fleet.network import ORDER, legs_at
from engine.fleet.problem import Problem
from engine.fleet.shares import Share, Shares, split_goods
from engine.model.day import Place
from engine.model.plan import Route, Stop

PIECES = ""
"""The one product of a day whose pieces are interchangeable."""
AT_DOORS = 0.4
"""Of a shift, about what a van spends at its orders' doors."""


def orders_for_a_call(problem: Problem) -> int:
    """Estimate how many orders one van can take from one store."""
    net = problem.net
    orders = net.sites[net.sites["kind"] == ORDER]
    by_time = AT_DOORS * net.shift / max(1.0, orders["service"].mean())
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

    `shares` are those of `routes`, whose calls keep what they have picked.
    """
    stores = {place.id: place for place in problem.places if place.kind == "store"}
    picked = _picked(routes, bool(problem.day.by_product))
    left = {id_: _goods(store) - sum(picked.get(id_, ()), Counter[str]()) for id_, store in stores.items()}
    most, shares, routes = orders_for_a_call(problem), dict(shares), list(routes)
    free = {id_: problem.net.calls - len(picked.get(id_, ())) for id_ in stores}
    for id_, own in _matched(
        problem, orders, left, {id_: most * calls for id_, calls in free.items()}
    ).items():
        store, calls = stores[id_], list(picked.get(id_, ()))
        own.sort(key=lambda order: math.atan2(order.lat - store.lat, order.lon - store.lon))
        count = math.ceil(len(own) / most)
        sectors = [own[len(own) * at // count : len(own) * (at + 1) // count] for at in range(count)]
        wanted = [*calls, *(sum(map(_goods, sector), Counter[str]()) for sector in sectors)]
        old = shares[id_]
        wanted += [Counter()] * (len(old) - len(wanted))
        earlier = [*old[: len(calls)], *(Share(each.drop, 0) for each in old[len(calls) :])]
        earlier += [Share(0, 0)] * (len(wanted) - len(earlier))
        spare = split_goods(left[id_], [1] * len(wanted))
        shares[id_] = [
            replace(share, stock=(goods + extra).total(), goods=goods + extra if store.goods else {})
            for share, goods, extra in zip(earlier, wanted, spare, strict=True)
        ]
        routes += (
            Route(problem.fleet, problem.places[0].key, (Stop("store", id_, share.drop),), 0, 0)
            for share in shares[id_][len(calls) : len(calls) + count]
        )
    return shares, routes


def _goods(place: Place) -> Counter[str]:
    return Counter(place.goods or {PIECES: place.stock + place.quantity})


def _picked(routes: Sequence[Route], by_product: bool) -> dict[str, list[Counter[str]]]:
    """By store, what each of its calls takes, in the order of the routes."""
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

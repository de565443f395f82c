"""How the vans that call at one store share it. Each share becomes a site of its own."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.model.day import Day
from engine.model.place import Place
from engine.model.plan import DUTIES, Route
from engine.model.schedule import schedule

GOLDEN_RATIO = 1.618033988749895


@dataclass(frozen=True)
class Share:
    drop: int
    stock: int
    orders: frozenset[str] = frozenset()
    """The orders that it supplied last; under the nearest-store rule they stay with it."""
    goods: Mapping[str, int] = field(default_factory=dict)
    """Its stock by product."""


Shares = dict[str, list[Share]]
"""By store id."""


def at_most(shares: list[Share], count: int) -> list[Share]:
    """Return no more than `count` shares, by merging the last ones."""
    if len(shares) <= count:
        return shares
    rest = shares[count - 1 :]
    merged = Share(
        sum(share.drop for share in rest),
        sum(share.stock for share in rest),
        frozenset().union(*(share.orders for share in rest)),
        sum((Counter(share.goods) for share in rest), Counter[str]()),
    )
    return [*shares[: count - 1], merged]


def _drop(store: Place, fleet: str) -> int:
    return store.replenishment if "store" in DUTIES[fleet] else 0


def _split(total: int, weights: Sequence[float]) -> list[int]:
    edges = np.rint(np.cumsum([0, *weights]) / sum(weights) * total).astype(int)
    return np.diff(edges).tolist()


def split_goods(goods: Mapping[str, int], weights: Sequence[float]) -> list[Counter[str]]:
    """Split goods by these weights. Each product is rounded from another point, so single pieces are spread."""
    offsets = np.arange(len(goods))[:, None] * GOLDEN_RATIO % 1
    names = sorted(goods)
    edges = np.outer([goods[name] for name in names], np.cumsum([0, *weights]) / np.cumsum(weights)[-1])
    pieces = np.diff(np.floor(edges + offsets).astype(int))
    return [+Counter(dict(zip(names, own, strict=True))) for own in pieces.T.tolist()]


def even_shares(day: Day, fleet: str, calls: int) -> Shares:
    """Split each store's stock into `calls` equal parts, and its replenishment into as few loads as will do.

    With several calls, the loads are sized for the smallest van.
    """
    shares = {}
    smallest = min((van.capacity for van in day.warehouse_vans if van.most), default=day.largest_capacity)
    capacity = smallest if calls > 1 else day.largest_capacity
    for store in day.stores:
        drop = _drop(store, fleet)
        loads = min(day.settings.store_calls, max(1, math.ceil(drop / capacity)))
        count = max(loads, calls if "order" in DUTIES[fleet] else 1)
        drops = _split(drop, [1] * loads + [0] * (count - loads))
        parts = zip(
            drops, _split(store.stock, [1] * count), split_goods(store.goods, [1] * count), strict=True
        )
        shares[store.id] = [Share(drop, stock, goods=goods) for drop, stock, goods in parts]
    return shares


def with_or_without_replenishment(day: Day, fleet: str) -> Shares:
    """Return two ways to make each store's one call. A store that gets no replenishment can still give its stock."""
    return {
        store.id: [Share(drop, store.stock, goods=store.goods) for drop in (_drop(store, fleet), 0)]
        for store in day.stores
        if _drop(store, fleet)
    }


def shares_around(
    day: Day,
    fleet: str,
    routes: Sequence[Route],
    random: np.random.Generator | None,
    offers_calls: bool = False,
) -> tuple[Shares, list[Route]]:
    """Return shares under which the routes stay allowed, with the spare stock dealt out again.

    With `random`, replenishment also moves between vans, and a store may offer one more call.
    With `offers_calls`, every store that can offers one more.
    """
    drops: dict[str, dict[int, int]] = defaultdict(dict)
    taken: Counter[tuple[str, int]] = Counter()
    orders: dict[tuple[str, int], set[str]] = defaultdict(set)
    picked: dict[tuple[str, int], Counter[str]] = defaultdict(Counter)
    for van, route in enumerate(routes):
        for stop in route.stops:
            for line in stop.lines:
                picked[line.store, van][line.product] += line.quantity
            if stop.kind == "store" and len(drops[stop.id]) < day.settings.store_calls:
                drops[stop.id][van] = stop.drop
            for source, pieces in stop.sources.items():
                taken[source, van] += pieces
                orders[source, van].add(stop.id)
    if random is not None and routes:
        _move_drops(day, routes, drops, random)
    shares = even_shares(day, fleet, 1)
    for store in day.stores:
        calls = drops[store.id]
        spare = store.stock - sum(taken[store.id, van] for van in calls)
        if calls and sum(calls.values()) == _drop(store, fleet) and spare >= 0:
            can_offer = spare and len(calls) < day.settings.store_calls
            if can_offer and (offers_calls or (random is not None and random.random() < 0.5)):
                calls[-1] = 0
            weights = [1] * len(calls) if random is None else list(random.random(len(calls)) + 0.2)
            goods = _goods_around(store, [picked[store.id, van] for van in calls], weights, random)
            shares[store.id] = [
                Share(drop, taken[store.id, van] + extra, frozenset(orders[store.id, van]), own)
                for (van, drop), extra, own in zip(calls.items(), _split(spare, weights), goods, strict=True)
            ]
    return shares, [_with_drops(route, van, drops) for van, route in enumerate(routes)]


def _goods_around(
    store: Place, picked: list[Counter[str]], weights: Sequence[float], random: np.random.Generator | None
) -> list[Counter[str]]:
    """Return each call's goods: what it picked, and some of the rest.

    The rest often goes to one call, as an order needs its products together.
    """
    left, kept = Counter(store.goods), []
    for own in picked:
        kept.append(own & left)
        left -= own
    if left and random is not None and random.random() < 0.5:
        weights = [weight == max(weights) for weight in weights]
    return [own + extra for own, extra in zip(kept, split_goods(left, weights), strict=True)]


def _move_drops(
    day: Day, routes: Sequence[Route], drops: dict[str, dict[int, int]], random: np.random.Generator
) -> None:
    """Empty one call at each store into the other vans, as far as they have room, so that it can go."""
    rooms = [
        day.van(route.van_type).capacity - max(call.load for call in schedule(day, route)) for route in routes
    ]
    lightest = max(range(len(routes)), key=rooms.__getitem__)
    dissolving = random.random() < 0.5
    for _, calls in sorted(drops.items()):
        giver = lightest if lightest in calls else list(calls)[random.integers(len(calls))]
        takers = [van for van in calls if van != giver]
        if dissolving and giver == lightest:
            strangers = sorted(set(range(len(routes))) - calls.keys(), key=lambda van: -rooms[van])
            joined = [*takers, *strangers][: day.settings.store_calls]
            takers = joined if 0 < calls[giver] <= sum(rooms[van] for van in joined) else takers
        for van in takers:
            if (moved := min(calls[giver], rooms[van])) > 0:
                calls[giver] -= moved
                calls[van] = calls.get(van, 0) + moved
                rooms[van] -= moved
        if len(calls) > day.settings.store_calls:
            del calls[giver]


def _with_drops(route: Route, van: int, drops: dict[str, dict[int, int]]) -> Route:
    stops = (
        replace(stop, drop=drops[stop.id][van]) if stop.kind == "store" else stop
        for stop in route.stops
        if stop.kind != "store" or van in drops[stop.id]
    )
    return replace(route, stops=tuple(stops))

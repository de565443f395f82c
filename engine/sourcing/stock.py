"""Stock and orders as lines. Pieces that are interchangeable are one product, which has no name."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from engine.model.day import Day
from engine.model.place import Place
from engine.model.plan import Line, Stop

AnyStop = TypeVar("AnyStop", bound=Stop)
Taken = Counter[tuple[str, str]]
"""Pieces, by store and product."""


def wanted_by(day: Day, order: Place) -> Mapping[str, int]:
    return order.goods if day.by_product else {"": order.quantity}


def held(day: Day, store_id: str, product: str) -> int:
    store = day.places["store", store_id]
    return store.goods.get(product, 0) if day.by_product else store.stock


def lines_of(day: Day, stop: Stop) -> tuple[Line, ...]:
    return stop.lines if day.by_product else tuple(Line("", *source) for source in stop.sources.items())


def with_lines(day: Day, stop: AnyStop, lines: Iterable[Line]) -> AnyStop:
    sources: Counter[str] = Counter()
    for line in (lines := tuple(lines)):
        sources[line.store] += line.quantity
    return replace(stop, sources=dict(sources), lines=lines if day.by_product else ())


def total(lines: Iterable[Line]) -> Taken:
    taken: Taken = Counter()
    for line in lines:
        taken[line.store, line.product] += line.quantity
    return taken


def taken_by(day: Day, stops: Iterable[Stop]) -> Taken:
    return total(line for stop in stops for line in lines_of(day, stop))


def less_stock(day: Day, taken: Taken) -> Day:
    """Return the day without the pieces that are taken. No store gives more than it has."""

    def lessened(store: Place) -> Place:
        own = {p: min(n, held(day, store.id, p)) for (giver, p), n in taken.items() if giver == store.id}
        if not any(own.values()):
            return store
        goods = {p: n - own.get(p, 0) for p, n in store.goods.items()} if day.by_product else {}
        return replace(store, stock=store.stock - sum(own.values()), goods=goods)

    return replace(day, stores=tuple(map(lessened, day.stores))) if taken else day

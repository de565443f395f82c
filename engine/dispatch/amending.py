"""What happens to a day after its plan was accepted: late orders, cancellations and corrected stock."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engine.model.day import Day, Key, Place


@dataclass(frozen=True)
class Amendments:
    late: Day | None = None
    """Read from the late files. Only its new and changed orders and returns count."""
    cancelled: frozenset[Key] = frozenset()
    stock: Mapping[tuple[str, str], int] = field(default_factory=dict)
    """By store and product, which is empty where pieces are interchangeable."""


def late_stops(day: Day, late: Day | None) -> list[Place]:
    """A late file may be the whole day's export again, so what the day has already is passed over."""
    stops = (*late.orders, *late.returns) if late else ()
    return [place for place in stops if _is_news(day.places.get(place.key), place)]


def _is_news(known: Place | None, late: Place) -> bool:
    """Another room or phone keeps the point on the map. One that the export now masks or omits tells nothing."""
    if known is None or _work(known) != _work(late):
        return True
    contacts = ((known.details.get(name), late.details.get(name)) for name in ("address", "phone"))
    return any(new and "*" not in new and new != old for old, new in contacts)


def _work(place: Place) -> object:
    return place.lat, place.lon, place.quantity, dict(place.goods), place.earliest, place.latest


def amended(day: Day, amendments: Amendments) -> Day:
    """Without a distance table, if places are added. Raises `InputError`."""
    added = {place.key: place for place in late_stops(day, amendments.late)}
    stops = [place for key, place in (day.places | added).items() if key not in amendments.cancelled]
    orders, returns = (tuple(place for place in stops if place.kind == kind) for kind in ("order", "return"))
    late = amendments.late or day
    stores = (_corrected(_with_more_goods(store, day, late), amendments.stock) for store in day.stores)
    unplaced = {(each.kind, each.id): each for each in (*day.unplaced, *late.unplaced)}
    is_moved = any(
        (old := day.places.get(key)) is None or (old.lat, old.lon) != (p.lat, p.lon)
        for key, p in added.items()
    )
    return replace(
        day,
        stores=tuple(stores),
        orders=orders,
        returns=returns,
        matrix=None if is_moved else day.matrix,
        left_out=tuple(dict.fromkeys((*day.left_out, *late.left_out))),
        unplaced=tuple(each for key, each in unplaced.items() if key not in added and key not in day.places),
    )


def _with_more_goods(store: Place, day: Day, late: Day) -> Place:
    """A store lists only the products that were ordered, so those of late orders come from the late reading."""
    if late is day or not late.by_product or (again := late.places.get(store.key)) is None:
        return store
    known = {product for order in day.orders for product in order.goods}
    goods = {product: pieces for product, pieces in again.goods.items() if product not in known} | dict(
        store.goods
    )
    return replace(store, goods=goods, stock=max(store.stock, sum(goods.values())))


def _corrected(store: Place, stock: Mapping[tuple[str, str], int]) -> Place:
    for (store_id, product), pieces in stock.items():
        if store_id == store.id and product:
            total = store.stock + pieces - store.goods.get(product, 0)
            store = replace(store, stock=total, goods={**store.goods, product: pieces})
        elif store_id == store.id:
            store = replace(store, stock=pieces, goods={})
    return store

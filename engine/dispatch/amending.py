"""What happens to a day after its plan was accepted: late orders, cancellations and corrected stock."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

from engine.dispatch.details import news_for_the_driver, without_its_slot
from engine.model.day import Day
from engine.model.place import Key, Place


@dataclass(frozen=True)
class Amendments:
    late: Day | None = None
    """Read from the late files. Only its new and changed orders and returns count."""
    cancelled: frozenset[Key] = frozenset()
    stock: Mapping[tuple[str, str], int] = field(default_factory=dict)
    """By store and product, which is empty where pieces are interchangeable."""
    held_back: frozenset[Key] = frozenset()
    """Stops for which the late files are not followed."""

    def late_stops(self, day: Day) -> list[Place]:
        return [place for place in late_stops(day, self.late) if place.key not in self.held_back]


def late_stops(day: Day, late: Day | None) -> list[Place]:
    """Return the orders and returns that are new or changed in `late`, which may be the whole day's export again."""
    stops = (*late.orders, *late.returns) if late else ()
    updated = (_updated(day.places.get(place.key), place) for place in stops)
    return [place for place in updated if place != day.places.get(place.key)]


def _updated(known: Place | None, late: Place) -> Place:
    if known is None or known == late:
        return late
    if known.overdue_days:
        # The export still shows the slot that was missed.
        has_new_slot = (known.earliest, known.latest) != (None, None)
        late = replace(late if has_new_slot else without_its_slot(late), overdue_days=known.overdue_days)
    name = late.name if late.name and "*" not in late.name else known.name
    details = {**known.details, **news_for_the_driver(known, late)}
    if work_at(known) == work_at(late):
        return replace(known, name=name, details=details)
    is_moved = (known.lat, known.lon) != (late.lat, late.lon)
    contacts = ("phone",) if is_moved else ("address", "phone")
    unmasked = {header: details[header] for header in contacts if header in details}
    return replace(late, name=name, details={**late.details, **unmasked})


def work_at(place: Place) -> Hashable:
    """Return everything about an order or a return that a route depends on."""
    times = place.earliest, place.latest, place.service_minutes, place.carrier_price
    return place.lat, place.lon, place.quantity, frozenset(place.goods.items()), *times


def amended(day: Day, amendments: Amendments) -> Day:
    """Return the day with its amendments, and without a distance table if places are added. Raises `InputError`."""
    added = {place.key: place for place in amendments.late_stops(day)}
    stops = [place for key, place in (day.places | added).items() if key not in amendments.cancelled]
    orders, returns = (tuple(place for place in stops if place.kind == kind) for kind in ("order", "return"))
    late = amendments.late or day
    stores = (_corrected(_with_more_goods(store, day, late), amendments.stock) for store in day.stores)
    waiting = (each for each in late.unplaced if (each.kind, each.id) not in amendments.held_back)
    unplaced = {(each.kind, each.id): each for each in (*day.unplaced, *waiting)}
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
    """Add the stock of newly ordered products to a store, from the late reading.

    A store lists only the products that were ordered.
    """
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

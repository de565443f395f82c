"""Add earlier days' open stops to today's work, each of them once."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count
from typing import Literal, NamedTuple

from engine.dispatch.details import without_its_slot
from engine.intake.stops.screening import Closed
from engine.model.day import Day
from engine.model.place import Key, Kind, Place, goods_text
from engine.outcomes.open_stops import Identity, OpenStop
from engine.outcomes.repeats import closed_in, repeats

Decision = Literal["plan", "later", "done", "cancelled"]
"""The manager's word on an open stop. Without one it is planned, unless the files say that it is done or cancelled."""
Fate = Literal["planned", "later", "done", "cancelled", "no-place", "no-distances", "no-products"]


class TodaysFiles(NamedTuple):
    date: date
    day: Day
    closed: Sequence[Closed] = ()
    numbered_by_row: Collection[Kind] = ()
    is_dated_today: bool = False
    """Whether the files give today as the date of delivery, so that their slots are today's."""


class Offer(NamedTuple):
    stop: OpenStop
    fate: Fate
    key: Key | None = None
    """In today's day, if that has it."""
    is_closed_by_the_files: bool = False


class CarriedOver(NamedTuple):
    day: Day
    offers: list[Offer]

    @property
    def taken(self) -> list[Identity]:
        """Return the open stops that today's day answers for, once it is accepted."""
        return [each.stop.identity for each in self.offers if each.key or each.is_closed_by_the_files]


def carried_over(
    files: TodaysFiles, stops: Sequence[OpenStop], decisions: Mapping[Identity, Decision]
) -> CarriedOver:
    """Return today's day with the open stops in it as overdue, and what became of each.

    The stores' `goods` must include the open stops' products.
    """
    day, offers = files.day, list[Offer]()
    rows, places = repeats(stops, day, files.numbered_by_row), dict(day.places)
    unplaced = {each.key: each for each in day.unplaced}
    closed = closed_in(
        (stop for stop in stops if stop.identity not in rows), files.closed, files.numbered_by_row
    )
    for stop in stops:
        row, place = rows.get(stop.identity), stop.due_on(files.date)
        if (decision := decisions.get(stop.identity)) and decision != "plan":
            offers.append(Offer(stop, decision))
            if row:
                (places if row in places else unplaced).pop(row)
        elif not decision and (result := closed.get(stop.identity)):
            offers.append(
                Offer(stop, "done" if result == "done" else "cancelled", is_closed_by_the_files=True)
            )
        elif row in places and row:
            places[row] = _as_overdue(places[row], stop, files)
            offers.append(Offer(stop, "planned", row))
        elif row or place is None:
            offers.append(Offer(stop, "no-place", row))
        elif obstacle := _obstacle(place, day):
            offers.append(Offer(stop, obstacle))
        else:
            place = _with_unused_id(
                _with_goods_like(place, day), stop.left_on, {*places, *unplaced, *day.places}
            )
            places[place.key] = place
            offers.append(Offer(stop, "planned", place.key))
    orders, returns = (tuple(p for p in places.values() if p.kind == kind) for kind in ("order", "return"))
    return CarriedOver(
        replace(day, orders=orders, returns=returns, unplaced=tuple(unplaced.values())), offers
    )


def _as_overdue(row: Place, stop: OpenStop, files: TodaysFiles) -> Place:
    """Return today's row for an open stop. Its window binds only if it was agreed anew."""
    old = stop.customer
    has_other_slot = (
        isinstance(old, Place)
        and not old.overdue_days
        and (old.earliest, old.latest) != (row.earliest, row.latest)
    )
    own = row if files.is_dated_today or has_other_slot else without_its_slot(row)
    return replace(own, overdue_days=max(row.overdue_days, stop.days_overdue(files.date)))


def _obstacle(place: Place, day: Day) -> Fate | None:
    if day.matrix is not None:
        return "no-distances"
    lacks_products = place.kind == "order" and not place.goods and any(order.goods for order in day.orders)
    return "no-products" if lacks_products else None


def _with_goods_like(place: Place, day: Day) -> Place:
    """Return the order as the day can plan it. If the day has no products, the order's become a note for the driver."""
    if not place.goods or any(order.goods for order in day.orders):
        return place
    return replace(place, goods={}, details={**place.details, "product": goods_text(place.goods)})


def _with_unused_id(place: Place, due: date, taken: Collection[Key]) -> Place:
    """Give a carried-over stop an id that today has not used.

    Where ids are counted anew each day, it gets its date behind its id.
    """
    dated = f"{place.id} ({due:%m-%d})"
    ids = (place.id if number == 0 else dated if number == 1 else f"{dated} {number}" for number in count())
    return replace(place, id=next(each for each in ids if (place.kind, each) not in taken))

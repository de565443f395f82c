"""Recognise an open stop in a later day's files, which may or may not repeat it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from engine.geo.address import spelling
from engine.intake.stops.screening import Closed
from engine.model.day import Day
from engine.model.place import Key, Kind, Place, Unplaced
from engine.outcomes.open_stops import Identity, OpenStop
from engine.outcomes.outcome import Result
from engine.outcomes.words import result_named

Customer = Place | Unplaced
UNIQUE_ID_LENGTH = 10
"""Shop systems never use such a number twice. Shorter ones, such as C17, may be counted anew each day."""


def repeats(stops: Sequence[OpenStop], day: Day, numbered_by_row: Collection[Kind]) -> dict[Identity, Key]:
    """Return the day's own row for each open stop that it repeats. No row stands for two stops."""
    customers: list[Customer] = [*day.orders, *day.returns, *day.unplaced]
    rows = {each.key: each for each in customers}
    by_size: dict[tuple[Kind, int], list[Customer]] = defaultdict(list)
    for row in rows.values():
        by_size[row.kind, row.quantity].append(row)
    found: dict[Identity, Key] = {}
    for stop in stops:
        own = stop.customer
        if stop.has_own_id and own.kind not in numbered_by_row:
            same = [rows[own.key]] if own.key in rows and _is_same_order(own, rows[own.key]) else []
        else:
            same = [row for row in by_size[own.kind, own.quantity] if row.key in rows and _is_twin(own, row)]
        if same:
            found[stop.identity] = rows.pop(same[0].key).key
    return found


def closed_in(
    stops: Iterable[OpenStop], closed: Iterable[Closed], numbered_by_row: Collection[Kind]
) -> dict[Identity, Result]:
    """Return the open stops that a later export lists as done or cancelled.

    "Shipped" does not close a failed delivery, as it has been true since its van left.
    """
    rows, results = (
        {each.key: each for each in closed if each.key[0] not in numbered_by_row},
        dict[Identity, Result](),
    )
    for stop in stops:
        own, row = stop.customer, rows.get(stop.customer.key)
        if not (
            row
            and stop.has_own_id
            and (_has_unique_id(own) or _agree((own.name, phone_of(own)), (row.name, row.phone)))
        ):
            continue
        word = result_named(own.kind, row.reason)
        if word == "done" or (row.is_done and stop.reason != "failed"):
            results[stop.identity] = "done"
        elif not row.is_done and word != "failed":
            results[stop.identity] = "cancelled"
    return results


def _has_unique_id(customer: Customer) -> bool:
    return len(customer.id) >= UNIQUE_ID_LENGTH


def _is_same_order(first: Customer, second: Customer) -> bool:
    """Whether two stops with one id are one order, whose address may have been corrected."""
    has_same_phone = "*" not in phone_of(first) and phone_of(first) == phone_of(second) != ""
    return _has_unique_id(first) or has_same_phone or _is_same_door(first, second)


def _is_twin(first: Customer, second: Customer) -> bool:
    """Whether two stops with no ids to go by have the same customer, door and goods."""
    goods = [each.goods for each in (first, second) if isinstance(each, Place) and each.goods]
    contacts = ((each.name, phone_of(each)) for each in (first, second))
    return _is_same_door(first, second) and all(each == goods[0] for each in goods) and _agree(*contacts)


def _is_same_door(first: Customer, second: Customer) -> bool:
    if (
        isinstance(first, Place)
        and isinstance(second, Place)
        and (first.lat, first.lon) == (second.lat, second.lon)
    ):
        return True
    return spelling(_address(first)) == spelling(_address(second)) != ""


def _agree(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether no two texts contradict each other. One that is masked or was deleted tells nothing."""
    return all(a == b or not (a and b) or "*" in a + b for a, b in zip(first, second, strict=True))


def phone_of(customer: Customer) -> str:
    return customer.phone if isinstance(customer, Unplaced) else customer.details.get("phone", "")


def _address(customer: Customer) -> str:
    return customer.address if isinstance(customer, Unplaced) else customer.details.get("address", "")

"""Match the rows of a late file with the stops of an accepted day."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import NamedTuple, TypeVar

from engine.dispatch.amending import work_at
from engine.geo.address import spelling
from engine.intake.reading import Reading
from engine.intake.stops.screening import Closed
from engine.model.day import Day
from engine.model.place import Key, Kind, Place, Unplaced

Customer = Place | Unplaced
Listed = TypeVar("Listed", Place, Unplaced)


class LateFile(NamedTuple):
    day: Day
    """As it was read, but each stop has the id by which the accepted day knows it, or one that is unused there."""
    closed: list[Closed]
    """The accepted day's stops that it lists as cancelled, shipped or finished."""
    lookalikes: list[Key]
    """Where there are no ids to go by: the accepted day's stops whose customer and address it has too."""


def matched(
    day: Day,
    taken_out: Mapping[Key, Place],
    reading: Reading,
    numbered_by_row: Collection[Kind],
    are_further: bool = False,
) -> LateFile:
    """Match by id, but by customer and address where the late file has no ids, or `day` is `numbered_by_row`.

    `taken_out` are the stops that only earlier versions of `day` had. If the lookalikes `are_further` orders of
    the same customers, they are new stops too.
    """
    assert reading.day is not None
    late, lacking_ids = reading.day, reading.numbered_by_row
    by_customer = {*numbered_by_row, *lacking_ids}
    known: list[Customer] = [*day.orders, *day.returns, *day.unplaced, *taken_out.values()]
    rows: list[Customer] = [*late.orders, *late.returns, *late.unplaced]
    unnumbered = [each for each in rows if each.kind in by_customer]
    twins = _twins(unnumbered, known)
    ids = {} if are_further else {key: id_ for key, (_kind, id_) in twins.items()}
    taken = {_key(each) for each in known}
    fresh = _unused_ids({each.id for each in (*known, *rows)})
    for each in unnumbered:
        if _key(each) not in ids and (each.kind in lacking_ids or _key(each) in taken):
            ids[_key(each)] = next(fresh)
    paired = set(twins.values())
    rest = [place for place in (*day.orders, *day.returns) if place.key not in paired]
    found = (_by_customer(each, rest) if each.key[0] in by_customer else each for each in reading.closed)
    return LateFile(
        _renumbered(late, ids) if ids else late,
        [each for each in found if each and each.key in day.places],
        list(twins.values()),
    )


def _key(customer: Customer) -> Key:
    return customer.kind, customer.id


def _who_and_where(customer: Customer) -> Hashable:
    if isinstance(customer, Unplaced):
        return customer.kind, customer.name, customer.phone, spelling(customer.address)
    where = spelling(customer.details.get("address", "")) or (customer.lat, customer.lon)
    return customer.kind, customer.name, customer.details.get("phone", ""), where


def _twins(rows: list[Customer], known: list[Customer]) -> dict[Key, Key]:
    """Pair each row with a known stop of its customer. A customer may have several, so like goods go first."""
    free: dict[Hashable, list[Customer]] = defaultdict(list)
    for each in known:
        free[_who_and_where(each)].append(each)
    twins: dict[Key, Key] = {}
    for must_be_alike in (True, False):
        for row in (row for row in rows if _key(row) not in twins):
            own = free[_who_and_where(row)]
            if twin := next((each for each in own if not must_be_alike or _is_alike(each, row)), None):
                own.remove(twin)
                twins[_key(row)] = _key(twin)
    return twins


def _is_alike(first: Customer, second: Customer) -> bool:
    if isinstance(first, Place) and isinstance(second, Place):
        return work_at(first) == work_at(second)
    return first.quantity == second.quantity


def _by_customer(closed: Closed, stops: list[Place]) -> Closed | None:
    """Match a closed row to the one stop that has its name and phone, if there is just one."""
    who = closed.key[0], closed.name, closed.phone
    own = [place for place in stops if (place.kind, place.name, place.details.get("phone", "")) == who]
    return closed._replace(key=own[0].key) if len(own) == 1 and (closed.name or closed.phone) else None


def _unused_ids(used: Collection[str]) -> Iterator[str]:
    return (id_ for number in count(1) if (id_ := f"L{number}") not in used)


def _renumbered(late: Day, ids: Mapping[Key, str]) -> Day:
    def with_ids(customers: Iterable[Listed]) -> tuple[Listed, ...]:
        return tuple(replace(each, id=ids.get(_key(each), each.id)) for each in customers)

    return replace(
        late,
        orders=with_ids(late.orders),
        returns=with_ids(late.returns),
        unplaced=with_ids(late.unplaced),
        estimated=tuple((kind, ids.get((kind, id_), id_)) for kind, id_ in late.estimated),
        matrix=None,
    )

"""What makes a day's places and van types fit to be planned, however they were built."""

from collections import Counter
from collections.abc import Iterator, Sequence
from numbers import Integral, Real
from typing import Any

from engine.model.clock import LAST_MINUTE
from engine.model.matrix import Matrix
from engine.model.message import Message
from engine.model.place import Place
from engine.model.settings import MAX_QUANTITY, RANGES, remedy_for
from engine.model.vans import MOST_TYPES, SETTING_OF, VanType

MOST_PIECES = 1_000_000_000
"""In a day's work together. The solvers add loads in 32 bits."""
MOST_DAYS_OVERDUE = 99_999
AMOUNTS = {
    "warehouse": {},
    "store": {"replenishment": 0, "stock": 0},
    "order": {"quantity": 1},
    "return": {"quantity": 1},
}
"""With the least of each."""


def stop_faults(groups: Sequence[Sequence[Place]], matrix: Matrix | None) -> Iterator[Message]:
    """Yield what is wrong with a day's places. `groups` are its warehouse, stores, orders and returns."""
    by_kind = dict(zip(AMOUNTS, groups, strict=True))
    faults = [fault for kind, own in by_kind.items() for place in own for fault in _place_faults(place, kind)]
    yield from faults
    if any(order.goods for order in by_kind["order"]) and (
        bare := [o.id for o in by_kind["order"] if not o.goods]
    ):
        yield Message("The order {id} names no product, though others do.", id=bare[0])
    places = [place for own in groups for place in own]
    for (kind, name), count in Counter(place.key for place in places).items():
        if count > 1:
            yield Message("{place} stands {count} times in the day.", place=f"{kind}:{name}", count=count)
    if not faults and sum(int(place.quantity + place.replenishment) for place in places) > MOST_PIECES:
        yield Message("The day's work comes to more than {most:,} pieces.", most=MOST_PIECES)
    if matrix and (lacking := [place.label for place in places if place.label not in matrix.index]):
        yield Message(
            "The distance table lacks {count} of the day's places, first {place}.",
            count=len(lacking),
            place=lacking[0],
        )


def _place_faults(place: Place, kind: str) -> Iterator[Message]:
    valid = {
        "kind": place.kind == kind,
        "id": place.id != "",
        "lat": _is_within(place.lat, -90, 90),
        "lon": _is_within(place.lon, -180, 180),
    }
    for name, least in AMOUNTS[kind].items():
        pieces = getattr(place, name)
        valid[name] = _is_within(pieces, least, MAX_QUANTITY) and pieces % 1 == 0
    for name in ("earliest", "latest"):
        if (minute := getattr(place, name)) is not None:
            least = (place.earliest or 0) if name == "latest" and valid.get("earliest") else 0
            valid[name] = _is_within(minute, least, LAST_MINUTE) and minute % 1 == 0
    if place.service_minutes is not None:
        valid["service_minutes"] = _is_within(place.service_minutes, *RANGES["store_minutes"])
    if place.carrier_price is not None:
        valid["carrier_price"] = _is_within(place.carrier_price, *RANGES["parcel_price"])
    most_days = MOST_DAYS_OVERDUE if kind in ("order", "return") else 0
    valid["overdue_days"] = _is_within(place.overdue_days, 0, most_days) and place.overdue_days % 1 == 0
    if place.goods and all(valid.values()):
        valid["goods"] = _goods_add_up(place)
    for name in (name for name, is_valid in valid.items() if not is_valid):
        yield Message(
            "The {field} of {place} cannot be “{value}”.",
            field=name,
            place=f"{kind}:{place.id}",
            value=str(getattr(place, name))[:100],
        )


def _goods_add_up(place: Place) -> bool:
    pieces = place.goods.values()
    if set(map(type, place.goods)) != {str} or not all(
        issubclass(t, Integral) for t in set(map(type, pieces))
    ):
        return False
    if place.kind == "order":
        return min(pieces) > 0 and sum(pieces) == place.quantity
    return place.kind == "store" and min(pieces) >= 0 and sum(pieces) <= place.stock


def van_type_faults(van_types: Sequence[VanType]) -> Iterator[Message]:
    if len(van_types) > MOST_TYPES:
        yield Message("There are more than {most} types of van.", most=MOST_TYPES)
    for name, count in Counter(each.name for each in van_types).items():
        if not isinstance(name, str) or not name.strip():
            yield Message("Each type of van needs a name.")
        elif count > 1:
            yield Message("The type of van “{name}” is listed {count} times.", name=name, count=count)
    for each in van_types:
        for field, setting in SETTING_OF.items():
            if (value := getattr(each, field)) is not None and (remedy := remedy_for(setting, value)):
                names = {"field": field, "place": str(each.name), "value": str(value)}
                cause = Message("The {field} of {place} cannot be “{value}”.", **names)
                yield Message("{first} {second}", first=cause, second=remedy)


def _is_within(value: Any, low: float, high: float) -> bool:
    return isinstance(value, int | float | Real) and low <= float(value) <= high

"""A place of the day: the warehouse, a store, an order or a return."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.model.message import Message

Kind = Literal["warehouse", "store", "order", "return"]
Key = tuple[Kind, str]


class Window(NamedTuple):
    """When service may start, in minutes after midnight."""

    earliest: float = 0
    latest: float = math.inf


ANY_TIME = Window()
OVERDUE_WEIGHT = 1_000_000
"""An unserved stop that is overdue counts as so many others, which is more than any day has."""


@dataclass(frozen=True)
class Place:
    """A warehouse, store, order or return.

    Coordinates are WGS-84. `details` keeps the further columns of the user's file.
    """

    kind: Kind
    id: str
    lat: float
    lon: float
    name: str = ""
    quantity: int = 0
    replenishment: int = 0
    stock: int = 0
    details: Mapping[str, str] = field(default_factory=dict)
    simulated_at: str | None = None
    """For a simulated return, the id of the order at or near whose address it is."""
    goods: Mapping[str, int] = field(default_factory=dict)
    """Pieces by product: an order's lines, or a store's stock. A store's may leave out what nobody ordered."""
    earliest: int | None = None
    latest: int | None = None
    """Minutes after midnight, between which service starts. The warehouse's are for leaving and coming back."""
    service_minutes: float | None = None
    """In place of the settings' minutes at a store or a customer."""
    carrier_price: float | None = None
    """In place of the settings' prices, for each parcel of an order or for a return."""
    overdue_days: int = 0
    """Since an order or a return was first due. Overdue ones are the last to be left out."""

    @property
    def key(self) -> Key:
        return self.kind, self.id

    @property
    def simulated(self) -> bool:
        return self.simulated_at is not None

    @property
    def unserved_weight(self) -> int:
        """Return what it counts, among the orders and returns, if it is not served."""
        return OVERDUE_WEIGHT if self.overdue_days else 1

    @property
    def label(self) -> str:
        """Return the place's row and column in a matrix."""
        return f"order:{self.simulated_at}" if self.simulated else f"{self.kind}:{self.id}"

    @property
    def map_order(self) -> tuple[int, float, str, str]:
        """Return a sorting key, in strips from south to north.

        It settles ties whatever the order of a file's rows.
        """
        return math.floor(self.lat * 50), self.lon, self.kind, self.id

    @property
    def id_order(self) -> tuple[int, str]:
        """Return a key that sorts by id. Shorter ones go first, so that order 9 comes before order 10."""
        return len(self.id), self.id


@dataclass(frozen=True)
class Unplaced:
    """An order or a return whose address has no place on the map, so that no plan serves it."""

    kind: Kind
    id: str
    quantity: int
    name: str
    address: str
    phone: str
    reason: str
    """waiting, not-found, area, other-district, masked or vague."""

    @property
    def key(self) -> Key:
        return self.kind, self.id


def named(key: Key) -> Message:
    """Return a place's kind and id, as they stand within a sentence."""
    names = {
        "warehouse": Message("warehouse {id}", id=key[1]),
        "store": Message("store {id}", id=key[1]),
        "order": Message("order {id}", id=key[1]),
        "return": Message("return {id}", id=key[1]),
    }
    return names.get(key[0]) or Message("{first} {second}", first=key[0], second=key[1])


def goods_text(goods: Mapping[str, int]) -> str:
    return ", ".join(name if pieces == 1 else f"{name} ×{pieces}" for name, pieces in goods.items())


def total_goods(places: Iterable[Place]) -> Counter[str]:
    total: Counter[str] = Counter()
    for place in places:
        total.update(place.goods)
    return total

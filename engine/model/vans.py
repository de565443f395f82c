"""Kinds of van."""

from dataclasses import dataclass
from typing import NamedTuple

from engine.model.settings import Settings

MOST_TYPES = 20
SETTING_OF = {
    "count": "vans",
    "capacity": "van_capacity",
    "cost_per_van": "cost_per_van",
    "cost_per_km": "cost_per_km",
    "shift_minutes": "shift_minutes",
}
"""By a type's field, the setting that it replaces, and whose range it shares."""


class Van(NamedTuple):
    """A type with every figure filled in. It has no name on a day without types."""

    name: str | None
    most: int
    """In one fleet."""
    capacity: int
    cost_per_van: float
    cost_per_km: float
    shift_minutes: float

    def trip_cost(self, km: float, is_first: bool) -> float:
        """A van is paid for on its first trip."""
        return round(km * self.cost_per_km + (self.cost_per_van if is_first else 0), 9)


class VanOut(NamedTuple):
    """A van that is out of use for the rest of the day."""

    number: int
    fleet: str
    van_type: str | None


@dataclass(frozen=True)
class VanType:
    """A row of vans.csv. What it leaves open is the day's setting."""

    name: str
    count: int | None = None
    capacity: int | None = None
    cost_per_van: float | None = None
    cost_per_km: float | None = None
    shift_minutes: float | None = None

    def under(self, settings: Settings) -> Van:
        count, capacity, *others = (
            getattr(settings, setting) if getattr(self, field) is None else getattr(self, field)
            for field, setting in SETTING_OF.items()
        )
        return Van(self.name, int(count), int(capacity), *map(float, others))


def usual_van(settings: Settings) -> Van:
    return VanType("").under(settings)._replace(name=None)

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
    cost_per_minute: float = 0.0
    """No setting gives this yet."""

    def cost(self, km: float, minutes: float) -> float:
        """Return what a van costs that drives so far, and is out for so long from its first start to its last return."""
        # Over a leg that has no road, the minutes are infinite.
        for_time = minutes * self.cost_per_minute if self.cost_per_minute else 0.0
        return self.cost_per_van + km * self.cost_per_km + for_time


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

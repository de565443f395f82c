"""Kinds of van."""

import math
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from engine.model.settings import PAY, Settings

MOST_TYPES = 20
SETTING_OF = {
    "count": "vans",
    "capacity": "van_capacity",
    "cost_per_van": "cost_per_van",
    "cost_per_km": "cost_per_km",
    "shift_minutes": "shift_minutes",
    **{name: name for name in PAY},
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
    cost_per_hour: float = 0.0
    overtime_minutes: float = 0.0
    overtime_per_hour: float = 0.0

    @property
    def longest_day(self) -> float:
        """Return the minutes of its shift and of all the overtime that it may work."""
        return self.shift_minutes + self.overtime_minutes

    @property
    def pays_for_time(self) -> bool:
        return self.cost_per_hour > 0 or (self.overtime_minutes > 0 and self.overtime_per_hour > 0)

    def overtime(self, minutes: float) -> float:
        """Return the part of a day of so many minutes that lies beyond the shift."""
        return max(0.0, minutes - self.shift_minutes)

    def time_cost(self, minutes: float) -> float:
        """Return the pay for a day of so many minutes. Over a leg that has no road they are infinite, and unpaid."""
        if not math.isfinite(minutes):
            return 0.0
        overtime = self.overtime(minutes)
        return ((minutes - overtime) * self.cost_per_hour + overtime * self.overtime_per_hour) / 60

    def cost(self, km: float, minutes: float) -> float:
        """Return what a van costs that drives so far, and is out for so long from its first start to its last return."""
        return self.cost_per_van + km * self.cost_per_km + self.time_cost(minutes)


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
    cost_per_hour: float | None = None
    overtime_minutes: float | None = None
    overtime_per_hour: float | None = None

    def to_write(self) -> dict[str, Any]:
        """Return its fields. Those of the pay stand only where they are set, so that other days keep their fingerprints."""
        return {name: value for name, value in asdict(self).items() if name not in PAY or value is not None}

    def under(self, settings: Settings) -> Van:
        count, capacity, *others = (
            getattr(settings, setting) if getattr(self, field) is None else getattr(self, field)
            for field, setting in SETTING_OF.items()
        )
        return Van(self.name, int(count), int(capacity), *map(float, others))


def usual_van(settings: Settings) -> Van:
    return VanType("").under(settings)._replace(name=None)

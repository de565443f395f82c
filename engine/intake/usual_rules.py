"""The rules that the samples and a new upload begin with."""

from collections.abc import Collection
from typing import Any

from engine.model.day import Day

LUNCH_MINUTES, OVERTIME_MINUTES = 45, 60
OVERTIME_PREMIUM, PAID_HOURS = 1.5, 8
"""An hour of overtime costs so many times the van's cost for a day, spread over so many hours."""


def with_usual_rules(day: Day, given: Collection[str] = ()) -> Day:
    """Return the day with Shanghai's traffic and rivers, a lunch, some overtime, and a carrier as the last resort.

    The `given` settings stay. A speed, a detour factor or a shift that is given is taken to be the whole truth about its subject.
    """
    usual: dict[str, Any] = {"carrier": "last-resort"}
    has_own_times = day.speeds or day.rush_hours or (day.matrix and day.matrix.minutes is not None)
    if day.is_in_shanghai and not has_own_times and "speed_kmh" not in given:
        usual["traffic"] = "shanghai"
    if day.is_in_shanghai and day.matrix is None and "detour_factor" not in given:
        usual["rivers"] = True
    if "shift_minutes" not in given:
        rate = min(round(OVERTIME_PREMIUM * day.settings.cost_per_van / PAID_HOURS), 1_000_000)
        usual |= {
            "break_minutes": LUNCH_MINUTES,
            "overtime_minutes": OVERTIME_MINUTES,
            "overtime_per_hour": rate,
        }
    return day.with_settings(**{name: value for name, value in usual.items() if name not in given})

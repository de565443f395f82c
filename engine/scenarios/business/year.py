"""A year as a mix of quiet, usual and peak days, and the manager's other figures for the business case."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import mean
from typing import NamedTuple

from engine.model.errors import InputError, bad_setting
from engine.model.message import Message

VOLUME_RANGE, MOST_KINDS = (10, 1000), 6
KIND_EDGES = (85, 130, 250)
"""The volumes at which stored days count as usual, as busy, and as peak days."""


class YearDays(NamedTuple):
    """A number of days a year that have this percentage of today's orders and returns."""

    volume: int
    days: int


USUAL_YEAR = (YearDays(70, 80), YearDays(100, 205), YearDays(200, 13), YearDays(400, 2))
"""An assumption. The last two stand for the sales, and for 11.11."""


@dataclass(frozen=True)
class CaseTerms:
    """The user's terms for the business case.

    Raises `InputError` for an impossible year. No figure but the year's volumes needs a new plan.
    """

    year: tuple[YearDays, ...] = USUAL_YEAR
    hire_premium: float = 0.5
    """By this share, a van that is hired for a day costs more than one that is kept."""
    one_off_cost: float = 0.0
    co2_per_km: float = 0.25
    """In kilograms."""

    def __post_init__(self) -> None:
        low, high = VOLUME_RANGE
        is_sound = all(low <= volume <= high and days > 0 for volume, days in self.year)
        if not (is_sound and 0 < len(self.year) <= MOST_KINDS and self.days <= 366):
            remedy = Message(
                "Give up to {most} kinds of day, each with {low} to {high:,}% of today's orders, and no more than 366 days in all.",
                most=MOST_KINDS,
                low=low,
                high=high,
            )
            raise InputError([bad_setting("year", ", ".join(f"{v}:{d}" for v, d in self.year), remedy)])
        for name in ("hire_premium", "one_off_cost", "co2_per_km"):
            if not 0 <= (value := getattr(self, name)) <= 1e12:
                raise InputError([bad_setting(name, value, Message("Use a number from 0 up."))])

    @property
    def days(self) -> int:
        return sum(each.days for each in self.year)

    @property
    def volumes(self) -> list[int]:
        return [each.volume for each in self.year]


def year_like(past_orders: Sequence[int], todays_orders: int, working_days: int) -> tuple[YearDays, ...]:
    """Return a year whose days are as busy as some past ones, in up to four kinds. Volumes are rounded to tens."""
    kinds: dict[int, list[float]] = {}
    for volume in (100 * orders / todays_orders for orders in sorted(past_orders)):
        kinds.setdefault(sum(volume >= edge for edge in KIND_EDGES), []).append(volume)
    (low, high), year, seen = VOLUME_RANGE, Counter[int](), 0
    for volumes in kinds.values():
        before, seen = round(working_days * seen / len(past_orders)), seen + len(volumes)
        days = round(working_days * seen / len(past_orders)) - before
        year[min(high, max(low, 10 * round(mean(volumes) / 10)))] += days
    return tuple(YearDays(volume, days) for volume, days in year.items() if days)

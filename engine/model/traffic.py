"""How fast vans drive: by the length of a leg, and by the time of day."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.model.clock import DAY_MINUTES, time_text
from engine.model.message import Message
from engine.model.settings import RANGES, Settings

FACTOR_RANGE = (0.2, 10.0)
MOST_ROWS = 48
"""Of either table. That is a factor for every half hour."""


class Speed(NamedTuple):
    """The speed from this kilometre of a leg on, until the next such row."""

    from_km: float
    kmh: float


class RushHour(NamedTuple):
    """A daily period, in minutes after midnight, in which a minute of driving takes `factor` minutes."""

    start: int
    end: int
    factor: float


SHANGHAI_SPEEDS = (Speed(0, 19), Speed(3, 26), Speed(10, 58))
SHANGHAI_RUSH_HOURS = (RushHour(420, 600, 1.4), RushHour(1020, 1170, 1.35))
"""Both are fitted to 195 car trips of December 2020."""


@dataclass(frozen=True)
class Traffic:
    """The speeds and rush hours that hold on a day, each in rising order."""

    speeds: tuple[Speed, ...]
    rush_hours: tuple[RushHour, ...] = ()

    @cached_property
    def pace_changes(self) -> tuple[tuple[float, float], ...]:
        """Return, for each speed after the first, the metre of a leg at which it begins and the minutes that it adds to a metre."""
        return tuple(
            (1000 * later.from_km, 0.06 / later.kmh - 0.06 / earlier.kmh)
            for earlier, later in pairwise(self.speeds)
        )

    def free_minutes(self, metres: float) -> float:
        """Return how long a leg takes outside the rush hours."""
        minutes = metres * 0.06 / self.speeds[0].kmh
        for start, change in self.pace_changes:
            minutes += max(0.0, metres - start) * change
        return minutes

    @cached_property
    def periods(self) -> tuple[RushHour, ...]:
        """Return the whole day from midnight to midnight: the rush hours, and the times between them with a factor of 1."""
        edges = sorted({0, DAY_MINUTES, *(minute for each in self.rush_hours for minute in each[:2])})
        factors = {each.start: each.factor for each in self.rush_hours}
        return tuple(RushHour(start, end, factors.get(start, 1.0)) for start, end in pairwise(edges))

    def driving_minutes(self, departure: float, free_minutes: float) -> float:
        """Return how long one drive takes. Most lie within one period, for which this is quicker than `arrival`."""
        minute = departure % DAY_MINUTES
        for start, end, factor in self.periods:
            if start <= minute and minute + free_minutes * factor <= end:
                return free_minutes * factor
        return float(self.arrival(departure, free_minutes)) - departure

    @cached_property
    def _progress(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return the periods' edges, and the free minutes of driving that get done from midnight until each."""
        done = np.cumsum([0.0, *((end - start) / factor for start, end, factor in self.periods)])
        return np.array([0.0, *(period.end for period in self.periods)]), done

    def arrival(self, departure: ArrayLike, free_minutes: ArrayLike) -> Any:
        """Return when a drive ends, for single numbers or for arrays. Leaving later never arrives earlier."""
        if not self.rush_hours:
            return np.add(departure, free_minutes)
        edges, done = self._progress
        # A van that has met a missing road never arrives.
        with np.errstate(invalid="ignore"):
            days, minute = np.divmod(departure, DAY_MINUTES)
            further_days, rest = np.divmod(np.add(np.interp(minute, edges, done), free_minutes), done[-1])
            return np.fmin((days + further_days) * DAY_MINUTES + np.interp(rest, done, edges), math.inf)


def traffic_under(settings: Settings, speeds: tuple[Speed, ...], rush_hours: tuple[RushHour, ...]) -> Traffic:
    """Return the traffic of a day with these tables of its own. Each that it has replaces what the settings say."""
    if settings.traffic == "shanghai":
        return Traffic(speeds or SHANGHAI_SPEEDS, rush_hours or SHANGHAI_RUSH_HOURS)
    return Traffic(speeds or (Speed(0, settings.speed_kmh),), rush_hours)


def speed_faults(speeds: Sequence[Speed]) -> Iterator[Message]:
    low, high = RANGES["speed_kmh"]
    if len(speeds) > MOST_ROWS:
        yield Message("There are more than {most} speeds.", most=MOST_ROWS)
    if not all(_is_within(each.from_km, 0, 1e5) and _is_within(each.kmh, low, high) for each in speeds):
        yield Message(
            "Each speed needs a distance, and from {low:.0f} to {high:,.0f} km/h.", low=low, high=high
        )
    elif speeds and speeds[0].from_km != 0:
        yield Message("The first speed must hold from 0 km.")
    elif any(later.from_km <= earlier.from_km for earlier, later in pairwise(speeds)):
        yield Message("Each speed must begin at a greater distance than the one before it.")


def rush_hour_faults(rush_hours: Sequence[RushHour]) -> Iterator[Message]:
    low, high = FACTOR_RANGE
    if len(rush_hours) > MOST_ROWS:
        yield Message("There are more than {most} rush hours.", most=MOST_ROWS)
    if not all(_is_within(each.factor, low, high) for each in rush_hours):
        yield Message("Each rush hour needs a factor from {low:.1f} to {high:.0f}.", low=low, high=high)
    if not all(
        _is_minute(each.start) and _is_minute(each.end) and each.start < each.end for each in rush_hours
    ):
        yield Message("Each rush hour must end after it starts, between 00:00 and 24:00.")
        return
    for earlier, later in pairwise(rush_hours):
        if later.start < earlier.end:
            yield Message(
                "The rush hour from {start} begins before the one until {end} is over.",
                start=time_text(later.start),
                end=time_text(earlier.end),
            )


def _is_within(value: Any, low: float, high: float) -> bool:
    return isinstance(value, Real) and low <= float(value) <= high


def _is_minute(value: Any) -> bool:
    return _is_within(value, 0, DAY_MINUTES) and value % 1 == 0

"""The figures that a van's times follow from, and stretches of planned routes driven again under other figures."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.model.day import Day
from engine.model.timeline import Activity
from engine.model.traffic import RushHour, Speed, Traffic

STOP_MINUTES = ("customer_minutes", "parking_minutes", "store_minutes")
STEP = np.dtype(
    [("not_before", float), ("metres", float), ("table", float), ("fixed", float), ("counts", float, 3)]
)
"""One activity. A drive has `metres`, or else a `table`'s minutes. `counts` says which of `STOP_MINUTES` it takes."""


class Timings(NamedTuple):
    speeds: tuple[Speed, ...]
    rush_hours: tuple[RushHour, ...]
    stop_minutes: tuple[float, ...]
    """As in `STOP_MINUTES`."""


def timings_of(day: Day) -> Timings:
    minutes = tuple(getattr(day.settings, name) for name in STOP_MINUTES)
    return Timings(day.traffic.speeds, day.traffic.rush_hours, minutes)


def with_timings(day: Day, timings: Timings) -> Day:
    minutes = dict(zip(STOP_MINUTES, timings.stop_minutes, strict=True))
    return replace(day, speeds=timings.speeds, rush_hours=timings.rush_hours).with_settings(
        traffic="none", **minutes
    )


class Stretch(NamedTuple):
    """A part of a van's day, and the minute at which it began."""

    day: Day
    activities: Sequence[Activity]
    start: float


class Stretches:
    """Many stretches, as arrays in which they are all driven at once."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.lengths = np.array([len(each.activities) for each in stretches])
        self._starts = np.array([each.start for each in stretches], float)
        self._steps = np.zeros((self.lengths.max(), len(stretches)), STEP)
        for number, (day, activities, _start) in enumerate(stretches):
            self._steps[: len(activities), number] = [_step(day, each) for each in activities]
        self._going = [np.flatnonzero(self.lengths > position) for position in range(len(self._steps))]
        self._columns = [steps[going] for steps, going in zip(self._steps, self._going, strict=True)]

    def clocks(self, timings: Timings) -> NDArray[np.float64]:
        """Return when each activity ends, by position and stretch. Beyond its last one, a stretch's clock stands."""
        traffic, stop_minutes = Traffic(timings.speeds, timings.rush_hours), np.array(timings.stop_minutes)
        clock, clocks = self._starts.copy(), np.empty(self._steps.shape)
        for position, (going, steps) in enumerate(zip(self._going, self._columns, strict=True)):
            driving = steps["table"] + steps["metres"] * 0.06 / traffic.speeds[0].kmh
            for metres, change in traffic.pace_changes:
                driving += np.maximum(0.0, steps["metres"] - metres) * change
            arrival = traffic.arrival(np.maximum(clock[going], steps["not_before"]), driving)
            clock[going] = arrival + steps["fixed"] + steps["counts"] @ stop_minutes
            clocks[position] = clock
        return clocks


def _step(day: Day, activity: Activity) -> tuple[float, float, float, float, list[bool]]:
    kind, place = activity.kind, activity.place
    has_table = day.matrix is not None and day.matrix.minutes is not None
    is_usual_stop = kind in ("serve", "load") and place.service_minutes is None
    counts = [
        is_usual_stop and place.kind in ("order", "return"),
        kind == "park",
        is_usual_stop and place.kind == "store",
    ]
    not_before = {"serve": day.window(place).earliest, "break": day.break_window.earliest}.get(kind, 0.0)
    fixed = 0.0 if any(counts) or kind in ("drive", "wait") else activity.minutes
    return not_before, activity.metres * (not has_table), activity.free_minutes * has_table, fixed, counts

"""Fit speeds, rush hours and minutes at a stop to the times between ticks, by robust nonlinear least squares."""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.model.clock import DAY_MINUTES
from engine.model.traffic import FACTOR_RANGE, SHANGHAI_RUSH_HOURS, SHANGHAI_SPEEDS, RushHour, Speed
from engine.outcomes.ticks import DrivenShift, Tick
from engine.outcomes.timings import Stretch, Stretches, Timings

GROUPS = Timings._fields
SPAN_MINUTES = 25
"""Ticks are compared across at least so many planned minutes, so that a late thumb matters little."""
NOISE, TICK_MINUTES = 0.25, 2.0
"""The spread that is expected of each activity, as a share of its time, and that of a tick."""
OUTLIER = 2.5
"""Beyond so many times its expected spread, a span counts ever less."""
PACE_SPREAD, FACTOR_SPREAD, EDGE_SPREAD, MINUTE_SPREADS = 0.5, 0.4, 45.0, (3.0, 2.0, 10.0)
"""How far a figure is expected to be from the one in force, which it keeps where the times say nothing of it."""
KMH_RANGE = (3.0, 120.0)
LEAST_SLOWING = 0.03
EDGE_STEP = 15
"""Minutes, to which a rush hour's ends are rounded."""

Vector = NDArray[np.float64]


class Spans:
    """The stretches between ticks, each with the time at which it really ended."""

    def __init__(self, shifts: Sequence[DrivenShift]) -> None:
        spans = [(number, *span) for number, shift in enumerate(shifts) for span in _spans(shift)]
        self.shifts = np.array([number for number, _stretch, _end in spans])
        self._stretches = Stretches([stretch for _number, stretch, _end in spans])
        self._ends = np.array([end for _number, _stretch, end in spans])
        planned = (
            math.hypot(*(each.minutes for each in stretch.activities)) for _number, stretch, _end in spans
        )
        self._spreads = TICK_MINUTES + NOISE * np.fromiter(planned, float)

    def residuals(self, timings: Timings) -> Vector:
        """Return by how much each span ended later than these figures say, in its expected spreads."""
        return (self._ends - self._stretches.clocks(timings)[-1]) / self._spreads


def _spans(shift: DrivenShift) -> Iterator[tuple[Stretch, float]]:
    last = Tick(0, shift.activities[0].start)
    for tick in shift.ticks:
        between = shift.activities[last.done : tick.done]
        if between[-1].end - between[0].start >= SPAN_MINUTES or tick is shift.ticks[-1]:
            yield Stretch(shift.day, between, last.minute), tick.minute
            last = tick


def loss(residuals: Vector) -> float:
    """Return the Cauchy loss, which `fitted` minimises."""
    return float(np.log1p((residuals / OUTLIER) ** 2).sum())


def fitted(spans: Spans, used: NDArray[np.bool_], current: Timings, groups: Collection[str]) -> Timings:
    """Return the figures that fit the `used` spans best. Only those of these `groups` differ from the `current` ones."""
    from scipy.optimize import least_squares  # slow to import

    unknowns = _Unknowns(current, groups)

    def residuals(shifts: Vector) -> Vector:
        return np.concatenate([spans.residuals(unknowns.timings(shifts))[used], shifts])

    best = np.zeros(unknowns.count)
    # The Cauchy loss has several minima, so the search for it begins at that of a convex one.
    for name in ("soft_l1", "cauchy"):
        best = least_squares(residuals, best, loss=name, f_scale=OUTLIER, ftol=1e-4, max_nfev=25).x
    return _rounded(unknowns.timings(best), current)


class _Unknowns:
    """The figures to be fitted, each as its distance from the current one, in its expected spread."""

    def __init__(self, current: Timings, groups: Collection[str]) -> None:
        speeds, rush_hours = current.speeds, current.rush_hours
        if "speeds" in groups and len(speeds) == 1:
            speeds = tuple(Speed(each.from_km, speeds[0].kmh) for each in SHANGHAI_SPEEDS)
        if "rush_hours" in groups:
            usual = (each._replace(factor=1.0) for each in SHANGHAI_RUSH_HOURS)
            lacking = [
                new
                for new in usual
                if all(new.end <= own.start or own.end <= new.start for own in rush_hours)
            ]
            rush_hours = tuple(sorted((*rush_hours, *lacking)))
        self._start, self._groups = Timings(speeds, rush_hours, current.stop_minutes), groups
        sizes = len(speeds), 3 * len(rush_hours), len(current.stop_minutes)
        self._is_free = np.repeat([group in groups for group in GROUPS], sizes)
        self._borders, self.count = np.cumsum(sizes)[:-1], int(self._is_free.sum())

    def timings(self, free: Vector) -> Timings:
        (shifts := np.zeros(len(self._is_free)))[self._is_free] = free
        of_speeds, of_rush_hours, of_minutes = np.split(shifts, self._borders)
        start = self._start
        kmh = np.clip([each.kmh for each in start.speeds] * np.exp(PACE_SPREAD * of_speeds), *KMH_RANGE)
        moved = Timings(
            tuple(Speed(each.from_km, float(own)) for each, own in zip(start.speeds, kmh, strict=True)),
            tuple(_moved(start.rush_hours, of_rush_hours.reshape(-1, 3))),
            tuple(np.abs(start.stop_minutes + of_minutes * MINUTE_SPREADS).tolist()),
        )
        return start._replace(**{group: getattr(moved, group) for group in self._groups})


def _moved(rush_hours: Sequence[RushHour], shifts: Vector) -> Iterator[RushHour]:
    """Yield the rush hours with their ends and factors moved, as far as they stay in order."""
    free_from = 0
    for each, (of_start, of_end, of_factor) in zip(rush_hours, shifts.tolist(), strict=True):
        start = max(free_from, each.start + EDGE_SPREAD * of_start)
        end = min(DAY_MINUTES, each.end + EDGE_SPREAD * of_end)
        if start < end:
            yield RushHour(
                start, end, float(np.clip(each.factor * math.exp(FACTOR_SPREAD * of_factor), *FACTOR_RANGE))
            )
            free_from = end


def _rounded(timings: Timings, current: Timings) -> Timings:
    """Return the fitted figures as people write them. A rush hour that slows nobody is left out."""
    rush_hours = (
        RushHour(EDGE_STEP * round(start / EDGE_STEP), EDGE_STEP * round(end / EDGE_STEP), round(factor, 2))
        for start, end, factor in timings.rush_hours
    )
    rounded = Timings(
        tuple(Speed(km, round(kmh, 1)) for km, kmh in timings.speeds),
        tuple(each for each in rush_hours if each.start < each.end and abs(each.factor - 1) >= LEAST_SLOWING),
        tuple(round(minutes, 2) for minutes in timings.stop_minutes),
    )
    return current._replace(
        **{g: getattr(rounded, g) for g in GROUPS if getattr(timings, g) != getattr(current, g)}
    )

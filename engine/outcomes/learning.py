"""Learn better timings from driven days, and judge them on days or vans that they were not fitted to."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.outcomes.fitting import GROUPS, Spans, fitted, loss
from engine.outcomes.ticks import DrivenShift
from engine.outcomes.timings import Stretch, Stretches, Timings

FEWEST_TIMES, FEWEST_SHIFTS = 30, 2
FOLDS = 4
LEAST_GAIN = 0.1
"""New figures are offered only if they take this share off the error."""
LEAST_EVIDENCE = 2.0
"""By so much they must also lower the loss. That is a chi-square of about 12, which noise alone seldom gives."""


class Lesson(NamedTuple):
    timings: Timings
    """The current ones, except where fitted ones are better."""
    times: int
    """How many trusted times there were."""
    error_before: float
    error_after: float
    """Minutes between planned and real times, on average. Each time is judged by figures that were fitted without it."""
    is_judged_by_days: bool
    """If not, there was only one day, and each van was judged by figures from the others."""

    @property
    def is_better(self) -> bool:
        return self.error_after < (1 - LEAST_GAIN) * self.error_before


def learn(days: Sequence[Sequence[DrivenShift]], current: Timings) -> Lesson | None:
    """Return what these days' shifts teach about the figures in force, or None if they have too few times."""
    days = [shifts for shifts in days if shifts]
    shifts = [shift for own in days for shift in own]
    if (times := sum(len(shift.ticks) for shift in shifts)) < FEWEST_TIMES or len(shifts) < FEWEST_SHIFTS:
        return None
    units = (
        [number for number, own in enumerate(days) for _shift in own] if len(days) > 1 else range(len(shifts))
    )
    validation = _CrossValidation(shifts, np.array(units) % FOLDS, current)
    groups = validation.useful_groups()
    before = validation.mean_error(dict.fromkeys(validation.folds, current))
    lesson = Lesson(current, times, before, validation.mean_error(validation.fits(groups)), len(days) > 1)
    if not lesson.is_better:
        return lesson
    spans = validation.spans
    return lesson._replace(timings=fitted(spans, np.ones(len(spans.shifts), bool), current, groups))


class _CrossValidation:
    def __init__(self, shifts: Sequence[DrivenShift], fold_of_shift: np.ndarray, current: Timings) -> None:
        self._shifts, self._fold_of_shift, self._current = shifts, fold_of_shift, current
        self.spans, self.folds = Spans(shifts), sorted(set(fold_of_shift.tolist()))
        self._fold_of_span = fold_of_shift[self.spans.shifts]
        self._whole_days = Stretches([Stretch(day, own, own[0].start) for day, own, _ticks in shifts])
        self._fits: dict[tuple[str, ...], dict[int, Timings]] = {(): dict.fromkeys(self.folds, current)}

    def fits(self, groups: tuple[str, ...]) -> dict[int, Timings]:
        """Return, for each fold, the figures that fit all the others."""
        if groups not in self._fits:
            self._fits[groups] = {
                fold: fitted(self.spans, self._fold_of_span != fold, self._current, groups)
                for fold in self.folds
            }
        return self._fits[groups]

    def _loss(self, groups: tuple[str, ...]) -> float:
        fits = self.fits(groups).items()
        return sum(loss(self.spans.residuals(own)[self._fold_of_span == fold]) for fold, own in fits)

    def useful_groups(self) -> tuple[str, ...]:
        """Return the groups of figures that are worth changing, by backward elimination."""
        groups: tuple[str, ...] = GROUPS
        while groups:
            fewer = min(
                (tuple(each for each in groups if each != spared) for spared in groups), key=self._loss
            )
            if self._loss(fewer) > self._loss(groups):
                break
            groups = fewer
        return groups if self._loss(groups) < self._loss(()) - LEAST_EVIDENCE else ()

    def mean_error(self, by_fold: dict[int, Timings]) -> float:
        """Return how far the ticks are from the times of a plan with these figures, which knows only the departures."""
        clocks = {fold: self._whole_days.clocks(own) for fold, own in by_fold.items()}
        errors = [
            abs(clocks[fold][tick.done - 1, number] - tick.minute)
            for number, (shift, fold) in enumerate(
                zip(self._shifts, self._fold_of_shift.tolist(), strict=True)
            )
            for tick in shift.ticks
        ]
        return float(np.mean(errors))

"""Which of the drivers' times can be trusted. They tick late, in batches and out of order."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.model.day import Day
from engine.model.place import Key
from engine.model.plan import Plan
from engine.model.timeline import Activity, timeline
from engine.outcomes.actuals import finishing_times
from engine.outcomes.outcome import Outcomes

TOO_SOON = 0.3
"""A tick that follows another after less than this share of the planned time was made in one batch with it."""


class Tick(NamedTuple):
    done: int
    """How many of its van's activities are over."""
    minute: float


class DrivenShift(NamedTuple):
    """One van's day as it was planned, and the trusted times of its stops."""

    day: Day
    activities: Sequence[Activity]
    ticks: Sequence[Tick]


def driven_shifts(day: Day, plan: Plan, outcomes: Outcomes) -> list[DrivenShift]:
    times = finishing_times(day, plan, outcomes)
    timelines = (timeline(day, trips) for trips in plan.by_van.values())
    return [DrivenShift(day, own, ticks) for own in timelines if (ticks := _trusted(own, times))]


def _trusted(activities: Sequence[Activity], times: Mapping[Key, float]) -> list[Tick]:
    ticks = [
        Tick(done, times[each.place.key])
        for done, each in enumerate(activities, 1)
        if each.kind == "serve" and each.place.key in times
    ]
    in_order = _longest_in_order([tick for tick in ticks if tick.minute > activities[0].start])
    if 2 * len(in_order) <= len(ticks):
        return []  # the van did not follow its route

    def is_in_a_batch(tick: Tick, following: Tick) -> bool:
        planned = activities[following.done - 1].end - activities[tick.done - 1].end
        return following.minute - tick.minute < TOO_SOON * planned

    # The last tick of a batch is the one that was made at about the right time.
    return [tick for tick, following in pairwise(in_order) if not is_in_a_batch(tick, following)] + in_order[
        -1:
    ]


def _longest_in_order(ticks: Sequence[Tick]) -> list[Tick]:
    """Return the longest non-decreasing subsequence by time, with the earliest ticks where there is a choice."""
    ends: list[float] = []
    runs: list[list[Tick]] = [[]]
    for tick in ticks:
        length = bisect_right(ends, tick.minute)
        ends[length : length + 1] = [tick.minute]
        runs[length + 1 : length + 2] = [[*runs[length], tick]]
    return runs[-1]

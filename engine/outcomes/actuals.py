"""A day as it was planned, against the day as it went."""

import math
from collections import Counter
from typing import NamedTuple

from engine.model.clock import DAY_MINUTES
from engine.model.day import Day
from engine.model.place import ANY_TIME, Key, Window
from engine.model.plan import Plan
from engine.model.schedule import Call, schedule
from engine.model.timeline import van_minutes
from engine.outcomes.outcome import Outcomes

PROMISE_MINUTES, PROMISE_STEP = 60, 15
"""A customer is told an hour that begins on a quarter."""


class Actuals(NamedTuple):
    done: int
    failed: int
    """These two count the orders and returns that were reported."""
    on_time: float | None
    """The share of the customers with a time who were reached by the end of their window, or of their expected hour."""
    planned_hours: float
    hours: float | None
    """Of all vans together. Each is taken to end as late as it was at its last stop with a time."""


def expected_hour(day: Day, call: Call) -> Window:
    """Return the hour around a customer's planned time, cut to the customer's own window."""
    begin = PROMISE_STEP * round((call.start - PROMISE_MINUTES / 2) / PROMISE_STEP)
    window = day.window(call.place)
    return Window(max(begin, window.earliest), min(begin + PROMISE_MINUTES, window.latest))


def finishing_times(day: Day, plan: Plan, outcomes: Outcomes) -> dict[Key, float]:
    """Return when stops were finished, on the plan's clock, which goes on past midnight.

    A store with several calls is left out, as its time does not say which call it is of.
    """
    calls = [call for route in plan.routes for call in schedule(day, route) if call.stop]
    visits, times = Counter(call.place.key for call in calls), dict[Key, float]()
    for call in calls:
        outcome = outcomes.get(key := call.place.key)
        if outcome and outcome.minute is not None and outcome.result != "cancelled" and visits[key] == 1:
            times[key] = outcome.minute + DAY_MINUTES * max(
                0, round((call.departure - outcome.minute) / DAY_MINUTES)
            )
    return times


def actuals_of(day: Day, plan: Plan, outcomes: Outcomes) -> Actuals:
    times, punctual, delays = finishing_times(day, plan, outcomes), list[bool](), list[float]()
    for trips in plan.by_van.values():
        calls = [
            call for route in trips for call in schedule(day, route) if call.stop and call.place.key in times
        ]
        late = [times[call.place.key] - call.departure for call in calls]
        delays += late[-1:]
        punctual += (
            call.start + minutes <= _deadline(day, call)
            for call, minutes in zip(calls, late, strict=True)
            if call.place.kind != "store"
        )
    customers = {stop.key for stop in plan.stops if stop.kind != "store"}
    results = Counter(outcomes[key].result for key in customers & outcomes.keys())
    planned = math.fsum(van_minutes(day, trips) for trips in plan.by_van.values())
    return Actuals(
        results["done"],
        results["failed"],
        sum(punctual) / len(punctual) if punctual else None,
        planned / 60,
        (planned + sum(delays)) / 60 if delays else None,
    )


def _deadline(day: Day, call: Call) -> float:
    window = day.window(call.place)
    return window.latest if window.latest < ANY_TIME.latest else expected_hour(day, call).latest

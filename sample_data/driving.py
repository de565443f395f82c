"""Generated outcomes: a plan is driven under other figures, with noise, by drivers who tick as people do."""

import math
import random
from collections.abc import Iterator

from engine import Day, Plan
from engine.model.place import Key
from engine.model.plan import Trips
from engine.model.timeline import timeline
from engine.outcomes.outcome import Outcome

BATCH_SIZES = (3, 8)


def finishing_minutes(
    day: Day, trips: Trips, noise: float, draw: random.Random
) -> Iterator[tuple[Key, float]]:
    """Yield when a van finishes each stop on `day`. Each drive and each stop varies by `noise`, with a mean of 1."""
    spread = math.sqrt(math.log1p(noise**2))
    clock = trips[0].start_minute if trips[0].start_minute is not None else day.shift_start
    for activity in timeline(day, trips, first_start=clock):
        factor = draw.lognormvariate(-(spread**2) / 2, spread)
        if activity.kind == "drive":
            clock += day.traffic.driving_minutes(clock, factor * activity.free_minutes)
        elif activity.kind == "break":
            clock = max(clock, day.break_window.earliest) + activity.minutes
        elif activity.kind == "serve":
            clock = max(clock, day.window(activity.place).earliest) + factor * activity.minutes
            yield activity.place.key, clock
        elif activity.kind != "wait":
            clock += factor * activity.minutes


def driven(
    day: Day, plan: Plan, noise: float = 0.25, batched: float = 0.0, seed: int = 0
) -> dict[Key, Outcome]:
    """Return the outcomes of driving a plan on `day`. About the share `batched` is ticked only at a later stop."""
    draw, outcomes = random.Random(seed), {}
    skipped_per_batch = sum(BATCH_SIZES) / 2
    chance = batched / (skipped_per_batch * (1 - batched))
    for trips in plan.by_van.values():
        stops, at = list(finishing_minutes(day, trips, noise, draw)), 0
        while at < len(stops):
            batch = stops[at : at + 1 + (draw.randint(*BATCH_SIZES) if draw.random() < chance else 0)]
            # A batch is ticked in any order, and some minutes after its last stop.
            delay = draw.uniform(0, 10) if len(batch) > 1 else 0
            for key, _minute in batch:
                outcomes[key] = Outcome(
                    "done", round(batch[-1][1] + delay + draw.random() * (len(batch) > 1))
                )
            at += len(batch)
    return outcomes

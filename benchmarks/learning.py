"""Drive a plan under other speeds, and learn them from its ticks: `python -m benchmarks.learning [DAY ...]`."""

import argparse
import random
import time
from statistics import mean

from benchmarks import instances
from engine import Day, Plan, RushHour, Speed, solve
from engine.outcomes.learning import learn
from engine.outcomes.ticks import driven_shifts
from engine.outcomes.timings import Timings, timings_of, with_timings
from sample_data import FOLDER
from sample_data.driving import driven, finishing_minutes

LINE = "{:26} {:10} {:>8} {:>8} {:>8} {:>8} {:>14} {:>8}"


def roads(day: Day) -> dict[str, Timings]:
    """Return the true figures to try, by name."""
    door, parking, store = (planned := timings_of(day)).stop_minutes
    return {
        "slower": Timings(
            (Speed(0, 14), Speed(3, 21), Speed(10, 44)),
            (RushHour(450, 630, 1.7), RushHour(990, 1200, 1.5)),
            (door + 2, parking, store + 7),
        ),
        "quicker": Timings((Speed(0, 35),), (), (0.7 * door, parking, 0.7 * store)),
        "other bands": Timings(
            (Speed(0, 12), Speed(1, 24), Speed(6, 40)),
            (RushHour(480, 570, 1.9),),
            (door + 0.5, parking + 1, store - 4),
        ),
        "as planned": planned,
    }


def minutes_off(first: Day, second: Day, plan: Plan) -> float:
    """Return how far apart the plan's times are on these two days, on average and without noise."""
    times = (
        [
            minute
            for trips in plan.by_van.values()
            for _, minute in finishing_minutes(day, trips, 0, random.Random())
        ]
        for day in (first, second)
    )
    return mean(abs(a - b) for a, b in zip(*times, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.learning", description=__doc__)
    parser.add_argument("days", nargs="*", default=[str(FOLDER / "full")])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    print(LINE.format("day", "road", "batched", "before", "after", "worst", "against ticks", "seconds"))
    for name in arguments.days:
        day = (instance := instances.load(name, False)).day
        # The figures are learned from one plan's ticks, and judged on another plan.
        plan, other = (solve(day, seconds=arguments.seconds, method="search", seed=seed) for seed in (0, 1))
        for road, timings in roads(day).items():
            true = with_timings(day, timings)
            for batched in (0, 0.2):
                began, errors, shown = time.perf_counter(), [], []
                for seed in range(arguments.seeds):
                    outcomes = driven(true, plan, batched=batched, seed=seed)
                    lesson = learn([driven_shifts(day, plan, outcomes)], timings_of(day))
                    assert lesson, "the day has too few stops to learn from"
                    errors.append(minutes_off(with_timings(day, lesson.timings), true, other))
                    shown.append(lesson.error_after)
                seconds = (time.perf_counter() - began) / arguments.seeds
                figures = minutes_off(day, true, other), mean(errors), max(errors), mean(shown), seconds
                print(
                    LINE.format(instance.name, road, f"{batched:.0%}", *(f"{x:.1f}" for x in figures)),
                    flush=True,
                )


if __name__ == "__main__":
    main()

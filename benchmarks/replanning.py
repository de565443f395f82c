"""Plan a day without some of its orders, then add them late: `python -m benchmarks.replanning [DAY ...]`."""

import argparse
import random
import time
from dataclasses import replace

from benchmarks import instances
from engine import solve
from engine.dispatch.changes import moved_stops, van_changes
from engine.dispatch.replanning import Terms, replan
from engine.planner.warmup import warm_up
from sample_data import FOLDER

LINE = "{:28} {:>4} {:10} {:>8} {:>6} {:>13} {:>5} {:>9} {:>8}"
WAYS = {"keep": Terms(keeps=True), "no moves": Terms(keeps=True, makes_room=False), "free": Terms()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replanning", description=__doc__)
    parser.add_argument("days", nargs="*", default=[str(FOLDER / "full")])
    parser.add_argument("--late", type=int, default=30)
    parser.add_argument("--locked", type=int, default=2)
    parser.add_argument("--morning-seconds", type=float, default=15)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    warm_up()
    print(LINE.format("day", "seed", "way", "unserved", "moved", "vans changed", "vans", "cost", "seconds"))
    for name in arguments.days:
        for seed in range(arguments.seeds):
            _trial(instances.load(name, False), seed, arguments)


def _trial(instance: instances.Instance, seed: int, arguments: argparse.Namespace) -> None:
    day = instance.day
    late = {order.id for order in random.Random(seed).sample(day.orders, arguments.late)}
    morning = replace(day, orders=tuple(order for order in day.orders if order.id not in late))
    first = solve(morning, seconds=arguments.morning_seconds, method="search", seed=seed)
    print(
        LINE.format(
            instance.name, seed, "morning", len(first.unserved), "", "", first.vans, f"{first.cost:.0f}", ""
        )
    )
    for way, terms in WAYS.items():
        terms, began = replace(terms, locked=list(first.by_van)[: arguments.locked]), time.perf_counter()
        plan = replan(day, first, terms, sharing=False, seconds=arguments.seconds, method="search").plan
        seconds = f"{time.perf_counter() - began:.2f}"
        changes = len(moved_stops(first, plan)), len(van_changes(morning, first, day, plan))
        print(
            LINE.format("", "", way, len(plan.unserved), *changes, plan.vans, f"{plan.cost:.0f}", seconds),
            flush=True,
        )


if __name__ == "__main__":
    main()

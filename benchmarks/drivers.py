"""How many stores keep their van from one day to the next: `python -m benchmarks.drivers [DAY ...]`."""

import argparse
import random
from dataclasses import replace

from benchmarks import instances
from engine import Day, Place, solve
from engine.dispatch.usual_vans import renumbered, stores_kept, usual_vans_of, with_stores_kept
from sample_data import FOLDER

LINE = "{:26} {:>4} {:>7} {:>10} {:>9} {:>5} {:>10}"
SCATTER_DEGREES = 0.003
"""About 300 m."""


def next_day(day: Day, seed: int) -> Day:
    """Return the day with every customer at another door, near where some customer was."""
    draw, doors = random.Random(seed), [*day.orders, *day.returns]

    def moved(place: Place) -> Place:
        near = draw.choice(doors)
        return replace(
            place, lat=draw.gauss(near.lat, SCATTER_DEGREES), lon=draw.gauss(near.lon, SCATTER_DEGREES)
        )

    return replace(day, orders=tuple(map(moved, day.orders)), returns=tuple(map(moved, day.returns)))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.drivers", description=__doc__)
    parser.add_argument("days", nargs="*", default=[str(FOLDER / "full")])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--next-days", type=int, default=3)
    arguments = parser.parse_args()
    print(LINE.format("day", "next", "stores", "as planned", "numbered", "kept", "extra cost"))
    for name in arguments.days:
        instance = instances.load(name, False)
        yesterday = solve(instance.day, seconds=arguments.seconds)
        for seed in range(1, arguments.next_days + 1):
            day, usual = next_day(instance.day, seed), usual_vans_of(yesterday)
            free = solve(day, seconds=arguments.seconds, seed=seed)
            yesterday = kept = renumbered(
                with_stores_kept(day, free, usual, seconds=arguments.seconds, seed=seed), usual, {}
            )
            counts = (stores_kept(plan, usual)[0] for plan in (free, renumbered(free, usual, {}), kept))
            print(
                LINE.format(instance.name, seed, len(usual), *counts, f"{kept.cost / free.cost - 1:+.2%}"),
                flush=True,
            )


if __name__ == "__main__":
    main()

"""Time each export of a day, and of a larger one: `python -m benchmarks.exports CITY_DAY PEAK_DAY`.

Either may be a scenario file, which saves planning it.
"""

import statistics
import sys
import time
from pathlib import Path

from dashboard.reporting.exports.catalogue import EXPORTS, available
from dashboard.reporting.exports.handout import Handout
from engine import compare, read_day
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import open_scenario

ROUNDS, SECONDS_TO_PLAN = 3, 30


def handout_of(path: Path) -> Handout:
    if path.suffix == ".json":
        return Handout(open_scenario(path.read_bytes())[0])
    day = read_day(path)
    return Handout(Scenario(path.name, Question(day), compare(day, seconds=SECONDS_TO_PLAN, method="search")))


def seconds_to_export(handout: Handout, name: str) -> float:
    rounds = []
    for _ in range(ROUNDS):
        began = time.perf_counter()
        EXPORTS[name](handout)
        rounds.append(time.perf_counter() - began)
    return statistics.median(rounds)


def main() -> None:
    small, large = (handout_of(Path(path)) for path in sys.argv[1:3])
    print(
        f"{len(small.day.places):,} and {len(large.day.places):,} stops, {len(large.plan.unserved):,} unserved"
    )
    for name in sys.argv[3:] or available(small):
        short, long = (seconds_to_export(handout, name) for handout in (small, large))
        print(f"{name}: {short:.2f} s and {long:.2f} s, {long / short:.1f} times as long", flush=True)


if __name__ == "__main__":
    main()

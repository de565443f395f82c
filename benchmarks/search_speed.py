"""Iterations a second and costs of the search in several checkouts, taking turns.

`python -m benchmarks.search_speed OLD_CHECKOUT . --days DAY...`
"""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path

RUN = """
import json, sys, engine
day, settings, system = engine.read_day(sys.argv[1]), json.loads(sys.argv[2]), sys.argv[3]
plan = engine.solve(day.with_settings(**settings), system, method="search", seconds=float(sys.argv[4]), seed=int(sys.argv[5]))
print(json.dumps([sum(effort.iterations for effort in plan.efforts) / plan.seconds, plan.cost, len(plan.unserved)]))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", nargs="+", type=Path)
    parser.add_argument("--days", nargs="+", type=Path, required=True)
    parser.add_argument("--system", default="integrated")
    parser.add_argument("--settings", default="{}", help="as JSON")
    parser.add_argument("--seconds", default="3")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for day in arguments.days:
        results: dict[Path, list[list[float]]] = {checkout: [] for checkout in arguments.checkouts}
        for seed in range(arguments.seeds):
            for checkout, own in results.items():
                options = (day.resolve(), arguments.settings, arguments.system, arguments.seconds, seed)
                command = [sys.executable, "-c", RUN, *map(str, options)]
                own.append(json.loads(subprocess.check_output(command, cwd=checkout)))
        for checkout, own in results.items():
            speed, cost, unserved = map(statistics.mean, zip(*own, strict=True))
            print(
                f"{day.name:32} {str(checkout):12} {speed:9,.0f}/s  cost {cost:10,.1f}  unserved {unserved:g}",
                flush=True,
            )


if __name__ == "__main__":
    main()

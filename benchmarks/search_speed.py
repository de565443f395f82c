"""Iterations a second and costs of the search in several checkouts.

They take turns at short solves, as a shared machine's speed drifts by more than most changes make.
`python -m benchmarks.search_speed OLD_CHECKOUT . --days DAY...`
"""

import argparse
import json
import statistics
import sys
from contextlib import ExitStack
from pathlib import Path
from subprocess import PIPE, Popen

SOLVER = """
import json, sys, engine
for line in sys.stdin:
    day, settings, options = json.loads(line)
    plan = engine.solve(engine.read_day(day, **settings), method="search", **options)
    speed = sum(effort.iterations for effort in plan.efforts) / plan.seconds
    print(json.dumps([speed, plan.cost, len(plan.unserved)]), flush=True)
"""


def ask(solver: Popen[str], question: object) -> list[float]:
    assert solver.stdin
    assert solver.stdout
    print(json.dumps(question), file=solver.stdin, flush=True)
    return list(json.loads(solver.stdout.readline()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkouts", nargs="+", type=Path)
    parser.add_argument("--days", nargs="+", type=Path, required=True)
    parser.add_argument("--system", default="integrated")
    parser.add_argument("--settings", type=json.loads, default={}, help="as JSON")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    with ExitStack() as stack:
        command = [sys.executable, "-c", SOLVER]
        solvers = {
            checkout: stack.enter_context(Popen(command, cwd=checkout, stdin=PIPE, stdout=PIPE, text=True))
            for checkout in arguments.checkouts
        }
        for day in arguments.days:
            results: dict[Path, list[list[float]]] = {checkout: [] for checkout in solvers}
            for seed in range(arguments.seeds):
                options = {"system": arguments.system, "seconds": arguments.seconds, "seed": seed}
                for checkout, solver in solvers.items():
                    results[checkout].append(ask(solver, (str(day.resolve()), arguments.settings, options)))
            for checkout, own in results.items():
                speed, cost, unserved = map(statistics.median, zip(*own, strict=True))
                print(
                    f"{day.name:32} {checkout!s:12} {speed:9,.0f}/s  cost {cost:10,.1f}  unserved {unserved:g}"
                )


if __name__ == "__main__":
    main()

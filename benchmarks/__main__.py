"""Run solvers one after another, with equal time and cores, and print a table."""

import argparse
import json
import math
import statistics
import sys
import time
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import NamedTuple

from benchmarks import instances, solvers
from benchmarks.trial import Outcome, Trial
from engine.fleet.threads import usable_cores
from engine.model.plan import DUTIES
from engine.planner.warmup import warm_up

LINE = "{:32} {:7} {:>4} {:8} {:>11} {:>5} {:>8} {:>8} {:>8}"


class Run(NamedTuple):
    outcome: Outcome
    seconds: float
    excess: float | None
    """Over the best known cost."""

    @property
    def gap(self) -> float | None:
        cost, bound = self.outcome.cost, self.outcome.bound
        return max(0.0, cost / bound - 1) if cost and bound else None


def parse() -> argparse.Namespace:
    peers = [peer for peer in ("pyvrp", "ortools") if find_spec(peer)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "days", nargs="*", default=instances.GENERATED, help="day folders, VRPLIB files, or generator names"
    )
    parser.add_argument("--solvers", nargs="+", choices=solvers.SOLVERS, default=["auto", *peers])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--sharing", nargs="+", choices=("off", "on"), default=["off"])
    parser.add_argument("--fleet", choices=DUTIES, default="integrated")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--cores", type=int, default=usable_cores())
    parser.add_argument("--best-known", type=Path, nargs="+", default=[], metavar="CSV")
    parser.add_argument("--named-vans", action="store_true", help="allow only the 5 vans of A-n32-k5")
    parser.add_argument("--settings", type=json.loads, default={}, help="as JSON")
    return parser.parse_args()


def percent(share: float | None) -> str:
    return "" if share is None else f"{share:.2%}"


def main() -> int:
    arguments = parse()
    known = dict(instances.best_known(arguments.best_known))
    runs: dict[str, list[Run]] = {solver: [] for solver in arguments.solvers}
    warm_up()
    print(LINE.format("day", "sharing", "seed", "solver", "cost", "vans", "vs known", "gap", "seconds"))
    for name, sharing, seed in product(arguments.days, arguments.sharing, range(arguments.seeds)):
        instance = instances.load(name, arguments.named_vans)
        best = known.get((instance.name, sharing == "on"), instance.published)
        day = instance.day.with_settings(**arguments.settings)
        trial = Trial(day, arguments.fleet, sharing == "on", arguments.seconds, seed, arguments.cores)
        for solver in arguments.solvers:
            began = time.perf_counter()
            outcome = solvers.run(solver, trial)
            run = Run(
                outcome,
                time.perf_counter() - began,
                outcome.cost / best - 1 if outcome.cost and best else None,
            )
            runs[solver].append(run)
            cost = "incomplete" if outcome.cost is None else f"{outcome.cost:.3f}"
            figures = cost, outcome.vans, percent(run.excess), percent(run.gap), f"{run.seconds:.2f}"
            print(LINE.format(instance.name, sharing, seed, solver, *figures), flush=True)
            if best and (outcome.bound or 0) > best + 0.006:
                sys.exit(f"The bound {outcome.bound} is above the known cost {best}.")
    for solver, own in runs.items():
        print(f"{solver}: {summary(own)}")
    if sys.platform == "linux":
        import resource

        print(f"Peak memory of this process: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MB")
    return 0


def summary(runs: list[Run]) -> str:
    parts = [
        f"{sum(run.outcome.cost is not None for run in runs)} of {len(runs)} complete",
        f"{sum(run.gap is not None and run.gap < 1e-8 for run in runs)} proven",
        f"{statistics.geometric_mean(run.seconds for run in runs):.2f} s (geometric mean)",
    ]
    if excesses := [run.excess for run in runs if run.excess is not None]:
        parts.append(
            f"vs known {math.fsum(excesses) / len(excesses):.2%} on average, {max(excesses):.2%} at worst"
        )
    return ", ".join(parts)


if __name__ == "__main__":
    sys.exit(main())

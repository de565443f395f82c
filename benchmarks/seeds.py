"""How far a day's costs and savings move with the seed: `python -m benchmarks.seeds DAY...`."""

import argparse
import json
import statistics
from collections.abc import Sequence

from benchmarks import instances
from engine import Day, Plan, compare, solve
from engine.model.plan import SYSTEMS
from engine.planner.warmup import warm_up
from engine.scenarios.stock_levels import with_total_stock

Runs = list[dict[str, Plan]]
"""For each seed, the plans by system."""


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.seeds", description=__doc__)
    parser.add_argument("days", nargs="+", help="day folders, VRPLIB files, or generator names")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--sharing", nargs="+", choices=("off", "on"), default=["off", "on"])
    parser.add_argument("--system", choices=SYSTEMS, help="solve this one alone, in all of the time")
    parser.add_argument("--settings", type=json.loads, default={}, help="as JSON")
    parser.add_argument("--stock", type=float, default=1, metavar="SHARE", help="keep so much of the stock")
    return parser.parse_args()


def run(day: Day, sharing: bool, seed: int, arguments: argparse.Namespace) -> dict[str, Plan]:
    options = {"sharing": sharing, "seconds": arguments.seconds, "seed": seed}
    if arguments.system:
        return {arguments.system: solve(day, arguments.system, **options)}
    return dict(compare(day, **options).plans)


def about_costs(plans: Sequence[Plan]) -> str:
    costs = [plan.cost for plan in plans]
    vans, unserved = (sorted(each) for each in zip(*((p.vans, len(p.unserved)) for p in plans), strict=True))
    text = f"mean {statistics.mean(costs):,.1f}, spread {max(costs) / min(costs) - 1:.2%}, vans {vans}"
    return f"{text}, unserved {unserved}" if any(unserved) else text


def about_saving(dearer: Runs, dearer_system: str, cheaper: Runs) -> str:
    """Say what the integrated plan of each of the `cheaper` runs saves, against the run with the same seed."""
    pairs = zip(dearer, cheaper, strict=True)
    savings = [100 * (1 - low["integrated"].cost / high[dearer_system].cost) for high, low in pairs]
    return f"{min(savings):.1f} to {max(savings):.1f}%, within {max(savings) - min(savings):.1f} points"


def main() -> None:
    arguments = parse()
    warm_up()
    for name in arguments.days:
        instance = instances.load(name, fix_vans=False)
        day, runs = instance.day.with_settings(**arguments.settings), {}
        if arguments.stock != 1:
            day = with_total_stock(day, round(arguments.stock * sum(store.stock for store in day.stores)))
        for sharing in arguments.sharing:
            runs[sharing] = own = [
                run(day, sharing == "on", seed, arguments) for seed in range(arguments.seeds)
            ]
            label = f"{instance.name}, sharing {sharing}"
            for system in own[0]:
                print(f"{label}, {system}: {about_costs([each[system] for each in own])}", flush=True)
            if not arguments.system:
                print(f"{label}, one fleet saves {about_saving(own, 'three-stage', own)}", flush=True)
        if len(runs) == 2 and arguments.system in (None, "integrated"):
            print(f"{instance.name}, sharing saves {about_saving(runs['off'], 'integrated', runs['on'])}")


if __name__ == "__main__":
    main()

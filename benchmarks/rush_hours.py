"""What the rush hours add to a day's cost, against what their highest factor would add if it held all day.

python -m benchmarks.rush_hours DAY...
"""

import argparse
from dataclasses import replace
from statistics import mean

from benchmarks import instances
from engine import RushHour, solve
from engine.model.clock import DAY_MINUTES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="+", help="day folders that have rush hours")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for name in arguments.days:
        day = instances.load(name, fix_vans=False).day
        highest = max(each.factor for each in day.traffic.rush_hours)
        cases = {
            "none": (RushHour(0, DAY_MINUTES, 1.0),),
            "as they are": day.traffic.rush_hours,
            "all day": (RushHour(0, DAY_MINUTES, highest),),
        }
        costs = []
        for label, rush_hours in cases.items():
            own = replace(day, rush_hours=rush_hours)
            plans = [solve(own, seconds=arguments.seconds, seed=seed) for seed in range(arguments.seeds)]
            costs.append(mean(plan.cost for plan in plans))
            unserved = [len(plan.unserved) for plan in plans]
            print(f"{name}, rush hours {label}: mean {costs[-1]:,.0f}, unserved {unserved}", flush=True)
        print(
            f"{name}: they add {(costs[1] - costs[0]) / (costs[2] - costs[0]):.0%} of what {highest} all day adds"
        )


if __name__ == "__main__":
    main()

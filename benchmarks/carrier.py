"""One fleet with a carrier where that is cheaper, against no carrier and against a carrier for every door.

`python -m benchmarks.carrier DAY...` gives each price's cost from a separate solve, and after all have exchanged their plans.
"""

import argparse
import json

from benchmarks import instances
from engine import solve
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.business.variants import with_carrier_prices

LINE = "{:>8} {:>10} {:>10} {:>10} {:>10} {:>5} {:>10}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="+", help="day folders, or generator names")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument(
        "--prices", type=int, nargs="+", default=[50, 100, 150, 400], help="in percent of the day's"
    )
    parser.add_argument("--settings", type=json.loads, default={}, help="as JSON")
    arguments = parser.parse_args()
    for name in arguments.days:
        day, best = instances.load(name, fix_vans=False).day.with_settings(**arguments.settings), BestPlans()
        days = {
            p: with_carrier_prices(day, p / 100).with_settings(carrier="where-cheaper")
            for p in arguments.prices
        }
        pure = [day.with_settings(carrier=carrier) for carrier in ("none", "always")]
        plans = [solve(each, seconds=arguments.seconds, method="search") for each in (*pure, *days.values())]
        for each, plan in zip((*pure, *days.values()), plans, strict=True):
            best.keep(each, [plan])
        none, always, *mixed = plans
        print(f"{name}: {sum(bool(plan.unserved) for plan in plans)} plans are incomplete")
        print(LINE.format("price", "none", "always", "separate", "exchanged", "vans", "by carrier"))
        for (percent, each), plan in zip(days.items(), mixed, strict=True):
            every_door = always.cost + (percent / 100 - 1) * always.carrier_cost
            costs = none.cost, every_door, plan.cost, best.answer(each, False).plans["integrated"].cost
            print(
                LINE.format(
                    f"{percent}%", *(f"{cost:,.0f}" for cost in costs), plan.vans, len(plan.by_carrier)
                ),
                flush=True,
            )


if __name__ == "__main__":
    main()

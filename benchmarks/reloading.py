"""Each fleet with reloading, against its one-trip routes packed into shifts by an integer model.

`python -m benchmarks.reloading DAY...`
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

from engine import Comparison, compare, read_day
from engine.exact.highs import new_highs
from engine.model.plan import FLEETS, Route, by_van
from engine.model.timeline import trip_minutes


def fewest_shifts(minutes: Sequence[float], shift: float, reload: float, trips: int) -> int:
    """Return the proven least number of shifts that hold these trips.

    Each van is named for its first trip, which breaks symmetry.
    """
    highs = new_highs(mip_rel_gap=0.0)
    drives = {
        (van, trip): highs.addBinary(obj=van == trip)
        for trip in range(len(minutes))
        for van in range(trip + 1)
    }
    for number in range(len(minutes)):
        own, is_out = range(number, len(minutes)), drives[number, number]
        highs.addConstr(highs.qsum(drives[van, number] for van in range(number + 1)) == 1)
        highs.addConstr(highs.qsum(drives[number, trip] for trip in own) <= trips * is_out)
        busy = highs.qsum((minutes[trip] + reload) * drives[number, trip] for trip in own)
        highs.addConstr(busy <= (shift + reload) * is_out)
    highs.run()
    return round(highs.getInfo().mip_dual_bound)


def by_fleet(comparison: Comparison) -> dict[str, tuple[Route, ...]]:
    return {
        fleet: plan.routes_of(fleet) for system, plan in comparison.plans.items() for fleet in FLEETS[system]
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="+", type=Path, help="without van types")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--trips", type=int, default=5)
    parser.add_argument("--warm", action="store_true", help="start from the one-trip plans, as the page does")
    arguments = parser.parse_args()
    for path in arguments.days:
        day = read_day(path, trips=1)
        before = compare(day, seconds=arguments.seconds)
        start = before.plans.values() if arguments.warm else ()
        after = compare(day.with_settings(trips=arguments.trips), seconds=arguments.seconds, start=start)
        single, several = by_fleet(before), by_fleet(after)
        settings = day.settings
        for fleet, routes in single.items():
            minutes = [trip_minutes(day, route) for route in routes]
            vans = fewest_shifts(minutes, settings.shift_minutes, settings.reload_minutes, arguments.trips)
            packed = sum(route.cost for route in routes) - settings.cost_per_van * (len(routes) - vans)
            cost = sum(route.cost for route in several[fleet])
            print(
                f"{path.name:30} {fleet:22} packed {packed:9,.1f} ({vans:2} vans)",
                f"searched {cost:9,.1f} ({len(by_van(several[fleet])):2} vans) {cost / packed - 1:+.2%}",
                flush=True,
            )


if __name__ == "__main__":
    main()

"""Hand every system's plan to an outside judge: with reloading and van types, the rules of a driver's day, or a carrier.

`python -m benchmarks.judged JUDGE.py DAY...` runs `JUDGE.py DAY PLAN.json`, and takes exit status 0 for valid.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from engine import Day, VanType, compare, plan_to_json, read_day
from engine.model.day_files import day_files, with_table_of_legs, write_files
from engine.model.traffic import SHANGHAI_RUSH_HOURS, SHANGHAI_SPEEDS


def variants(day: Day) -> Iterator[Day]:
    settings = day.settings
    fixed, rate = settings.cost_per_van or 40, settings.cost_per_km
    van_types = (
        VanType("lorry", 3, 3 * settings.van_capacity, 1.7 * fixed, 1.5 * rate),
        VanType("usual", cost_per_van=fixed),
        VanType(
            "small", 4, settings.van_capacity // 2, 0.6 * fixed, 0.7 * rate, 0.8 * settings.shift_minutes
        ),
    )
    yield from (day.with_settings(trips=trips, cost_per_van=fixed) for trips in (1, 2, 5))
    yield day.with_settings(trips=2, cost_per_van=fixed, online_base="stores")
    yield from (replace(day, van_types=van_types).with_settings(trips=trips) for trips in (1, 5))


def street_variants(day: Day) -> Iterator[Day]:
    """Yield the day with each rule alone, and with all of them. A day that has some already is judged as it is."""
    if day.is_time_dependent:
        yield day
        return
    stores = tuple(replace(store, service_minutes=5 + 7 * (at % 3)) for at, store in enumerate(day.stores))
    rules: list[tuple[dict[str, Any], dict[str, Any]]] = [
        ({"speeds": SHANGHAI_SPEEDS}, {}),
        ({"rush_hours": SHANGHAI_RUSH_HOURS}, {}),
        ({"stores": stores}, {}),
        ({}, {"rivers": True}),
        ({}, {"parking_minutes": 2}),
        ({}, {"break_minutes": 45}),
        ({}, {"last_start": "09:00"}),
        ({}, {"cost_per_hour": 20, "overtime_minutes": 60, "overtime_per_hour": 56}),
    ]
    together = day
    for fields, settings in rules:
        yield replace(day, **fields).with_settings(**settings)
        together = replace(together, **fields).with_settings(**settings)
    yield together


def carrier_variants(day: Day) -> Iterator[Day]:
    """Yield the day under each use of the carrier, also with too few vans and with the online fleet at its stores."""
    orders = tuple(
        replace(order, carrier_price=4.0 + at % 9) if at % 5 == 0 else order
        for at, order in enumerate(day.orders)
    )
    day = replace(day, orders=orders)
    yield from (day.with_settings(carrier=carrier) for carrier in ("last-resort", "where-cheaper", "always"))
    yield day.with_settings(carrier="last-resort", vans=max(1, len(day.stores) // 2), shift_minutes=300)
    yield day.with_settings(carrier="where-cheaper", online_base="stores", online_matching="nearest")
    yield day.with_settings(carrier="where-cheaper", store_calls=2, parcel_price=15)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("judge", type=Path)
    parser.add_argument("days", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument("--streets", action="store_true", help="try the rules of a driver's day instead")
    parser.add_argument("--carrier", action="store_true", help="try each use of a carrier instead")
    arguments = parser.parse_args()
    verdicts = []
    variants_of = (
        street_variants if arguments.streets else carrier_variants if arguments.carrier else variants
    )
    for number, path in enumerate(arguments.days):
        for count, day in enumerate(variants_of(read_day(path)), number):
            with TemporaryDirectory() as folder:
                write_files(day_files(with_table_of_legs(day)), Path(folder))
                for plan in compare(day, sharing=bool(count % 2), seconds=arguments.seconds).plans.values():
                    (file := Path(folder, "plan.json")).write_text(
                        json.dumps(plan_to_json(plan)), encoding="utf-8"
                    )
                    judged = subprocess.run(
                        [sys.executable, arguments.judge, folder, file], capture_output=True, text=True
                    )
                    verdicts.append(judged.returncode == 0)
                    if judged.returncode:
                        print(path.name, plan.system, day.settings, judged.stdout, judged.stderr)
    print(f"{sum(verdicts)} of {len(verdicts)} plans are accepted.")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

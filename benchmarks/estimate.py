"""How far an estimate by district moves a day's cost and saving: `python -m benchmarks.estimate DAY...`."""

import argparse
from dataclasses import replace
from pathlib import Path

from engine import Day, Place, compare, read_day
from engine.intake.choices import Choices
from engine.intake.reader import read_sources
from engine.intake.sheet import Source
from engine.model.day_files import day_files
from sample_data import FOLDER
from sample_data.shop_export import Row, made_up_addresses, table


def estimated(day: Day, draw: int, stores_too: bool) -> Day:
    """Return the day as it is read if only districts are known. A point in no district keeps its coordinates."""
    addresses = made_up_addresses(list(day.places.values()))

    def row(place: Place, *fields: str) -> Row:
        is_known = "区" not in addresses[place.key] or (
            place.kind in ("warehouse", "store") and not stores_too
        )
        point = {"lat": place.lat, "lon": place.lon} if is_known else {"lat": "", "lon": ""}
        own = {"id": place.id, "address": addresses[place.key].replace("示例路", f"示例{draw}路")} | point
        return own | {field: getattr(place, "kind" if field == "type" else field) for field in fields}

    tables = {
        "stores.csv": [
            row(place, "type", "replenishment", "stock") for place in (day.warehouse, *day.stores)
        ],
        "customers.csv": [row(place, "quantity") for place in day.orders],
        "returns.csv": [row(place, "quantity") for place in day.returns],
    }
    files = day_files(day) | {name: table(rows, "utf-8") for name, rows in tables.items()}
    reading = read_sources(
        [Source(*file) for file in files.items()], Choices(estimate=True, use_data_folder=False)
    )
    if reading.day is None or reading.day.unplaced:
        raise RuntimeError(reading.findings)
    return replace(reading.day, settings=day.settings)


def figures(day: Day, seconds: float) -> tuple[float, float]:
    plans = compare(day, seconds=seconds).plans
    if any(plan.unserved for plan in plans.values()):
        raise RuntimeError("Some stops are unserved, so the costs cannot be compared")
    return plans["integrated"].cost, 100 * (1 - plans["integrated"].cost / plans["three-stage"].cost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="*", type=Path, default=[FOLDER / "full"])
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--draws", type=int, default=2)
    arguments = parser.parse_args()
    for path in arguments.days:
        cost, saving = figures(day := read_day(path), arguments.seconds)
        print(f"{path.name}: cost {cost:,.0f}, saving {saving:.1f}%", flush=True)
        for stores_too in (False, True):
            for draw in range(arguments.draws):
                own_cost, own_saving = figures(estimated(day, draw, stores_too), arguments.seconds)
                what = "stores too" if stores_too else "customers"
                print(
                    f"  {what}: cost {own_cost / cost - 1:+.1%}, saving {own_saving - saving:+.1f} points",
                    flush=True,
                )


if __name__ == "__main__":
    main()

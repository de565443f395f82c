"""How close the minutes and the distances of a leg come to real trips and real roads.

python -m benchmarks.travel FOLDER

The folder holds trips.csv (straight_km, start, minutes) and legs.csv (two points, the water between them, road_km).
"""

import argparse
import csv
from pathlib import Path
from statistics import mean, median

from engine import Day, Place, Settings
from engine.model.clock import minute_of
from engine.model.travel import leg

WAREHOUSE = Place("warehouse", "W", 31.235, 121.225)


def rows_of(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def trip_errors(day: Day, trips: list[dict[str, str]], column: str, detour: float) -> list[float]:
    """Return by what share each trip's planned minutes are too long."""
    errors = []
    for trip in trips:
        free_minutes = day.traffic.free_minutes(1000 * float(trip[column]) * detour)
        planned = day.traffic.driving_minutes(minute_of(trip["start"]), free_minutes)
        errors.append(planned / float(trip["minutes"]) - 1)
    return errors


def leg_errors(day: Day, legs: list[dict[str, str]]) -> list[float]:
    """Return by what share each leg's planned distance is longer than the road's."""
    errors = []
    for row in legs:
        ends = (
            Place("order", end, float(row[f"{end}_lat"]), float(row[f"{end}_lon"])) for end in ("from", "to")
        )
        errors.append(leg(day, *ends)[0] / 1000 / float(row["road_km"]) - 1)
    return errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    trips, legs = rows_of(folder / "trips.csv"), rows_of(folder / "legs.csv")
    plain, streets = Day(WAREHOUSE), Day(WAREHOUSE, settings=Settings(traffic="shanghai", rivers=True))
    for name, day in (("30 km/h and straight lines", plain), ("Shanghai's traffic and rivers", streets)):
        print(name)
        for column, detour in (("straight_km", day.settings.detour_factor), ("driven_km", 1.0)):
            errors = trip_errors(day, trips, column, detour)
            typical = median(map(abs, errors))
            print(
                f"  {len(trips)} trips by {column}: median error {median(errors):+.1%}, typical size {typical:.1%}"
            )
        for water in sorted({row["water"] for row in legs}):
            errors = leg_errors(day, [row for row in legs if row["water"] == water])
            size = mean(map(abs, errors))
            print(
                f"  {len(errors)} legs, water {water}: mean error {mean(errors):+.1%}, mean size {size:.1%}"
            )


if __name__ == "__main__":
    main()

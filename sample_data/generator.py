"""Seeded days. `python -m sample_data.generator` rewrites the samples; see --help for other days."""

import argparse
import random
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine import Day, Place, Settings, VanType, with_stock_level
from engine.intake.usual_rules import with_usual_rules
from engine.model.day_files import day_files, for_excel, write_files
from engine.scenarios.reloading import USUAL_TRIPS
from engine.scenarios.stock_levels import with_total_stock
from sample_data import FOLDER, SAMPLES
from sample_data.garments import with_garments
from sample_data.shanghai import AREAS, WAREHOUSE, point_near
from sample_data.shop_export import shop_export
from sample_data.slots import with_slots

STUDY_NAME = re.compile(r"(city-)?(tight|relaxed|abundant|scarce|products)-S(\d+)-D(\d+)-R(\d+)")
STUDY_SETTINGS = Settings(
    van_capacity=100, vans=30, shift_minutes=480, speed_kmh=60, customer_minutes=5,
    detour_factor=1, cost_per_km=1, cost_per_van=0,
)  # fmt: skip


@dataclass(frozen=True)
class Recipe:
    stores: int
    orders: int
    returns: int
    stock: str
    """A stock level, "scarce" for 4% to spare, or "products" for stock by product."""
    settings: Settings
    order_sizes: tuple[int, int] = (1, 4)
    replenishment: tuple[int, int] = (60, 240)
    van_types: tuple[VanType, ...] = ()
    has_windows: bool = False


def recipe(name: str) -> Recipe:
    """Return the recipe of a sample, or of a name such as tight-S10-D30-R9.

    With "city-" it has a city day's sizes.
    """
    if name in RECIPES:
        return RECIPES[name]
    if not (match := STUDY_NAME.fullmatch(name)) or int(match[3]) == 0:
        raise ValueError(f"{name} is neither a sample nor a name such as tight-S10-D30-R9")
    stores, orders, returns = map(int, match.groups()[2:])
    if match[2] == "products":
        return Recipe(stores, orders, returns, match[2], Settings(vans=max(10, stores * 9 // 10)), (1, 2))
    if match[1]:
        return Recipe(stores, orders, returns, match[2], Settings(vans=max(10, stores * 9 // 10)))
    sizes = (5, 15) if match[2] == "scarce" else (1, 10)
    return Recipe(stores, orders, returns, match[2], STUDY_SETTINGS, sizes, (15, 50))


def _fair(**settings: Any) -> Settings:
    """Return settings with reloading and nearby returns.

    Without these, a sample would overstate the saving and understate what returns cost.
    """
    return Settings(trips=USUAL_TRIPS, return_places="nearby", **settings)


LORRY_AND_SMALL = VanType("Lorry 货车", 6, 1200, 520.0, 3.8), VanType("Small 面包车", 45)
RECIPES = {
    "typical": Recipe(16, 200, 50, "products", _fair(vans=16), (1, 3), (60, 200)),
    "quick": Recipe(
        8, 32, 8, "relaxed", _fair(van_capacity=120, vans=10, shift_minutes=480), (1, 6), (20, 55)
    ),
    "scarce": Recipe(8, 12, 4, "scarce", _fair(van_capacity=200, vans=10), (17, 22), (20, 55)),
    "export": Recipe(12, 150, 30, "relaxed", _fair(van_capacity=300, vans=12), (1, 5), (30, 90)),
    "products": Recipe(10, 60, 15, "products", _fair(vans=10), (1, 3), (40, 120)),
    "windows": Recipe(10, 60, 15, "products", _fair(vans=12), (1, 2), (40, 120), has_windows=True),
    "study": Recipe(10, 30, 9, "relaxed", STUDY_SETTINGS, (1, 10), (15, 50)),
    "full": Recipe(50, 1500, 450, "relaxed", _fair(), van_types=LORRY_AND_SMALL),
}


def generate(name: str, seed: int = 0) -> Day:
    wanted, draw = recipe(name), random.Random(f"{name.split('-S')[-1]} {seed}")
    areas = list(AREAS) if name in RECIPES else draw.sample(AREAS, len(AREAS))
    stores = []
    for number in range(wanted.stores):
        (area, lat, lon), branch = areas[number % len(areas)], number // len(areas)
        stores.append(
            Place(
                "store",
                f"S{number + 1:02}",
                *point_near(lat, lon, 2.0 if branch else 0.2, draw),
                name=f"{area}{branch + 1 if branch else ''}店",
                replenishment=draw.randint(*wanted.replenishment),
                stock=draw.randint(70, 130),
            )
        )
    homes = areas[: max(12, 2 * wanted.stores)]

    def customer(kind: str, number: int) -> Place:
        _, lat, lon = draw.choice(homes)
        point, quantity = point_near(lat, lon, 2.2, draw), draw.randint(*wanted.order_sizes)
        if kind == "order":
            return Place("order", f"C{number + 1:04}", *point, quantity=quantity)
        return Place("return", f"R{number + 1:04}", *point, quantity=quantity)

    orders = tuple(customer("order", number) for number in range(wanted.orders))
    returns = tuple(customer("return", number) for number in range(wanted.returns))
    warehouse = Place("warehouse", "W", *WAREHOUSE, name="中央仓")
    day = Day(warehouse, tuple(stores), orders, returns, wanted.settings, van_types=wanted.van_types)
    day = with_usual_rules(day) if name in RECIPES and wanted.settings is not STUDY_SETTINGS else day
    day = with_slots(day, draw) if wanted.has_windows else day
    if wanted.stock == "products":
        return with_garments(day, draw, held_whole=name != "products")
    if wanted.stock != "scarce":
        return with_stock_level(day, wanted.stock, seed)
    return with_total_stock(day, round(1.04 * sum(order.quantity for order in orders)))


def main() -> None:
    parser = argparse.ArgumentParser(description="Write generated days as folders.")
    parser.add_argument("names", nargs="*", default=SAMPLES, help="quick, full, tight-S10-D30-R9, ...")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--into", type=Path, default=FOLDER)
    arguments = parser.parse_args()
    for name in arguments.names:
        try:
            day = generate(name, arguments.seed)
            write_files(
                shop_export(day) if name == "export" else for_excel(day_files(day)), arguments.into / name
            )
        except ValueError as error:
            parser.error(str(error))


if __name__ == "__main__":
    main()

"""A day as the canonical files, which the reader turns back into the same day."""

import codecs
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from engine.model.clock import time_text
from engine.model.csv_text import csv_text
from engine.model.day import Day
from engine.model.files import replace_file
from engine.model.matrix import NO_ROAD, Matrix
from engine.model.place import Place
from engine.model.traffic import RushHour, Speed
from engine.model.travel import metres_between
from engine.model.vans import SETTING_OF, VanType

WINDOW = ("earliest", "latest")
OWN_FIGURES = ("service_minutes", "carrier_price")
NOT_ORDERED = "(not ordered)"
"""Stands for the products that a day has kept only the sum of."""


def day_files(day: Day) -> dict[str, bytes]:
    settings = replace(day.settings, coordinates="wgs84", warehouse_lat=None, warehouse_lon=None)
    files = {
        "stores.csv": _table(
            (day.warehouse, *day.stores), ("id", "name", "type", "lat", "lon", "replenishment", "stock")
        ),
        "customers.csv": customer_table(day.orders),
        "returns.csv": customer_table(day.returns),
        "settings.toml": settings_text(settings.to_write()),
    }
    if any(order.goods for order in day.orders):
        files["stock.csv"] = _csv(["store", "product", "quantity"], _stock_rows(day.stores))
    if day.van_types:
        files["vans.csv"] = _van_table(day.van_types)
    if day.speeds:
        files["speeds.csv"] = speed_table(day.speeds)
    if day.rush_hours:
        files["rush_hours.csv"] = rush_hour_table(day.rush_hours)
    return files | matrix_files(day, "distances.csv", "durations.csv")


def customer_table(places: Sequence[Place]) -> bytes:
    """Return orders or returns as a table, with a row for each product where they name any."""
    rows = list(_lines(places)) if any(place.goods for place in places) else places
    return _table(rows, ("id", "lat", "lon", "quantity"))


def settings_text(values: Mapping[str, object]) -> bytes:
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in values.items()).encode()


def speed_table(speeds: Sequence[Speed]) -> bytes:
    return _csv(["from_km", "kmh"], speeds)


def rush_hour_table(rush_hours: Sequence[RushHour]) -> bytes:
    return _csv(
        ["from", "to", "factor"],
        ((time_text(start), time_text(end), factor) for start, end, factor in rush_hours),
    )


def _van_table(van_types: Sequence[VanType]) -> bytes:
    columns = [name for name in SETTING_OF if any(name in each.to_write() for each in van_types)]
    return _csv(["type", *columns], ([each.name, *(getattr(each, c) for c in columns)] for each in van_types))


def _lines(orders: Iterable[Place]) -> Iterator[Place]:
    for order in orders:
        for product, pieces in order.goods.items():
            yield replace(order, quantity=pieces, details={"product": product, **order.details})


def _stock_rows(stores: Iterable[Place]) -> Iterator[tuple[str, str, int]]:
    for store in stores:
        yield from ((store.id, product, pieces) for product, pieces in store.goods.items())
        if (rest := store.stock - sum(store.goods.values())) or not store.goods:
            yield store.id, NOT_ORDERED, rest


def for_excel(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Give each CSV file the byte order mark that makes Excel read UTF-8."""
    return {name: codecs.BOM_UTF8 * name.endswith(".csv") + content for name, content in files.items()}


def write_files(files: Mapping[str, bytes], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        replace_file(folder / name, content)


def with_table_of_legs(day: Day) -> Day:
    """Return an uploaded day with its legs across the rivers as a table, for programs that do not know their formula."""
    if not day.has_rivers:
        return day
    places = list(day.places.values())
    return replace(day, matrix=Matrix(tuple(p.label for p in places), metres_between(day, places, places)))


def matrix_files(day: Day, *names: str) -> dict[str, bytes]:
    """Return, as CSV files, those of the named tables that the day has."""
    if (matrix := day.matrix) is None:
        return {}
    rows = [matrix.index[place.label] for place in day.places.values()]
    labels = [":".join(key) for key in day.places]

    def lines(grid: NDArray[np.float64]) -> Iterator[list[object]]:
        for label, row in zip(labels, rows, strict=True):
            cells = grid[row, rows].astype(object)
            cells[matrix.metres[row, rows] >= NO_ROAD] = "none"
            yield [label, *cells]

    grids = {"distances.csv": matrix.metres / 1000, "durations.csv": matrix.minutes}
    return {name: _csv(["from", *labels], lines(grid)) for name in names if (grid := grids[name]) is not None}


def _table(places: Sequence[Place], columns: tuple[str, ...]) -> bytes:
    if "name" not in columns and any(place.name for place in places):
        columns = (*columns, "name")
    if any((place.earliest, place.latest) != (None, None) for place in places):
        columns = (*columns, *WINDOW)
    columns += tuple(
        name for name in OWN_FIGURES if any(getattr(place, name) is not None for place in places)
    )
    if any(place.overdue_days for place in places):
        columns = (*columns, "overdue_days")
    extras = list(dict.fromkeys(header for place in places for header in place.details))
    rows = (
        [
            *(_cell(place, column) for column in columns),
            *(place.details.get(h, "") for h in extras),
        ]
        for place in places
    )
    return _csv([*columns, *extras], rows)


def _cell(place: Place, column: str) -> object:
    value = getattr(place, "kind" if column == "type" else column)
    return time_text(value) if column in WINDOW and value is not None else value


def _csv(header: list[str], rows: Iterable[Sequence[object]]) -> bytes:
    return csv_text(chain([header], rows), "\n").encode()

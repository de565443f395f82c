"""A day as the canonical files, which the reader turns back into the same day."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from engine.model.day import NO_ROAD, Day, Matrix, Place


def day_files(day: Day) -> dict[str, bytes]:
    settings = replace(day.settings, coordinates="wgs84", warehouse_lat=None, warehouse_lon=None).as_dict()
    files = {
        "stores.csv": _table(
            (day.warehouse, *day.stores), ("id", "name", "type", "lat", "lon", "replenishment", "stock")
        ),
        "customers.csv": _table(day.orders, ("id", "lat", "lon", "quantity")),
        "returns.csv": _table(day.returns, ("id", "lat", "lon", "quantity")),
        "settings.toml": "".join(
            f"{key} = {json.dumps(value)}\n" for key, value in settings.items()
        ).encode(),
    }
    return files | (matrix_files(day.matrix, list(day.places.values())) if day.matrix else {})


def write_day(day: Day, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in day_files(day).items():
        (folder / name).write_bytes(content)


def matrix_files(matrix: Matrix, places: Sequence[Place]) -> dict[str, bytes]:
    rows, labels = [matrix.index[place.label] for place in places], [":".join(place.key) for place in places]
    grids = {"distances.csv": matrix.metres / 1000, "durations.csv": matrix.minutes}
    files = {}
    for name, grid in grids.items():
        if grid is not None:
            lines = (
                [
                    label,
                    *(
                        "none" if closed else value
                        for value, closed in zip(
                            grid[row, rows].tolist(), matrix.metres[row, rows] >= NO_ROAD, strict=True
                        )
                    ),
                ]
                for label, row in zip(labels, rows, strict=True)
            )
            files[name] = _csv(["from", *labels], lines)
    return files


def _table(places: Sequence[Place], columns: tuple[str, ...]) -> bytes:
    if "name" not in columns and any(place.name for place in places):
        columns = (*columns, "name")
    extras = list(dict.fromkeys(header for place in places for header in place.details))
    rows = (
        [
            *(getattr(place, "kind" if c == "type" else c) for c in columns),
            *(place.details.get(h, "") for h in extras),
        ]
        for place in places
    )
    return _csv([*columns, *extras], rows)


def _csv(header: list[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return text.getvalue().encode()

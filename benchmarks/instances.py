"""Day folders, VRPLIB files and generated days, with their best known costs."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from engine import Day, Place, Settings, VanType, read_day
from engine.model.matrix import Matrix
from sample_data.generator import generate

GENERATED = ("tight-S10-D30-R9", "tight-S20-D60-R18", "tight-S40-D120-R60", "city-tight-S50-D1500-R450")


@dataclass(frozen=True)
class Instance:
    name: str
    day: Day
    published: float | None = None


def load(name: str, fix_vans: bool) -> Instance:
    """Read a VRPLIB file or a day folder, or generate the day if the name is not a path."""
    path = Path(name)
    if path.is_file():
        return _vrplib(path, fix_vans)
    return Instance(path.name, read_day(path) if path.is_dir() else generate(name))


def _vrplib(path: Path, fix_vans: bool) -> Instance:
    """Read a VRPLIB instance as a day.

    Deliveries become stores, pickups returns, and prizes the carrier's prices. A unit of distance is a
    kilometre, and takes a minute.
    """
    import vrplib

    data = vrplib.read_instance(path, compute_edge_weights=False)
    points = np.array(data["node_coord"], float)
    km = np.linalg.norm(points[:, None] - points, axis=2)
    if is_timed := "time_window" in data:
        km = np.floor(10 * km) / 10
    elif data["edge_weight_type"] == "EUC_2D" and data["type"] != "HFVRP":
        km = np.floor(km + 0.5)
    if has_prizes := "prize" in data:
        pickups, drops = data["demand"].tolist(), [0] * len(points)
    elif "pickup_and_delivery" in data:
        pickups, drops = data["pickup_and_delivery"][:, -2:].T.tolist()
    else:
        pickups, drops = [0] * len(points), data["demand"].tolist()
    if any(pickup and drop for pickup, drop in zip(pickups, drops, strict=True)):
        raise ValueError(f"{path}: a stop with both a pickup and a delivery is neither a store nor a return")
    places = [
        Place(
            "warehouse" if not at else "return" if pickups[at] else "store",
            str(at),
            lat,
            lon,
            "",
            pickups[at],
            drops[at],
        )
        for at, (lon, lat) in enumerate((points / np.abs(points).max() / 2).tolist())
    ]
    if is_timed:
        windows = data["time_window"].tolist()
        places = [replace(place, earliest=a, latest=b) for place, (a, b) in zip(places, windows, strict=True)]
    if has_prizes:
        prizes = data["prize"].tolist()
        places[1:] = (
            replace(place, carrier_price=prize) for place, prize in zip(places[1:], prizes[1:], strict=True)
        )
    named = re.search(r"-k(\d+)", path.stem)
    van_types = _van_types(data) if data["type"] == "HFVRP" else ()
    settings = Settings(
        van_capacity=int(np.max(data["capacity"])),
        vans=int(named[1]) if fix_vans and named else data["vehicles"] if is_timed else len(places),
        shift_minutes=1e9,
        speed_kmh=60,
        shift_start="00:00",
        store_minutes=data["service_time"] if is_timed else 0,
        customer_minutes=data["service_time"] if has_prizes else 0,
        cost_per_km=1,
        cost_per_van=0,
        carrier="where-cheaper" if has_prizes else "none",
    )
    stores, returns = (tuple(place for place in places if place.kind == kind) for kind in ("store", "return"))
    matrix = Matrix(tuple(place.label for place in places), np.rint(km * 1000).astype(np.int32))
    solution = path.with_suffix(".sol")
    published = (
        vrplib.read_solution(solution)["cost"] / (10 if has_prizes else 1) if solution.exists() else None
    )
    return Instance(
        path.stem, Day(places[0], stores, (), returns, settings, matrix, van_types=van_types), published
    )


def _van_types(data: dict[str, Any]) -> tuple[VanType, ...]:
    """Return the van types of a mixed-fleet instance. The file lists every vehicle, with costs in hundredths."""
    columns = (
        data["capacity"],
        data.get("vehicles_fixed_cost", 0),
        data.get("vehicles_unit_distance_cost", 100),
    )
    counts = Counter(map(tuple, np.column_stack(np.broadcast_arrays(*columns)).tolist()))
    return tuple(
        VanType(str(number), count, int(capacity), fixed / 100, rate / 100)
        for number, ((capacity, fixed, rate), count) in enumerate(counts.items(), 1)
    )


def best_known(files: Sequence[Path]) -> Iterator[tuple[tuple[str, bool], float]]:
    """Yield the best known costs, from tables with a name in the first column, `best_known`, and perhaps `sharing`."""
    for file in files:
        with file.open(encoding="utf-8", newline="") as lines:
            for row in csv.DictReader(lines):
                yield (next(iter(row.values())), row.get("sharing") == "on"), float(row["best_known"])

"""A sweep's CSV, which is also its record of what is done."""

import csv
import hashlib
import io
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from engine.model.csv_text import as_text
from engine.model.day_files import day_files
from engine.model.errors import input_error
from engine.model.files import replace_file
from engine.model.message import Message
from engine.scenarios.scenario import Question
from engine.scenarios.sweeps.runs import ALL_SYSTEMS, Point, Run

LATER_COLUMNS = {"unplaced": "0", "estimated": "0", "reloading_cost": "", "skipped": "0"}
"""With their values in a table that was written without them."""
FIRST_COLUMNS = ["day", *(f.name for f in fields(Point) if f.name not in LATER_COLUMNS), "error", "inputs"]
COLUMNS = [*FIRST_COLUMNS, *LATER_COLUMNS]


def fingerprint(question: Question, options: dict[str, Any]) -> str:
    """Rows count as done only if the day and the options were the same."""
    choices = question.sharing, question.return_rate, question.stock_level, sorted(options.items())
    digest = hashlib.sha256(repr(choices).encode())
    for content in day_files(question.uploaded).values():
        digest.update(content)
    if any((gaps := question.uploaded.gaps).values()):
        digest.update(repr(gaps).encode())
    return "h" + digest.hexdigest()[:12]


def read_rows(path: Path) -> list[dict[str, str]]:
    """The rows of finished runs: not those that failed or were cut off while being written."""
    try:
        reader = csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"), newline=""))
        rows = [
            LATER_COLUMNS | row for row in reader if len(row.get("inputs") or "") == 13 and not row["error"]
        ]
        if (
            reader.fieldnames
            and reader.fieldnames != COLUMNS[: max(len(reader.fieldnames), len(FIRST_COLUMNS))]
        ):
            raise ValueError(reader.fieldnames)
        keys = [(row["day"], row["inputs"], point_of(row).run) for row in rows]
    except (ValueError, KeyError, csv.Error) as error:
        cause = Message("This file exists and is not a sweep's table.")
        raise input_error(cause, Message("Choose another file."), str(path)) from error
    counts = Counter(keys)
    return [
        row
        for row, key in zip(rows, keys, strict=True)
        if counts[key] >= (3 if key[2].analysis in ALL_SYSTEMS else 1)
    ]


def point_of(row: dict[str, str]) -> Point:
    return Point(
        analysis=row["analysis"],
        value=row["value"],
        sharing=row["sharing"] == "on",
        system=row["system"],
        cost=float(row["cost"]),
        distance_km=float(row["distance_km"]),
        lower_bound=float(row["lower_bound"]) if row["lower_bound"] else None,
        reloading_cost=float(row["reloading_cost"]) if row["reloading_cost"] else None,
        **{name: int(row[name]) for name in ("vans", "unserved", "stores", "orders", "returns")},
    )


class SweepTable:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows = read_rows(path) if path.exists() else []
        replace_file(path, self.as_bytes())
        self._waiting: list[dict[str, Any]] = []

    def as_bytes(self) -> bytes:
        """The finished runs, with the mark that makes Excel read UTF-8."""
        return ("\ufeff" + ",".join(COLUMNS) + "\r\n" + _lines(self.rows)).encode()

    def write_waiting(self) -> bool:
        """False while Excel holds the file. The rows then wait for the next try."""
        try:
            if self._waiting:
                replace_file(self.path, self.path.read_bytes() + _lines(self._waiting).encode())
        except PermissionError:
            return False
        self._waiting = []
        return True

    def points(self, day: str, inputs: str) -> list[Point]:
        return [point_of(row) for row in self.rows if (row["day"], row["inputs"]) == (as_text(day), inputs)]

    def add(
        self, day: str, inputs: str, run: Run, points: list[Point], error: str, gaps: Mapping[str, int]
    ) -> None:
        shared = {
            "day": as_text(day),
            "inputs": inputs,
            "sharing": "on" if run.sharing else "off",
            "error": as_text(error),
            **gaps,
        }
        rows = [row | shared for row in [asdict(point) for point in points] or [asdict(run)]]
        self._waiting += rows
        self.write_waiting()
        self.rows += (
            [] if error else [{key: "" if v is None else str(v) for key, v in row.items()} for row in rows]
        )


def _lines(rows: list[dict[str, Any]]) -> str:
    csv.DictWriter(text := io.StringIO(newline=""), COLUMNS).writerows(rows)
    return text.getvalue()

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
from engine.scenarios.sweeps.runs import Point, Run

COST_PARTS = ("carrier_cost", "van_cost", "time_cost")
LATER_COLUMNS = {"unplaced": "0", "estimated": "0", "reloading_cost": "", "skipped": "0"} | dict.fromkeys(
    ("by_carrier", *COST_PARTS), "0"
)
"""With their values in a table that was written without them."""
FIRST_COLUMNS = ["day", *(f.name for f in fields(Point) if f.name not in LATER_COLUMNS), "error", "inputs"]
COLUMNS = [*FIRST_COLUMNS, *LATER_COLUMNS]


def fingerprint(question: Question, options: dict[str, Any]) -> str:
    """Return a hash of the day and the options. Rows count as done only if it is the same."""
    choices = question.sharing, question.return_rate, question.stock_level, sorted(options.items())
    digest = hashlib.sha256(repr(choices).encode())
    for content in day_files(question.uploaded).values():
        digest.update(content)
    if not question.pilot.is_whole_day:
        digest.update(repr(question.pilot).encode())
    if any((gaps := question.uploaded.gaps).values()):
        digest.update(repr(gaps).encode())
    return "h" + digest.hexdigest()[:12]


def read_rows(path: Path) -> list[dict[str, str]]:
    """Return the rows of finished runs, without those that failed or were cut off while being written."""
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
        due = [len(run.systems) for _day, _inputs, run in keys]
    except (ValueError, KeyError, csv.Error) as error:
        cause = Message("This file exists and is not a sweep's table.")
        raise input_error(cause, Message("Choose another file."), str(path)) from error
    counts = Counter(keys)
    return [row for row, key, count in zip(rows, keys, due, strict=True) if counts[key] >= count]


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
        **{
            name: int(row[name]) for name in ("vans", "unserved", "stores", "orders", "returns", "by_carrier")
        },
        **{name: float(row[name]) for name in COST_PARTS},  # type: ignore[arg-type]
    )


class SweepTable:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows = read_rows(path) if path.exists() else []
        replace_file(path, self.as_bytes())
        self._waiting: list[dict[str, str]] = []
        self._corrections: dict[str, str] = {}
        """Lines of the file, and what is to stand in their place."""

    def as_bytes(self) -> bytes:
        """Return the finished runs as CSV, with the byte order mark that makes Excel read UTF-8."""
        return ("\ufeff" + ",".join(COLUMNS) + "\r\n" + _lines(self.rows)).encode()

    def write_waiting(self) -> bool:
        """Write new and corrected rows. While Excel holds the file, return False and let them wait."""
        try:
            if self._waiting or self._corrections:
                content = self.path.read_bytes() + _lines(self._waiting).encode()
                for old, new in self._corrections.items():
                    content = content.replace(f"\n{old}".encode(), f"\n{new}".encode())
                replace_file(self.path, content)
        except PermissionError:
            return False
        self._waiting, self._corrections = [], {}
        return True

    def points(self, day: str, inputs: str) -> list[Point]:
        return [point_of(row) for row in self._rows_of(day, inputs)]

    def _rows_of(self, day: str, inputs: str) -> list[dict[str, str]]:
        return [row for row in self.rows if (row["day"], row["inputs"]) == (as_text(day), inputs)]

    def add(
        self, day: str, inputs: str, run: Run, points: list[Point], error: str, gaps: Mapping[str, int]
    ) -> None:
        shared = {"day": str(as_text(day)), "inputs": inputs, "error": str(as_text(error))}
        shared |= {name: str(count) for name, count in gaps.items()}
        rows = [_cells(point) | shared for point in points] or [_cells(run) | shared]
        self._waiting += rows
        self.write_waiting()
        self.rows += [] if error else rows

    def restate(self, day: str, inputs: str, points: list[Point]) -> None:
        """Put these points' figures into the rows of their runs and systems."""
        newer = {(point.run, point.system): point for point in points}
        for row in self._rows_of(day, inputs):
            old = point_of(row)
            if (new := newer.get((old.run, old.system), old)) != old:
                line = _lines([row])
                row |= _cells(new)
                self._corrections[line] = _lines([row])
        self.write_waiting()


def _cells(item: Point | Run) -> dict[str, str]:
    cells = {name: "" if value is None else str(value) for name, value in asdict(item).items()}
    return cells | {"sharing": "on" if item.sharing else "off"}


def _lines(rows: list[dict[str, str]]) -> str:
    csv.DictWriter(text := io.StringIO(newline=""), COLUMNS).writerows(rows)
    return text.getvalue()

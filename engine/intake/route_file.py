"""Somebody's own routes: a row for each stop, in driving order."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from engine.intake.formats import read_sheets
from engine.intake.hunches.hunch import Hunch
from engine.intake.numbers import BadValue
from engine.intake.route_table import find_route_table, position_in
from engine.intake.sheet import Source, unprotected
from engine.intake.stop_ids import KINDS, StopIds, meaning_of, spellings
from engine.intake.stops.cells import CORRECT_IT
from engine.model.day import Day
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message
from engine.model.place import Key
from engine.model.plan import Line

FLEET_WORDS = {
    "integrated": ("integrated", "一体化"),
    "replenishment+returns": ("replenishment+returns", "补货+退货"),
    "replenishment": ("replenishment", "补货"),
    "online": ("online", "online orders", "线上订单"),
    "returns": ("returns", "退货"),
}
OPEN = Message("Correct it, or leave it empty to have it worked out.")


@dataclass(frozen=True)
class RouteRow:
    van: str
    key: Key
    fleet: str | None
    van_type: str | None
    drop: int | None
    lines: tuple[Line, ...] | None
    """None where the file leaves it open, as for `drop`."""
    trip: float | None = None
    position: float | None = None
    """Among its van's stops."""


class RoutesRead(NamedTuple):
    rows: list[RouteRow]
    """Each van's in driving order."""
    remarks: list[Finding]
    hunches: list[Hunch]


def read_route_file(source: Source, day: Day, chosen: Mapping[str, str]) -> RoutesRead:
    """Read a file of routes. `chosen` gives fields to headers. Raises `InputError` with every bad row."""
    sheets = read_sheets(source)
    table = find_route_table(sheets, source.name, chosen)
    sheet, records = table.sheet, list(table.records())
    reader, rows, findings = _Reader(day), [], []
    for number, _texts, cells in records:
        try:
            rows.append(reader.row(cells))
        except BadValue as bad:
            findings.append(Finding("error", bad.cause, bad.remedy, sheet.name, number))
    if findings:
        raise InputError(findings)
    if not rows:
        raise input_error(Message("The file has no stops."), None, sheet.name, table.header_row)
    in_order = _in_driving_order(rows)
    remarks = {
        Message("Only this sheet is read."): len(sheets) > 1,
        Message("Its hidden rows are read too."): bool(sheet.hidden_rows),
        Message(
            "Some ids had lost their leading zeros, and were matched without them."
        ): reader.stops.has_padded,
        Message(
            "Some stops of a van have one number or none, so the rows' own order was used."
        ): not in_order,
    }
    return RoutesRead(
        in_order or rows,
        [Finding("warning", cause, file=sheet.name) for cause, holds in remarks.items() if holds],
        list(table.hunches(records, chosen)),
    )


def _in_driving_order(rows: list[RouteRow]) -> list[RouteRow] | None:
    """Sort the rows into driving order, or return None if the stops' numbers do not settle it."""
    numbered = {(row.van, row.trip, row.position) for row in rows if row.position is not None}
    if numbered and len(numbered) < len(rows):
        return None
    vans = {van: number for number, van in enumerate(dict.fromkeys(row.van for row in rows))}
    # A row for the warehouse may name no trip, and must then stay where it is.
    by_trip = all(row.trip is not None for row in rows)
    return sorted(rows, key=lambda row: (vans[row.van], row.trip if by_trip else 0, row.position or 0))


class _Reader:
    def __init__(self, day: Day) -> None:
        self.day, self.stops = day, StopIds(day)
        self.any_store = _any_of(store.id for store in day.stores)

    def row(self, cells: dict[str, str]) -> RouteRow:
        if not cells["van"]:
            raise BadValue(Message("The row names no van."), Message("Fill in the van on every row."))
        key = self._place(cells.get("kind", ""), cells["id"])
        drop = self._count(cells["drop"]) if cells.get("drop") and key[0] == "store" else None
        lines = self._lines(cells, key) if key[0] == "order" else None
        fleet = meaning_of(FLEET_WORDS, cells.get("fleet", ""))
        van_type = self._van_type(cells.get("van_type", ""))
        trip, position = (self._position(cells.get(field, "")) for field in ("trip", "sequence"))
        return RouteRow(unprotected(cells["van"]), key, fleet, van_type, drop, lines, trip, position)

    def _position(self, text: str) -> float | None:
        if (position := position_in(text)) is None and text:
            raise BadValue(Message("“{value}” is no number.", value=text[:100]), CORRECT_IT)
        return position

    def _van_type(self, text: str) -> str | None:
        names = [each.name for each in self.day.van_types]
        if text and not (name := next((each for each in spellings(text) if each in names), None)):
            remedy = (
                Message("Use {options}.", options=", ".join(names)) if names else Message("Add vans.csv.")
            )
            raise BadValue(Message("The day has no type of van “{name}”.", name=text[:100]), remedy)
        return name if text else None

    def _place(self, kind_text: str, text: str) -> Key:
        if meaning_of(KINDS, kind_text) == "warehouse":
            return self.day.warehouse.key
        if (key := self.stops.key_of(kind_text, text)) not in self.day.places:
            raise BadValue(
                Message("“{value}” has no place on the map.", value=text[:100]),
                Message("Place the addresses first."),
            )
        return key

    def _count(self, text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,7}(\.0+)?", text):
            raise BadValue(Message("“{value}” is no whole number of pieces.", value=text[:100]), OPEN)
        return int(float(text))

    def _lines(self, cells: dict[str, str], order: Key) -> tuple[Line, ...] | None:
        """Read an order's stores as they are exported: `S7:2; S9:1`, or by product `P1:S7:2`.

        Any of those names may hold either mark.
        """
        rest = re.sub(r"^'(?=[=+@-])", "", cells.get("lines" if self.day.by_product else "from", ""))
        product = rf"({_any_of(self.day.places[order].goods)}|.+?):" if self.day.by_product else "()"
        line, lines = re.compile(rf"\s*{product}({self.any_store}):([^:;]*)(?:;\s*|$)", re.DOTALL), []
        while rest:
            if not (found := line.match(rest)):
                raise BadValue(Message("“{value}” names no store of the day.", value=rest[:100]), OPEN)
            lines.append(Line(found[1], found[2], self._count(found[3].strip())))
            rest = rest[found.end() :]
        return tuple(lines) or None


def _any_of(names: Iterable[str]) -> str:
    """Return a pattern for any of these names, which tries the longest first."""
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"

"""Somebody's own routes: a row for each stop, in driving order."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from engine.intake.formats import read_sheets
from engine.intake.numbers import BadValue
from engine.intake.sheet import Sheet, Source, texts_of, unprotected
from engine.intake.tables.vocabulary import normalise
from engine.model.day import Day, Key, Kind
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message
from engine.model.plan import Line

HEADERS = {
    "van": ("van", "vehicle", "plate", "车辆", "车号", "车牌", "车牌号", "车辆编号"),
    "kind": ("kind", "type", "类型", "站点类型"),
    "id": ("id", "编号", "单号", "站点编号"),
    "fleet": ("fleet", "车队"),
    "van_type": ("van_type", "车型"),
    "drop": ("drop",),
    "from": ("from",),
    "lines": ("lines",),
}
KINDS: dict[Kind, tuple[str, ...]] = {
    "warehouse": ("warehouse", "depot", "仓库"),
    "store": ("store", "shop", "门店"),
    "order": ("order", "customer", "delivery", "订单", "顾客"),
    "return": ("return", "退货"),
}
FLEET_WORDS = {
    "integrated": ("integrated", "一体化"),
    "replenishment+returns": ("replenishment+returns", "补货+退货"),
    "replenishment": ("replenishment", "补货"),
    "online": ("online", "online orders", "线上订单"),
    "returns": ("returns", "退货"),
}
OPEN = Message("Correct it, or leave it empty to have it worked out.")
HEADER_WITHIN = 20
"""Rows."""


@dataclass(frozen=True)
class RouteRow:
    van: str
    key: Key
    fleet: str | None
    van_type: str | None
    drop: int | None
    lines: tuple[Line, ...] | None
    """None where the file leaves it open, as for `drop`."""


def read_route_file(source: Source, day: Day) -> tuple[list[RouteRow], list[Finding]]:
    """With remarks. Raises `InputError` with every bad row."""
    sheets = read_sheets(source)
    sheet, header_row, columns = _find_table(sheets, source.name)
    reader, rows, findings = _Reader(day), [], []
    for number, cells in _records(sheet, header_row, columns):
        try:
            rows.append(reader.row(cells))
        except BadValue as bad:
            findings.append(Finding("error", bad.cause, bad.remedy, sheet.name, number))
    if findings:
        raise InputError(findings)
    if not rows:
        raise input_error(Message("The file has no stops."), None, sheet.name, header_row)
    remarks = {
        Message("Only this sheet is read."): len(sheets) > 1,
        Message("Its hidden rows are read too."): bool(sheet.hidden_rows),
        Message("Some ids had lost their leading zeros, and were matched without them."): reader.has_padded,
    }
    return rows, [Finding("warning", cause, file=sheet.name) for cause, holds in remarks.items() if holds]


def _meaning(words: Mapping[str, tuple[str, ...]] | Mapping[Kind, tuple[str, ...]], text: str) -> str | None:
    return next((name for name, own in words.items() if normalise(text) in map(normalise, own)), None)


def _find_table(sheets: list[Sheet], name: str) -> tuple[Sheet, int, dict[str, int]]:
    for sheet in sheets:
        for number, cells in enumerate(sheet.rows[:HEADER_WITHIN], 1):
            fields = [_meaning(HEADERS, text) for text in texts_of(cells)]
            if {"van", "id"} <= set(fields):
                if twice := next((field for field in fields if field and fields.count(field) > 1), None):
                    cause = Message("Two columns could be “{field}”.", field=twice)
                    raise input_error(cause, Message("Keep one of them."), sheet.name, number)
                return sheet, number, {field: column for column, field in enumerate(fields) if field}
    raise input_error(
        Message("The file has no columns “van” and “id”."),
        Message("It needs van, kind and id, with a row for each stop in driving order."),
        name,
        1,
    )


def _records(sheet: Sheet, header_row: int, columns: dict[str, int]) -> Iterator[tuple[int, dict[str, str]]]:
    grid = [texts_of(cells) for cells in sheet.rows]
    merged = {
        (row, span.left): grid[span.top - 1][span.left]
        for span in sheet.merged
        if span.top <= len(grid) and span.left < len(grid[span.top - 1])
        for row in range(span.top, min(span.bottom, len(grid)) + 1)
    }
    for number, texts in enumerate(grid[header_row:], header_row + 1):
        if any(texts) and texts != grid[header_row - 1]:
            own = {field: texts[column] if column < len(texts) else "" for field, column in columns.items()}
            yield (
                number,
                {field: text or merged.get((number, columns[field]), "") for field, text in own.items()},
            )


def _spellings(text: str) -> list[str]:
    """Exports put an apostrophe before text that a spreadsheet would run."""
    return [text, text.removeprefix("'"), unprotected(text)]


class _Reader:
    def __init__(self, day: Day) -> None:
        self.day, self.has_padded = day, False
        self.any_store = _any_of(store.id for store in day.stores)
        self.by_id: dict[str, list[Key]] = defaultdict(list)
        self.by_number: dict[str, list[Key]] = defaultdict(list)
        for key in day.places:
            self.by_id[key[1]].append(key)
            if key[1].isdigit():
                self.by_number[key[1].lstrip("0")].append(key)

    def row(self, cells: dict[str, str]) -> RouteRow:
        if not cells["van"]:
            raise BadValue(Message("The row names no van."), Message("Fill in the van on every row."))
        key = self._place(cells.get("kind", ""), cells["id"])
        drop = self._count(cells["drop"]) if cells.get("drop") and key[0] == "store" else None
        lines = self._lines(cells, key) if key[0] == "order" else None
        fleet = self._choice(FLEET_WORDS, cells.get("fleet", ""))
        return RouteRow(
            unprotected(cells["van"]), key, fleet, self._van_type(cells.get("van_type", "")), drop, lines
        )

    def _choice(
        self, words: Mapping[str, tuple[str, ...]] | Mapping[Kind, tuple[str, ...]], text: str
    ) -> str | None:
        if text and not _meaning(words, text):
            cause = Message("“{value}” is not known here.", value=text[:100])
            raise BadValue(cause, Message("Use {options}.", options=", ".join(words)))
        return _meaning(words, text) if text else None

    def _van_type(self, text: str) -> str | None:
        names = [each.name for each in self.day.van_types]
        if text and not (name := next((each for each in _spellings(text) if each in names), None)):
            remedy = (
                Message("Use {options}.", options=", ".join(names)) if names else Message("Add vans.csv.")
            )
            raise BadValue(Message("The day has no type of van “{name}”.", name=text[:100]), remedy)
        return name if text else None

    def _place(self, kind_text: str, text: str) -> Key:
        kind = self._choice(KINDS, kind_text)
        if kind == "warehouse":
            return self.day.warehouse.key
        if not text:
            raise BadValue(Message("The row names no stop."), Message("Fill in its id, or delete the row."))
        found = [
            key
            for each in dict.fromkeys(_spellings(text))
            for key in self.by_id.get(each, ())
            if kind in (None, key[0])
        ]
        if not found and text.isdigit():
            found = [key for key in self.by_number.get(text.lstrip("0"), ()) if kind in (None, key[0])]
            self.has_padded |= len(found) == 1
        if len(found) == 1 or (found and kind and found[0][1] == text):
            return found[0]
        if found:
            raise BadValue(
                Message("“{value}” could be several stops.", value=text[:100]),
                Message("Give its kind and its whole id."),
            )
        if any(each.id == text and kind in (None, each.kind) for each in self.day.unplaced):
            raise BadValue(
                Message("“{value}” has no place on the map.", value=text[:100]),
                Message("Place the addresses first."),
            )
        raise BadValue(
            Message("The day's files have no such stop: {value}.", value=f"{kind_text} {text[:100]}".strip()),
            Message("Check its kind and id, and that these routes are of this day."),
        )

    def _count(self, text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,7}(\.0+)?", text):
            raise BadValue(Message("“{value}” is no whole number of pieces.", value=text[:100]), OPEN)
        return int(float(text))

    def _lines(self, cells: dict[str, str], order: Key) -> tuple[Line, ...] | None:
        """As exported: `S7:2; S9:1`, or by product `P1:S7:2`. Any of those names may hold either mark."""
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
    """A pattern that tries the longest first."""
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"

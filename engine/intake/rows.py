"""A table's rows as places, with a finding for everything that is not taken as written."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.intake.choices import Choices
from engine.intake.headers import STORE_WORDS, TOTAL_WORDS, WAREHOUSE_WORDS, normalise
from engine.intake.numbers import (
    IN_DEGREES,
    WHOLE_PIECES,
    BadValue,
    parse_degrees,
    parse_pair,
    parse_quantity,
)
from engine.intake.sheet import Cell, text_of
from engine.intake.tables import Table
from engine.model.day import Kind, Place
from engine.model.errors import Finding, Severity
from engine.model.message import Message

KEEP_IDS_AS_TEXT = Message("Export it again with the column formatted as text.")


@dataclass(frozen=True)
class Entry:
    """A place with the row that it came from."""

    place: Place
    table: Table
    row: int

    def finding(
        self, severity: Severity, cause: Message, remedy: Message | None = None, value: str = ""
    ) -> Finding:
        return self.table.finding(severity, cause, remedy, self.row, value)


class RowReader:
    def __init__(self, table: Table, choices: Choices) -> None:
        self.table = table
        self.findings: list[Finding] = []
        self._rows = list(table.rows(choices))
        self._decimal_mark = self._find_decimal_mark()
        self._extras = [c for c in range(len(table.headers)) if c not in table.columns.values()]
        self._row = 0
        self._cells: list[Cell] = []

    def entries(self) -> list[Entry]:
        entries = []
        if not self._rows:
            self._report("warning", Message("There are no rows below the header."))
        elif "id" not in self.table.columns:
            self._report("note", Message("There is no id column, so each row is known by its number."))
        for row in self._rows:
            self._row, self._cells = row
            if self._is_total():
                self._report("note", Message("This row of totals was passed over."))
            elif tuple(map(text_of, self._cells)) == self.table.headers:
                self._report("note", Message("This repeated header was passed over."))
            elif place := self._place():
                entries.append(Entry(place, self.table, self._row))
        return entries

    def _report(
        self, severity: Severity, cause: Message, remedy: Message | None = None, value: str = ""
    ) -> None:
        self.findings.append(self.table.finding(severity, cause, remedy, self._row, value[:100]))

    def _text(self, field: str) -> str:
        return text_of(self._cells[self.table.columns[field]]) if field in self.table.columns else ""

    def _find_decimal_mark(self) -> str:
        column = self.table.columns.get("lat", self.table.columns.get("lat_lon", 0))
        cells = [cells[column] for _, cells in self._rows[:200]]
        marks = {found[1] for c in cells if isinstance(c, str) and (found := re.search(r"\d([.,])\d", c))}
        return marks.pop() if len(marks) == 1 else ""

    def _is_total(self) -> bool:
        """A store may be called Total, but then it has an id beside that name and a place on the map."""
        first = next(text for text in map(text_of, self._cells) if text)
        if normalise(first).rstrip("0123456789") not in TOTAL_WORDS:
            return False
        try:
            lat, lon = self._coordinates()
        except BadValue:
            return True
        return abs(lat) > 180 or abs(lon) > 180

    def _place(self) -> Place | None:
        if any(map(text_of, self._cells[len(self.table.headers) :])):
            cause = Message("This row has more cells than the header.")
            self._report("error", cause, Message("Put text that holds a comma in quotation marks."))
            return None
        before = len(self.findings)
        kind = self._attempt("type", self._kind)
        id_ = self._attempt("id", self._id)
        where = self._attempt("lat" if "lat" in self.table.columns else "lat_lon", self._coordinates)
        fields = ("replenishment", "stock") if self.table.kind == "stores" else ("quantity",)
        amounts = {field: self._attempt(field, self._amount, field, kind) for field in fields}
        if any(finding.severity == "error" for finding in self.findings[before:]):
            return None
        details = {field: self._text(field) for field in ("address", "phone")}
        details |= {self.table.headers[c] or f"#{c + 1}": text_of(self._cells[c]) for c in self._extras}
        return Place(
            kind,
            id_,
            where[0],
            where[1],
            self._text("name"),
            details={k: v for k, v in details.items() if v},
            **amounts,
        )

    def _attempt(self, field: str, read: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return read(*arguments)
        except BadValue as bad:
            self._report(
                "error", bad.cause, bad.remedy, str(dict(bad.cause.values).get("value", self._text(field)))
            )
            return None

    def _kind(self) -> Kind:
        if self.table.kind != "stores":
            return "order" if self.table.kind == "orders" else "return"
        if "type" not in self.table.columns:
            named = {normalise(self._text("id")), normalise(self._text("name"))} & WAREHOUSE_WORDS
            if named:
                self._report(
                    "note", Message("There is no type column; by its name this row is the warehouse.")
                )
            return "warehouse" if named else "store"
        word = normalise(self._text("type"))
        if word not in WAREHOUSE_WORDS | STORE_WORDS:
            cause = Message(
                "The type “{value}” is neither a store nor the warehouse.", value=self._text("type")[:100]
            )
            raise BadValue(cause, Message("Use {options}.", options="store, warehouse, 门店, 仓库"))
        return "store" if word in STORE_WORDS else "warehouse"

    def _id(self) -> str:
        if "id" not in self.table.columns:
            return str(self._row)
        cell, text = self._cells[self.table.columns["id"]], self._text("id")
        if not text:
            raise BadValue(Message("The id is empty."), Message("Give every row an id."))
        # A spreadsheet keeps 15 digits of a number, and shows a longer one as 1.23E+17.
        if (isinstance(cell, float) and abs(cell) >= 1e15) or re.fullmatch(r"\d([.,]\d+)?E\+\d\d", text):
            raise BadValue(
                Message("The id {value} has lost digits in the spreadsheet.", value=text), KEEP_IDS_AS_TEXT
            )
        return protected[1] if (protected := re.fullmatch(r"""(?:="|')(\d+)"?""", text)) else text

    def _coordinates(self) -> tuple[float, float]:
        columns, headers = self.table.columns, self.table.headers
        fields = ("lat_lon",) if "lat_lon" in columns else ("lat", "lon")
        if not all(map(self._text, fields)):
            raise BadValue(
                Message("This row has no coordinates, and an address alone is not enough."), IN_DEGREES
            )
        if "lat_lon" in columns:
            return parse_pair(self._cells[columns["lat_lon"]], headers[columns["lat_lon"]])
        lat, lon = (parse_degrees(self._cells[columns[field]], headers[columns[field]]) for field in fields)
        return lat, lon

    def _amount(self, field: str, kind: Kind | None) -> int:
        column = self.table.columns[field]
        header = self.table.headers[column]
        if kind == "warehouse":
            if self._text(field).strip("0.,-—"):
                self._report("note", Message("{column} is not used for the warehouse.", column=header))
            return 0
        if not self._text(field):
            if field == "quantity":
                raise BadValue(Message("{column} is empty.", column=header), WHOLE_PIECES)
            self._report("warning", Message("{column} is empty, and was read as 0.", column=header))
            return 0
        amount = parse_quantity(self._cells[column], header, self._decimal_mark)
        if field == "quantity" and amount == 0:
            raise BadValue(
                Message("{column} is 0.", column=header), Message("Correct it, or delete the row.")
            )
        return amount

"""A grid read as one kind of table, and its rows."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property

from engine.intake.choices import Choices
from engine.intake.dates import is_month_first
from engine.intake.numbers import BadValue, Notation, find_notation
from engine.intake.sheet import Cell, Sheet, unprotected
from engine.intake.tables.by_values import add_plain_columns
from engine.intake.tables.columns import Columns, Rivals, choose_columns
from engine.intake.tables.grid import PLACEHOLDERS, Grid
from engine.intake.tables.looks import is_dated_time
from engine.intake.tables.meanings import COORDINATES, datum_named
from engine.intake.tables.vocabulary import Vocabulary, normalise
from engine.model.errors import Finding, Severity
from engine.model.message import Message

TABLE_NAMES = {
    "stores": Message("stores"),
    "stock": Message("stock"),
    "orders": Message("orders"),
    "items": Message("items of the orders"),
    "returns": Message("returns"),
    "addresses": Message("addresses"),
    "vans": Message("van types"),
    "speeds": Message("speeds"),
    "rush_hours": Message("rush hours"),
}


@dataclass(eq=False)
class Table:
    kind: str
    grid: Grid
    columns: Columns
    """By field."""
    rivals: list[Rivals]
    datum: str | None
    """That of the coordinates, if their headers name one."""
    chosen: frozenset[int]
    """The columns that the user has given a field, or set aside."""
    store_columns: dict[int, str] = dataclasses.field(default_factory=dict)
    """Where no column names a row's store: whose amounts each column holds."""
    product_key: tuple[int, ...] = ()
    """The columns by which orders and stock were matched."""
    _month_first: dict[int, bool | None] = dataclasses.field(default_factory=dict)
    _notations: dict[int, Notation] = dataclasses.field(default_factory=dict)

    @property
    def sheet(self) -> Sheet:
        return self.grid.sheet

    @property
    def name(self) -> str:
        return self.grid.sheet.name

    @property
    def headers(self) -> tuple[str, ...]:
        return self.grid.headers

    @property
    def header_row(self) -> int:
        return self.grid.header_rows.start

    def header(self, field: str) -> str:
        return " + ".join(self.headers[column] for column in self.columns.get(field, ()))

    def has(self, *fields: str) -> bool:
        """Whether the table has any of these fields."""
        return not self.columns.keys().isdisjoint(fields)

    @cached_property
    def has_coordinates(self) -> bool:
        return self.has("lat_lon") or (self.has("lat") and self.has("lon"))

    @property
    def has_places(self) -> bool:
        return self.has_coordinates or self.has("address")

    @property
    def names_stores(self) -> bool:
        return self.has("store") or bool(self.store_columns)

    @property
    def has_pieces(self) -> bool:
        return self.has("quantity", "order_total", "kinds")

    @cached_property
    def rows(self) -> list["Row"]:
        rows, block = [], 0
        for line in self.grid.lines:
            is_header = self.grid.repeats_header(line)
            block += is_header
            rows.append(Row(self, *line, block, is_header))
        return rows

    def notation(self, column: int) -> Notation:
        if column not in self._notations:
            coordinates = self.columns.get("lat") or self.columns.get("lat_lon") or ()
            degrees = [cell for each in coordinates for cell in self.grid.sample(each)]
            self._notations[column] = find_notation(self.grid.sample(column), degrees)
        return self._notations[column]

    @cached_property
    def date_columns(self) -> tuple[int, ...]:
        """Return the columns that give the day of delivery.

        A window's start does, but a deadline may be met days ahead.
        """
        windows = (*self.columns.get("earliest", ()), *self.columns.get("slot", ()))
        return self.columns.get("date", ()) + tuple(
            column for column in windows if any(map(is_dated_time, self.grid.sample(column)))
        )

    @property
    def sizes(self) -> dict[int, str]:
        """Return each column's size, where each size has a column of pieces."""
        return {column: self.grid.own_header(column) for column in self.columns.get("by_size", ())}

    def is_month_first(self, column: int) -> bool | None:
        if column not in self._month_first:
            self._month_first[column] = is_month_first(self.grid.sample(column))
        return self._month_first[column]

    @cached_property
    def further_columns(self) -> list[tuple[int, str]]:
        """Return the columns that a `Place` keeps in its details, each with its name there."""
        own = [self.columns.get(field, ())[:1] for field in ("id", "type", "name", "address", "phone")]
        own += [self.columns.get(field, ()) for field in (*COORDINATES, "quantity", "replenishment", "stock")]
        own += [
            self.columns.get(field, ())
            for field in ("earliest", "latest", "service_minutes", "carrier_price", "overdue_days")
        ]
        own += [] if self.has("quantity") else [self.columns.get("order_total", ())]
        taken = {column for columns in own for column in columns}
        return [(at, header or f"#{at + 1}") for at, header in enumerate(self.headers) if at not in taken]

    def used_for(self, field: str) -> tuple[int, ...]:
        """Return the columns of a field that the plan uses.

        Some fields are recognised, but no plan follows them.
        """
        if field == "product":
            return tuple(column for column in self.product_key if column not in self.sizes)
        return () if field in ("note", "created", "deducted", "unit", "variant") else self.columns[field]

    @property
    def unused_headers(self) -> list[str]:
        used = {column for field in self.columns for column in self.used_for(field)}
        return [
            header or f"#{column + 1}"
            for column, header in enumerate(self.headers)
            if column not in used and (header or self.grid.sample(column))
        ]

    def finding(
        self, severity: Severity, cause: Message, remedy: Message | None = None, row: int = 0, value: str = ""
    ) -> Finding:
        return Finding(severity, cause, remedy, self.name, row or None, value[:100])


@dataclass(eq=False, slots=True)
class Row:
    table: Table
    number: int
    cells: list[Cell]
    texts: list[str]
    merged_from: dict[int, int]
    block: int
    """How often the header came again above it, as it does where one export is pasted below another."""
    is_header: bool

    def text(self, field: str) -> str:
        """Return the text in the first of the field's columns that holds something."""
        for column in self.table.columns.get(field, ()):
            text = self.texts[column]
            if text and (text not in PLACEHOLDERS or field in ("id", "name")) and (text := unprotected(text)):
                return text
        return ""

    def finding(
        self, severity: Severity, cause: Message, remedy: Message | None = None, value: str = ""
    ) -> Finding:
        return self.table.finding(severity, cause, remedy, self.number, value)

    def fault(self, bad: BadValue) -> Finding:
        return self.finding("error", bad.cause, bad.remedy, str(dict(bad.cause.values).get("value", "")))


def read_table(grid: Grid, kind: str, vocabulary: Vocabulary, choices: Choices) -> Table:
    columns, rivals = choose_columns(grid, kind, vocabulary, choices.columns_of(kind))
    decided = set(map(normalise, choices.columns_of(kind)))
    chosen = frozenset(
        at for at, header in enumerate(grid.headers) if header and normalise(header) in decided
    )
    add_plain_columns(grid, kind, columns, chosen)
    degrees = " ".join(grid.headers[column] for field in COORDINATES for column in columns.get(field, ()))
    return Table(kind, grid, columns, rivals, datum_named(vocabulary, degrees), chosen)

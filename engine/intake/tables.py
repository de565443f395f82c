"""Find the table in a sheet: its header row, what it lists, and which column is what."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.intake.choices import Choices
from engine.intake.headers import PRODUCT, TABLES, TIME_WINDOW, meaning, normalise, table_named
from engine.intake.sheet import Cell, Sheet, text_of
from engine.model.errors import Finding, Severity
from engine.model.message import Message

HEADER_ROWS = 40
TABLE_NAMES = {"stores": Message("stores"), "orders": Message("orders"), "returns": Message("returns")}
CHOOSE_COLUMN = Message("Rename the column, or choose it under “Columns”.")


@dataclass(frozen=True)
class Table:
    kind: str
    sheet: Sheet
    header_row: int
    headers: tuple[str, ...]
    columns: dict[str, int]
    """By field."""
    rivals: tuple[tuple[int, int], ...] = ()
    """Pairs of columns with an equal claim to one field."""

    def finding(
        self, severity: Severity, cause: Message, remedy: Message | None = None, row: int = 0, value: str = ""
    ) -> Finding:
        return Finding(severity, cause, remedy, self.sheet.name, row or None, value)

    def rows(self, choices: Choices) -> Iterator[tuple[int, list[Cell]]]:
        """Each row below the header that is not empty, with its number, corrected and padded."""
        corrections: dict[int, dict[int, str]] = {}
        for (name, number, column), text in choices.corrections.items():
            if name == self.sheet.name:
                corrections.setdefault(number, {})[column] = text
        for number, row in enumerate(self.sheet.rows[self.header_row :], self.header_row + 1):
            cells = row + [""] * (len(self.headers) - len(row))
            if number in corrections:
                cells = [corrections[number].get(column, cell) for column, cell in enumerate(cells)]
            if any(map(text_of, cells)):
                yield number, cells

    @property
    def missing(self) -> list[str]:
        needed = [] if "lat_lon" in self.columns else ["lat", "lon"]
        needed += ["replenishment", "stock"] if self.kind == "stores" else ["quantity"]
        return [field for field in needed if field not in self.columns]


def find_table(sheet: Sheet, kind: str, choices: Choices) -> Table | None:
    """The sheet read as a table of this kind, under its likeliest header. None if it is empty."""
    mapped = choices.columns.get(kind, {})
    tables = [
        _under(kind, sheet, number, tuple(map(text_of, row)), {normalise(k): v for k, v in mapped.items()})
        for number, row in enumerate(sheet.rows[:HEADER_ROWS], 1)
        if any(map(text_of, row))
    ]

    def likelihood(table: Table) -> tuple[int, int]:
        return len(table.columns) if len(table.columns) > 1 else 0, min(3, sum(map(bool, table.headers)))

    return max(tables, key=likelihood, default=None)


def _under(kind: str, sheet: Sheet, number: int, headers: tuple[str, ...], mapped: dict[str, str]) -> Table:
    claims: dict[str, list[tuple[int, int]]] = {}
    for column, header in enumerate(headers):
        name = normalise(header)
        claim = (mapped[name], -1) if name in mapped else meaning(kind, header)
        if claim and claim[0]:
            claims.setdefault(claim[0], []).append((claim[1], column))
    if "lat" in claims and "lon" in claims and min(claims.get("lat_lon", [(0, 0)]))[0] >= 0:
        claims.pop("lat_lon", None)
    ranked = {field: sorted(claimants) for field, claimants in claims.items()}
    rivals = tuple(
        (claimants[0][1], claimants[1][1])
        for field, claimants in ranked.items()
        if len(claimants) > 1
        and claimants[0][0] == claimants[1][0]
        and field not in ("name", "address", "phone")
    )
    return Table(kind, sheet, number, headers, {field: c[0][1] for field, c in ranked.items()}, rivals)


def kind_by_content(sheet: Sheet, choices: Choices) -> str | None:
    """What the header row alone shows a sheet to be. Orders and returns can look the same."""
    tables = {kind: table for kind in TABLES if (table := find_table(sheet, kind, choices))}
    if not tables:
        return None
    stores = tables["stores"]
    if (
        not stores.missing
        or {"replenishment", "stock", "type"} & stores.columns.keys()
        and "quantity" in tables["orders"].missing
    ):
        return "stores"
    headers = [
        header
        for header in tables["returns"].headers
        if meaning("returns", header) or meaning("orders", header)
    ]
    named = {
        table_named(normalise(header))
        for header in headers
        if normalise(header) not in ("customer", "客户", "顾客")
    }
    return "returns" if "returns" in named else None


def header_findings(table: Table) -> Iterator[Finding]:
    row, headers = table.header_row, ", ".join(filter(None, table.headers))[:300]
    if "address" in table.columns and {"lat", "lon"} <= set(table.missing):
        cause = Message(
            "The file has addresses but no coordinates, and StoreRoute does not look addresses up."
        )
        yield table.finding("error", cause, Message("Export the latitude and longitude too."), row)
    elif table.kind == "stores" and table.missing == ["replenishment", "stock"] and _has_quantity(table):
        cause = Message(
            "This looks like orders or returns, not stores: it has no replenishment or stock column."
        )
        yield table.finding("error", cause, Message("Give each file in its own place."), row)
    else:
        for field in table.missing:
            cause = Message(
                "The column “{field}” is missing. The columns are: {headers}.", field=field, headers=headers
            )
            yield table.finding("error", cause, CHOOSE_COLUMN, row)
    for first, second in table.rivals:
        cause = Message(
            "The columns “{first}” and “{second}” seem to hold the same thing.",
            first=table.headers[first],
            second=table.headers[second],
        )
        yield table.finding("error", cause, CHOOSE_COLUMN, row)
    for column, header in enumerate(table.headers):
        if column not in table.columns.values() and PRODUCT.search(normalise(header)):
            cause = Message(
                "“{column}” is not used in planning yet: all pieces count as one product.", column=header
            )
            yield table.finding("warning", cause, row=row)
        elif column not in table.columns.values() and TIME_WINDOW.search(normalise(header)):
            cause = Message(
                "“{column}” is not used in planning yet: stops may fall at any time of the shift.",
                column=header,
            )
            yield table.finding("warning", cause, row=row)
    if above := sum(any(map(text_of, cells)) for cells in table.sheet.rows[: row - 1]):
        yield table.finding(
            "note", Message("{count} rows above the header were passed over.", count=above), row=row
        )


def _has_quantity(table: Table) -> bool:
    return any((meaning("returns", header) or ("",))[0] == "quantity" for header in table.headers)

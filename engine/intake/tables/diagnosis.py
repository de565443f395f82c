"""What a table lacks and why, and what its reader should know of its columns."""

import difflib
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.intake.choices import Choices
from engine.intake.numbers import parse_decimal
from engine.intake.sheet import text_of
from engine.intake.tables.columns import fits
from engine.intake.tables.looks import is_full_address
from engine.intake.tables.meanings import AMOUNTS, meanings
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import TRAFFIC_TABLES, Vocabulary, fields_of, without_units
from engine.model.errors import Finding
from engine.model.message import Message

CHOOSE_COLUMN = Message("Rename the column, choose it under “Columns”, or give --column FIELD=HEADER.")
COUNT_ROWS = Message("To count each row as one piece, give --one-piece-each, or say so under “Your files”.")
DATUM_NAMES = {"wgs84": "WGS-84", "gcj02": "GCJ-02", "bd09": "BD-09"}
CHINA = {"lat": (3, 54), "lon": (73, 136)}


class Doubt(NamedTuple):
    """Why the user must choose a table's columns."""

    missing: list[str]
    suggestions: dict[str, int]
    """For missing fields, the columns that may be meant."""
    errors: list[Finding]


def find_doubt(
    table: Table, others: Sequence[Table], vocabulary: Vocabulary, choices: Choices
) -> Doubt | None:
    """Return why the user must choose a table's columns, or None.

    `others` are all the day's tables, some of which may supply what this one lacks.
    """
    missing = _missing_fields(table, others, vocabulary, choices)
    near = {field: _near_miss(table, field, vocabulary, choices) for field in missing}
    suggestions = {field: column for field, column in near.items() if column is not None}
    errors = [
        *_column_errors(table, missing, suggestions),
        *(() if missing else _second_table(table, vocabulary)),
    ]
    return Doubt(missing, suggestions, errors) if errors else None


def _missing_fields(
    table: Table, others: Sequence[Table], vocabulary: Vocabulary, choices: Choices
) -> list[str]:
    def supplied(kind: str, *fields: str) -> bool:
        return any(other.kind == kind and other.has(*fields) for other in others)

    if table.kind == "vans":
        return [] if table.has("type") else ["type"]
    if table.kind in TRAFFIC_TABLES:
        return [field for field in fields_of(table.kind) if not table.has(field)]
    missing = []
    if table.kind == "items":
        missing += [] if table.has("id") else ["id"]
    elif table.kind == "stock":
        missing += [] if table.names_stores else ["store"]
    elif not table.has_coordinates:
        lacking = [field for field in ("lat", "lon") if not table.has(field)]
        is_misspelt = all(_near_miss(table, field, vocabulary, choices) is not None for field in lacking)
        if len(lacking) == 1 or is_misspelt or table.kind == "addresses":
            missing += lacking
        elif not table.has("address") and not (
            order_references(table, vocabulary) and supplied("orders", "id")
        ):
            missing += ["address"]
    if table.kind == "stores":
        missing += [f for f in ("replenishment", "stock") if not table.has(f) and not supplied("stock", f)]
    elif table.kind == "stock":
        missing += [] if table.has("replenishment", "stock") else ["stock"]
    elif table.kind == "addresses":
        missing += [] if table.has("address") else ["address"]
    elif not table.has_pieces and not choices.one_piece_each:
        has_items = table.kind == "orders" and supplied("items", "quantity")
        has_orders = (
            table.kind == "returns"
            and order_references(table, vocabulary)
            and supplied("orders", "quantity", "order_total")
            and _near_miss(table, "quantity", vocabulary, choices) is None
        )
        missing += [] if has_items or has_orders else ["quantity"]
    return missing


def order_references(table: Table, vocabulary: Vocabulary) -> list[int]:
    """Return the columns that may name an order. A refund export has those, and often no address."""
    if table.kind not in ("orders", "returns"):
        return []
    found = enumerate(map(meanings(vocabulary, "orders").of, table.headers))
    ids = [column for column, meaning in found if meaning and meaning.field == "id" and not meaning.is_weak]
    return [
        c for c in ids if table.kind == "returns" and vocabulary.table_named(table.headers[c]) == "orders"
    ]


def _near_miss(table: Table, field: str, vocabulary: Vocabulary, choices: Choices) -> int | None:
    """Return an unused column that may be meant: its header is nearly right, or its values plainly fit."""
    used = {column for columns in table.columns.values() for column in columns}
    known = meanings(vocabulary, table.kind)
    for column, header in enumerate(table.headers):
        if column in used or header in choices.columns_of(table.kind) or not fits(table.grid, field, column):
            continue
        if vocabulary.qualifies("not_the_customers", header) and table.kind != "stores":
            continue
        is_alike = difflib.get_close_matches(without_units(header), known.spellings(field), 1, 0.75)
        if (is_alike and known.of(header) is None) or holds_degrees(table, field, column):
            return column
        if field == "address" and all(map(is_full_address, table.grid.sample(column)[:5])):
            return column
    return None


def holds_degrees(table: Table, field: str, column: int) -> bool:
    low, high = CHINA.get(field, (0, -1))
    cells = table.grid.sample(column)[:20]
    return all(low < (parse_decimal(c) or 0) < high and re.search(r"[.,]\d{3}", text_of(c)) for c in cells)


def _column_errors(table: Table, missing: list[str], suggestions: dict[str, int]) -> Iterator[Finding]:
    row, headers = table.header_row, ", ".join(filter(None, table.headers))[:300]
    if missing and not table.grid.header_rows:
        remedy = Message(
            "Add a row that names the columns, choose them under “Columns”, or give --column FIELD=#2."
        )
        yield table.finding(
            "error", Message("The header row is missing: the first row holds data."), remedy, row
        )
        return
    for field in missing:
        if (column := suggestions.get(field)) is not None:
            header = table.headers[column] or f"#{column + 1}"
            cause = Message("The column “{field}” is missing. Is it “{header}”?", field=field, header=header)
        elif field == "address" and table.kind != "addresses":
            cause = Message(
                "No column holds an address or coordinates. The columns are: {headers}.", headers=headers
            )
        else:
            cause = Message(
                "The column “{field}” is missing. The columns are: {headers}.", field=field, headers=headers
            )
        could_count_rows = field == "quantity" and table.kind != "items"
        both = Message("{first} {second}", first=CHOOSE_COLUMN, second=COUNT_ROWS)
        yield table.finding("error", cause, both if could_count_rows else CHOOSE_COLUMN, row)
    for rivals in table.rivals:
        first, second = table.headers[rivals.first], table.headers[rivals.second]
        cause = Message(
            "The columns “{first}” and “{second}” seem to hold the same thing, but disagree on row {row}.",
            first=first,
            second=second,
            row=rivals.row,
        )
        flag = f'--column "{rivals.field}={first}"'
        yield table.finding(
            "error", cause, Message("Choose one under “Columns”, or with {flag}.", flag=flag), row
        )


def _second_table(table: Table, vocabulary: Vocabulary) -> Iterator[Finding]:
    """Yield an error if another table starts below the orders, as its returns would be delivered."""
    for row in table.rows[:-1] if table.kind == "orders" and table.has("quantity") else ():
        if not row.is_header and parse_decimal(row.text("quantity")) is None:
            texts = list(filter(None, row.texts))
            is_title = (
                len(texts) == 1 and len(texts[0]) < 12 and vocabulary.table_named(texts[0]) == "returns"
            )
            if is_title or sum(bool(meanings(vocabulary, "returns").of(text)) for text in texts) > max(
                2, len(texts) - 2
            ):
                cause = Message("Another table seems to start here.")
                yield row.finding("error", cause, Message("Put each table on a sheet of its own."))
                return


def column_remarks(table: Table, vocabulary: Vocabulary) -> Iterator[Finding]:
    row = table.header_row
    for cause in _warnings(table, vocabulary):
        yield table.finding("warning", cause, row=row)
    if table.datum:
        cause = Message(
            "The coordinates were read as {datum}, as their header says.", datum=DATUM_NAMES[table.datum]
        )
        yield table.finding("note", cause, row=row)
    if above := sum(any(map(text_of, cells)) for cells in table.sheet.rows[: row - 1]):
        yield table.finding(
            "note",
            Message.counted(
                "{count} row above the header was passed over.",
                "{count} rows above the header were passed over.",
                count=above,
            ),
            row=row,
        )


def _warnings(table: Table, vocabulary: Vocabulary) -> Iterator[Message]:
    def headers(field: str) -> list[str]:
        return [table.headers[column] for column in table.columns.get(field, ())]

    if not table.grid.header_rows:
        yield Message("There is no header row, so the columns are as they were chosen.")
    for field in AMOUNTS:
        if (
            len(headers(field)) > 1
            and not table.store_columns
            and table.columns[field][0] in table.grid.groups
        ):
            yield Message(
                "The header has two rows. These columns were added up: {columns}.",
                columns=table.header(field),
            )
        if vocabulary.qualifies("cartons", table.header(field)):
            yield Message(
                "“{column}” counts cartons, and each was read as one piece.", column=table.header(field)
            )
    for column in table.columns.get("unit", ()) if "基本" not in table.header("quantity") else ():
        if any(vocabulary.qualifies("cartons", text_of(cell)) for cell in table.grid.sample(column)):
            yield Message(
                "“{column}” counts cartons, and each was read as one piece.", column=table.header("quantity")
            )
    if (
        table.kind == "returns"
        and not table.has_coordinates
        and table.header("address").startswith("退货地址")
    ):
        yield Message(
            "“{column}” was taken for the customer's. Is it the shop's own?", column=table.header("address")
        )
    if table.kind in ("orders", "returns") and not table.has_coordinates and table.has("address"):
        ids, addresses = ({row.text(field) for row in table.rows[:200]} - {""} for field in ("id", "address"))
        if len(addresses) == 1 and len(ids) >= 5:
            yield Message(
                "Every row has the same “{column}”. Is it the shop's own?", column=table.header("address")
            )

"""The values on one row. Each reader raises `BadValue`."""

import re

from engine.geo.address import parse_address
from engine.geo.compounds import HAN
from engine.geo.regions import SHANGHAI, split_latin
from engine.intake.numbers import WHOLE_PIECES, BadValue, parse_degrees, parse_pair, parse_quantity
from engine.intake.sheet import EXCEL_ERRORS, Uncomputed
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.meanings import ADDRESS_PARTS, WHEREABOUTS, datum_named
from engine.intake.tables.table import Row
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.message import Message

CUT_SHORT = re.compile(r"\d([.,]\d+)?E\+\d\d")
CORRECT_IT = Message("Correct it, or delete the row.")


def check_cells(row: Row, *fields: str) -> None:
    """Raise `BadValue` if these fields hold one of Excel's errors, or a formula that was never calculated."""
    columns = row.table.columns
    for field in filter(columns.__contains__, fields):
        for column in columns[field]:
            text, is_formula = row.texts[column], isinstance(row.cells[column], Uncomputed)
            if not is_formula and text not in EXCEL_ERRORS:
                continue
            names = {"column": row.table.headers[column], "value": text[:100]}
            if is_formula:
                cause = Message("{column} is the formula {value}, saved without its result.", **names)
                raise BadValue(cause, Message("Open the file in Excel and save it again."))
            raise BadValue(Message("{column} shows the error {value}.", **names), CORRECT_IT)


def check_width(row: Row) -> None:
    if any(row.texts[len(row.table.headers) :]):
        cause = Message("This row has more cells than the header.")
        raise BadValue(cause, Message("Put text that holds a comma in quotation marks."))


def has_own_place(row: Row) -> bool:
    columns = (column for name in WHEREABOUTS for column in row.table.columns.get(name, ()))
    return any(row.texts[column] and column not in row.merged_from for column in columns)


def read_id(row: Row) -> str:
    check_cells(row, "id")
    cell, text = row.cells[row.table.columns["id"][0]], row.text("id")
    if not text:
        raise BadValue(Message("The id is empty."), Message("Give every row an id."))
    # A spreadsheet keeps 15 digits of a number, and shows a longer one as 1.23E+17.
    if (isinstance(cell, float) and abs(cell) >= 1e15) or CUT_SHORT.fullmatch(text):
        cause = Message("The id {value} has lost digits in the spreadsheet.", value=text)
        raise BadValue(cause, Message("Export it again with the column formatted as text."))
    return text


def read_point(row: Row) -> tuple[float, float] | None:
    """Return a row's coordinates as written, or None where the cells are empty."""
    table = row.table
    fields = ("lat_lon",) if table.has("lat_lon") else ("lat", "lon")
    if not table.has_coordinates or not any(map(row.text, fields)):
        return None
    check_cells(row, *fields)
    cells = [(row.cells[table.columns[field][0]], table.header(field)) for field in fields]
    return parse_pair(*cells[0]) if len(cells) == 1 else (parse_degrees(*cells[0]), parse_degrees(*cells[1]))


def read_datum(row: Row, vocabulary: Vocabulary) -> str | None:
    """Return the datum that the row names, or else the one that the headers of its coordinates name."""
    return ((text := row.text("datum")) and datum_named(vocabulary, text)) or row.table.datum


def read_address(row: Row) -> str:
    """Return a row's full address, with the parts from other columns that it does not hold already."""
    check_cells(row, "address", "new_address")
    if changed := row.text("new_address"):
        return changed
    address, more = row.text("address"), row.text("address_2")
    parts = [part for part in dict.fromkeys(map(row.text, ADDRESS_PARTS)) if part]
    if not address or not (parts or more):
        return address or " ".join(parts)
    if more not in address:
        address += f" {more}" if HAN.search(address) else f", {more}"
    if (own := parse_address(address)).district or own.city not in ("", SHANGHAI):
        return address  # typed in full, whatever was picked from the lists
    if not HAN.search(address):
        return ", ".join([address, *(part for part in reversed(parts) if part not in address.split(", "))])
    # A short name proves nothing: 浙江 is also how 浙江中路 starts.
    held = [at for at, part in enumerate(parts) if address.startswith(part) and len(part) > 2]
    return " ".join([*parts[: min(held, default=len(parts))], address])


def foreign_city(row: Row) -> str:
    """Return a row's city if it is in Latin letters and is not Shanghai. No list could hold all such cities."""
    city = row.text("city")
    if not city or not city.isascii() or row.text("province").upper() in ("SH", "CN10"):
        return ""
    named, district, _ = split_latin(f"{row.text('province')},{city}")
    return "" if named == SHANGHAI or district or not row.text("province") else city


def read_amount(row: Row, column: int, least: int = 0) -> int | None:
    """Read a number of pieces, or return None for an empty cell."""
    header = row.table.headers[column]
    if not row.texts[column]:
        return None
    return parse_quantity(row.cells[column], header, row.table.notation(column), least)


def read_pieces(row: Row, field: str) -> int:
    check_cells(row, field)
    amounts = [read_amount(row, column) for column in row.table.columns[field]]
    if all(amount is None for amount in amounts):
        raise BadValue(Message("{column} is empty.", column=row.table.header(field)), WHOLE_PIECES)
    pieces = sum(filter(None, amounts))
    return less_taken_off(row, pieces) if field == "quantity" and "taken_off" in row.table.columns else pieces


def less_taken_off(row: Row, pieces: int) -> int:
    check_cells(row, "taken_off")
    columns = (column for column in row.table.columns["taken_off"] if row.texts[column] not in PLACEHOLDERS)
    if (taken := sum(read_amount(row, column) or 0 for column in columns)) > pieces:
        cause = Message.counted(
            "{column} is {value}, but the row has only {pieces} piece.",
            "{column} is {value}, but the row has only {pieces} pieces.",
            pieces=pieces,
            column=row.table.header("taken_off"),
            value=taken,
        )
        raise BadValue(cause, CORRECT_IT)
    return pieces - taken

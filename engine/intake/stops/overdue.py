"""How many days an order or a return is overdue, from a column that says so."""

import re

from engine.intake.numbers import BadValue
from engine.intake.stops.cells import check_cells
from engine.intake.stops.entries import Entry
from engine.intake.tables.table import Row
from engine.model.message import Message

FIELD = "overdue_days"
DAYS = re.compile(r"([0-9]{1,5})(?:[.,]0+)?\s*(?:天|days?)?")


def take_overdue_days(entry: Entry) -> None:
    for row in (row for row in entry.rows if row.text(FIELD)):
        with entry.reading(row):
            entry.change(overdue_days=max(entry.place.overdue_days, _days(row)))


def _days(row: Row) -> int:
    check_cells(row, FIELD)
    if not (found := DAYS.fullmatch(text := row.text(FIELD))):
        cause = Message("{column} cannot be {value}.", column=row.table.header(FIELD), value=text[:100])
        raise BadValue(cause, Message("Give a whole number of days, or leave it empty."))
    return int(found[1])

"""A stop's own service time, from the cells of its rows."""

import re

from engine.intake.numbers import BadValue, parse_figure
from engine.intake.stops.cells import check_cells
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.intake.tables.table import Row
from engine.model.message import Message
from engine.model.settings import remedy_for

FIELD = "service_minutes"
HOURS, MINUTES, SECONDS = (
    r"(小时|hours?|hrs?|h)$",
    r"(分钟|分|minutes?|mins?)$",
    r"(秒钟?|seconds?|secs?|(?<=[\d (])s)$",
)


def take_service_minutes(entry: Entry, context: Context) -> None:
    stated: list[float] = []
    for row in (row for row in entry.rows if row.text(FIELD)):
        with entry.reading(row):
            stated.append(_minutes(row))
    if stated and entry.place.kind == "warehouse":
        if any(stated):
            cause = Message(
                "{column} is not used for the warehouse.", column=entry.rows[0].table.header(FIELD)
            )
            context.tally(entry.rows[0], "note", cause)
    elif stated:
        entry.change(service_minutes=stated[-1])
        if len(set(stated)) > 1:
            cause = Message("The lines of this stop give different service times. The last one was used.")
            context.tally(entry.rows[0], "warning", cause, Message("Give every line the same time."))


def _minutes(row: Row) -> float:
    """Read a stop's service time.

    The unit is the cell's, or else the one in brackets in the header, or else minutes.
    """
    check_cells(row, FIELD)
    column, header, text = row.table.columns[FIELD][0], row.table.header(FIELD), row.text(FIELD)
    value = parse_figure(
        row.cells[column], header, row.table.notation(column), f"{MINUTES}|{HOURS}|{SECONDS}"
    )
    units = {MINUTES: 1.0, HOURS: 60.0, SECONDS: 1 / 60}
    named = (
        text.lower(),
        header.lower().replace("（", "(").rstrip(")）") if header.endswith((")", "）")) else "",
    )
    value *= next((size for each in named for unit, size in units.items() if re.search(unit, each)), 1.0)
    if remedy := remedy_for("store_minutes", value):
        raise BadValue(Message("{column} cannot be {value}.", column=header, value=text[:100]), remedy)
    return value

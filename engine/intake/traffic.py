"""The speeds and the rush hours that the rows of their tables make."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from engine.intake.numbers import BadValue, Notation, parse_figure
from engine.intake.sheet import unprotected
from engine.intake.stops.cells import CORRECT_IT, check_cells, check_width
from engine.intake.stops.context import Context
from engine.intake.stops.screening import hidden
from engine.intake.stops.totals import data_rows
from engine.intake.tables.table import Row, Table
from engine.intake.times import Unreadable, parse_times
from engine.model.clock import DAY_MINUTES
from engine.model.message import Message
from engine.model.traffic import RushHour, Speed, rush_hour_faults, speed_faults

Item = TypeVar("Item", Speed, RushHour)
UNITS = {
    "from_km": r"(公里|千米|km)$",
    "kmh": r"(km/h|kmh|kph|公里/小时|公里/时)$",
    "factor": r"^[x×]|[x×倍]$",
}
SPEEDS_FORM = Message("Give a row for each stretch of a leg, such as 0 km at 19 km/h and 3 km at 26 km/h.")
RUSH_HOURS_FORM = Message("Give a row such as 07:00, 10:00, 1.4. One that passes midnight takes two rows.")


def read_speeds(table: Table, context: Context) -> list[Speed]:
    def speed(row: Row) -> Speed:
        return Speed(_figure(row, "from_km"), _figure(row, "kmh"))

    return _read(table, context, speed, speed_faults, SPEEDS_FORM)


def read_rush_hours(table: Table, context: Context) -> list[RushHour]:
    def rush_hour(row: Row) -> RushHour:
        return RushHour(_minute(row, "from"), _minute(row, "to") or DAY_MINUTES, _figure(row, "factor"))

    return _read(table, context, rush_hour, rush_hour_faults, RUSH_HOURS_FORM)


def _read(
    table: Table,
    context: Context,
    item_of: Callable[[Row], Item],
    faults_of: Callable[[Sequence[Item]], Iterator[Message]],
    remedy: Message,
) -> list[Item]:
    """Return a table's items in rising order. A row is faulty if it does not fit with those before it."""
    rows = data_rows(table, context)
    context.ledger.enter(unseen := hidden(rows, context), "hidden")
    read: dict[Row, Item] = {}
    faults: dict[Row, BadValue] = {}
    for row in (row for row in rows if row not in unseen):
        try:
            check_width(row)
            check_cells(row, *table.columns)
            read[row] = item_of(row)
        except BadValue as bad:
            faults[row] = bad
    items: list[Item] = []
    if faults and not context.choices.skip_bad_rows:
        # Without the unreadable rows, the others might seem not to fit.
        context.ledger.enter(read, "planned")
        read = {}
    for row in sorted(read, key=read.__getitem__):
        items.append(read[row])
        if cause := next(faults_of(items), None):
            faults[row] = BadValue(cause, remedy)
            items.pop()
        else:
            context.ledger.enter([row], "planned")
    context.ledger.enter(faults, "faulty")
    context.findings += (row.fault(bad) for row, bad in faults.items())
    return items


def _filled(row: Row, field: str) -> str:
    if not (text := unprotected(row.texts[row.table.columns[field][0]])):
        raise BadValue(Message("{column} is empty.", column=row.table.header(field)), CORRECT_IT)
    return text


def _figure(row: Row, field: str) -> float:
    # None of these figures runs into thousands, so either mark is a decimal one.
    notation = Notation("," if "," in _filled(row, field) else ".")
    try:
        return parse_figure(
            row.cells[row.table.columns[field][0]], row.table.header(field), notation, UNITS[field]
        )
    except BadValue as bad:
        raise BadValue(bad.cause, CORRECT_IT) from None


def _minute(row: Row, field: str) -> int:
    text = _filled(row, field)
    try:
        times = parse_times(text)
    except Unreadable:
        times = None
    if times is None or times.earliest is None or not times.is_point:
        cause = Message(
            "{column} holds “{value}”, which is no time of day.",
            column=row.table.header(field),
            value=text[:100],
        )
        raise BadValue(cause, RUSH_HOURS_FORM)
    return times.earliest

"""A stop's window, from the cells of its rows."""

from contextlib import suppress

from engine.intake.numbers import BadValue
from engine.intake.sheet import unprotected
from engine.intake.stops.cells import check_cells, has_own_place
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.table import Row
from engine.intake.times import DAY, Times, Unreadable, closing_after, parse_times
from engine.model.clock import LAST_MINUTE, time_text
from engine.model.message import Message

FIELDS = ("earliest", "latest", "slot", "date")
WRITE_A_TIME = Message("Write one time, such as 9:30, or one range, such as 9:00-12:00.")
Ends = tuple[int | None, int | None]
OPEN: Ends = (None, None)


def take_window(entry: Entry, is_used: bool, context: Context) -> None:
    """Give an entry its time window. Where windows are not used, a bad one is no fault."""
    stated: list[Ends] = []
    for row in (row for row in entry.rows if row.table.has(*FIELDS)):
        with entry.reading(row) if is_used else suppress(BadValue):
            ends = _own_ends(row, context) or _from_a_slot(row, context)
            # A further line that leaves its address blank leaves its window so too, and says nothing by that.
            if ends != OPEN or (row.table.has(*FIELDS[:2]) and has_own_place(row)):
                stated.append(ends)
    if len(set(stated)) > 1:
        cause = Message(
            "The lines of this stop give different windows. The last line's was used, even if empty."
        )
        context.tally(entry.rows[0], "warning", cause, Message("Give every line the same window."))
    if stated and stated[-1] != OPEN:
        entry.change(earliest=stated[-1][0], latest=stated[-1][1])


def _times(row: Row, column: int, context: Context) -> Times:
    text, header = unprotected(row.texts[column]), row.table.headers[column]
    if not text or text in PLACEHOLDERS:
        return Times()
    try:
        times = parse_times(text, row.table.is_month_first(column))
    except Unreadable:
        cause = Message("{column} holds “{value}”, which is no time of day.", column=header, value=text[:100])
        raise BadValue(cause, WRITE_A_TIME) from None
    if times.is_period:
        hours = "–".join(time_text(end or 0) for end in times[:2])
        context.tally(row, "note", Message("“{value}” was read as {hours}.", value=text[-12:], hours=hours))
    return times


def _own_ends(row: Row, context: Context) -> Ends | None:
    """Read a window from the columns for its two ends.

    A range in one of them stands for both, if the other is empty.
    """
    check_cells(row, "earliest", "latest")
    first, second = (
        _times(row, row.table.columns[field][0], context) if row.table.has(field) else Times()
        for field in FIELDS[:2]
    )
    if first[:2] == second[:2] == OPEN:
        return None
    earliest, latest = first.earliest, second.latest
    if second[:2] == OPEN and not first.is_point:
        latest = first.latest
    if first[:2] == OPEN and not second.is_point:
        earliest = second.earliest
    if latest is not None and first.day and second.day:
        latest += DAY * (second.day - first.day).days
    elif latest is None and first.day and second.day and second.day > first.day:
        latest = DAY  # midnight, with its date, looks like a date alone
    return _in_order(earliest, latest, first.is_plainly_am if second[:2] == OPEN else second.is_plainly_am)


def _from_a_slot(row: Row, context: Context) -> Ends:
    """Read a window from a column of slots.

    Such columns hold all sorts of remarks, so one that cannot be read only gets a warning.
    """
    for field in FIELDS[2:]:
        for column in row.table.columns.get(field, ()):
            header = row.table.headers[column]
            try:
                times = _times(row, column, context)
            except BadValue:
                cause = Message(
                    "No window can be read from “{column}”, so the stop may fall at any time.", column=header
                )
                context.tally(row, "warning", cause, WRITE_A_TIME)
                continue
            if times.is_point:
                cause = Message("The one time in “{column}” was read as the latest.", column=header)
                context.tally(
                    row, "warning", cause, Message("If it is no promise, mark the column as not used.")
                )
            if times[:2] != OPEN:
                return _in_order(
                    None if times.is_point else times.earliest, times.latest, times.is_plainly_am
                )
    return OPEN


def _in_order(earliest: int | None, latest: int | None, is_plainly_am: bool) -> Ends:
    if latest is not None:
        latest = min(closing_after(earliest, latest, is_plainly_am), LAST_MINUTE)
    if latest is not None and latest < (earliest or 0):
        value = f"{time_text(earliest or 0)}–{time_text(latest % DAY)}"
        raise BadValue(
            Message("The window {value} ends before it starts.", value=value),
            Message("Use the 24-hour clock. Past midnight, count on: 25:00."),
        )
    return earliest, latest

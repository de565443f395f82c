"""How many pieces an order or a return has. No part of an order is ever taken for the whole."""

from collections.abc import Sequence
from contextlib import suppress

from engine.intake.numbers import WHOLE_PIECES, BadValue
from engine.intake.stops.cells import CORRECT_IT, read_pieces
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.intake.stops.screening import Lines
from engine.intake.tables.diagnosis import COUNT_ROWS
from engine.intake.tables.table import Row
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY


def count_pieces(entry: Entry, order: Lines, items: Lines | None, context: Context) -> int:
    """Count an order's pieces. Errors go to the entry."""
    lines, first = items or order, order.live[0]
    if lines.live[0].table.has("quantity"):
        pieces = _added_up(entry, lines.live)
        if not entry.errors and not lines.live[0].table.has("taken_off"):
            _check_total(entry, order, lines, context)
    elif first.table.has_pieces:
        pieces = _of_the_whole(entry, order, context)
    elif context.choices.one_piece_each:
        context.tally(first, "warning", Message("No column counts pieces, so each row counts as one."))
        pieces = len(order.live)
    else:
        cause = Message("The items file has no line of this order.")
        entry.errors.append(
            first.finding("error", cause, Message("Export both files for the same hours."), entry.place.id)
        )
        return 0
    if pieces > MAX_QUANTITY:
        names = {"column": entry.place.id, "value": pieces, "limit": MAX_QUANTITY}
        cause = Message("{column} is {value}, above the limit of {limit:,}.", **names)
        entry.errors += [row.finding("error", cause, WHOLE_PIECES, entry.place.id) for row in lines.live]
    return pieces


def pieces_of_its_order(entry: Entry, order: Sequence[Row], context: Context) -> int:
    """Return the pieces of a return's order, where its own file counts none. Errors go to the entry."""
    first = entry.rows[0]
    rows = [row for row in order if (row.table, row.block) == (order[0].table, order[0].block)]
    with suppress(BadValue):
        if rows and rows[0].table.has("quantity", "order_total"):
            field = "quantity" if rows[0].table.has("quantity") else "order_total"
            if pieces := sum(read_pieces(row, field) for row in (rows if field == "quantity" else rows[:1])):
                cause = Message("No column counts pieces, so each return has all those of its order.")
                context.tally(first, "warning", cause, COUNT_ROWS)
                return pieces
    cause = Message("No column counts this return's pieces, and the orders do not give them.")
    entry.errors.append(first.finding("error", cause, COUNT_ROWS, entry.place.id))
    return 0


def _positive(row: Row, field: str) -> int:
    if not (pieces := read_pieces(row, field)):
        raise BadValue(Message("{column} is 0.", column=row.table.header(field)), CORRECT_IT)
    return pieces


def origin(row: Row, column: int) -> tuple[str, int, int]:
    """Return the cell that a value comes from, so that merged cells count once."""
    return row.table.name, row.merged_from.get(column, row.number), column


def _added_up(entry: Entry, rows: Sequence[Row]) -> int:
    amounts = {}
    for row in rows:
        with entry.reading(row):
            amounts[origin(row, row.table.columns["quantity"][0])] = read_pieces(row, "quantity")
    if not entry.errors and not any(amounts.values()):  # one line of 0 among others is a gift's
        with entry.reading(rows[0]):
            _positive(rows[0], "quantity")
    return sum(amounts.values())


def _of_the_whole(entry: Entry, order: Lines, context: Context) -> int:
    first = order.live[0]
    field = "order_total" if first.table.has("order_total") else "kinds"
    row, column = next((row for row in order.live if row.text(field)), first), first.table.header(field)
    if order.left_out:
        entry.errors.append(_lines_unknown(row, column))
    elif field == "kinds":
        cause = Message(
            "“{column}” counts products, not pieces. Each product was read as one piece.", column=column
        )
        context.tally(row, "warning", cause, Message("Add the export of the orders' items."))
    elif len(order.live) > 1:
        cause = Message(
            "“{column}” is the same on each line of an order, so it was read as its total.", column=column
        )
        context.tally(row, "warning", cause, Message("If it counts each line, choose it as the quantity."))
    with entry.reading(row):
        return _positive(row, field)
    return 0


def _lines_unknown(row: Row, column: str) -> Finding:
    cause = Message("Some lines of this order are left out, and “{column}” counts them all.", column=column)
    return row.finding("error", cause, Message("Export the pieces of each line."))


def _check_total(entry: Entry, order: Lines, lines: Lines, context: Context) -> None:
    """Check an order's lines against the total that the export gives. A shortfall means that a line is missing."""
    first = order.live[0]
    column = lines.live[0].table.columns["quantity"][0]
    if {origin(row, column) for row in lines.left_out} & {origin(row, column) for row in lines.live}:
        entry.errors.append(_lines_unknown(lines.live[0], lines.live[0].table.header("quantity")))
    field = "order_total" if first.table.has("order_total") or lines is order else "quantity"
    if not first.text(field) or (field == "quantity" and len(order.live) > 1):
        return
    with suppress(BadValue):  # on a line that is left out, which then cannot be counted
        live, others = (
            sum({origin(row, column): read_pieces(row, "quantity") for row in rows}.values())
            for rows in (lines.live, [row for row in lines.left_out if row.table.has("quantity")])
        )
        if (total := read_pieces(first, field)) not in (live, live + others):
            names = {
                "id": entry.place.id,
                "column": first.table.header(field),
                "total": total,
            }
            cause = Message.counted(
                "The lines of {id} have {pieces} piece, but “{column}” says {total}.",
                "The lines of {id} have {pieces} pieces, but “{column}” says {total}.",
                pieces=live,
                **names,
            )
            if total > live + others:
                remedy = Message("Add the missing line, or choose the right column as the quantity.")
                entry.errors.append(first.finding("error", cause, remedy, entry.place.id))
            else:
                cause = Message(
                    "The lines have more pieces than “{column}” says, and were trusted.",
                    column=names["column"],
                )
                context.tally(first, "warning", cause)

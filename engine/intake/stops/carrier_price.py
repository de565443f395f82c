"""What a carrier takes for an order or a return, from the cells of its rows."""

from engine.intake.numbers import BadValue, parse_figure
from engine.intake.stops.cells import CORRECT_IT, check_cells
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.intake.tables.table import Row
from engine.model.message import Message
from engine.model.settings import remedy_for

FIELD, YUAN = "carrier_price", r"^(¥|￥|rmb|cny)|(元|yuan|rmb|cny)$"


def take_carrier_price(entry: Entry, context: Context) -> None:
    stated: list[float] = []
    for row in (row for row in entry.rows if row.text(FIELD)):
        with entry.reading(row):
            stated.append(_price(row))
    if stated:
        entry.change(carrier_price=stated[-1])
    if len(set(stated)) > 1:
        cause = Message(
            "The lines of this stop give different prices for the carrier. The last one was used."
        )
        context.tally(entry.rows[0], "warning", cause, Message("Give every line the same price."))


def _price(row: Row) -> float:
    check_cells(row, FIELD)
    column, header = row.table.columns[FIELD][0], row.table.header(FIELD)
    try:
        value = parse_figure(row.cells[column], header, row.table.notation(column), YUAN)
    except BadValue as bad:
        raise BadValue(bad.cause, CORRECT_IT) from None
    if remedy := remedy_for("parcel_price", value):
        raise BadValue(
            Message("{column} cannot be {value}.", column=header, value=row.text(FIELD)[:100]), remedy
        )
    return value

"""The warehouse and the stores that the rows of their table make."""

from collections.abc import Sequence

from engine.intake.stops.amounts import add_up
from engine.intake.stops.cells import check_cells
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry, new_entry
from engine.intake.stops.grouping import Group, group_rows
from engine.intake.stops.repeats import ONCE, Repeats
from engine.intake.stops.screening import hidden
from engine.intake.stops.statuses import is_in_use
from engine.intake.stops.stock_cells import STORE_AMOUNTS
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import Words
from engine.model.message import Message, listed
from engine.model.place import Kind


def read_stores(table: Table, context: Context) -> list[Entry]:
    groups = list(group_rows([table], context).values())
    if not table.has("id") and table.has("name") and table.has("product"):
        groups = _by_name(groups)
    repeats, warehouse = Repeats(groups, context), _warehouse_words(table, context)
    entries = []
    for group in groups:
        context.ledger.enter(unseen := hidden(group.rows, context), "hidden")
        live = [row for row in group.rows if row not in unseen and is_in_use(row, context)]
        if rows := _distinct(group, live, repeats, context):
            entry = new_entry(_kind(rows[0], warehouse, context), group.id, rows, unseen, context)
            entry.errors[:0] = [group.faults[row] for row in rows if row in group.faults]
            _fill(entry, context)
            entries.append(entry)
    return entries


def _by_name(groups: Sequence[Group]) -> list[Group]:
    """Merge the groups that have one name.

    A store with a row for each product is known by its first row's number.
    """
    named: dict[str, Group] = {}
    for group in groups:
        if (first := named.setdefault(group.rows[0].text("name") or group.id, group)) is not group:
            first.rows += group.rows
            first.faults |= group.faults
    return list(named.values())


def _distinct(group: Group, rows: list[Row], repeats: Repeats, context: Context) -> list[Row]:
    if len(rows) < 2 or rows[0].table.has("product") or any(row.merged_from for row in rows):
        return repeats.drop(group, rows, {})
    if all(row.texts == rows[0].texts for row in rows):
        context.ledger.enter(rows[1:], "repeated", str(rows[0].number))
        context.tally(rows[1], "note", ONCE)
        return rows[:1]
    cause = Message(
        "The id {id} is on several rows: {rows}.", id=group.id, rows=listed([r.number for r in rows])
    )
    for row in rows:
        group.faults.setdefault(row, row.finding("error", cause, Message("Give each its own id."), group.id))
    return rows


def _type_words(row: Row) -> list[str]:
    return [row.text("type")] if row.table.has("type") else [row.text("id"), row.text("name")]


def _warehouse_words(table: Table, context: Context) -> Words:
    """Return the words that mark the warehouse's row.

    前置仓 is a store beside a 总仓, and the warehouse where there is none.
    """
    sure = context.vocabulary.values["warehouse"]
    is_named = any(word in sure for row in table.rows for word in _type_words(row))
    return sure if is_named or context.has_warehouse else context.vocabulary.values["perhaps_warehouse"]


def _kind(row: Row, warehouse: Words, context: Context) -> Kind:
    if any(word in warehouse for word in _type_words(row)):
        if not row.table.has("type"):
            context.tally(
                row, "note", Message("There is no type column; by its name this row is the warehouse.")
            )
        return "warehouse"
    if row.table.has("type") and row.text("type") not in context.vocabulary.values["store"]:
        cause = Message(
            "The type “{value}” is not known, and was read as a store.", value=row.text("type")[:100]
        )
        context.tally(row, "warning", cause)
    return "store"


def _fill(entry: Entry, context: Context) -> None:
    first = entry.rows[0]
    with entry.reading(first):
        check_cells(first, "type")
    for field in filter(first.table.has, STORE_AMOUNTS):
        if entry.place.kind == "store":
            entry.change(**{field: add_up(entry, entry.rows, field, context)})
        elif any(row.text(field).strip("0.,-—") for row in entry.rows):
            cause = Message("{column} is not used for the warehouse.", column=first.table.header(field))
            context.tally(first, "note", cause)

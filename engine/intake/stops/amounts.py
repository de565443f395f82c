"""A store's replenishment and stock, from its own rows or from a file of their own."""

from collections.abc import Sequence
from datetime import date

from engine.intake.numbers import WHOLE_PIECES, BadValue
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry, Holding
from engine.intake.stops.grouping import Group
from engine.intake.stops.pieces import origin
from engine.intake.stops.repeats import Repeats
from engine.intake.stops.stock_cells import STORE_AMOUNTS, AmountReader
from engine.intake.stops.stock_columns import by_column
from engine.intake.stops.stock_rows import names_of, rows_of_the_day, subtotals, with_their_stores
from engine.intake.tables.table import Row, Table
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY


def add_up(entry: Entry, rows: Sequence[Row], field: str, context: Context) -> int:
    """Sum a store's stock or replenishment over its rows.

    A faulty figure of stock costs only those pieces. A store gets all of its replenishment or none.
    """
    amounts: dict[tuple[str, int, int], Holding] = {}
    reader, faulty = AmountReader(field, context), set()
    for row in rows:
        try:
            for column in row.table.columns[field]:
                amounts[origin(row, column)] = row, column, reader.read(row, column)
        except BadValue as bad:
            (context.findings if field == "stock" else entry.errors).append(row.fault(bad))
            faulty.add(row)
    if field == "stock" and faulty:
        amounts = {cell: holding for cell, holding in amounts.items() if holding[0] not in faulty}
        only_stock = {
            row for row in faulty if row.table.kind == "stock" and not row.table.has("replenishment")
        }
        context.ledger.enter(only_stock, "faulty")
        entry.rows = [row for row in entry.rows if row not in only_stock]
    return _total(entry, list(amounts.values()), field, context)


def _total(entry: Entry, holdings: list[Holding], field: str, context: Context) -> int:
    if field == "stock":
        entry.holdings = holdings
    rows, amounts = [row for row, _, _ in holdings[:1]], [pieces for _, _, pieces in holdings]
    if (total := sum(amounts)) > MAX_QUANTITY:
        names = {"column": rows[0].table.header(field), "value": total, "limit": MAX_QUANTITY}
        entry.errors.append(
            rows[0].finding(
                "error", Message("{column} is {value}, above the limit of {limit:,}.", **names), WHOLE_PIECES
            )
        )
    elif (
        len(amounts) >= 3
        and total
        and len(set(amounts)) == 1
        and field == "replenishment"
        and not rows[0].table.sizes
    ):
        cause = Message(
            "“{column}” is the same on each row of a store, and was added up.",
            column=rows[0].table.header(field),
        )
        context.tally(rows[0], "warning", cause)
    return total


def take_amounts(
    stores: Sequence[Entry], tables: Sequence[Table], day: date | None, context: Context
) -> None:
    """Give the stores their stock and replenishment from separate tables, which overrule the stores' own columns."""
    rows: dict[Entry, list[Row]] = {entry: [] for entry in stores}
    names = names_of(stores)
    wide: dict[Table, dict[Entry, list[Holding]]] = {}
    for table in tables:
        live = rows_of_the_day(table, day, context)
        if table.store_columns:
            wide[table] = by_column(table, live, names, context)
        else:
            for entry, row in with_their_stores(table, live, names, context):
                rows[entry].append(row)
    for entry, own in rows.items():
        context.ledger.enter(totals := subtotals(own), "no-data")
        rows[entry] = [row for row in own if row not in totals]
    groups = {entry: Group(entry.place.id, own) for entry, own in rows.items() if own}
    repeats = Repeats(list(groups.values()), context)
    for entry, group in groups.items():
        by_table = ([row for row in group.rows if row.table is table] for table in tables)
        rows[entry] = [row for own in by_table for row in repeats.drop(group, own, {})]
        entry.rows += rows[entry]
        entry.errors += group.faults.values()
    for field in (field for field in STORE_AMOUNTS if any(table.has(field) for table in tables)):
        for entry in (entry for entry in stores if entry.place.kind == "store"):
            columns = {t: own[entry] for t, own in wide.items() if t.has(field) and entry in own}
            _take(entry, [row for row in rows[entry] if field in row.table.columns], columns, field, context)


def _take(
    entry: Entry, rows: list[Row], wide: dict[Table, list[Holding]], field: str, context: Context
) -> None:
    own = entry.rows[0]
    label = Message("stock") if field == "stock" else Message("replenishment")
    firsts = {row.table: row.number for row in reversed(rows)} | {table: table.header_row for table in wide}
    tables = [*dict.fromkeys(row.table for row in rows), *wide]
    for rival in tables[1:2]:
        cause = Message("This store's {amount} is also in {file}.", amount=label, file=tables[0].name)
        remedy = Message("Keep one of them, or join their rows.")
        entry.errors.append(rival.finding("error", cause, remedy, firsts[rival], entry.place.id))
    amount = _total(entry, wide[tables[-1]], field, context) if wide else add_up(entry, rows, field, context)
    if not tables:
        context.tally(
            own, "warning", Message("The {amount} file has no row for this store, so it has 0.", amount=label)
        )
    elif own.table.has(field) and amount != getattr(entry.place, field):
        cause = Message("The {amount} in {file} was used, not this row's.", amount=label, file=tables[0].name)
        context.tally(own, "warning", cause)
    entry.change(**{field: amount})

"""The amounts of a table that has a column for each store."""

from engine.intake.numbers import BadValue
from engine.intake.stops.cells import check_width
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry, Holding
from engine.intake.stops.grouping import Group
from engine.intake.stops.repeats import Repeats
from engine.intake.stops.statuses import is_in_use
from engine.intake.stops.stock_cells import STORE_AMOUNTS, AmountReader
from engine.intake.stops.stock_rows import GIVE_ID, Names, which_store
from engine.intake.tables.columns import fits
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.table import Row, Table
from engine.intake.tables.wide import store_in, store_spelling
from engine.model.message import Message, listed


def by_column(table: Table, rows: list[Row], names: Names, context: Context) -> dict[Entry, list[Holding]]:
    """Read a table with a column for each store.

    An empty cell is the usual way to write 0 here. A row with a faulty cell counts for no store.
    """
    field = next(filter(table.has, STORE_AMOUNTS))
    owners = _owners(table, field, names, context)
    holdings: dict[Entry, list[Holding]] = {entry: [] for entry in owners.values()}
    rows = [row for row in rows if is_in_use(row, context)]
    group, reader = Group("", rows), AmountReader(field, context)
    for row in Repeats([group], context).drop(group, rows, {}) if rows else ():
        try:
            check_width(row)
            filled = (column for column in owners if row.texts[column] not in PLACEHOLDERS)
            amounts = {column: reader.read(row, column) for column in filled}
        except BadValue as bad:
            group.faults[row] = row.fault(bad)
        if row in group.faults:
            context.findings.append(group.faults[row])
        context.ledger.enter([row], "faulty" if row in group.faults else "line")
        for column, pieces in () if row in group.faults else amounts.items():
            holdings[owners[column]].append((row, column, pieces))
    return holdings


def _owners(table: Table, field: str, names: Names, context: Context) -> dict[int, Entry]:
    owners = {}
    for column, name in table.store_columns.items():
        stores = [entry for entry in names.get(store_spelling(name), ()) if entry.place.kind == "store"]
        if len(stores) > 1:
            context.findings.append(
                table.finding("error", which_store(name, stores), GIVE_ID, table.header_row)
            )
        elif stores:
            owners[column] = stores[0]
    strangers = [
        header
        for column, header in enumerate(table.headers)
        if column not in (*owners, *table.columns["product"])
        and header not in context.vocabulary.values["total"]
        and fits(table.grid, "stock", column)
        and (column in table.store_columns or not store_in(header, field, names, context.vocabulary))
    ]
    if strangers:
        cause = Message("These columns are not used as any store's: {columns}.", columns=listed(strangers))
        context.findings.append(table.finding("warning", cause, row=table.header_row))
    return owners

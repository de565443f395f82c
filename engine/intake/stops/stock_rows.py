"""Which rows of a stock or replenishment file count, and whose each is."""

from collections.abc import Iterator, Sequence
from datetime import date
from operator import itemgetter

from engine.intake.dates import is_month_first, parse_date
from engine.intake.numbers import BadValue, parse_decimal
from engine.intake.sheet import unprotected
from engine.intake.stops.cells import check_cells, check_width
from engine.intake.stops.context import Context
from engine.intake.stops.entries import Entry
from engine.intake.stops.screening import hidden
from engine.intake.stops.statuses import is_in_use
from engine.intake.stops.stock_cells import STORE_AMOUNTS
from engine.intake.stops.totals import data_rows
from engine.intake.tables.table import Row, Table
from engine.intake.tables.wide import store_spelling
from engine.model.message import Message, listed

GIVE_ID = Message("Give the store's id.")
Names = dict[str, list[Entry]]
"""By the spelling of an id or a name."""


def rows_of_the_day(table: Table, day: date | None, context: Context) -> list[Row]:
    rows = data_rows(table, context)
    context.ledger.enter(unseen := set(hidden(rows, context)), "hidden")
    return _on_one_day(table, [row for row in rows if row not in unseen], day, context)


def with_their_stores(
    table: Table, rows: list[Row], names: Names, context: Context
) -> Iterator[tuple[Entry, Row]]:
    store_cells, width, above = itemgetter(*table.columns["store"]), len(table.headers), None
    known: dict[object, Entry] = {}
    for row in rows:
        entry = known.get(store_cells(row.texts)) if len(row.texts) == width else None
        # Merged cells come out blank in a CSV.
        above = above if above and not entry and not row.text("store") and row.text("product") else row
        if is_in_use(row, context) and (entry := entry or _store_of(row, above, names, context)):
            known[store_cells(above.texts)] = entry
            yield entry, row


def which_store(name: str, stores: list[Entry]) -> Message:
    ids = listed([entry.place.id for entry in stores])
    return Message("“{value}” could be any of the stores {ids}.", value=name, ids=ids)


def subtotals(rows: list[Row]) -> list[Row]:
    """Return those of one store's rows that name no product and add up the others."""
    found = []
    for table in (table for table in {row.table for row in rows} if table.has("product")):
        field, own = next(filter(table.has, STORE_AMOUNTS)), [row for row in rows if row.table is table]
        nameless = [row for row in own if not row.text("product")]
        if 0 < len(nameless) < len(own):
            total = sum(parse_decimal(row.text(field)) or 0 for row in own if row.text("product"))
            found += [row for row in nameless if parse_decimal(row.text(field)) == total]
    return found


def _on_one_day(table: Table, rows: list[Row], wanted: date | None, context: Context) -> list[Row]:
    """Return the rows of one day, as counts of several days must not be added up."""
    if not table.has("date"):
        return rows
    month_first = is_month_first(table.grid.sample(column := table.columns["date"][0]))
    dates = {row: parse_date(row.cells[column], month_first) for row in rows}
    if len(days := {day for day in dates.values() if day}) < 2:
        return rows
    day = wanted if wanted in days else max(days)
    for row, own in dates.items():
        if own not in (None, day):
            context.ledger.enter([row], "date", str(own))
    cause = Message("The file has several dates. Only the rows of {day} were read.", day=str(day))
    context.findings.append(table.finding("warning", cause))
    return [row for row in rows if dates[row] in (None, day)]


def names_of(stores: Sequence[Entry]) -> Names:
    names: Names = {}
    for entry in stores:
        own_id = entry.place.id if entry.rows[0].table.has("id") else ""
        for name in {store_spelling(own_id), store_spelling(entry.place.name)} - {""}:
            names.setdefault(name, []).append(entry)
    return names


def _store_of(row: Row, naming: Row, names: Names, context: Context) -> Entry | None:
    texts = [unprotected(naming.texts[column]) for column in row.table.columns["store"]]
    matches = min(filter(None, (names.get(store_spelling(text)) for text in texts)), key=len, default=[])
    matches = [entry for entry in matches if entry.place.id in texts] or matches
    try:
        check_width(row)
        check_cells(row, "store")
        if not naming.text("store"):
            raise BadValue(Message("This row names no store."), Message("Give every row its store."))
        if len(matches) > 1:
            raise BadValue(which_store(row.text("store"), matches), GIVE_ID)
    except BadValue as bad:
        context.findings.append(row.fault(bad))
        context.ledger.enter([row], "faulty")
        return None
    if matches and matches[0].place.kind == "store":
        return matches[0]
    context.ledger.enter([row], "outside", naming.text("store"))
    if matches:
        context.tally(
            row, "note", Message("Orders are never filled from the warehouse, so its row is not used.")
        )
    else:
        context.tally(
            row, "warning", Message("This row's store is not in the stores file, so it is not used.")
        )
    return None

"""A store's replenishment and stock, from its own rows or from a file of their own."""

from collections.abc import Sequence
from datetime import date

from engine.intake.dates import is_month_first, parse_date
from engine.intake.numbers import WHOLE_PIECES, BadValue, parse_decimal
from engine.intake.sheet import unprotected
from engine.intake.stops.cells import check_cells, check_width, read_amount
from engine.intake.stops.context import Context, listed
from engine.intake.stops.entries import Entry
from engine.intake.stops.grouping import Group, data_rows
from engine.intake.stops.pieces import origin
from engine.intake.stops.repeats import Repeats
from engine.intake.stops.screening import hidden
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import normalise
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY

AMOUNTS = ("replenishment", "stock")


def add_up(entry: Entry, rows: Sequence[Row], field: str, context: Context) -> int:
    """Errors go to the entry."""
    amounts = {}
    for row in rows:
        with entry.reading(row):
            check_cells(row, field)
            for column in row.table.columns[field]:
                amounts[origin(row, column)] = _amount(row, column, field, context)
    if (total := sum(amounts.values())) > MAX_QUANTITY:
        names = {"column": rows[0].table.header(field), "value": total, "limit": MAX_QUANTITY}
        entry.errors.append(
            rows[0].finding(
                "error", Message("{column} is {value}, above the limit of {limit:,}.", **names), WHOLE_PIECES
            )
        )
    elif len(amounts) >= 3 and total and len(set(amounts.values())) == 1 and field == "replenishment":
        cause = Message(
            "“{column}” is the same on each row of a store, and was added up.",
            column=rows[0].table.header(field),
        )
        context.tally(rows[0], "warning", cause)
    return total


def _amount(row: Row, column: int, field: str, context: Context) -> int:
    header = row.table.headers[column]
    # A shop system shows stock below 0 where a sale was booked before the delivery.
    amount = read_amount(row, column, -MAX_QUANTITY if field == "stock" else 0)
    if amount is None:
        context.tally(row, "warning", Message("{column} is empty, and was read as 0.", column=header))
    elif amount < 0:
        context.tally(row, "warning", Message("{column} is negative, and was read as 0.", column=header))
    return max(amount or 0, 0)


def take_amounts(
    stores: Sequence[Entry], tables: Sequence[Table], day: date | None, context: Context
) -> None:
    """A file of stock or replenishment overrules the stores' own column."""
    rows: dict[Entry, list[Row]] = {entry: [] for entry in stores}
    names = _names(stores)
    for table in tables:
        above = None
        for row in _on_one_day(table, _visible(table, context), day, context):
            # Merged cells come out blank in a CSV.
            above = above if above and row.text("product") and not row.text("store") else row
            if row.text("status") in context.vocabulary.values["unavailable"]:
                context.ledger.enter([row], "status", row.text("status"))
            elif entry := _store_of(row, above, names, context):
                rows[entry].append(row)
    for entry, own in rows.items():
        context.ledger.enter(totals := [row for row in own if _is_subtotal(row, own)], "no-data")
        rows[entry] = [row for row in own if row not in totals]
    groups = {entry: Group(entry.place.id, own) for entry, own in rows.items() if own}
    repeats = Repeats(list(groups.values()), context)
    for entry, group in groups.items():
        by_table = ([row for row in group.rows if row.table is table] for table in tables)
        rows[entry] = [row for own in by_table for row in repeats.drop(group, own, {})]
        entry.rows += rows[entry]
        entry.errors += group.faults.values()
    for field in (field for field in AMOUNTS if any(table.has(field) for table in tables)):
        for entry in (entry for entry in stores if entry.place.kind == "store"):
            _take(entry, [row for row in rows[entry] if row.table.has(field)], field, context)


def _is_subtotal(row: Row, rows: list[Row]) -> bool:
    if not row.table.has("product") or row.text("product"):
        return False
    field = next(filter(row.table.has, AMOUNTS))
    others = [
        parse_decimal(each.text(field)) or 0
        for each in rows
        if each.table is row.table and each.text("product")
    ]
    return bool(others) and parse_decimal(row.text(field)) == sum(others)


def _visible(table: Table, context: Context) -> list[Row]:
    rows = data_rows(table, context)
    context.ledger.enter(unseen := set(hidden(rows, context)), "hidden")
    return [row for row in rows if row not in unseen]


def _on_one_day(table: Table, rows: list[Row], wanted: date | None, context: Context) -> list[Row]:
    """Counts of several days must not be added up."""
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


def _spelling(text: str) -> str:
    """Excel drops the leading zeros of a code."""
    return normalise(text).lstrip("0") or normalise(text)


def _names(stores: Sequence[Entry]) -> dict[str, list[Entry]]:
    names: dict[str, list[Entry]] = {}
    for entry in stores:
        own_id = entry.place.id if entry.rows[0].table.has("id") else ""
        for name in {_spelling(own_id), _spelling(entry.place.name)} - {""}:
            names.setdefault(name, []).append(entry)
    return names


def _store_of(row: Row, naming: Row, names: dict[str, list[Entry]], context: Context) -> Entry | None:
    texts = [unprotected(naming.texts[column]) for column in row.table.columns["store"]]
    matches = min(filter(None, (names.get(_spelling(text)) for text in texts)), key=len, default=[])
    matches = [entry for entry in matches if entry.place.id in texts] or matches
    try:
        check_width(row)
        check_cells(row, "store")
        if not naming.text("store"):
            raise BadValue(Message("This row names no store."), Message("Give every row its store."))
        if len(matches) > 1:
            cause = Message(
                "“{value}” could be any of the stores {ids}.",
                value=row.text("store"),
                ids=listed([e.place.id for e in matches]),
            )
            raise BadValue(cause, Message("Give the store's id."))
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


def _take(entry: Entry, rows: list[Row], field: str, context: Context) -> None:
    own = entry.rows[0]
    label = Message("stock") if field == "stock" else Message("replenishment")
    if rival := next((row for row in rows if row.table is not rows[0].table), None):
        cause = Message("This store's {amount} is also in {file}.", amount=label, file=rows[0].table.name)
        entry.errors.append(
            rival.finding("error", cause, Message("Keep one of them, or join their rows."), entry.place.id)
        )
    amount = add_up(entry, rows, field, context) if rows else 0
    if not rows:
        context.tally(
            own, "warning", Message("The {amount} file has no row for this store, so it has 0.", amount=label)
        )
    elif own.table.has(field) and amount != getattr(entry.place, field):
        cause = Message(
            "The {amount} in {file} was used, not this row's.", amount=label, file=rows[0].table.name
        )
        context.tally(own, "warning", cause)
    entry.change(**{field: amount})

"""From tables to the places of a day, with every row accounted for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from engine.intake.hunches import find_hunches
from engine.intake.ledger import Account
from engine.intake.limits import MAX_STOPS
from engine.intake.places.address_file import AddressFile
from engine.intake.places.placing import Placer
from engine.intake.products.matching import SAME_CODES, take_products
from engine.intake.reading import Reading
from engine.intake.stops.amounts import take_amounts
from engine.intake.stops.carrier_price import take_carrier_price
from engine.intake.stops.context import Context
from engine.intake.stops.customers import CUSTOMER_TABLES, Customers
from engine.intake.stops.entries import Entry
from engine.intake.stops.overdue import take_overdue_days
from engine.intake.stops.repeats import ADD_THEM, COUNT_ONCE
from engine.intake.stops.service import take_service_minutes
from engine.intake.stops.stores import read_stores
from engine.intake.stops.windows import take_window
from engine.intake.tables.table import Table
from engine.model.errors import Finding
from engine.model.message import Message, listed
from engine.model.place import Key, Unplaced
from engine.model.settings import Settings

PLACE_THEM = Message("Place it under “Your files”, with storeroute locate, or in addresses.csv.")
NO_PLACE = Message("This address has no place on the map yet.")
NO_ORDER_PLACED = Message("The orders have addresses but no coordinates, and none of them has a place yet.")


@dataclass
class Stops:
    planned: list[Entry] = field(default_factory=list)
    left_out: list[Finding] = field(default_factory=list)
    """Why the faulty ones are not planned."""
    unplaced: list[Unplaced] = field(default_factory=list)
    estimated: list[Key] = field(default_factory=list)
    warehouse_is_unplaced: bool = False


def read_stops(
    tables: list[Table], settings: Settings, has_matrix: bool, context: Context, reading: Reading
) -> Stops:
    def of(*kinds: str) -> list[Table]:
        return [table for table in tables if table.kind in kinds]

    customers, file = Customers(of(*CUSTOMER_TABLES), context), AddressFile(of("addresses"), context)
    stores = [entry for table in of("stores") for entry in read_stores(table, context)]
    take_amounts(stores, of("stock"), customers.calendar.chosen, context)
    placer = Placer(file, settings, has_matrix, context)
    stops = Stops(estimated=placer.estimated)
    entries = list(placer.place(stores, list(customers.entries())))
    if settings.use_products:
        take_products(entries, context)
    for entry in entries:
        if not entry.place.overdue_days:  # or else its date has passed, and its window with it
            take_window(entry, settings.use_windows, context)
        take_overdue_days(entry)
        take_service_minutes(entry, context)
        take_carrier_price(entry, context)
        _settle(entry, stops, placer, context)
    reading.accounts = context.ledger.close()
    reading.places = [entry.place for entry in stops.planned]
    reading.statuses, reading.identical_rows = customers.judge.counts(), customers.repeats.guess
    reading.dates = dict(sorted(customers.calendar.counts.items()))
    reading.chosen_date, reading.closed = customers.calendar.chosen, list(customers.closed())
    reading.has_delivery_dates = customers.calendar.by_delivery
    reading.locations, reading.listed_addresses = placer.locations(), file.entries
    about_rows = context.all_findings()
    reading.bad_rows = [finding for finding in about_rows if finding.severity == "error"]
    stops.left_out[:0] = reading.bad_rows
    about_dates = list(customers.calendar.warnings())
    reading.hunches = find_hunches(tables, context.vocabulary, settings)
    reading.questions = [
        *(hunch.finding for hunch in reading.hunches),
        *customers.judge.warnings(),
        *(finding for finding in about_dates if finding.remedy),
        *(finding for finding in about_rows if finding.remedy in (ADD_THEM, COUNT_ONCE, SAME_CODES)),
        *(finding for account in reading.accounts for finding in _hidden_rows(account)),
        *_nothing_planned(reading.accounts),
    ]
    reading.findings += [
        *about_rows,
        *(finding for finding in reading.questions if finding not in about_rows),
    ]
    reading.findings += (finding for account in reading.accounts for finding in _about_rows(account))
    reading.findings += (finding for finding in about_dates if not finding.remedy)
    reading.findings += _about_the_whole(stops, reading)
    return stops


def _settle(entry: Entry, stops: Stops, placer: Placer, context: Context) -> None:
    place, first = entry.place, entry.rows[0]
    if entry.errors:
        context.ledger.enter(entry.rows, "faulty", place.id)
        context.findings += dict.fromkeys(entry.errors)
        named = {(error.file, error.row) for error in entry.errors}
        for row in (row for row in entry.rows if (row.table.name, row.number) not in named):
            cause = Message(
                "Another line of {id} is faulty, so this one cannot be planned either.", id=place.id
            )
            stops.left_out.append(row.finding("warning", cause, value=place.id))
    elif entry.is_placed:
        context.ledger.enter([first], "planned")
        context.ledger.enter(entry.rows[1:], "line")
        stops.planned.append(entry)
    else:
        context.ledger.enter(entry.rows, "unplaced", state := placer.state(entry))
        if place.kind in ("order", "return"):
            phone = place.details.get("phone", "")
            stops.unplaced.append(
                Unplaced(place.kind, place.id, place.quantity, place.name, entry.address, phone, state)
            )
        else:
            context.findings.append(first.finding("error", NO_PLACE, PLACE_THEM, entry.address))
            stops.warehouse_is_unplaced |= place.kind == "warehouse"


def _hidden_rows(account: Account) -> Iterator[Finding]:
    if rows := [row.number for row in account.rows("hidden")]:
        cause = Message("Rows that are hidden or filtered out were left out: {count:,}.", count=len(rows))
        remedy = Message("Take them in under “Your files”, or with --hidden-rows.")
        yield account.table.finding("warning", cause, remedy, rows[0])


def _nothing_planned(accounts: list[Account]) -> Iterator[Finding]:
    for account in accounts:
        is_screened_out = account.counts.keys() - {"no-data"} and account.counts.keys().isdisjoint(
            ("planned", "line", "repeated", "unplaced", "faulty")
        )
        if is_screened_out and account.table.kind in ("orders", "returns"):
            yield account.table.finding("warning", Message("Every row of this file is left out."))


def _about_rows(account: Account) -> Iterator[Finding]:
    if account.table.kind not in CUSTOMER_TABLES:
        return
    if lines := [row.number for row in account.rows("line")]:
        cause = Message("Further lines were added to their orders: rows {rows}.", rows=listed(lines))
        yield account.table.finding("note", cause)
    for fate in ("status", "pickup", "outside"):
        if reasons := account.reasons(fate):
            words = listed([f"{reason[:40]} ({count:,})" for reason, count in reasons.most_common()])
            cause = {
                "status": Message("Rows left out for their status: {words}.", words=words),
                "pickup": Message("Rows left out as they need no van: {words}.", words=words),
                "outside": Message(
                    "Rows left out as they lie outside the delivery area: {words}.", words=words
                ),
            }[fate]
            yield account.table.finding("note", cause)


def _about_the_whole(stops: Stops, reading: Reading) -> Iterator[Finding]:
    for account in reading.accounts:
        if account.table.kind not in ("orders", "returns") or not (rows := account.rows("unplaced")):
            continue
        if account.table.kind == "orders" and all(entry.place.kind != "order" for entry in stops.planned):
            remedy = Message(
                "Place them under “Your files” or with storeroute locate; or ask for an estimate."
            )
            yield account.table.finding("error", NO_ORDER_PLACED, remedy, rows[0].number)
        else:
            cause = Message(
                "Rows whose address has no place yet, and that are not planned: {count:,}.", count=len(rows)
            )
            remedy = Message("Place them under “Your files”, with storeroute locate, or in addresses.csv.")
            yield account.table.finding("warning", cause, remedy, rows[0].number)
    if rough := sum(len(location.stops) for location in reading.locations if location.state == "rough"):
        cause = Message(
            "Stops that are placed only roughly, by their road or village: {count:,}.", count=rough
        )
        yield Finding("warning", cause, Message("Pin them under “Your files”."))
    if len(stops.planned) > MAX_STOPS:
        cause = Message(
            "The day has {count:,} stops; the limit is {limit:,}.", count=len(stops.planned), limit=MAX_STOPS
        )
        yield Finding(
            "error", cause, Message("Keep one day in a file."), stops.planned[-1].rows[0].table.name
        )

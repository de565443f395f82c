"""A reading as tables and sentences: its files, its columns, and what became of each row."""

from collections.abc import Iterable

from dashboard.reporting import day_facts, wording
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.places import state_name
from dashboard.reporting.tables import Row
from engine.intake.ledger import Account, Fate
from engine.intake.reading import FileUse, Reading
from engine.intake.sheet import unprotected
from engine.intake.tables.table import Table
from engine.model.message import Message

FIELD_NAMES = {
    "id": Message("Id"),
    "line_id": Message("Line's id"),
    "name": Message("Name"),
    "first_name": Message("First name"),
    "last_name": Message("Last name"),
    "type": Message("Type"),
    "store": Message("Store"),
    "lat": Message("Latitude"),
    "lon": Message("Longitude"),
    "lat_lon": Message("Both coordinates"),
    "replenishment": Message("Replenishment"),
    "stock": Message("Stock"),
    "quantity": Message("Quantity"),
    "order_total": Message("Order's total pieces"),
    "kinds": Message("Number of products"),
    "address": Message("Address"),
    "address_2": Message("Address, second line"),
    "new_address": Message("Changed address"),
    "province": Message("Province"),
    "city": Message("City"),
    "district": Message("District"),
    "town": Message("Town"),
    "phone": Message("Phone"),
    "status": Message("Status"),
    "line_status": Message("Line's status"),
    "payment": Message("Payment status"),
    "refund": Message("Refund status"),
    "order_refund": Message("Order's refund status"),
    "cancelled": Message("Cancelled"),
    "method": Message("Way of delivery"),
    "date": Message("Date"),
    "created": Message("Date of ordering"),
    "product": Message("Product"),
    "earliest": Message("Earliest time"),
    "latest": Message("Latest time"),
    "slot": Message("Time slot"),
    "note": Message("Remark"),
    "datum": Message("Coordinate system"),
    "is_pickup": Message("Pick-up"),
    "precision": Message("Precision"),
    "source": Message("Source"),
    "variant": Message("Part of the product"),
    "by_size": Message("Pieces by size"),
    "taken_off": Message("Pieces to take off"),
    "leave_if_yes": Message("Left out if yes"),
    "leave_if_no": Message("Left out if no"),
    "waybill": Message("Posted by the customer"),
    "stop": Message("Order or return"),
    "plate": Message("Number plate"),
    "service_minutes": Message("Minutes at this stop"),
    "carrier_price": Message("The carrier's price"),
    "overdue_days": Message("Days overdue"),
    "from_km": Message("From km"),
    "kmh": Message("Speed (km/h)"),
    "from": Message("Begins"),
    "to": Message("Ends"),
    "factor": Message("Factor"),
    **wording.VAN_FIGURES,
}
FATE_NAMES: dict[Fate, Message] = {
    "planned": Message("planned"),
    "line": Message("further lines"),
    "status": Message("by status"),
    "pickup": Message("pick-up"),
    "date": Message("another date"),
    "hidden": Message("hidden"),
    "repeated": Message("repeated"),
    "outside": Message("outside the area"),
    "unplaced": Message("unplaced"),
    "faulty": Message("faulty"),
    "no-data": Message("totals and headings"),
}
OTHER_FATE_NAMES: dict[tuple[str, str], Message] = {
    ("stock", "line"): Message("used"),
    ("stock", "outside"): Message("of no store of the day"),
    ("items", "line"): Message("lines of planned orders"),
    **{(table, "planned"): Message("used") for table in ("vans", "speeds", "rush_hours")},
    ("addresses", "planned"): Message("with coordinates"),
    ("addresses", "unplaced"): Message("still blank"),
}
"""For tables whose rows are no stops."""


def in_order(reading: Reading) -> list[Account]:
    """Return the tables' accounts in the order of the page, with the orders first."""
    kinds = ("orders", "items", "returns", "stores", "stock", "vans", "speeds", "rush_hours", "addresses")
    return sorted(reading.accounts, key=lambda account: kinds.index(account.table.kind))


def fate_name(account: Account, fate: Fate) -> str:
    return say(OTHER_FATE_NAMES.get((account.table.kind, fate), FATE_NAMES[fate]))


def terms(account: Account) -> dict[Fate, str]:
    return {
        fate: _n("{count:,} further line", "{count:,} further lines", count=count)
        if (name := fate_name(account, fate)) == _("further lines")
        else f"{count:,} {name}"
        for fate, count in account.counts.items()
    }


def title(table: Table) -> str:
    return f"{_use_name(table.kind)} · {table.name}"


def _use_name(use: str) -> str:
    return say(FIELD_NAMES[use]) if use == "stock" else wording.name(use)


def row_count(account: Account) -> str:
    return _n("{count:,} row", "{count:,} rows", count=len(account.fates))


def sum_of(account: Account) -> str:
    used = [term for fate, term in terms(account).items() if fate in ("planned", "line")]
    causes = [term for fate, term in terms(account).items() if fate not in ("planned", "line")]
    count = sum(count for fate, count in account.counts.items() if fate not in ("planned", "line"))
    left_out = [_("{count:,} left out ({causes})", count=count, causes=", ".join(causes))] if causes else []
    return f"{row_count(account)} = {' + '.join(used + left_out) or 0}"


def rows_of(account: Account, fate: Fate, every_column: bool = True) -> list[Row]:
    """Return the rows with this fate as the file has them, each with its number and the reason."""
    table = account.table
    telling = {at for field in ("id", "store", "quantity", "address") for at in table.columns.get(field, ())}
    columns = [
        (at, header or f"#{at + 1}")
        for at, header in enumerate(table.headers)
        if every_column or at in telling
    ]
    has_reasons = bool(account.reasons(fate)) and fate != "faulty"
    rows = []
    for row in account.rows(fate):
        own: Row = {_("Row"): row.number}
        if has_reasons:
            own[_("Why")] = _reason(*account.fates[row.number])
        rows.append(
            own
            | {
                f"{header} *" if header in own else header: unprotected(row.texts[at])
                for at, header in columns
            }
        )
    return rows


def _reason(fate: Fate, reason: str) -> str:
    if fate == "repeated":
        return _("as row {row}", row=reason)
    return state_name(reason) if fate == "unplaced" else reason


def file_time(file: FileUse) -> str:
    return f"{file.time:%Y-%m-%d %H:%M}" if file.time else ""


def file_use(file: FileUse) -> str:
    return use_names(file.uses) or _("not used")


def use_names(uses: Iterable[str]) -> str:
    return ", ".join(map(_use_name, uses))


def file_rows(reading: Reading) -> list[Row]:
    return [
        {_("File"): file.name, _("Time"): file_time(file), _("Used as"): file_use(file)}
        for file in reading.files
    ]


def columns_used(table: Table) -> str:
    headers = {
        field: " + ".join(table.headers[at] for at in table.used_for(field)) for field in table.columns
    }
    return ", ".join(
        header if header == field else f"{header} → {say(FIELD_NAMES[field])}"
        for field, header in headers.items()
        if header
    )


def columns_unused(table: Table) -> str:
    return (
        _("Not used in planning: {columns}", columns=", ".join(table.unused_headers))
        if table.unused_headers
        else ""
    )


def totals(reading: Reading) -> str:
    def of(kind: str, field: str) -> int:
        return sum(getattr(place, field) for place in reading.places if place.kind == kind)

    return _(
        "Pieces: {ordered:,} ordered, {returned:,} returned, {drops:,} to replenish, {stock:,} in stock.",
        ordered=of("order", "quantity"),
        returned=of("return", "quantity"),
        drops=of("store", "replenishment"),
        stock=of("store", "stock"),
    )


def readiness(reading: Reading) -> str:
    """Say whether the day can be planned. It is not called ready while an answer could still change its plan."""
    if reading.day is None:
        return _("The day cannot be planned. Errors: {count}.", count=len(reading.errors))
    size = day_facts.size(reading.day)
    if count := len(reading.questions):
        return _n(
            "Read: {size}. Settle {count} question before you rely on the plan.",
            "Read: {size}. Settle {count} questions before you rely on the plan.",
            count=count,
            size=size,
        )
    return _("Ready to plan: {size}.", size=size)

"""Tests of one unused column: could it change which rows are planned, when, where, or with how many pieces?"""

import re
from collections.abc import Callable
from datetime import date
from operator import itemgetter, le

from engine.geo.address import PHONE, parse_address
from engine.intake.dates import parse_date
from engine.intake.hunches.column import Column
from engine.intake.hunches.hunch import Hunch
from engine.intake.numbers import parse_decimal
from engine.intake.tables import looks
from engine.intake.tables.diagnosis import holds_degrees
from engine.intake.tables.grid import SAMPLED_CELLS
from engine.intake.tables.meanings import AMOUNTS, datum_named, meanings
from engine.model.message import Message
from engine.model.settings import PAY
from engine.model.vans import SETTING_OF

CUSTOMERS = ("orders", "items", "returns")
MOST_STATUSES, LONGEST_STATUS, LARGEST_SMALL_COUNT = 20, 30, 30
STATUS_LISTS = {
    "orders": {"status": "orders", "refund": "refunds", "payment": "payments", "method": "methods"},
    "returns": {"status": "returns", "method": "return_methods"},
}
"""By table and field, the list of words.toml that would judge a column."""
CODE = re.compile(r"(?=.*\d)[A-Za-z#][\w-]+|\d{6,}", re.ASCII)
WAYBILL = re.compile(r"[A-Za-z]{0,4}\d{10,15}")
COUNT = re.compile(r"\d{1,4}(\.0+)?")


def _flag(column: Column) -> Hunch | None:
    """Ask about a column of yes and no, unless it is the same on every row."""
    if column.field or len(column.values) > 4:
        return None
    words, is_asked = column.vocabulary.values, re.match(r"是否|is[ _A-Z]|has[ _A-Z]", column.header)
    ticks = {"√", "✓", column.header, f"已{column.header}", *(["1"] if is_asked else [])}
    yes = [text for text in column.values if text in words["yes"] or text in ticks]
    no = [text for text in column.values if text in words["no"] or text in ("×", "✗")]
    is_mixed = (yes and no) or (column.values != ["0"] and column.blanks)
    if len(yes + no) < len(column.values) or not is_mixed:
        return None
    cause = Message("“{column}” says yes or no of each row. Should it leave some out?", column=column.header)
    return column.hunch(cause, *(["leave_if_yes"] if yes else []), *(["leave_if_no"] if no else []))


def _statuses(column: Column) -> Hunch | None:
    if column.field or len(column.values) > MOST_STATUSES:
        return None
    vocabulary, kind = column.vocabulary, column.table.kind
    flags = vocabulary.values["yes"], vocabulary.values["no"]
    words = [w for w in column.values if len(w) < LONGEST_STATUS and not any(w in each for each in flags)]
    field, telling = "status", [word for word in words if word in vocabulary.values["unavailable"]]
    if kind in CUSTOMERS:
        lists = STATUS_LISTS["returns" if kind == "returns" else "orders"].items()
        verdicts = {field: {word: vocabulary.verdict(name, word) for word in words} for field, name in lists}
        field = max(verdicts, key=lambda field: sum(map(bool, verdicts[field].values())))
        telling = [word for word, verdict in verdicts[field].items() if verdict not in ("plan", None)]
        if field == "status" and "plan" in verdicts[field].values():
            telling += [word for word, verdict in verdicts[field].items() if verdict is None]
    elif kind == "stock" and any(word in vocabulary.values["available"] for word in words):
        telling += [word for word in words if word not in vocabulary.values["available"]]
    if not telling:
        return None
    cause = Message(
        "“{column}” looks like a status, as it holds “{word}”. Use it?", column=column.header, word=telling[0]
    )
    return column.hunch(cause, field)


def _times(column: Column) -> Hunch | None:
    table, timed = column.table, [text for text in column.tried if looks.times_in(text)[:2] != (None, None)]
    are_bare_hours = all(map(looks.is_bare_range_of_hours, column.tried))
    if column.field or not (are_bare_hours or (timed and all(map(looks.is_promised_time, timed)))):
        return None
    used = (at for field in ("slot", "date", "earliest", "latest") for at in table.columns.get(field, ()))
    if any(table.grid.sample(at) == table.grid.sample(column.at) for at in used):
        return None
    if are_bare_hours or any(map(looks.is_range_of_hours, timed)):
        cause = Message("“{column}” looks like a time slot. Use it?", column=column.header)
        return column.hunch(cause, "slot")
    ends = [field for field in ("latest", "earliest") if not table.has(field)]
    cause = Message("“{column}” holds times of day. Must the van keep to them?", column=column.header)
    return column.hunch(cause, *ends) if ends and "event" not in column.parts else None


def _dates(column: Column) -> Hunch | None:
    table = column.table
    if column.field not in ("", "latest") or table.date_columns or not column.mostly(looks.is_date):
        return None
    days = {day for text in column.tried if (day := parse_date(text))}
    are_stamps = any(looks.is_dated_time(text) and not looks.is_promised_time(text) for text in column.tried)
    if len(days) < 2:
        return None
    if ("event" in column.parts and not column.field) or (are_stamps and max(days) <= date.today()):
        return None  # it says when something happened
    if table.kind == "stock" and not _has_rows_alike(column):
        return None
    cause = Message("“{column}” holds several dates. Plan only one day's rows?", column=column.header)
    return column.hunch(cause, "date")


def _has_rows_alike(column: Column) -> bool:
    """Whether a store's product is named more than once, as it is in stock of several days."""
    naming = [at for field in ("store", "product") for at in column.table.columns.get(field, ())]
    rows = column.table.grid.texts
    return bool(naming) and len(set(map(itemgetter(*naming), rows))) < len(rows)


def _marks(column: Column) -> Hunch | None:
    """Ask about a column that is filled on some rows only, like a time of cancelling or a return's waybill."""
    if column.field or "event" in column.parts or not column.blanks:
        return None
    if column.table.kind == "returns" and column.mostly(WAYBILL.fullmatch):
        cause = Message(
            "“{column}” looks like a waybill. Leave out the returns that have one?", column=column.header
        )
        return column.hunch(cause, "waybill")
    cause = Message(
        "“{column}” has a date on some rows only. Should it leave them out?", column=column.header
    )
    return column.hunch(cause, "leave_if_yes") if column.is_sparse and column.mostly(looks.is_date) else None


def _counts(column: Column) -> Hunch | None:
    table = column.table
    field = "quantity" if table.kind in CUSTOMERS else "stock"
    if not _may_count_pieces(column) or column.vocabulary.qualifies("net", table.header(field)):
        return None
    rows = [row for row in table.grid.texts if parse_decimal(row[column.at])][:SAMPLED_CELLS]
    counts = [parse_decimal(row[column.at]) or 0 for row in rows]
    pieces = [sum(parse_decimal(row[at]) or 0 for at in table.columns.get(field, ())) for row in rows]
    is_copy = counts == pieces and not column.blanks and "0" not in column.values
    is_row_number = len(counts) > 2 and counts == list(range(1, len(counts) + 1))
    if not counts or ((is_copy or is_row_number) and not column.field):
        return None
    if column.field or all(map(le, counts, pieces)):
        cause = Message(
            "“{column}” may count pieces that are gone already. Take them off?", column=column.header
        )
        return column.hunch(cause, "taken_off", *(() if column.field else (field,)))
    cause = Message("“{column}” may count pieces. Use it?", column=column.header)
    return column.hunch(cause, field) if field == "quantity" and max(counts) <= LARGEST_SMALL_COUNT else None


def _may_count_pieces(column: Column) -> bool:
    """Whether a column might count pieces.

    It does not if its header is known to count something else, as a return's 购买数量 does.
    """
    if column.field:
        return column.field == "deducted"
    meaning = meanings(column.vocabulary, "orders").of(column.header)
    if (meaning and meaning.field in AMOUNTS) or "code" in column.parts or column.table.store_columns:
        return False
    return all(map(COUNT.fullmatch, column.tried))


def _ids(column: Column) -> Hunch | None:
    if column.field or column.table.has("id") or column.is_sparse:
        return None
    if not column.mostly(
        lambda text: CODE.fullmatch(text) and not PHONE.fullmatch(text) and not looks.is_date(text)
    ):
        return None
    cause = Message("“{column}” looks like each row's id. Use it?", column=column.header)
    return column.hunch(cause, "id")


def _datum(column: Column) -> Hunch | None:
    table = column.table
    if column.field or table.datum or table.has("datum") or not table.has_coordinates:
        return None
    if len(column.values) > 5 or not column.mostly(lambda text: datum_named(column.vocabulary, text)):
        return None
    cause = Message(
        "“{column}” seems to name the map that the coordinates come from. Use it?", column=column.header
    )
    return column.hunch(cause, "datum")


def _whereabouts(column: Column) -> Hunch | None:
    table = column.table
    if column.field or table.has_coordinates or not table.has("address"):
        return None
    if table.kind != "stores" and column.vocabulary.qualifies("not_the_customers", column.header):
        return None
    cause = Message("“{column}” seems to say where a stop is. Use it?", column=column.header)
    if column.mostly(lambda text: "." in text and looks.is_pair_of_degrees(text)):
        return column.hunch(cause, "lat_lon")
    if field := next((each for each in ("lat", "lon") if holds_degrees(table, each, column.at)), None):
        return column.hunch(cause, field)
    if table.kind in CUSTOMERS and column.is_sparse and column.mostly(looks.is_full_address):
        return None if table.has("new_address") else column.hunch(cause, "new_address")
    addresses = map(parse_address, map(str, table.grid.sample(table.columns["address"][0])[:20]))
    if (
        column.mostly(_is_region)
        and not table.has("district")
        and not all(each.district for each in addresses)
    ):
        return column.hunch(cause, "district")
    return None


def _is_region(text: str) -> bool:
    address = parse_address(text)
    return bool(address.district) and not address.compound


def _van_figure(column: Column) -> Hunch | None:
    """Ask about a column that may be one of the vans' figures.

    A misspelt header would leave its figure at the day's setting.
    """
    is_about_pay = re.search("hour|overtime|小时|时薪|加班", column.header.lower())
    missing = [f for f in SETTING_OF if not column.table.has(f) and (is_about_pay or f not in PAY)]
    if not missing or not column.mostly(lambda text: re.fullmatch(r"[¥￥]?\d[\d.,]*\s*\D{0,6}", text)):
        return None
    cause = Message("“{column}” may be one of the vans' figures. Use it?", column=column.header)
    return column.hunch(cause, *missing)


def _van_type(column: Column) -> Hunch | None:
    is_named_by_plate = column.table.columns.get("type") == column.table.columns.get("plate")
    cause = Message("“{column}” may name each van's type. Use it?", column=column.header)
    return column.hunch(cause, "type") if is_named_by_plate and not column.mostly(looks.is_count) else None


TESTS: dict[Callable[[Column], Hunch | None], tuple[str, ...]] = {
    _flag: (*CUSTOMERS, "stock", "stores", "vans"),
    _statuses: (*CUSTOMERS, "stock", "stores", "vans"),
    _times: ("orders", "returns", "stores"),
    _dates: ("orders", "returns", "stock"),
    _marks: CUSTOMERS,
    _datum: ("orders", "returns", "stores", "addresses"),
    _whereabouts: ("orders", "returns", "stores"),
    _counts: (*CUSTOMERS, "stock", "stores"),
    _ids: ("orders", "returns", "stores"),
    _van_figure: ("vans",),
    _van_type: ("vans",),
}
"""In the order in which they are tried, each with the tables that it is for."""

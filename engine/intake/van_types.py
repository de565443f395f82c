"""The van types that the rows of their table make."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

from engine.intake.numbers import BadValue, Notation, parse_figure
from engine.intake.stops.cells import CORRECT_IT, check_cells, check_width
from engine.intake.stops.context import Context
from engine.intake.stops.screening import hidden
from engine.intake.stops.service import HOURS, MINUTES
from engine.intake.stops.statuses import is_in_use
from engine.intake.stops.totals import data_rows
from engine.intake.tables.table import Row, Table
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.message import Message
from engine.model.settings import WHOLE, remedy_for
from engine.model.vans import MOST_TYPES, SETTING_OF, VanType

YUAN = r"^(¥|rmb|cny)|(元|yuan|rmb|cny)"
UNITS = {
    "count": r"(辆|台|vans?)$",
    "capacity": r"(件|pcs|pieces)$",
    "cost_per_van": rf"{YUAN}|/\s*(天|日|辆|车|day|van)$",
    "cost_per_km": rf"{YUAN}|/\s*(公里|千米|km)$",
    **dict.fromkeys(("shift_minutes", "overtime_minutes"), f"{HOURS}|{MINUTES}"),
    **dict.fromkeys(("cost_per_hour", "overtime_per_hour"), rf"{YUAN}|/\s*(小时|时|hour|hr|h)$"),
}
ONE_ROW_EACH = Message("Give each type one row, with its count.")
PROBABLY_HOURS = {"shift_minutes": 24, "overtime_minutes": 4}
"""So few minutes were probably meant as hours."""


def read_van_types(table: Table, context: Context) -> list[VanType]:
    rows = data_rows(table, context)
    context.ledger.enter(unseen := hidden(rows, context), "hidden")
    rows = [row for row in rows if row not in unseen and is_in_use(row, context)]
    is_by_plate = table.has("plate") and not table.has("count")
    naming = "plate" if is_by_plate else "type"
    namesakes = Counter(row.text(naming) for row in rows)
    van_types: dict[str, VanType] = {}
    for row in rows:
        try:
            van_type = _van_type(row, context)
            _check_listed_once(row.text(naming), namesakes, is_by_plate)
            if is_by_plate:
                van_type = _with_one_more(van_type, van_types.get(van_type.name))
            if van_type.name not in van_types and len(van_types) == MOST_TYPES:
                cause = Message("There are more than {most} types of van.", most=MOST_TYPES)
                raise BadValue(cause, ONE_ROW_EACH)
        except BadValue as bad:
            context.findings.append(row.fault(bad))
            context.ledger.enter([row], "faulty")
        else:
            van_types[van_type.name] = van_type
            context.ledger.enter([row], "planned")
    return list(van_types.values())


def _check_listed_once(name: str, namesakes: Counter[str], is_plate: bool) -> None:
    if name and (count := namesakes[name]) > 1:
        if is_plate:
            cause = Message("The van {name} is listed {count} times.", name=name, count=count)
            raise BadValue(cause, CORRECT_IT)
        cause = Message("The type of van “{name}” is listed {count} times.", name=name, count=count)
        raise BadValue(cause, ONE_ROW_EACH)


def _with_one_more(van: VanType, earlier: VanType | None) -> VanType:
    """Count one more van of a type, in a file in which each row is one van."""
    if earlier and replace(earlier, count=None) != van:
        cause = Message("An earlier van of the type “{name}” has other figures.", name=van.name)
        raise BadValue(cause, Message("Give vans that differ a type each."))
    return replace(van, count=1 + ((earlier and earlier.count) or 0))


def _van_type(row: Row, context: Context) -> VanType:
    check_width(row)
    check_cells(row, "type", *SETTING_OF)
    if not (name := row.text("type")):
        raise BadValue(Message("Each type of van needs a name."), ONE_ROW_EACH)
    figures = {field: _figure(row, field, context) for field in SETTING_OF if row.table.has(field)}
    if all(figure is None for figure in figures.values()) and not row.text("plate"):
        cause = Message(
            "“{name}” has no figures, and was read as a type of van with the day's settings.", name=name[:100]
        )
        context.tally(row, "warning", cause, Message("If it is a note, delete the row."))
    return VanType(name, **figures)


def _figure(row: Row, field: str, context: Context) -> Any:
    column, header = row.table.columns[field][0], row.table.header(field)
    if not (text := row.texts[column]):
        return None
    if field == "capacity" and _is_not_in_pieces(header, context.vocabulary):
        cause = Message("“{column}” does not count pieces.", column=header)
        raise BadValue(cause, Message("Give the pieces that a van holds, under the header “capacity”."))
    # No kilometre costs thousands, so either mark is a decimal one there.
    notation = Notation("," if "," in text else ".") if field == "cost_per_km" else row.table.notation(column)
    value = parse_figure(row.cells[column], header, notation, UNITS[field])
    if field in PROBABLY_HOURS:
        value = _in_minutes(value, row, field, context)
    if remedy := remedy_for(SETTING_OF[field], value):
        raise BadValue(Message("{column} cannot be {value}.", column=header, value=text[:100]), remedy)
    return int(value) if SETTING_OF[field] in WHOLE else value


def _is_not_in_pieces(header: str, vocabulary: Vocabulary) -> bool:
    is_other = vocabulary.qualifies("weight_or_volume", header) or vocabulary.qualifies("cartons", header)
    return is_other and not re.search("件[)）]|pieces|pcs", header.lower())


def _in_minutes(value: float, row: Row, field: str, context: Context) -> float:
    header, text = row.table.header(field), row.text(field).lower()
    if re.search(MINUTES, text):
        return value
    if re.search(HOURS, text) or context.vocabulary.qualifies("hours", header):
        return 60 * value
    if 0 < value <= PROBABLY_HOURS[field]:
        cause = Message("{column} is {value}, and was read as minutes.", column=header, value=text)
        context.tally(row, "warning", cause, Message("For hours, write 8 h."))
    return value

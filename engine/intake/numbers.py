"""Quantities and coordinates as people type them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.intake.sheet import Cell, text_of
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY

WHOLE_PIECES = Message("Give one whole number of pieces.")
IN_DEGREES = Message("Give decimal degrees, such as 31.2304 and 121.4737.")
PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
UNIT = re.compile(r"\s*(件|个|双|套|条|pcs?\.?|pieces?|units?|items?)$")
SEXAGESIMAL = re.compile(
    r"(\d{1,3})\s*[°度]\s*(\d\d?(?:\.\d+)?)\s*['′分]\s*(?:(\d\d?(?:\.\d+)?)\s*(?:\"|′′|''|秒))?"
)


class BadValue(Exception):
    def __init__(self, cause: Message, remedy: Message) -> None:
        self.cause, self.remedy = cause, remedy


def _no_number(cell: Cell, column: str, remedy: Message) -> BadValue:
    cause = Message("{column} is “{value}”, which is not a number.", column=column, value=text_of(cell)[:100])
    return BadValue(cause, remedy)


def _plain(cell: Cell) -> str:
    text = text_of(cell)[:100]
    text = (
        text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").replace("。", ".")
    ).lower()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


class Notation(NamedTuple):
    """How a column writes its numbers."""

    decimal_mark: str = ""
    """Empty if nothing tells."""
    three_decimals: bool = False
    """Every number ends in the mark and 000, as in an ERP's lists."""


def find_notation(cells: Sequence[Cell], coordinates: Sequence[Cell]) -> Notation:
    def only(marks: Iterable[str]) -> str:
        return next(iter(distinct)) if len(distinct := set(marks)) == 1 else ""

    degrees = (re.search(r"\d([.,])\d", cell) for cell in coordinates if isinstance(cell, str))
    mark = only(found[1] for found in degrees if found)
    ending = only(found[1] if (found := re.search(r"\d([.,])000$", text_of(cell))) else "" for cell in cells)
    if len(cells) > 1 and ending and ending == (mark or "."):
        return Notation(ending, three_decimals=True)
    # With no coordinates to tell, a whole column of 2,000 and 3,000 is as likely to be small numbers as round ones.
    return Notation(mark or (ending if len(cells) > 1 else ""))


def parse_quantity(cell: Cell, column: str, notation: Notation, least: int = 0) -> int:
    if isinstance(cell, str) and len(cell) < 6 and cell.isascii() and cell.isdigit():
        return int(cell)
    value = (
        cell
        if isinstance(cell, float)
        else _quantity_text(UNIT.sub("", _plain(cell)).lstrip("x×*"), column, notation)
    )
    names = {"column": column, "value": text_of(cell)[:100]}
    if value is None or not math.isfinite(value):
        raise _no_number(cell, column, WHOLE_PIECES)
    if value < least:
        raise BadValue(Message("{column} is {value}, which is negative.", **names), WHOLE_PIECES)
    if abs(value - round(value)) > 1e-9:
        raise BadValue(Message("{column} is {value}, which is not a whole number.", **names), WHOLE_PIECES)
    if value > MAX_QUANTITY:
        raise BadValue(
            Message("{column} is {value}, above the limit of {limit:,}.", limit=MAX_QUANTITY, **names),
            WHOLE_PIECES,
        )
    return round(value)


def _quantity_text(text: str, column: str, notation: Notation) -> float | None:
    decimal_mark = notation.decimal_mark
    if notation.three_decimals and re.fullmatch(rf"-?\d+\{decimal_mark}000", text):
        return float(text[:-4])
    if one_group := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", text):
        is_unexplained_dot = not decimal_mark and one_group[1] == "."
        is_round_with_comma = decimal_mark == one_group[1] == "," and text.endswith("000")
        if is_unexplained_dot or is_round_with_comma:
            cause = Message(
                "{column} is “{value}”, which could be thousands or a fraction.", column=column, value=text
            )
            raise BadValue(cause, Message("Write it without a separator."))
        if one_group[1] == decimal_mark:
            return float(text.replace(",", "."))
    if grouped := re.fullmatch(r"([1-9]\d{0,2}([.,' ’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    # "1,0" can only be one; "1,2" might be a list, and is refused either way.
    text = text.replace(",", ".") if re.fullmatch(r"[+-]?\d+,\d+", text) else text
    return float(text) if PLAIN.fullmatch(text) else None


def parse_figure(cell: Cell, column: str, notation: Notation, units: str) -> float:
    """Read one number from a cell. `units` is a pattern for what may stand before or after the number."""
    text = re.sub(units, "", _plain(cell)).strip()
    value = cell if isinstance(cell, float) else _quantity_text(text, column, notation)
    if value is None:
        raise _no_number(cell, column, Message("Give one number, or leave it empty for the day's setting."))
    return value


def parse_decimal(cell: Cell) -> float | None:
    if isinstance(cell, float):
        return cell
    text = _plain(cell).replace(",", ".")
    return float(text) if PLAIN.fullmatch(text) else None


def parse_degrees(cell: Cell, column: str) -> float:
    value = parse_decimal(cell)
    if value is None:
        text = _plain(cell)
        sign = -1 if re.search(r"^[sw]|[sw]$", text) else 1
        text = re.sub(r"^[nesw]\s*|\s*[nesw]$", "", text)
        if parts := SEXAGESIMAL.fullmatch(text):
            value = sign * sum(float(part or 0) / 60**rank for rank, part in enumerate(parts.groups()))
        elif (value := parse_decimal(text.rstrip("°度 "))) is not None:
            value *= sign
    if value is None or not math.isfinite(value):
        raise _no_number(cell, column, IN_DEGREES)
    return value


def parse_pair(cell: Cell, column: str) -> tuple[float, float]:
    """Read two coordinates from one cell, in the order written."""
    text = re.sub(r"^point", "", _plain(cell)).strip("()[] ")
    for separator in (r"\s*[;/|]\s*", r",\s+", r"\s*,\s*", r"\s+"):
        parts = re.split(separator, text)
        # "31,23" is one number with a decimal comma.
        if len(parts) == 2 and not re.fullmatch(r"\d+,\d+", text):
            return parse_degrees(parts[0], column), parse_degrees(parts[1], column)
    cause = Message(
        "{column} is “{value}”, which is not two coordinates.", column=column, value=text_of(cell)[:100]
    )
    raise BadValue(cause, IN_DEGREES)

"""What one cell looks like, whatever its header says."""

import re
from collections.abc import Callable
from functools import partial

from engine.geo.address import parse_address
from engine.intake.dates import parse_date
from engine.intake.numbers import BadValue, Notation, parse_degrees, parse_pair, parse_quantity
from engine.intake.sheet import Cell, text_of, unprotected
from engine.intake.tables.vocabulary import normalise
from engine.intake.times import Times, Unreadable, parse_times
from engine.model.settings import MAX_QUANTITY

NOTATIONS = (Notation("."), Notation(","))
CLOCK_WORDS = re.compile(
    r"\d[:：点时]|[一二两三四五六七八九十]点|[午晚早]|\d ?[ap]\.?m|noon|morning|evening", re.IGNORECASE
)
BARE_RANGE = re.compile(r"(\d\d?)(?:[03]0)? ?[-–~～] ?(\d\d?)(?:[03]0)?")
FIRST_HOUR, LAST_HOUR = 7, 23
SECONDS = re.compile(r":\d\d:(?!00|59)\d\d")
LETTER_SIZE = re.compile(r"(?:[2-6]?x{0,4}[sl]|m|均码|free(?:size)?|onesize)码?")
NUMBER_SIZE = re.compile(r"(?:[2-4]\d|\d{2,3}[05](?:\d{2,3}[a-c]?)?|[6-9][05])(?:码|cm)?")
PLATE = re.compile(r"[京津沪渝冀豫云辽黑湘皖鲁新苏浙赣鄂桂甘晋蒙陕吉闽贵粤青藏川宁琼][a-z][a-z\d]{5,6}")
DATUM = re.compile(r"wgs84|gcj02|bd09(ll)?")


def parses(parse: Callable[[Cell, str], object], cell: Cell) -> bool:
    try:
        parse(cell, "")
    except BadValue:
        return False
    return True


def is_degrees(cell: Cell) -> bool:
    return parses(parse_degrees, cell) and abs(parse_degrees(cell, "")) <= 180


def is_pair_of_degrees(cell: Cell) -> bool:
    return parses(parse_pair, cell)


def is_count(cell: Cell) -> bool:
    return any(
        parses(partial(parse_quantity, notation=each, least=-MAX_QUANTITY), cell) for each in NOTATIONS
    )


def is_date(cell: Cell) -> bool:
    return parse_date(cell) is not None


def is_address(cell: Cell) -> bool:
    address = parse_address(text_of(cell))
    return bool(address.compound or address.masked)


def is_full_address(cell: Cell) -> bool:
    """Whether a cell is an address with its district, so that no name or remark passes for one."""
    return is_address(cell) and bool(parse_address(text_of(cell)).district)


def times_in(cell: Cell) -> Times:
    """Return the times in a cell, if any. A bare number or "1-2" may be anything, and counts as none."""
    if not CLOCK_WORDS.search(text := unprotected(text_of(cell))):
        return Times()
    try:
        return parse_times(text)
    except Unreadable:
        return Times()


def is_range_of_hours(cell: Cell) -> bool:
    times = times_in(cell)
    return not times.is_point and times[:2] != (None, None)


def is_bare_range_of_hours(cell: Cell) -> bool:
    """Whether a cell is a range such as 14-18 or 0900-1200, within the hours at which vans deliver."""
    found = BARE_RANGE.fullmatch(text_of(cell))
    return found is not None and FIRST_HOUR <= int(found[1]) < int(found[2]) <= LAST_HOUR


def is_dated_time(cell: Cell) -> bool:
    return is_date(cell) and times_in(cell)[:2] != (None, None)


def is_promised_time(cell: Cell) -> bool:
    """Whether a cell looks like a promised time.

    People promise round times. A system notes when something happened, to the minute or the second.
    """
    if not (times := times_in(cell)).is_point:
        return is_range_of_hours(cell)
    is_round = (times.latest or 0) % 5 == 0 or (times.latest or 0) % 30 == 29
    return (is_round or times.day is None) and not SECONDS.search(text_of(cell))


def is_size(cell: Cell) -> bool:
    return is_letter_size(cell) or bool(NUMBER_SIZE.fullmatch(normalise(text_of(cell))))


def is_letter_size(cell: Cell) -> bool:
    return bool(LETTER_SIZE.fullmatch(normalise(text_of(cell))))


def is_plate(cell: Cell) -> bool:
    return bool(PLATE.fullmatch(normalise(text_of(cell))))


def is_datum(cell: Cell) -> bool:
    return bool(DATUM.fullmatch(normalise(text_of(cell))))

"""Dates as shop systems write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from engine.intake.sheet import Cell, text_of, unprotected

YEAR_FIRST = re.compile(r"(20\d\d)(?:\s*[-/.年]\s*(\d\d?)\s*[-/.月]\s*(\d\d?)(?!\d)|(\d\d)(\d\d)(?!\d))")
YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(20\d\d|(?<!\.)\d\d)(?![\d:])")
NO_YEAR = re.compile(
    r"(\d\d?)月(\d\d?)|(0[1-9]|1[0-2])[-/](\d\d) \D*\d\d?:|(\d\d?)/(\d\d)$|(0[1-9]|1[0-2])-(2[5-9]|3[01])$"
)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH_NAMED = re.compile(
    rf"(?:[a-z]+,? )??(?:(?P<before>\d\d?)(?:st|nd|rd|th)?[-./ ]*)?(?P<month>{'|'.join(MONTHS)})[a-z]*[-./, ]*"
    r"(?(before)|(?P<after>\d\d?)(?:st|nd|rd|th)?[-, ]+)(?P<year>20\d\d|\d\d)"
)
SERIAL = re.compile(r"(\d{5})(?:[.,]\d+)?")
EXCEL_EPOCH, EXCEL_DAYS = date(1899, 12, 30), range(40_000, 60_000)


def parse_date(cell: Cell, month_first: bool | None = None) -> date | None:
    """Return the date that a cell starts with. With `month_first` open, 03/04/2026 is in April."""
    return _parse(unprotected(text_of(cell))[:30], month_first, date.today())


@lru_cache(maxsize=4096)
def _parse(text: str, month_first: bool | None, today: date) -> date | None:
    text = unicodedata.normalize("NFKC", text)
    try:
        if (found := SERIAL.fullmatch(text)) and int(found[1]) in EXCEL_DAYS:
            return EXCEL_EPOCH + timedelta(int(found[1]))
        if found := MONTH_NAMED.match(text.lower()):
            month = MONTHS.index(found["month"]) + 1
            return date(2000 + int(found["year"]) % 100, month, int(found["before"] or found["after"]))
        if found := YEAR_FIRST.match(text):
            return date(*(int(part) for part in found.groups() if part))
        if found := YEAR_LAST.match(text):
            first, second, year = int(found[1]), int(found[3]), 2000 + int(found[4]) % 100
            return date(year, first, second) if month_first or second > 12 else date(year, second, first)
        if found := NO_YEAR.match(text):
            month, day = (int(part) for part in found.groups() if part)
            years = range(today.year - 1, today.year + 2)
            return date(min(years, key=lambda year: abs(date(year, month, 1) - today)), month, day)
    except ValueError:
        pass
    return None


def is_month_first(cells: Iterable[Cell]) -> bool | None:
    """Whether a column has 12/20/2026 or 20/12/2026. None if it has dates that could be either, and no other."""
    found = [match for cell in cells if (match := YEAR_LAST.match(text_of(cell))) and match[2] != "."]
    if any(int(match[3]) > 12 for match in found):
        return True
    return False if all(m[1] == m[3] for m in found) or any(int(m[1]) > 12 for m in found) else None

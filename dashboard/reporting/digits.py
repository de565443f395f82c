"""How a table's numbers are shown: with separators, and with the same digits all down a column."""

import re
from collections.abc import Iterable, Mapping, Sequence

LARGE = 1000
"""From here on, a column needs no fractions."""
MONEY_OR_SHARE = re.compile(r"[−+-]?(¥[\d,.]+|[\d,.]+%)")


def decimals_of(column: Iterable[object]) -> int | None:
    """Return the decimal places that a column needs, or None if it holds anything but numbers."""
    values = [value for value in column if value is not None]
    numbers = [value for value in values if isinstance(value, int | float) and not isinstance(value, bool)]
    if not numbers or len(numbers) < len(values):
        return None
    if max(map(abs, numbers)) >= LARGE:
        return 0
    return next((places for places in (0, 1) if all(round(each, places) == each for each in numbers)), 2)


def places_for(column: Iterable[float], usual: int, whole_from: float) -> int:
    """Return the decimal places that a column will be shown with.

    Rounding twice, by way of 762.5, would turn 762.51 into 762.
    """
    return 0 if max(map(abs, column)) >= whole_from else usual


def decimals_by_column(rows: Sequence[Mapping[str, object]]) -> dict[str, int]:
    found = {header: decimals_of(row.get(header) for row in rows) for header in (rows[0] if rows else ())}
    return {header: places for header, places in found.items() if places is not None}


def figure_columns(rows: Sequence[Mapping[str, object]]) -> set[str]:
    """Return the columns to align right: numbers, and text that is mostly money or percentages."""

    def is_written_out(header: str) -> bool:
        return 2 * sum(bool(MONEY_OR_SHARE.fullmatch(str(row.get(header)))) for row in rows) >= len(rows)

    return {*decimals_by_column(rows), *filter(is_written_out, rows[0] if rows else ())}


def as_texts(rows: Sequence[Mapping[str, object]]) -> list[list[str]]:
    decimals = decimals_by_column(rows)
    return [
        [
            "" if value is None else f"{value:,.{decimals[h]}f}" if h in decimals else str(value)
            for h, value in row.items()
        ]
        for row in rows
    ]

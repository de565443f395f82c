"""What Excel shows of a sheet beyond its values."""

import re
from dataclasses import dataclass, field

from engine.intake.sheet import Cell, Padded

Position = tuple[int, int]
"""The row, from 1, and the column, from 0."""

PADDING = re.compile(r'((?:"[^"]*"|\\.|[A-Za-z])*?)(0[0 \\-]*0)')


@dataclass
class Marks:
    hidden_rows: set[int] = field(default_factory=set)
    texts: dict[Position, str] = field(default_factory=dict)
    """Error cells and uncomputed formulas, which would otherwise read as empty."""
    paddings: dict[Position, str] = field(default_factory=dict)
    """Number formats such as 000000."""

    def apply(self, rows: list[list[Cell]]) -> None:
        for (number, column), text in self.texts.items():
            rows += [[] for _ in range(number - len(rows))]
            rows[number - 1] += [""] * (column + 1 - len(rows[number - 1]))
            rows[number - 1][column] = text
        for (number, column), pattern in self.paddings.items():
            row = rows[number - 1] if number <= len(rows) else []
            if column < len(row) and isinstance(value := row[column], float) and 0 <= value == int(value):
                row[column] = _padded(value, pattern)


def pads(pattern: str) -> bool:
    return bool(PADDING.fullmatch(pattern))


def _padded(value: float, pattern: str) -> Padded:
    prefix, places = (re.sub(r'["\\]', "", part) for part in PADDING.split(pattern)[1:3])
    digits = str(int(value)).zfill(places.count("0"))
    spare = len(digits) - places.count("0")
    rest = iter(digits[spare:])
    cell = Padded(value)
    cell.shown = prefix + digits[:spare] + "".join(next(rest) if mark == "0" else mark for mark in places)
    return cell

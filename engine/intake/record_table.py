"""A small table with known columns, such as a file of routes or of outcomes, as a record for each row."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from engine.intake.sheet import Sheet, texts_of

HEADER_WITHIN = 20
"""Rows."""


class Record(NamedTuple):
    number: int
    texts: list[str]
    cells: dict[str, str]
    """By field."""


@dataclass
class RecordTable:
    sheet: Sheet
    header_row: int
    headers: list[str]
    columns: dict[str, list[int]]

    def records(self) -> Iterator[Record]:
        grid = [texts_of(cells) for cells in self.sheet.rows]
        merged = {
            (row, span.left): grid[span.top - 1][span.left]
            for span in self.sheet.merged
            if span.top <= len(grid) and span.left < len(grid[span.top - 1])
            for row in range(span.top, min(span.bottom, len(grid)) + 1)
        }
        for number, own in enumerate(grid[self.header_row :], self.header_row + 1):
            if any(own) and own != self.headers:
                padded = own + [""] * (len(self.headers) - len(own))
                texts = [text or merged.get((number, column), "") for column, text in enumerate(padded)]
                cells = {
                    field: next(filter(None, (texts[column] for column in columns)), "")
                    for field, columns in self.columns.items()
                }
                yield Record(number, texts, cells)

"""A grid of cells, whatever kind of file it came from."""

from dataclasses import dataclass

Cell = str | float
"""A float only where a workbook holds a number, which no decimal mark can then confuse."""


@dataclass(frozen=True)
class Source:
    """One file as the user gave it."""

    name: str
    content: bytes
    table: str | None = None
    """The table that it was given as: stores, orders, returns, distances or durations."""


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: list[list[Cell]]
    title: str = ""
    delimiter: str = ""

    @property
    def name(self) -> str:
        return f"{self.file} ({self.title})" if self.title else self.file


def text_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    return cell.strip(" \t\r\n\u00a0\u3000\u200b\ufeff")

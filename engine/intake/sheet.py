"""A grid of cells, whatever kind of file it came from."""

import re
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from engine.model.errors import Finding

Cell = str | float
"""A float only where a workbook holds a number, which no decimal mark can then confuse."""

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".et", ".ods")
CANONICAL = {"stores": "stores", "customers": "orders", "returns": "returns"}
"""By the name of a file, without its ending, the table that it must hold."""
SPACE = " \t\r\n\u00a0\u3000\u200b\ufeff"
EXCEL_ERRORS = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#GETTING_DATA")
)
PROTECTED = re.compile(r'="(.*)"|[\'`](\+?\d[\w*-]*)', re.DOTALL)


class Padded(float):
    """A number that its format shows with leading zeros."""

    shown: str


class Uncomputed(str):
    """A formula that was saved without its value."""


@dataclass(frozen=True)
class Source:
    """One file as the user gave it."""

    name: str
    content: bytes
    table: str | None = None
    """The table that it was given as."""
    time: datetime | None = None
    """When it was saved or uploaded."""
    optional: bool = False
    """It only lies in the day's folder, so it is no fault if it holds no table of the day."""
    replaced_sheets: frozenset[str] = frozenset()
    """The titles of the sheets that are not read, as later files hold their tables."""


class Span(NamedTuple):
    """A range of merged cells. Rows count from 1 and columns from 0, and the last of each belongs to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Sheet:
    file: str
    rows: list[list[Cell]]
    title: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    merged: tuple[Span, ...] = ()
    remarks: tuple[Finding, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.file} ({self.title})" if self.title else self.file


def is_sheet_of(name: str, file: str) -> bool:
    """Whether a sheet's `name`, as findings and corrections give it, is of that file."""
    return name == file or name.startswith(f"{file} (")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip(SPACE)
    if isinstance(cell, Padded):
        return cell.shown
    return str(int(cell)) if cell.is_integer() else repr(cell)


def texts_of(cells: list[Cell]) -> list[str]:
    # A stock export has millions of cells, nearly all text, and a call for each would show.
    return [cell.strip(SPACE) if isinstance(cell, str) else text_of(cell) for cell in cells]


def unprotected(text: str) -> str:
    """Remove the marks in ="0012" and '0012, which exports write so that Excel keeps the digits."""
    if text[:1] not in "='`":
        return text
    found = PROTECTED.fullmatch(text)
    return (found[1] or found[2] or "").strip(SPACE) if found else text

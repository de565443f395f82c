"""The HTML tables and the XML spreadsheets of 2003 that web shops export under the name .xls."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from engine.intake.formats.text import unreadable
from engine.intake.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, too_many_columns, too_many_rows
from engine.intake.sheet import Cell, Sheet, Span, Uncomputed

EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
NOT_SHOWN = re.compile(r"display\s*:\s*none", re.IGNORECASE)


class MarkupCell(NamedTuple):
    value: Cell
    across: int = 1
    down: int = 1
    column: int = 0
    """The first that it may stand in."""


def read_markup(file: str, text: str) -> list[Sheet]:
    from lxml import etree

    if text.count("<") > MAX_CELLS // 2:  # a tree takes some 150 bytes for each
        raise too_many_rows(file)
    content = re.sub(r"^\s*<\?xml[^>]*>", "", text).encode()
    if re.search(r"<(\w+:)?Workbook\b", text[:5000]):
        try:
            book = etree.fromstring(content, etree.XMLParser(resolve_entities=False))
            return [_xml_sheet(file, sheet) for sheet in book.iter(f"{EXCEL}Worksheet")]
        except (etree.XMLSyntaxError, OverflowError) as error:
            raise unreadable(file) from error
    page = etree.fromstring(content, etree.HTMLParser(encoding="utf-8", huge_tree=True))
    rows = [] if page is None else [row for row in page.iter("tr") if row.find(".//tr") is None]
    if not rows:
        raise unreadable(file)
    for line_break in page.iter("br"):
        line_break.text = "\n"
    # Excel sets a page's tables one below the other, and a header is often a table of its own.
    cells, merged = _lay_out(file, map(_html_cells, rows))
    hidden = (number for number, row in enumerate(rows, 1) if NOT_SHOWN.search(row.get("style", "")))
    return [Sheet(file, cells, hidden_rows=frozenset(hidden), merged=merged)]


def _count(element: Any, name: str, default: int) -> int:
    text = element.get(name)
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else default


def _html_cells(row: Any) -> Iterator[MarkupCell]:
    for cell in row.iterchildren("td", "th"):
        text = "".join(cell.itertext()) if len(cell) else cell.text or ""
        yield MarkupCell(text, _count(cell, "colspan", 1) or 1, _count(cell, "rowspan", 1) or 1)


def _xml_sheet(file: str, sheet: Any) -> Sheet:
    rows: list[Iterable[MarkupCell]] = []
    hidden = set()
    for row in sheet.iter(f"{EXCEL}Row"):
        if (number := _count(row, f"{EXCEL}Index", len(rows) + 1)) > MAX_ROWS:
            raise too_many_rows(file)
        rows += [*[()] * (number - 1 - len(rows)), map(_xml_cell, row.iterchildren(f"{EXCEL}Cell"))]
        if row.get(f"{EXCEL}Hidden") == "1":
            hidden.add(len(rows))
    cells, merged = _lay_out(file, rows)
    is_hidden = "Hidden" in sheet.findtext(".//{*}Visible", "")
    return Sheet(file, cells, sheet.get(f"{EXCEL}Name", ""), is_hidden, frozenset(hidden), merged)


def _xml_cell(cell: Any) -> MarkupCell:
    data, formula = cell.find(f"{EXCEL}Data"), cell.get(f"{EXCEL}Formula")
    text = (Uncomputed(formula) if formula else "") if data is None else "".join(data.itertext())
    is_number = data is not None and data.get(f"{EXCEL}Type") == "Number"
    return MarkupCell(
        float(text) if is_number and re.fullmatch(r"-?\d{1,15}(\.\d+)?", text, re.ASCII) else text,
        across=1 + _count(cell, f"{EXCEL}MergeAcross", 0),
        down=1 + _count(cell, f"{EXCEL}MergeDown", 0),
        column=_count(cell, f"{EXCEL}Index", 1) - 1,
    )


def _lay_out(file: str, rows: Iterable[Iterable[MarkupCell]]) -> tuple[list[list[Cell]], tuple[Span, ...]]:
    grid: list[list[Cell]] = []
    merged, size = [], 0
    taken_until: dict[int, int] = {}
    """By column, the last row that a merged cell covers."""
    for number, cells in enumerate(rows, 1):
        row: list[Cell] = []
        for cell in cells:
            if max(cell.column, len(row)) + cell.across > MAX_COLUMNS:
                raise too_many_columns(file)
            while len(row) < cell.column or taken_until.get(len(row), 0) >= number:
                row.append("")
            if cell.across > 1 or cell.down > 1:
                merged.append(
                    span := Span(number, len(row), number + cell.down - 1, len(row) + cell.across - 1)
                )
                taken_until |= dict.fromkeys(range(span.left, span.right + 1), span.bottom)
            row += [cell.value, *[""] * (cell.across - 1)]
        grid.append(row)
        if number > MAX_ROWS or (size := size + len(row)) > MAX_CELLS:
            raise too_many_rows(file)
    return grid, tuple(merged)

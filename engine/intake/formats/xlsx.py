"""The size and the marks of an .xlsx file's sheets, which the library that reads its values does not give."""

import io
import re
from collections.abc import Iterator
from operator import itemgetter
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZipFile

from engine.intake.formats.marks import Marks, pads
from engine.intake.limits import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, too_many_cells, too_many_rows
from engine.intake.sheet import Uncomputed
from engine.model.errors import input_error
from engine.model.message import Message

FILLED_CELL = re.compile(rb"""r=["']([A-Z]{1,3})(\d+)["'][^>/]*>""")
CHUNK = 1 << 20
NOTABLE = (b"hidden=", b'ht="0"', b't="e"', b"t='e'", b"<f", b":f>", b":f ")
"""Most sheets have none of these, and are spared a second parse."""


def check_size(file: str, archive: ZipFile) -> None:
    """Raise an error if a workbook is too large.

    The reader lays out every sheet as a full grid, so one far-off cell could exhaust the memory.
    """
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise input_error(
            Message("The workbook unpacks to more than {limit} MB.", limit=MAX_UNPACKED_BYTES >> 20),
            Message("Copy the day's sheets into a new workbook."),
            file,
        )
    cells = 0
    for name in (name for name in archive.namelist() if "worksheets/" in name):
        columns: set[bytes] = set()
        rows: set[bytes] = set()
        content = archive.read(name)
        for start in range(0, len(content), CHUNK):
            references = FILLED_CELL.findall(content, start, start + CHUNK + 1000)
            columns.update(map(itemgetter(0), references))
            rows.update(map(itemgetter(1), references))
        last_row = max(map(int, rows), default=0)
        width = max((_column(letters.decode()) + 1 for letters in columns), default=0)
        cells += last_row * width
        if last_row <= MAX_ROWS and last_row * width > MAX_CELLS:
            raise too_many_cells(file, last_row, width)
        if last_row > MAX_ROWS or cells > MAX_CELLS:
            raise too_many_rows(file)


def xlsx_marks(archive: ZipFile) -> dict[str, Marks]:
    """Return the marks of an .xlsx file, by the sheet's title."""
    targets = {
        each.get("Id"): each.get("Target")
        for each in _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    }
    book = archive.read("xl/workbook.xml")
    # Programs that cannot calculate write 0 for each formula, and ask Excel to calculate on opening.
    is_uncalculated = any(each.get("fullCalcOnLoad") in ("1", "true") for each in _elements(book, "calcPr"))
    paddings = _paddings(archive)
    marks = {}
    for sheet in _elements(book, "sheet"):
        target = targets[next(value for name, value in sheet.attrib.items() if name.endswith("}id"))]
        content = archive.read(str(PurePosixPath("/xl", target)).lstrip("/"))
        is_plain = not paddings and not any(sign in content for sign in NOTABLE)
        marks[sheet.get("name")] = Marks() if is_plain else _sheet_marks(content, paddings, is_uncalculated)
    return marks


def _elements(content: bytes, tag: str) -> Iterator[Any]:
    from lxml import etree

    for _, element in etree.iterparse(io.BytesIO(content), tag=f"{{*}}{tag}", resolve_entities=False):
        yield element
        element.clear()


def _paddings(archive: ZipFile) -> dict[str, str]:
    """Return the number formats that pad with zeros, by style number."""
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b"<none/>"
    patterns = {each.get("numFmtId"): each.get("formatCode", "") for each in _elements(styles, "numFmt")}
    used = [
        patterns.get(style.get("numFmtId"), "")
        for group in _elements(styles, "cellXfs")
        for style in group.iterchildren("{*}xf")
    ]
    return {str(number): pattern for number, pattern in enumerate(used) if pads(pattern)}


def _sheet_marks(content: bytes, paddings: dict[str, str], is_uncalculated: bool) -> Marks:
    marks, zeros, number = Marks(), {}, 0
    for row in _elements(content, "row"):
        number, column = int(row.get("r") or number + 1), -1
        if row.get("hidden") in ("1", "true") or row.get("ht") == "0":
            marks.hidden_rows.add(number)
        has_formulas = row.find("{*}c/{*}f") is not None
        for cell in row:
            column = _column(reference.rstrip("0123456789")) if (reference := cell.get("r")) else column + 1
            if cell.get("t") == "e":
                marks.texts[number, column] = cell.findtext("{*}v") or "#N/A"
            elif has_formulas and (formula := cell.findtext("{*}f")) is not None:
                value = cell.findtext("{*}v")
                if value is None or (not value and cell.get("t") != "str"):
                    marks.texts[number, column] = Uncomputed(f"={formula}")
                elif value == "0":
                    zeros[number, column] = Uncomputed(f"={formula}")
                else:
                    is_uncalculated = False
            if cell.get("s") in paddings:
                marks.paddings[number, column] = paddings[cell.get("s")]
    marks.texts |= zeros if is_uncalculated else {}
    return marks


def _column(letters: str) -> int:
    index = 0
    for letter in letters:
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1

"""Excel and WPS workbooks."""

import io
import re
import zipfile
from typing import Any

from engine.intake.limits import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES
from engine.intake.sheet import Cell, Sheet, Source
from engine.model.errors import InputError, input_error
from engine.model.message import Message

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
CELL_REFERENCE = re.compile(rb"""<(?:\w+:)?c\s[^>]*?r=["']([A-Z]{1,3})(\d+)["'][^>]*(?<!/)>""")


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLE))


def read_workbook(source: Source) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        if source.content.startswith(ZIP):
            _check_size(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        titles = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        grids = [book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in titles]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise input_error(
            Message("The workbook is damaged or protected by a password."),
            Message("Open it in Excel and save it again as .xlsx, without a password."),
            source.name,
        ) from error
    return [
        Sheet(source.name, [[_cell(value) for value in row] for row in grid], title)
        for title, grid in zip(titles, grids, strict=True)
    ]


def _cell(value: Any) -> Cell:
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else str(value)


def _check_size(source: Source) -> None:
    """The reader lays out every sheet as a full grid, so one far-off cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise input_error(
                Message("The workbook unpacks to more than {limit} MB.", limit=MAX_UNPACKED_BYTES >> 20),
                Message("Copy the day's sheets into a new workbook."),
                source.name,
            )
        cells = 0
        for name in (name for name in archive.namelist() if "worksheets/" in name):
            rows, last_column = 0, (0, b"")
            for match in CELL_REFERENCE.finditer(archive.read(name)):
                rows, last_column = max(rows, int(match[2])), max(last_column, (len(match[1]), match[1]))
                if rows > MAX_ROWS:
                    raise too_many_rows(source.name)
            cells += rows * sum((letter - 64) * 26**at for at, letter in enumerate(reversed(last_column[1])))
        if cells > MAX_CELLS:
            raise too_many_rows(source.name)


def too_many_rows(file: str) -> InputError:
    return input_error(
        Message("The file has more than {rows:,} rows or {cells:,} cells.", rows=MAX_ROWS, cells=MAX_CELLS),
        Message("Keep one day in a file, and delete stray cells far below or beside the table."),
        file,
    )

"""Excel and WPS workbooks, as those programs show them."""

import io
from datetime import date, datetime, time, timedelta
from typing import Any
from zipfile import ZipFile

from engine.intake.formats.marks import Marks
from engine.intake.formats.xls import xls_marks
from engine.intake.formats.xlsx import check_size, xlsx_marks
from engine.intake.formats.zipped import ZIP
from engine.intake.sheet import Cell, Sheet, Source, Span
from engine.model.clock import time_text
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message

OLE = b"\xd0\xcf\x11\xe0"
DAY_ZERO = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
"""Of Excel's two calendars."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP, OLE))


def _grid(book: Any, name: str) -> Any:
    """Return a sheet with its merged cells, if its format tells of them."""
    from python_calamine import MergedCellsNotSupported

    try:
        return book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:
        return book.get_sheet_by_name(name, load_merged_cells=False)


def read_workbook(source: Source) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if source.content.startswith(ZIP):
            check_size(source.name, ZipFile(io.BytesIO(source.content)))
        book, marks = CalamineWorkbook.from_filelike(io.BytesIO(source.content)), _marks(source.content)
        return [
            _sheet(
                source.name,
                _grid(book, about.name),
                about.visible != SheetVisibleEnum.Visible,
                marks.get(about.name),
            )
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise input_error(
            Message("The workbook is damaged or protected by a password."),
            Message("Open it in Excel and save it again as .xlsx, without a password."),
            source.name,
        ) from error


def _marks(content: bytes) -> dict[str, Marks]:
    """Return each sheet's marks.

    There are none for .xlsb and .ods, or for a file whose values can be read though its formats cannot.
    """
    try:
        return xlsx_marks(ZipFile(io.BytesIO(content))) if content.startswith(ZIP) else xls_marks(content)
    except Exception:
        return {}


def _sheet(file: str, grid: Any, is_hidden: bool, marks: Marks | None) -> Sheet:
    rows = [
        [value if type(value) in (str, float) else _cell(value) for value in row]
        for row in grid.to_python(skip_empty_area=False)
    ]
    merged = tuple(
        Span(top + 1, left, bottom + 1, right)
        for (top, left), (bottom, right) in grid.merged_cell_ranges or ()
    )
    if marks is None:
        cause = Message("In this kind of workbook, hidden rows and error cells cannot be told from others.")
        remark = Finding("warning", cause, Message("Save it as .xlsx if it has any."), file)
        return Sheet(file, rows, grid.name, is_hidden, merged=merged, remarks=(remark,))
    marks.apply(rows)
    return Sheet(file, rows, grid.name, is_hidden, frozenset(marks.hidden_rows), merged)


def _cell(value: Any) -> Cell:
    if isinstance(value, date) and value.year in DAY_ZERO and value.month == 1:
        # Excel counts a time of 24:00 or more as days since its calendar began.
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        value = moment - DAY_ZERO[value.year]
    if isinstance(value, timedelta) and value.days > 0:
        return time_text(value / timedelta(minutes=1))
    return float(value) if type(value) is int else str(value)

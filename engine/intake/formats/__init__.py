"""A file's bytes as sheets. What it holds decides how it is read, whatever its name ends in."""

from engine.intake.formats.markup import read_markup
from engine.intake.formats.text import decode, read_text
from engine.intake.formats.workbook import is_workbook, read_workbook
from engine.intake.formats.zipped import is_zip_of_files, refusal_of
from engine.intake.limits import MAX_CELLS, MAX_FILE_BYTES, too_large, too_many_cells
from engine.intake.sheet import Sheet, Source, text_of
from engine.model.errors import input_error
from engine.model.message import Message


def read_sheets(source: Source) -> list[Sheet]:
    """Return a file's sheets that are not empty. Raises `InputError`."""
    if len(source.content) > MAX_FILE_BYTES:
        raise too_large(source.name)
    if is_zip_of_files(source.content):
        raise refusal_of(source)
    if is_workbook(source.content):
        sheets = read_workbook(source)
    elif (text := decode(source)).lstrip().startswith("<"):
        sheets = read_markup(source.name, text)
    else:
        sheets = [read_text(source.name, text)]
    sheets = [sheet for sheet in sheets if any(text_of(cell) for row in sheet.rows for cell in row)]
    for sheet in sheets:
        # Short rows are padded to the header's width, so a small file can still fill the memory.
        if (rows := sum(map(bool, sheet.rows))) * (width := max(map(len, sheet.rows))) > MAX_CELLS:
            raise too_many_cells(sheet.name, rows, width)
    if not sheets:
        remedy = Message("It needs a header row, and a row for each store, order or return.")
        raise input_error(Message("The file is empty."), remedy, source.name, row=1)
    return sheets

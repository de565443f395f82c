"""How large the input may be: well above ten times a city day."""

from engine.model.errors import InputError, input_error
from engine.model.message import Message

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ZIPPED_FILES = 200
MAX_STOPS = 50_000
MAX_ROWS = 600_000
"""Stock has a row for each store and product."""
MAX_COLUMNS = 4_000
MAX_CELLS = 16_000_000
FEWER_COLUMNS = Message("Delete the columns that are not needed, and stray cells far beside the table.")


def too_large(file: str) -> InputError:
    cause = Message("The file is larger than {limit} MB.", limit=MAX_FILE_BYTES >> 20)
    return input_error(cause, Message("Keep one day in a file."), file)


def too_many_rows(file: str) -> InputError:
    return input_error(
        Message("The file has more than {rows:,} rows or {cells:,} cells.", rows=MAX_ROWS, cells=MAX_CELLS),
        Message("Keep one day in a file, and delete stray cells far below or beside the table."),
        file,
    )


def too_many_columns(file: str) -> InputError:
    cause = Message("The file has more than {columns:,} columns.", columns=MAX_COLUMNS)
    return input_error(cause, FEWER_COLUMNS, file)


def too_many_cells(file: str, rows: int, columns: int) -> InputError:
    cause = Message(
        "The table has {rows:,} rows and {columns:,} columns, which is more than {cells:,} cells.",
        rows=rows,
        columns=columns,
        cells=MAX_CELLS,
    )
    return input_error(cause, FEWER_COLUMNS, file)

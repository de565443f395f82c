"""Delimited text in any of the encodings and dialects that spreadsheets write."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from engine.intake.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    too_many_cells,
    too_many_columns,
    too_many_rows,
)
from engine.intake.sheet import Cell, Sheet, Source
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message

DELIMITERS = ",;\t|，"
RULE = re.compile(r"\s*[|+]?[-=]{3}[-=|+]*\s*")
WIDEST_LIST = 8
"""A line in a cell that lists goods and prices has no more parts than this."""
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SAVE_AGAIN = Message("Save it from Excel as .xlsx or as CSV UTF-8.")


DAMAGED = "\ufffd"


def unreadable(file: str) -> InputError:
    return input_error(Message("This is not a table in a form that can be read."), SAVE_AGAIN, file)


def decode(source: Source) -> str:
    content = source.content
    marked = next((name for mark, name in MARKS if content.startswith(mark)), "")
    text = _decoded(content, marked or _guess(content))
    if text is None or "\0" in text or text.startswith("%PDF"):
        raise unreadable(source.name)
    return text.rstrip("\x1a").lstrip("\ufeff")


def _decoded(content: bytes, encoding: str) -> str | None:
    """Decode the bytes, or return None if the encoding does not fit.

    A little damage passes, as shop systems cut long remarks in mid-character.
    """
    try:
        return content.decode(encoding)
    except UnicodeError:
        text = content.decode(encoding, "replace")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return text if text.count(DAMAGED) <= foreign / 20 else None


def _guess(content: bytes) -> str:
    start = content[:2000]
    if start.count(0) > len(start) / 5:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    if _decoded(content, "utf-8") is not None:
        return "utf-8"
    if (chinese := _decoded(content, "gb18030")) is None:
        return "cp1252"
    # Western accents can pass for GBK, but then they make rare characters, outside GB2312.
    foreign = "".join(re.findall(r"[^\x00-\x7f]+", chinese[:200_000]))
    if len(foreign.encode("gb2312", "ignore")) >= 1.6 * len(foreign):
        return "gb18030"
    from charset_normalizer import from_bytes

    best = from_bytes(content[:200_000], cp_isolation=["cp1252", "gb18030"]).best()
    return (
        "gb18030"
        if best and best.encoding == "gb18030" and re.search(r"[^\x00-\x7f]{2}", chinese)
        else "cp1252"
    )


def read_text(file: str, text: str) -> Sheet:
    if (line_ends := max(text.count("\n"), text.count("\r"))) > MAX_ROWS:
        raise too_many_rows(file)
    if (delimiters := max(map(text.count, DELIMITERS))) > MAX_CELLS:
        raise too_many_cells(file, line_ends + 1, delimiters // (line_ends + 1) + 1)
    # Excel hides a sep= line, so it does not count as a row.
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        text = text[declared.end() :]
    delimiter = declared[1] if declared and declared[1] in DELIMITERS else _delimiter(text[:100_000])
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[list[Cell]] = []
    width = first_line = 0
    try:
        for row in reader:
            if len(row) > MAX_COLUMNS:
                raise too_many_columns(file)
            if reader.line_num > first_line + 1:
                _check_quotes(lines[first_line : reader.line_num], delimiter, width)
            # Printed lists, such as SAP's, rule their rows off with dashes.
            rows.append([] if RULE.fullmatch(lines[first_line]) else list(row))
            width, first_line = max(width, len(row)), reader.line_num
    except csv.Error as error:
        cause = Message("A quotation mark is opened and not closed, or a cell is far too long.")
        raise input_error(cause, SAVE_AGAIN, file, len(rows) + 1) from error
    return Sheet(file, rows, remarks=_damage(file, rows) if DAMAGED in text else ())


def _check_quotes(lines: list[str], delimiter: str, width: int) -> None:
    """Raise `csv.Error` if a row of several lines looks like several rows, joined by a stray quotation mark."""
    row = next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    later = [line for cell in row for line in cell.splitlines()[1:]]
    if any(delimiter in line for line in later):
        next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    # Two stray marks close each other, and then only the look of the lines tells.
    for line in later:
        has_coordinates = len(re.findall(r"\d[.,]\d{4}", line)) >= 2
        if line.count(delimiter) + 1 == width and (
            has_coordinates or width > WIDEST_LIST or len(row) != width
        ):
            raise csv.Error


def _damage(file: str, rows: list[list[Cell]]) -> tuple[Finding, ...]:
    damaged = [number for number, row in enumerate(rows, 1) if any(DAMAGED in str(cell) for cell in row)]
    cause = Message(
        "Rows with a damaged character, shown as {mark}: {count}.", mark=DAMAGED, count=len(damaged)
    )
    return (Finding("warning", cause, None, file, damaged[0]),)


def _delimiter(sample: str) -> str:
    """Return the delimiter that gives the most rows of one width.

    A header must be among them, which rules out decimal commas.
    """

    def evidence(delimiter: str) -> tuple[int, int]:
        try:
            rows = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 60))
        except csv.Error:
            return 0, 0
        words = max(
            (sum(bool(re.search(r"[^\W\d]", c)) and not re.search(r"\d", c) for c in row) for row in rows),
            default=0,
        )
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return words > 1, max((count * 100 + width for width, count in widths.items()), default=0)

    return max(DELIMITERS, key=evidence)

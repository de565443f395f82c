"""Delimited text in any of the encodings and dialects that spreadsheets write."""

import codecs
import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from engine.intake.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from engine.intake.sheet import Cell, Sheet, Source
from engine.intake.workbook import too_many_rows
from engine.model.errors import input_error
from engine.model.message import Message

DELIMITERS = ",;\t|，"
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
SAVE_AGAIN = Message("Save it from Excel as .xlsx or as CSV UTF-8.")


def decode(source: Source) -> str:
    content = source.content
    try:
        text = content.decode(
            next((name for mark, name in MARKS if content.startswith(mark)), "") or _guess(content)
        )
    except UnicodeError:
        text = "\0"
    text = text.rstrip("\x1a").lstrip("\ufeff")
    if "\0" in text or text.startswith(("%PDF", "<")):
        raise input_error(Message("This is not a table in a form that can be read."), SAVE_AGAIN, source.name)
    return text


def _guess(content: bytes) -> str:
    start = content[:2000]
    if start.count(0) > len(start) / 5:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    with suppress(UnicodeDecodeError):
        content.decode("utf-8")
        return "utf-8"
    try:
        chinese = content.decode("gb18030")
    except UnicodeDecodeError:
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


def read_text(source: Source) -> Sheet:
    text = decode(source)
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS or max(map(text.count, DELIMITERS)) > MAX_CELLS:
        raise too_many_rows(source.name)
    # Excel hides a sep= line, so it does not count as a row.
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        text = text[declared.end() :]
    delimiter = declared[1] if declared and declared[1] in DELIMITERS else _delimiter(text[:100_000])
    rows: list[list[Cell]] = []
    try:
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True):
            if len(row) > MAX_COLUMNS:
                raise too_many_rows(source.name)
            if any(_swallowed_rows(cell, delimiter) for cell in row if "\n" in cell or "\r" in cell):
                raise csv.Error
            rows.append(list(row))
    except csv.Error as error:
        cause = Message("A quotation mark is opened and not closed, or a cell is far too long.")
        raise input_error(cause, SAVE_AGAIN, source.name, len(rows) + 1) from error
    return Sheet(source.name, rows, delimiter=delimiter)


def _swallowed_rows(cell: str, delimiter: str) -> bool:
    """Whether a cell of several lines holds what looks like a later row, with its two coordinates."""
    return any(
        line.count(delimiter) >= 2 and len(re.findall(r"\d[.,]\d{2}", line)) >= 2
        for line in cell.splitlines()[1:]
    )


def _delimiter(sample: str) -> str:
    """The one that gives the most rows of one width, a header among them. Decimal commas leave it out."""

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

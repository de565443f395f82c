"""A sheet as a header and the rows below it, whatever it lists."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from engine.intake.choices import Choices
from engine.intake.sheet import Cell, Sheet, text_of, texts_of
from engine.intake.tables.meanings import meanings
from engine.intake.tables.vocabulary import SECTIONS, Vocabulary, normalise

HEADER_ROWS = 40
SAMPLED_CELLS = 200
NUMBER = re.compile(r"[+-]?\d[\d.,]*")
PLACEHOLDERS = frozenset(("", "-", "--", "—", "——", "/", "null", "NULL", "None", "无", "暂无"))
"""What exports write in an empty cell."""


class Line(NamedTuple):
    number: int
    cells: list[Cell]
    texts: list[str]
    merged_from: dict[int, int]
    """By column, the row above that this cell is merged with."""


@dataclass(eq=False)
class Grid:
    sheet: Sheet
    header_rows: range
    """Empty if the sheet has no header. Its columns are then called #1, #2 and so on."""
    headers: tuple[str, ...]
    groups: dict[int, tuple[str, str]]
    """By column, the upper and the lower part of a two-row header."""
    lines: list[Line]
    """The rows below the header that are not empty, corrected and padded."""
    _samples: dict[int, list[Cell]] = field(default_factory=dict)

    def repeats_header(self, line: Line) -> bool:
        if self._header_words.isdisjoint(line.texts):
            return False
        first = next(column for column, text in enumerate(line.texts) if text)
        for number in self.header_rows:
            header = self.sheet.rows[number - 1]
            if first < len(header) and text_of(header[first]) == line.texts[first]:
                own = [text for column, text in enumerate(line.texts) if column not in line.merged_from]
                if list(filter(None, own)) == list(filter(None, map(text_of, header))):
                    return True
        return False

    @cached_property
    def _header_words(self) -> set[str]:
        return {text_of(cell) for number in self.header_rows for cell in self.sheet.rows[number - 1]} - {""}

    @cached_property
    def texts(self) -> list[list[str]]:
        return [line.texts for line in self.lines]

    def own_header(self, column: int) -> str:
        """Return a column's header without the name of its group."""
        return self.groups[column][1] if column in self.groups else self.headers[column]

    def sample(self, column: int) -> list[Cell]:
        """Return the first cells of a column that hold something."""
        if column not in self._samples:
            filled = (
                line.cells[column]
                for line in self.lines
                if line.texts[column] not in PLACEHOLDERS and line.texts[column] != self.headers[column]
            )
            self._samples[column] = list(islice(filled, SAMPLED_CELLS))
        return self._samples[column]


def find_grid(sheet: Sheet, vocabulary: Vocabulary, choices: Choices) -> Grid:
    """Find the header and the rows of a sheet that is not empty."""
    filled = (
        (number, list(map(text_of, row)))
        for number, row in enumerate(sheet.rows, 1)
        if any(map(text_of, row))
    )
    top = dict(islice(filled, HEADER_ROWS))
    chosen = {
        normalise(header) for mapped in choices.columns.values() for header in mapped if header[:1] != "#"
    }

    def known(texts: Sequence[str]) -> int:
        """Count the fields that a row would name.

        Patterns could fit any text, so values with digits do not count.
        """
        words = [text for text in texts if text and not _is_a_value(text)]
        named = max(
            len({m.field for m in map(meanings(vocabulary, kind).of, words) if m}) for kind in SECTIONS
        )
        return named + sum(normalise(word) in chosen for word in words)

    counts = {number: known(texts) for number, texts in top.items()}
    best = max(
        top, key=lambda number: (counts[number] * (counts[number] > 1), min(3, sum(map(bool, top[number]))))
    )
    groups: dict[int, tuple[str, str]] = {}
    # A column for each store may be headed by its number.
    first = meanings(vocabulary, "stock").of(top[best][0]) if not _is_a_value(top[best][0]) else None
    if _looks_like_data(top[best], counts[best]) and not (first and first.field == "product"):
        rows = range(best, best)
        headers = [f"#{column + 1}" for column in range(max(map(len, top.values())))]
    else:
        above, own, below = (top.get(best + step, []) for step in (-1, 0, 1))
        if _is_lower_header(own, below):
            rows, (headers, groups) = range(best, best + 2), _joined(own, below)
        elif _is_upper_header(above, own, known([a for a, b in zip(above, own, strict=False) if not b])):
            rows, (headers, groups) = range(best - 1, best + 1), _joined(above, own)
        else:
            rows, headers = range(best, best + 1), own
    lines = list(_lines(sheet, rows.stop, len(headers), choices))
    return Grid(sheet, rows, _distinct(headers), groups, lines)


def _is_a_value(text: str) -> bool:
    return bool(NUMBER.fullmatch(text) or re.search(r"\d{3}", text))


def _looks_like_data(texts: Sequence[str], known: int) -> bool:
    with_digits = sum(map(_is_a_value, texts))
    return sum(map(bool, texts)) > 1 and with_digits > known and known < 3


def _is_all_words(texts: Sequence[str]) -> bool:
    return sum(map(bool, texts)) > 1 and not any(NUMBER.fullmatch(text) for text in texts)


def _is_lower_header(upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether a row is the lower half of a header, with words beneath the empty cell that follows a group's name."""
    upper = [*upper, *[""] * (len(lower) - len(upper))]
    return _is_all_words(lower) and any(
        upper[at - 1] and lower[at - 1] and lower[at] and not upper[at] for at in range(1, len(lower))
    )


def _is_upper_header(upper: Sequence[str], lower: Sequence[str], known_above_gaps: int) -> bool:
    """Whether a row is the upper half of a header, without which the lower would lack a name or hold one twice."""
    has_twins = any(count > 1 for text, count in Counter(lower).items() if text)
    return _is_all_words(upper) and _is_lower_header(upper, lower) and (known_above_gaps > 0 or has_twins)


def _joined(upper: list[str], lower: list[str]) -> tuple[list[str], dict[int, tuple[str, str]]]:
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width - len(row)) for row in (upper, lower))
    headers, groups, group = [], {}, ""
    for column, (above, below) in enumerate(zip(upper, lower, strict=True)):
        group = above or (group if below else "")
        headers.append(f"{group} {below}".strip())
        if group and below:
            groups[column] = group, below
    return headers, groups


def _distinct(headers: Sequence[str]) -> tuple[str, ...]:
    """Number repeated headers, so that the user can choose between two columns of one name."""
    seen: Counter[str] = Counter()
    names = []
    for header in headers:
        seen[header] += 1
        names.append(f"{header} ({seen[header]})" if header and seen[header] > 1 else header)
    return tuple(names)


def _lines(sheet: Sheet, first: int, width: int, choices: Choices) -> Iterator[Line]:
    corrections: dict[int, dict[int, str]] = {}
    for (name, number, column), text in choices.corrections.items():
        if name == sheet.name:
            corrections.setdefault(number, {})[column] = text
    spans = sorted((span for span in sheet.merged if first <= span.top < span.bottom), reverse=True)
    open_spans: dict[int, tuple[int, int, Cell]] = {}
    for number, row in enumerate(sheet.rows[first - 1 :], first):
        cells = row + [""] * (width - len(row))
        if number in corrections:
            cells = [corrections[number].get(column, cell) for column, cell in enumerate(cells)]
        while spans and spans[-1].top == number:
            if (span := spans.pop()).left < len(cells):
                open_spans[span.left] = span.top, span.bottom, cells[span.left]
        texts, merged_from = texts_of(cells), {}
        if not any(texts):
            continue
        for column, (top, bottom, cell) in open_spans.items():
            if top < number <= bottom and column < len(cells) and not texts[column]:
                cells[column], texts[column], merged_from[column] = cell, text_of(cell), top
        yield Line(number, cells, texts, merged_from)

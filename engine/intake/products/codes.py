"""A product's code, however it is spelt."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from engine.intake.sheet import unprotected
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.table import Row, Table

JOINER = "-"
"""Between style, colour and size, as most codes have it."""
LEADING_ZEROS = re.compile(r"(?<![^-])0+(?=\d+(?![^-]))")
NEAR_SPELLINGS, LEAST_LIKENESS = 3, 0.75


def code_of(parts: Iterable[str]) -> str:
    return JOINER.join(unprotected(part) for part in parts if part not in PLACEHOLDERS)


def spelling(code: str) -> str:
    """Normalise a code: no case, spaces, full-width characters, or leading zeros, which Excel drops."""
    return LEADING_ZEROS.sub("", "".join(unicodedata.normalize("NFKC", code).casefold().split()))


def codes_down(rows: Sequence[Row], key: tuple[int, ...]) -> Iterator[tuple[Row, str]]:
    """Yield each row with its code, but without a size that stands in a header.

    A style or a colour that is merged over its sizes comes out blank in a CSV, and is that of the row above.
    """
    key = tuple(column for column in key if not rows or column not in rows[0].table.sizes)
    above = [""] * len(key)
    known: dict[tuple[str, ...], str] = {}
    for row in rows:
        parts = [row.texts[column] for column in key]
        if not parts[0] and any(parts):
            blanks = next(at for at, part in enumerate(parts) if part)
            parts[:blanks] = above[:blanks]
        above = parts
        if (code := known.get(tuple(parts))) is None:
            code = known[tuple(parts)] = code_of(parts)
        yield row, code


def size_endings(table: Table, key: tuple[int, ...]) -> dict[int, str]:
    """Return, by column, what its size adds to a row's code.

    There is nothing unless the key ends with columns of sizes.
    """
    sizes = table.sizes
    return {column: JOINER + size for column, size in sizes.items()} if key[-1] in sizes else {}


def in_every_size(codes: Iterable[str], table: Table, key: tuple[int, ...]) -> Iterator[str]:
    endings = size_endings(table, key).values() or [""]
    return (code + ending for code in codes for ending in endings)


class Catalogue:
    """The codes of the stock."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._by_spelling: dict[str, list[str]] = {}
        for code in sorted(set(codes) - {""}):
            self._by_spelling.setdefault(spelling(code), []).append(code)

    def __len__(self) -> int:
        return len(self._by_spelling)

    def alike(self, code: str) -> list[str]:
        return self._by_spelling.get(spelling(code), [])

    def near(self, code: str) -> list[str]:
        found = difflib.get_close_matches(spelling(code), self._by_spelling, NEAR_SPELLINGS, LEAST_LIKENESS)
        return [self._by_spelling[each][0] for each in found]

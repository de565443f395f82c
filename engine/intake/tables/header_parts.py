"""Understand a header that no list spells out, by the words that it is made of."""

import re
import unicodedata
from functools import lru_cache

from engine.intake.tables.vocabulary import Vocabulary, normalise, without_units

WITH_WINDOWS = ("stores", "orders", "returns")
OF_TWO_PARTS = {
    "stores": {("store", "code"): "id", ("store", "name"): "name"},
    "stock": {("store", "code"): "store", ("store", "name"): "store"},
    "returns": {("return", "code"): "id", ("return", "status"): "status"},
}
"""By table, the field of a header that is these two parts and nothing else."""


@lru_cache(maxsize=1 << 14)
def parts_of(vocabulary: Vocabulary, header: str) -> frozenset[str]:
    """Return the lists under [parts] that have a word in the header. An English word counts only whole."""
    text = unicodedata.normalize("NFKC", header[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text).casefold()
    return frozenset(name for name, pattern in _patterns(vocabulary).items() if pattern.search(text))


@lru_cache(maxsize=8)
def _patterns(vocabulary: Vocabulary) -> dict[str, re.Pattern[str]]:
    def pattern(word: str) -> str:
        text = re.escape(word.casefold()).replace(r"\*", "[a-z]*")
        return rf"(?<![a-z]){text}(?![a-z])" if word.isascii() else text

    return {name: re.compile("|".join(map(pattern, words))) for name, words in vocabulary.parts.items()}


def window_end(vocabulary: Vocabulary, table: str, header: str) -> str | None:
    """Return which end of a window a header such as 预计送达开始时间 names."""
    parts = parts_of(vocabulary, header)
    if table not in WITH_WINDOWS or "event" in parts or ("date" in parts and "time" not in parts):
        return None
    if parts.isdisjoint(("service", "time")) or ("start" in parts) == ("end" in parts):
        return None
    return "earliest" if "start" in parts else "latest"


def field_of(vocabulary: Vocabulary, table: str, header: str) -> str | None:
    parts = parts_of(vocabulary, header)
    if table in WITH_WINDOWS and {"service", "time"} <= parts and "event" not in parts:
        return "slot"
    for (subject, attribute), field in OF_TWO_PARTS.get(table, {}).items():
        if {subject, attribute} <= parts and any(
            without_units(header) == normalise(first + second)
            for first in vocabulary.parts[subject]
            for second in vocabulary.parts[attribute]
        ):
            return field
    return None

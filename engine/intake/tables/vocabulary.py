"""The words of words.toml, and those that the user has added."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import chain
from pathlib import Path
from typing import Any

from engine.intake.formats.text import decode
from engine.intake.sheet import Source
from engine.model.errors import input_error
from engine.model.message import Message

FILE_NAME = "words.toml"
SECTIONS = {
    "stores": ("all", "stores", "amounts"),
    "orders": ("all", "orders", "customers"),
    "returns": ("all", "returns", "customers"),
    "stock": ("all", "stock", "amounts"),
    "addresses": ("all", "addresses"),
    "vans": ("vans",),
    "speeds": ("speeds",),
    "rush_hours": ("rush_hours",),
}
"""By table, the parts of [columns] that hold its headers."""
TRAFFIC_TABLES = ("speeds", "rush_hours")
"""Each needs all of its fields."""
VERDICTS = ("plan", "not_yet", "leave_out", "done")
"""Of a status. The first that names a word decides."""
BY_WEIGHT = ("plan", None, "not_yet", "done", "leave_out")
"""None is the verdict on an unknown word."""


def statuses_in(text: str) -> list[str]:
    """Split a cell into its statuses. A space parts only Chinese words: "not shipped" is one status."""
    return re.split(r"\s*[|/,，;；、+]\s*|(?<=[\u4e00-\u9fff])\s+(?=[\u4e00-\u9fff])", text[:200].strip())


@lru_cache(maxsize=1 << 16)
def normalise(text: str) -> str:
    """Lower case, without spaces or punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text[:200]).casefold())


@lru_cache(maxsize=1 << 16)
def without_units(text: str) -> str:
    """Normalise a header, and remove what stands in brackets."""
    text = unicodedata.normalize("NFKC", text[:200])
    return normalise(re.sub(r"[(\[【][^)\]】]*[)\]】]|/\s*(件|度|pcs)\s*$", "", text, flags=re.IGNORECASE))


class Words:
    """A set of words, some of which may have wildcards."""

    def __init__(self, words: Iterable[str]) -> None:
        words = list(words)
        self.exact = {normalise(word) for word in words if "*" not in word}
        patterns = (".*".join(map(normalise, word.split("*"))) for word in words if "*" in word)
        self.pattern = re.compile("|".join(patterns) or "(?!)")

    def __contains__(self, text: str) -> bool:
        return (word := normalise(text)) in self.exact or bool(self.pattern.fullmatch(word))


class Vocabulary:
    def __init__(self, layers: Sequence[Mapping[str, Any]]) -> None:
        """Stack the layers of words. The user's layers come first, and overrule the later ones."""
        self._layers = layers
        self.values = {name: Words(self.flat("values", name)) for name in built_in()["values"]}
        self.parts = {name: self.flat("parts", name) for name in built_in()["parts"]}
        self._statuses = {
            column: [
                (verdict, Words(chain(*_tiers(layer, ("statuses", column, verdict)))))
                for layer in layers
                for verdict in VERDICTS
            ]
            for column in built_in()["statuses"]
        }

    def tiers(self, *path: str) -> list[list[str]]:
        return [tier for layer in self._layers for tier in _tiers(layer, path)]

    def flat(self, *path: str) -> list[str]:
        return [word for tier in self.tiers(*path) for word in tier]

    def headers(self, table: str, field: str) -> tuple[list[list[str]], list[list[str]]]:
        """Return the user's tiers of headers for a field, and the built-in ones."""
        *own, usual = (
            [tier for part in SECTIONS[table] for tier in _tiers(layer, ("columns", part, field))]
            for layer in self._layers
        )
        return list(chain(*own)), usual

    def verdict(self, column: str, text: str) -> str | None:
        """Return what a status means for its row.

        A cell may hold several statuses, as 已确认 已发货 does. Then the one that leaves most out decides.
        """
        if (whole := self._verdict(column, text)) or len(words := statuses_in(text)) < 2:
            return whole
        return max((self._verdict(column, word) for word in words), key=BY_WEIGHT.index)

    def _verdict(self, column: str, word: str) -> str | None:
        return next((verdict for verdict, words in self._statuses[column] if word in words), None)

    def qualifies(self, qualifier: str, header: str) -> bool:
        text = unicodedata.normalize("NFKC", header).casefold().replace("-", "").replace("_", "")
        return any(word.casefold() in text for word in self.flat("qualifiers", qualifier))

    def table_named(self, name: str) -> str | None:
        """Return the table that a file's or a sheet's name speaks of: a key of [names], with customers as orders."""
        name = re.sub(
            r"(不含|不包括|去除|无|without|excl\w*)[\s_]*(退\w|售后|re(turn|fund)s?)", "", name.casefold()
        )
        for table in built_in()["names"]:
            if any(normalise(word) in normalise(name) for word in self.flat("names", table)):
                return "orders" if table == "customers" else table
        return None


def _tiers(words: Any, path: Sequence[str]) -> list[list[str]]:
    for key in path:
        words = words.get(key, {})
    return [[tier] if isinstance(tier, str) else tier for tier in words]


@cache
def built_in() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(FILE_NAME).read_text(encoding="utf-8"))


@cache
def fields_of(table: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(field for part in SECTIONS[table] for field in built_in()["columns"][part]))


@lru_cache(maxsize=8)
def vocabulary(own: tuple[Source, ...] = ()) -> Vocabulary:
    """Return the built-in words under the user's own. Raises `InputError`."""
    return Vocabulary([*map(_read, own), built_in()])


def _read(source: Source) -> dict[str, Any]:
    remedy = Message(
        'Write a heading such as [columns.orders], and below it lines such as quantity = ["件数"].'
    )
    try:
        words = tomllib.loads(re.sub(r"\r\n?", "\n", decode(source)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"line (\d+)", str(error))
        cause = Message("This line cannot be read.")
        raise input_error(cause, remedy, source.name, int(line[1]) if line else None) from error
    form = {name: part for name, part in built_in().items() if name != "layouts"} | {
        "columns": {
            part: dict.fromkeys(fields_of(part) if part in SECTIONS else fields, ())
            for part, fields in built_in()["columns"].items()
        },
        "statuses": {column: dict.fromkeys(VERDICTS, ()) for column in built_in()["statuses"]},
    }
    if wrong := next(_misfits(words, form), None):
        raise input_error(
            Message("“{name}” is not a list of words that is known.", name=wrong), remedy, source.name
        )
    return words


def _misfits(words: Mapping[str, Any], form: Mapping[str, Any]) -> Iterator[str]:
    for name, value in words.items():
        if isinstance(form.get(name), dict) and isinstance(value, dict):
            yield from (f"{name}.{inner}" for inner in _misfits(value, form[name]))
        elif name not in form or isinstance(form[name], dict) or not _is_list_of_words(value):
            yield name


def _is_list_of_words(value: Any) -> bool:
    tiers = (
        [tier if isinstance(tier, list) else [tier] for tier in value] if isinstance(value, list) else [[0]]
    )
    return all(isinstance(word, str) and normalise(word) for tier in tiers for word in tier)

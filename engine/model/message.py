"""Sentences for people, kept as template and values so that they can be translated later."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

NOUNS = "address|case|column|day|line|minute|order|piece|place|product|question|return|row|run|stop|store|trip|van|window"
VERBS = {"have": "has", "are": "is", "make": "makes", "were": "was", "need": "needs"}
COUNTED = re.compile(
    rf"(\{{(\w+)(?::,|:,?\.0f)?\}} (?:(?:further|more|other|time|working) )?(?:{NOUNS}))e?s\b(?: ({'|'.join(VERBS)})\b)?"
)


@cache
def _counts_in(template: str) -> tuple[str, ...]:
    return tuple(found[2] for found in COUNTED.finditer(template))


def in_number(template: str, values: Mapping[str, object]) -> str:
    """An English template, with “{count} vans have” as “{count} van has” where the count is 1."""

    def singular(found: re.Match[str]) -> str:
        return (
            found[1] + (f" {VERBS[found[3]]}" if found[3] else "") if values.get(found[2]) == 1 else found[0]
        )

    return COUNTED.sub(singular, template) if _counts_in(template) else template


@dataclass(frozen=True, init=False)
class Message:
    template: str
    values: tuple[tuple[str, object], ...]

    def __init__(self, template: str, /, **values: object) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        values = dict(self.values)
        return in_number(self.template, values).format(**values)


def listed(values: list[int] | list[str], most: int = 12) -> str:
    return ", ".join(map(str, values[:most])) + ("…" if len(values) > most else "")

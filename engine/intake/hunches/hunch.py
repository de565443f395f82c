"""A question about a column, and what each answer does."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from engine.model.errors import Finding
from engine.model.message import Message, listed

ChosenColumns = Mapping[str, Mapping[str, str]]
"""As in `Choices.columns`."""
UNUSED = "unused"
"""On the command line, the field of a column that is set aside."""


class Heading(NamedTuple):
    table: str
    """As `Choices.columns` calls it."""
    header: str
    field: str = ""
    """What the column is read as now."""


@dataclass(frozen=True)
class Hunch:
    headings: tuple[Heading, ...]
    cause: Message
    fields: tuple[str, ...]
    """What the columns may hold, the likeliest first."""
    file: str
    row: int
    examples: str
    """Some of its values."""

    @property
    def can_be_answered(self) -> bool:
        """Whether all its columns have headers, by which an answer is remembered."""
        return all(heading.header for heading in self.headings)

    def answer(self, field: str | None) -> ChosenColumns:
        """Return the column choices that answer it with `field`. With None, each column stays as it is."""
        chosen: dict[str, dict[str, str]] = {}
        for heading in self.headings:
            chosen.setdefault(heading.table, {})[heading.header] = field or heading.field
        return chosen

    @property
    def finding(self) -> Finding:
        remedy = Message("Give the column a header.")
        if self.can_be_answered:
            remedy = Message(
                "Answer on the page, or with {yes} for yes and {no} for no.",
                yes=" / ".join(_flags(self.answer(field)) for field in self.fields),
                no=_flags(self.answer(None)),
            )
        return Finding("warning", self.cause, remedy, self.file, self.row)


def examples(texts: Iterable[str]) -> str:
    return listed([text[:40] for text in islice(dict.fromkeys(texts), 4)], 3)


def _flags(chosen: ChosenColumns) -> str:
    return " ".join(
        f'--column "{kind}.{field or UNUSED}={header}"'
        for kind, own in chosen.items()
        for header, field in own.items()
    )

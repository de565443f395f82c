"""The columns of a table that are open to a question, and their values."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from engine.intake.choices import chosen_under
from engine.intake.hunches.hunch import Heading, Hunch, examples
from engine.intake.sheet import unprotected
from engine.intake.tables.columns import fits
from engine.intake.tables.grid import PLACEHOLDERS
from engine.intake.tables.header_parts import parts_of
from engine.intake.tables.meanings import meanings
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.message import Message

TRIED_VALUES = 40
HALF_USED = ("product", "variant", "deducted", "latest")
"""Fields whose columns may hold more than the plan takes from them."""


@dataclass(eq=False)
class Column:
    table: Table
    at: int
    field: str
    """What its header says, if that is one of `HALF_USED`."""
    vocabulary: Vocabulary

    @property
    def header(self) -> str:
        return self.table.headers[self.at] or f"#{self.at + 1}"

    @cached_property
    def parts(self) -> frozenset[str]:
        return parts_of(self.vocabulary, self.header)

    @cached_property
    def texts(self) -> list[str]:
        """Return the column's text in each row."""
        return list(map(itemgetter(self.at), self.table.grid.texts))

    @cached_property
    def values(self) -> list[str]:
        """Return the distinct values of the whole column, as one cancelled order may come after a thousand others."""
        values = [text for text in dict.fromkeys(self.texts) if text not in PLACEHOLDERS]
        if self.header in values and any(row.is_header for row in self.table.rows):
            values.remove(self.header)
        return values

    @cached_property
    def blanks(self) -> int:
        return sum(map(PLACEHOLDERS.__contains__, self.texts))

    @property
    def is_sparse(self) -> bool:
        return 2 * self.blanks >= len(self.texts)

    @cached_property
    def tried(self) -> list[str]:
        """Return a sample of values from all over the column."""
        return [unprotected(text) for text in self.values[:: 1 + len(self.values) // TRIED_VALUES]]

    def mostly(self, fits: Callable[[str], object]) -> bool:
        return 2 * sum(bool(fits(text)) for text in self.tried) > len(self.tried)

    @property
    def heading(self) -> Heading:
        return Heading(chosen_under(self.table.kind), self.table.headers[self.at], self.field)

    def hunch(self, cause: Message, *fields: str, others: Sequence["Column"] = ()) -> Hunch:
        headings = tuple(column.heading for column in (self, *others))
        return Hunch(headings, cause, fields, self.table.name, self.table.header_row, examples(self.values))


def unused_columns(table: Table, vocabulary: Vocabulary) -> Iterator[Column]:
    """Yield the columns to look at: not money, notes, those that the user has decided, or a field's second best."""
    fields = {at: field for field, own in table.columns.items() for at in own}
    settled = {*table.chosen, *table.product_key, *table.sizes}
    for at, header in enumerate(table.headers):
        meaning = meanings(vocabulary, table.kind).of(header)
        is_used_in_full = at in fields and fields[at] not in HALF_USED
        is_beaten = (
            at not in fields and meaning and table.has(meaning.field) and fits(table.grid, meaning.field, at)
        )
        if at in settled or is_used_in_full or is_beaten:
            continue
        column = Column(table, at, fields.get(at, ""), vocabulary)
        is_aside = "aside" in column.parts or vocabulary.qualifies("money", header)
        if (at in fields or table.kind == "vans" or not is_aside) and column.values:
            yield column

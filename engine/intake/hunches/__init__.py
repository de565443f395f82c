"""Columns that no plan follows, but whose values say that one perhaps should. The user is asked about each."""

from collections.abc import Iterator, Sequence

from engine.intake.hunches.column import Column, unused_columns
from engine.intake.hunches.hunch import Hunch
from engine.intake.hunches.of_products import about_products
from engine.intake.hunches.of_rows import TESTS
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import Vocabulary
from engine.model.settings import Settings

WINDOW_FIELDS = {"slot", "earliest", "latest"}


def find_hunches(tables: Sequence[Table], vocabulary: Vocabulary, settings: Settings) -> list[Hunch]:
    """Return the questions about unused columns, at most one for each.

    The tables' products must have been matched.
    """
    unused = {table: list(unused_columns(table, vocabulary)) for table in tables}
    hunches = list(about_products(unused, vocabulary)) if settings.use_products else []
    asked = {heading for hunch in hunches for heading in hunch.headings}
    for column in (column for own in unused.values() for column in own):
        if column.heading not in asked and (hunch := next(_about(column, settings), None)):
            hunches.append(hunch)
            asked |= {column.heading} if hunch.can_be_answered else set()
    return hunches


def _about(column: Column, settings: Settings) -> Iterator[Hunch]:
    for test, kinds in TESTS.items():
        hunch = test(column) if column.table.kind in kinds else None
        if hunch and (settings.use_windows or WINDOW_FIELDS.isdisjoint(hunch.fields)):
            yield hunch

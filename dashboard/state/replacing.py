"""Which tables an uploaded file holds, and which earlier ones it therefore replaces."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from engine.intake.choices import Choices
from engine.intake.reader import find_tables
from engine.intake.reading import FileUse, Reading, SheetUse
from engine.intake.sheet import Source

LASTING = {"addresses", "words"}
"""Files that add to the earlier ones of their kind."""


@dataclass(frozen=True)
class Replaced:
    """Tables that an upload has put out of use, with all that is needed to bring them back."""

    source: Source
    """Of a workbook, only the replaced sheets are read."""
    uses: tuple[str, ...]
    by: frozenset[str]
    """The names of the new files."""
    choices: Choices
    questioned: frozenset[str]
    """These two as they were before that upload."""


def file_alone(source: Source, choices: Choices) -> FileUse:
    """Return what a file holds when it is read by itself. One that is refused holds nothing."""
    find_tables([source], choices, alone := Reading())
    file, lines = alone.files[0], [table for table in alone.tables_of("orders") if not table.has_places]
    # By itself, a file of items looks like orders that lack their addresses.
    if len(alone.tables) == len(lines) == 1 and all(map(lines[0].has, ("id", "quantity", "product"))):
        return replace(file, sheets=(replace(file.sheets[0], uses=("items",)),))
    return file


def is_sent_again(earlier: Source, new: Source) -> bool:
    """Whether a new upload replaces an earlier file of its name.

    Shop systems give one name to all their exports, so one in another upload box is another file.
    """
    return new.name == earlier.name and (None in (new.table, earlier.table) or new.table == earlier.table)


def outdated_sheets(file: FileUse, new: Collection[FileUse], had_orders: bool) -> dict[SheetUse, set[str]]:
    """Return the sheets of `file` that give way, each with the names of the new files that hold its table."""

    def replaces(other: FileUse, sheet: SheetUse) -> bool:
        # Items go with their orders, but may have come ahead of the first.
        is_orphaned = had_orders and "orders" in other.uses and "items" in sheet.uses
        return is_orphaned or not (set(other.uses) - LASTING).isdisjoint(sheet.uses)

    by_sheet = {sheet: {other.name for other in new if replaces(other, sheet)} for sheet in file.sheets}
    return {sheet: names for sheet, names in by_sheet.items() if names}


def without(source: Source, sheets: Collection[SheetUse]) -> Source:
    return replace(source, replaced_sheets=source.replaced_sheets | {sheet.title for sheet in sheets})

"""A browser's own files, and what its user decided about them."""

from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any
from uuid import uuid4

from dashboard.reporting.origin import Origin, origin_of
from dashboard.state.standing import Standing, standing_of
from engine import Day
from engine.geo.book import AddressBook
from engine.intake.choices import Choices
from engine.intake.reader import find_tables, older_than_the_orders, read_sources
from engine.intake.reading import FileUse, Reading
from engine.intake.sheet import Source
from engine.model.errors import InputError

LASTING = {"addresses", "words"}
"""Files that add to the earlier ones of their kind."""


@dataclass(frozen=True)
class Dataset:
    """A day that was read well. Its identity stands for its content."""

    label: str
    day: Day = field(compare=False)
    id: str = field(default_factory=lambda: uuid4().hex)
    origin: Origin = field(default=Origin(), compare=False)
    standing: Standing | None = field(default=None, compare=False)


@dataclass
class Uploads:
    sources: dict[str, Source] = field(default_factory=dict)
    """By name."""
    choices: Choices = field(default_factory=Choices)
    reading: Reading | None = None
    dataset: Dataset | None = None
    """From the last reading that made a day, for as long as there are files."""
    replaced: list[Source] = field(default_factory=list)
    """The orders that the last upload put out of use, in case both were meant."""
    carried_over: set[str] = field(default_factory=set)
    """Files that came with earlier orders, until the user keeps or removes them."""
    lent: set[str] = field(default_factory=set)
    """The standing files that were there before any upload."""
    remembered: Standing | None = None
    """As last given to the archive."""
    _renewed: set[str] = field(default_factory=set)
    """Files that have replaced others since the orders came, and so may be meant for the next orders."""

    def add(self, sources: list[Source], standing: Standing | None = None) -> None:
        """New files replace the earlier ones that held the same tables. The first join the `standing` ones."""
        uses = {use for source in sources for use in self._uses_of(source)} - LASTING
        if standing and not self.sources:
            self._begin_with(standing.without_stores() if "stores" in uses else standing)
        earlier = self.reading.files if self.reading else []
        has_new_orders = "orders" in uses and any("orders" in self._held(file) for file in earlier)
        uses |= {"items"} if has_new_orders else set()
        outdated = [file for file in earlier if uses & self._held(file) or self._is_sent_again(file, sources)]
        gone = [self.sources.pop(file.name) for file in outdated]
        names = {source.name for source in sources}
        self.replaced = [
            s
            for s, file in zip(gone, outdated, strict=True)
            if file.uses == ("orders",) and s.name not in names
        ]
        added = {self._put(source) for source in sources}
        self.lent -= added
        self._forget_choices({source.name for source in gone} | added, bool(uses & {"orders", "items"}))
        self.read_again()
        self._note_carried_over(
            added, has_new_orders, is_ahead=any(s.name not in self.carried_over for s in gone)
        )
        self._learn_addresses(added)

    def _begin_with(self, standing: Standing) -> None:
        self.lent = {self._put(source) for source in (*standing.stores, *standing.fleet)}
        self.choices = replace(
            standing.applied_to(self.choices), settings={**standing.settings, **self.choices.settings}
        )
        if self.sources:
            find_tables(list(self.sources.values()), self.choices, reading := Reading())
            self.reading = reading

    def remove(self, name: str) -> None:
        self.sources.pop(name, None)
        self.carried_over.discard(name)
        self.read_again()

    def clear(self) -> None:
        self.sources, self.replaced, self.carried_over = {}, [], set()
        self.choices = Choices(self.choices.columns)
        self.read_again()

    def restore_replaced(self) -> None:
        for source in self.replaced:
            self._put(source)
        self.replaced, self.carried_over = [], set()
        self.read_again()

    def decide(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)
        self.read_again()

    def read_again(self) -> None:
        self.reading = read_sources(list(self.sources.values()), self.choices) if self.sources else None
        if self.reading is None:
            self.dataset = None
        elif day := self.reading.day:
            if self.dataset is None or self.dataset.day != day:
                self.dataset = Dataset(self.reading.tables_of("stores")[0].sheet.file, day)
            standing = standing_of(self.sources.values(), self.reading, self.choices)
            self.dataset = replace(self.dataset, origin=origin_of(self.reading), standing=standing)

    def _uses_of(self, source: Source) -> set[str]:
        """Read by itself, a file of items looks like orders that lack their addresses."""
        find_tables([source], self.choices, alone := Reading())
        lines = [table for table in alone.tables_of("orders") if not table.has_places]
        if len(alone.tables) == len(lines) == 1 and all(map(lines[0].has, ("id", "quantity", "product"))):
            return {"items"}
        return set(alone.files[0].uses or filter(None, [source.table]))

    def _held(self, file: FileUse) -> set[str]:
        """A file that could not be read still holds the place that it was given in."""
        source = self.sources[file.name]
        is_unclear = self.reading is not None and any(t.sheet.file == file.name for t in self.reading.unclear)
        return self._uses_of(source) if is_unclear or not file.uses else set(file.uses)

    def _is_sent_again(self, file: FileUse, sources: list[Source]) -> bool:
        """Shop systems give one name to all their exports, so one in another place is another file."""
        place = self.sources[file.name].table
        return any(
            new.name == file.name and (None in (new.table, place) or new.table == place) for new in sources
        )

    def _put(self, source: Source) -> str:
        path = PurePath(source.name)
        names = (source.name, *(f"{path.stem} ({n}){path.suffix}" for n in range(2, len(self.sources) + 3)))
        name = next(name for name in names if name not in self.sources)
        self.sources[name] = replace(source, name=name)
        return name

    def _forget_choices(self, names: set[str], of_orders: bool) -> None:
        """Corrections are by row number, and the other choices were made for other rows."""
        old = self.choices
        corrections = {
            cell: text for cell, text in old.corrections.items() if not cell[0].startswith(tuple(names))
        }
        store_pins = {key: point for key, point in old.pins.items() if key[0] in ("warehouse", "store")}
        kept = Choices(old.columns, settings=old.settings, pins=store_pins) if of_orders else old
        self.choices = replace(kept, corrections=corrections, skip_bad_rows=False, swap_coordinates=False)

    def _note_carried_over(self, added: set[str], has_new_orders: bool, is_ahead: bool) -> None:
        """A file `is_ahead` of the orders if it replaces one that was not in question."""
        files = self.reading.files if self.reading else []
        if has_new_orders:
            self.carried_over = {file.name for file in files if file.is_daily} - self._renewed
        if any("orders" in file.uses for file in files if file.name in added):
            self.carried_over |= {file.name for file in older_than_the_orders(files)}
            self._renewed = set()
        elif is_ahead:
            self._renewed |= added
        self.carried_over = (self.carried_over - added) & self.sources.keys()

    def _learn_addresses(self, added: set[str]) -> None:
        """Addresses that were filled in elsewhere need never be looked up."""
        if self.reading and any(
            "addresses" in file.uses for file in self.reading.files if file.name in added
        ):
            try:
                AddressBook().learn(self.reading.listed_addresses)
            except InputError as error:
                self.reading.findings += [replace(finding, severity="warning") for finding in error.findings]

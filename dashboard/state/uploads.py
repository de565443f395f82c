"""A browser's own files, and what its user decided about them."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any
from uuid import uuid4

from dashboard.reporting.origin import Origin, origin_of
from dashboard.state import replacing
from dashboard.state.remembered_files import RememberedFiles, remembered_files_of
from dashboard.state.replacing import Replaced
from engine import Day
from engine.geo.book import AddressBook
from engine.intake.choices import Choices
from engine.intake.formats.zipped import unpacked
from engine.intake.reader import find_tables, older_than_the_orders, read_sources
from engine.intake.reading import FileUse, Reading, SheetUse
from engine.intake.sheet import Source, is_sheet_of
from engine.intake.stops.stock_cells import STORE_AMOUNTS
from engine.model.errors import InputError

OF_THE_ORDERS = ("statuses", "date", "hidden_rows", "identical_rows", "one_piece_each", "estimate")
"""The choices that were made for one day's rows."""
OF_ANY_ROWS = ("skip_bad_rows", "swap_coordinates")
"""These would act unseen on the rows of any new file."""


@dataclass(frozen=True)
class Dataset:
    """A day that was read well. Its identity stands for its content."""

    label: str
    day: Day = field(compare=False)
    id: str = field(default_factory=lambda: uuid4().hex)
    origin: Origin = field(default=Origin(), compare=False)
    remembered_files: RememberedFiles | None = field(default=None, compare=False)


@dataclass
class Uploads:
    sources: dict[str, Source] = field(default_factory=dict)
    """By name."""
    choices: Choices = field(default_factory=Choices)
    reading: Reading | None = None
    dataset: Dataset | None = None
    """From the last reading that made a day, for as long as there are files."""
    replaced: list[Replaced] = field(default_factory=list)
    """What the last upload put out of use; and what a file that has errors did, for as long as it is here."""
    questioned: set[str] = field(default_factory=set)
    """The sheets, by name, that may be an earlier day's, until the user keeps or removes them."""
    lent: set[str] = field(default_factory=set)
    """The remembered files that were there before any upload."""
    remembered: RememberedFiles = RememberedFiles()
    """As last taken from the archive, or given to it."""

    def add(self, sources: list[Source], remembered_files: RememberedFiles | None = None) -> None:
        """Add uploaded files.

        New tables replace the earlier ones of their kind. The first upload joins the `remembered_files` files.
        """
        if remembered_files and not self.sources:
            self._begin_with(remembered_files)
        sources = unpacked(sources)
        had_orders = any("orders" in file.uses for file in self._files())
        new = {source: replacing.file_alone(source, self.choices) for source in sources}
        faulty = {name for name in self.sources if self._has_errors(name)}
        behind_faulty, self.replaced = [each for each in self.replaced if each.by & faulty], []
        heirs = {file.name: self._make_way(file, new, had_orders) for file in self._held()}
        names = [(source.name, self._put(source)) for source in sources]
        self._link_replaced(dict(names), behind_faulty, heirs)
        added = {name for _given, name in names}
        kinds = {use for file in new.values() for use in file.uses}
        self._forget_choices(kinds)
        self.read_again()
        self._question_earlier_sheets(added, had_orders and "orders" in kinds)
        self._learn_addresses(added)

    def remove(self, name: str) -> None:
        """Remove a file. While the files make no day, what this one had replaced comes back."""
        was_refused = self.reading is not None and self.reading.day is None
        behind = [each for each in self.replaced if name in each.by]
        self._drop(name)
        self.replaced = [replace(each, by=each.by - {name}) for each in self.replaced if each.by != {name}]
        for each in (each for each in behind if was_refused and each.by == {name}):
            self._bring_back(each, is_undone=True)
        self.read_again()

    def remove_sheet(self, name: str) -> None:
        """Stop reading one sheet. A file is removed with its last sheet."""
        for file in self._files():
            if sheets := [sheet for sheet in file.sheets if sheet.name == name]:
                self._set_aside(file, sheets)
        self.read_again()

    def undo_replacing(self) -> None:
        """Remove the files that have replaced others, and use those again."""
        for name in {name for each in self.replaced for name in each.by}:
            self._drop(name)
        for each in self.replaced:
            self._bring_back(each, is_undone=True)
        self.replaced = []
        self.read_again()

    def use_both(self) -> None:
        """Use the replaced orders beside the new ones, as both are of one day."""
        for each in (orders := self.replaced_orders):
            self._bring_back(each, is_undone=False)
            self.questioned = set(each.questioned)
        self.replaced = [each for each in self.replaced if each not in orders]
        self.read_again()

    @property
    def replaced_orders(self) -> list[Replaced]:
        """Return the replaced tables if they are orders, with or without their items, and else none."""
        alone = [each for each in self.replaced if set(each.uses) <= {"orders", "items"}]
        return alone if any("orders" in each.uses for each in alone) else []

    def clear(self) -> None:
        self.sources, self.replaced, self.questioned = {}, [], set()
        self.choices = Choices(self.choices.columns)
        self.read_again()

    def decide(self, **changes: Any) -> None:
        self.choices = replace(self.choices, **changes)
        self.read_again()

    def read_again(self) -> None:
        choices = replace(self.choices, assumes_usual_rules=True)
        self.reading = read_sources(list(self.sources.values()), choices) if self.sources else None
        if self.reading is None:
            self.dataset = None
        elif day := self.reading.day:
            if self.dataset is None or self.dataset.day != day:
                self.dataset = Dataset(self.reading.tables_of("stores")[0].sheet.file, day)
            remembered_files = remembered_files_of(self.sources.values(), self.reading, self.choices)
            self.dataset = replace(
                self.dataset, origin=origin_of(self.reading), remembered_files=remembered_files
            )

    def _files(self) -> list[FileUse]:
        return self.reading.files if self.reading else []

    def _held(self) -> list[FileUse]:
        """Return what each file holds. One that could not be read among the others is read by itself."""
        unclear = {table.sheet.file for table in self.reading.unclear} if self.reading else set()
        return [
            file
            if file.uses and file.name not in unclear
            else replacing.file_alone(self.sources[file.name], self.choices)
            for file in self._files()
        ]

    def _has_errors(self, name: str) -> bool:
        errors = self.reading.errors if self.reading and self.reading.day is None else []
        return any(is_sheet_of(error.file, name) for error in errors)

    def _begin_with(self, remembered_files: RememberedFiles) -> None:
        self.lent = {self._put(source) for source in (*remembered_files.stores, *remembered_files.fleet)}
        self.choices = replace(
            remembered_files.applied_to(self.choices),
            settings={**remembered_files.settings, **self.choices.settings},
        )
        self.remembered = remembered_files
        if self.sources:
            find_tables(list(self.sources.values()), self.choices, reading := Reading())
            self.reading = reading

    def _make_way(self, file: FileUse, new: dict[Source, FileUse], had_orders: bool) -> set[str]:
        """Put out of use what the `new` files replace of this one. Returns the names of those that do."""
        source = self.sources[file.name]
        if not file.uses:
            next_tries = {
                each.name
                for each, own in new.items()
                if replacing.is_sent_again(source, each)
                or (source.table and source.table in (each.table, *own.uses))
            }
            if next_tries:
                self._drop(file.name)
            return next_tries
        again = {each.name for each, own in new.items() if own.uses and replacing.is_sent_again(source, each)}
        outdated = (
            dict.fromkeys(file.sheets, again)
            if again
            else replacing.outdated_sheets(file, new.values(), had_orders)
        )
        if by := set[str]().union(*outdated.values()):
            uses = tuple(dict.fromkeys(use for sheet in outdated for use in sheet.uses))
            rest = [sheet for sheet in file.sheets if sheet not in outdated]
            own = replacing.without(source, rest)
            self.replaced.append(Replaced(own, uses, frozenset(by), self.choices, frozenset(self.questioned)))
            self._set_aside(file, outdated)
        return by

    def _link_replaced(
        self, names: dict[str, str], behind_faulty: list[Replaced], heirs: dict[str, set[str]]
    ) -> None:
        """Tie what is replaced to the `names` that the new files have here.

        What a file with errors had replaced passes to the `heirs` of that file, which is then not worth keeping.
        """
        tries = {name for each in behind_faulty for name in each.by}
        newly = [each for each in self.replaced if each.source.name not in tries]
        self.replaced = [replace(each, by=frozenset(names[name] for name in each.by)) for each in newly]
        for each in behind_faulty:
            by = frozenset(names[heir] for name in each.by for heir in heirs.get(name, ()))
            self.replaced.append(replace(each, by=by or each.by))

    def _set_aside(self, file: FileUse, sheets: Collection[SheetUse]) -> None:
        self.questioned -= {sheet.name for sheet in sheets}
        if len(sheets) == len(file.sheets):
            self._drop(file.name)
        else:
            self.sources[file.name] = replacing.without(self.sources[file.name], sheets)

    def _drop(self, name: str) -> None:
        """Forget a file, and with it the corrections to its rows."""
        self.sources.pop(name, None)
        self.lent.discard(name)
        self.questioned = {sheet for sheet in self.questioned if not is_sheet_of(sheet, name)}
        corrections = {
            cell: text for cell, text in self.choices.corrections.items() if not is_sheet_of(cell[0], name)
        }
        self.choices = replace(self.choices, corrections=corrections)

    def _bring_back(self, replaced: Replaced, is_undone: bool) -> None:
        """Put a replaced file back, with its corrections and pins.

        If the upload `is_undone`, the other choices hold again too.
        """
        source, old, now = replaced.source, replaced.choices, self.choices
        if (rest := self.sources.get(name := source.name)) and rest.content == source.content:
            self.sources[name] = replace(rest, replaced_sheets=rest.replaced_sheets & source.replaced_sheets)
        else:
            name = self._put(source)
        corrections = {
            (name + sheet.removeprefix(source.name), row, column): text
            for (sheet, row, column), text in old.corrections.items()
            if is_sheet_of(sheet, source.name)
        }
        others = {key: getattr(old, key) for key in (*OF_THE_ORDERS, *OF_ANY_ROWS)} if is_undone else {}
        others["statuses"] = {**old.statuses, **now.statuses}
        self.choices = replace(
            now, corrections={**corrections, **now.corrections}, pins={**now.pins, **old.pins}, **others
        )
        if is_undone:
            self.questioned = set(replaced.questioned)

    def _put(self, source: Source) -> str:
        path = PurePath(source.name)
        names = (source.name, *(f"{path.stem} ({n}){path.suffix}" for n in range(2, len(self.sources) + 3)))
        name = next(name for name in names if name not in self.sources)
        self.sources[name] = replace(source, name=name)
        return name

    def _forget_choices(self, kinds: set[str]) -> None:
        """Forget the choices that were made for rows that new tables of these `kinds` replace."""
        outdated = (*OF_ANY_ROWS, *(OF_THE_ORDERS if kinds & {"orders", "items"} else ()))
        # Two customers' masked addresses can read alike, so only a store's pin outlasts its file.
        pins = {key: pin for key, pin in self.choices.pins.items() if f"{key[0]}s" not in kinds - {"stores"}}
        self.choices = replace(self.choices, pins=pins, **{key: getattr(Choices(), key) for key in outdated})

    def _question_earlier_sheets(self, added: set[str], has_replaced_orders: bool) -> None:
        """Ask about earlier returns and stock, so that yesterday's do not pass for today's."""
        assert self.reading is not None
        earlier = [file for file in self._files() if file.name not in added]
        tables = [table for table in self.reading.tables if table.sheet.file in added]
        doubtful = list(earlier) if has_replaced_orders else []
        if any(table.kind == "orders" for table in tables):
            doubtful += [file for file in older_than_the_orders(self._files()) if file in earlier]
        # A remembered table of stock would overrule the figures in a new stores file.
        amounts = {
            each for each in STORE_AMOUNTS for table in tables if table.kind == "stores" and table.has(each)
        }
        doubtful += [file for file in earlier if file.name in self.lent and amounts.intersection(file.uses)]
        self.questioned |= {sheet.name for file in doubtful for sheet in file.sheets if sheet.is_daily}

    def _learn_addresses(self, added: set[str]) -> None:
        """Add uploaded coordinates to the address book, so that they need never be looked up."""
        if self.reading and any(
            "addresses" in file.uses for file in self.reading.files if file.name in added
        ):
            try:
                AddressBook().learn(self.reading.listed_addresses)
            except InputError as error:
                self.reading.findings += [replace(finding, severity="warning") for finding in error.findings]

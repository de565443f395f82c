"""The files that outlast a day's orders: stores, stock, vans, traffic and settings. They hold no customer."""

import base64
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import PurePath
from typing import Any

from engine import Day
from engine.geo.spots import GENERATED
from engine.intake.choices import Choices, Pin
from engine.intake.reader import read_sources
from engine.intake.reading import Reading
from engine.intake.sheet import Source, is_sheet_of, texts_of
from engine.intake.tables.table import Table
from engine.model.csv_text import csv_text
from engine.model.day_files import day_files
from engine.model.place import Key

OF_THE_STORES = {"stores", "stock", "replenishment"}
FLEET_TABLES = ("vans", "speeds", "rush_hours")
OF_THE_FLEET = {*FLEET_TABLES, "settings", "words"}


@dataclass(frozen=True)
class RememberedFiles:
    stores: tuple[Source, ...] = ()
    fleet: tuple[Source, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    pins: Mapping[Key, Pin] = field(default_factory=dict)
    corrections: Mapping[tuple[str, int, int], str] = field(default_factory=dict)
    """These three as in `Choices`."""

    def applied_to(self, choices: Choices) -> Choices:
        return replace(choices, settings=self.settings, pins=self.pins, corrections=self.corrections)


def remembered_files_of(sources: Iterable[Source], reading: Reading, choices: Choices) -> RememberedFiles:
    uses, stores, fleet = {file.name: set(file.uses) for file in reading.files}, [], []
    for source in sources:
        # A sheet that is no longer read is still in its file, and may hold customers.
        is_whole = uses[source.name] and not source.replaced_sheets
        if is_whole and uses[source.name] <= OF_THE_FLEET:
            fleet.append(source)
        elif is_whole and uses[source.name] <= OF_THE_STORES:
            stores.append(source)
        else:
            for table in reading.tables_of("stores", "stock", *FLEET_TABLES):
                if table.sheet.file == source.name:
                    (fleet if table.kind in FLEET_TABLES else stores).append(
                        _taken_out(table, source, choices)
                    )
    # The address book does not learn made-up points.
    made_up = (each for each in reading.locations if each.spot and each.spot.source == GENERATED)
    pins = {
        key: Pin(*each.spot.point, each.text)
        for each in made_up
        for key in each.stops
        if each.spot and each.spot.point
    }
    pins = {key: pin for key, pin in {**pins, **choices.pins}.items() if key[0] in ("warehouse", "store")}
    corrections = _for_files(choices.corrections, (*stores, *fleet))
    return RememberedFiles(tuple(stores), tuple(fleet), dict(choices.settings), pins, corrections)


def remembered_files_like(day: Day) -> RememberedFiles:
    """Make files of stores and stock for a day whose own files are not to hand."""
    files = day_files(replace(day, matrix=None, returns=()))
    return RememberedFiles(
        tuple(Source(name, files[name]) for name in ("stores.csv", "stock.csv") if name in files)
    )


def _for_files(
    corrections: Mapping[tuple[str, int, int], str], sources: Iterable[Source]
) -> dict[tuple[str, int, int], str]:
    names = [source.name for source in sources]
    return {
        cell: text for cell, text in corrections.items() if any(is_sheet_of(cell[0], name) for name in names)
    }


def _taken_out(table: Table, source: Source, choices: Choices) -> Source:
    """Return one table of a larger workbook as a CSV file."""

    def lines() -> Iterator[list[str]]:
        yield list(table.headers)
        for row in table.rows:
            if choices.hidden_rows or row.number not in table.sheet.hidden_rows:
                yield texts_of(row.cells)

    name = f"{PurePath(source.name).stem} - {table.sheet.title}.csv"
    return Source(name, csv_text(lines()).encode("utf-8-sig"), table.kind, source.time)


def remembered_files_to_json(remembered_files: RememberedFiles) -> dict[str, Any]:
    def files(sources: Iterable[Source]) -> list[list[Any]]:
        return [
            [s.name, base64.b64encode(s.content).decode(), s.table, s.time and s.time.isoformat()]
            for s in sources
        ]

    return {
        "stores": files(remembered_files.stores),
        "fleet": files(remembered_files.fleet),
        "settings": remembered_files.settings,
        "pins": list(remembered_files.pins.items()),
        "corrections": list(remembered_files.corrections.items()),
    }


def remembered_files_from_json(data: Any) -> RememberedFiles:
    stores, fleet = (
        tuple(
            Source(name, base64.b64decode(text), table, time and datetime.fromisoformat(time))
            for name, text, table, time in data[part]
        )
        for part in ("stores", "fleet")
    )
    corrections = {(sheet, row, column): text for (sheet, row, column), text in data["corrections"]}
    remembered_files = RememberedFiles(stores, fleet, data["settings"], {}, corrections)
    pins = {(kind, id_): pin for (kind, id_), pin in data["pins"]}
    addresses = _addresses_in(remembered_files) if any(len(pin) == 2 for pin in pins.values()) else {}
    # Earlier releases stored the point alone. It is for the address in the stores file beside it.
    whole = {
        key: Pin(pin[0], pin[1], pin[2] if pin[2:] else addresses.get(key, "")) for key, pin in pins.items()
    }
    return replace(remembered_files, pins=whole)


def _addresses_in(remembered_files: RememberedFiles) -> dict[Key, str]:
    reading = read_sources(
        [*remembered_files.stores, *remembered_files.fleet], remembered_files.applied_to(Choices())
    )
    return {key: location.text for location in reading.locations for key in location.stops}

"""The one reader behind the dashboard, the command line and the API."""

import gc
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import Any

from engine.geo.datum import to_wgs84
from engine.intake.assembly import NO_PLACE, PLACE_THEM, Stops, read_stops
from engine.intake.choices import Choices
from engine.intake.folder import sources_at
from engine.intake.formats.zipped import unpacked
from engine.intake.ledger import Ledger
from engine.intake.matrices import implausible_figures, read_matrix
from engine.intake.night_shift import with_windows_after_midnight
from engine.intake.outlook import outlook
from engine.intake.places.positions import far_from_the_stores
from engine.intake.reading import FileUse, Reading, SheetUse
from engine.intake.settings_file import read_settings
from engine.intake.sheet import Source
from engine.intake.stops.context import Context
from engine.intake.stops.customers import CUSTOMER_TABLES
from engine.intake.stops.size import too_many_stops
from engine.intake.stops.stock_cells import STORE_AMOUNTS
from engine.intake.tables.candidates import MATRICES
from engine.intake.tables.diagnosis import column_remarks, find_doubt
from engine.intake.tables.sorting import Sorted, sort_sources
from engine.intake.tables.table import Table
from engine.intake.tables.vocabulary import FILE_NAME as WORDS
from engine.intake.tables.vocabulary import Vocabulary, vocabulary
from engine.intake.traffic import read_rush_hours, read_speeds
from engine.intake.user_words import remembered_statuses, words_file
from engine.intake.usual_rules import with_usual_rules
from engine.intake.van_types import read_van_types
from engine.model.day import Day
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message
from engine.model.place import Place
from engine.model.settings import Settings, setting_problems

NO_WAREHOUSE = Message("No usable row is the warehouse.")
CORRECT_THE_WAREHOUSE = Message("Correct it under “Your files”, or in warehouse_lat and warehouse_lon.")
STALE_AFTER = timedelta(hours=12)


def read_day(
    path: str | os.PathLike[str], *, skip_bad_rows: bool = False, skip_unplaced: bool = False, **settings: Any
) -> Day:
    """Read a day's folder or workbook. Keyword settings overrule its own. Raises `InputError`.

    An order or a return whose address has no place is an error too. With either way of skipping it is
    listed in `Day.unplaced` instead.
    """
    reading = read_path(Path(path), Choices(settings=settings, skip_bad_rows=skip_bad_rows))
    if reading.day is None:
        raise InputError(reading.errors)
    if reading.day.unplaced and not (skip_unplaced or skip_bad_rows):
        rows = (
            row
            for each in reading.accounts
            if each.table.kind in ("orders", "returns")
            for row in each.rows("unplaced")
        )
        raise InputError(row.finding("error", NO_PLACE, PLACE_THEM, row.text("address")) for row in rows)
    return reading.day


def read_path(path: Path, choices: Choices) -> Reading:
    try:
        sources, unused, passed_over = sources_at(path)
    except InputError as error:
        return Reading(findings=list(error.findings))
    reading = read_sources(sources, choices)
    reading.files += unused
    reading.findings += [*passed_over, *_stale_files(reading)]
    return reading


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Pause the cycle collector, which would walk a long file's millions of lasting objects again and again."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@_collector_paused()
def read_sources(sources: Sequence[Source], choices: Choices | None = None) -> Reading:
    sources, choices, reading = unpacked(sources), choices or Choices(), Reading()
    if choices.use_data_folder:
        choices = replace(choices, statuses={**remembered_statuses(), **choices.statuses})
    words, found = find_tables(sources, choices, reading)
    settings, given = _settings(
        (source for source in sources if _role(source) == "settings"), choices, reading
    )
    if refusals := list(too_many_stops(found.tables, words, choices)):
        reading.findings += refusals
        return reading
    tables = list(_readable(found, words, choices, reading))
    context = Context(choices, words, Ledger(tables), settings.warehouse_lat is not None)
    van_types = tuple(each for t in tables if t.kind == "vans" for each in read_van_types(t, context))
    speeds = tuple(each for t in tables if t.kind == "speeds" for each in read_speeds(t, context))
    rush_hours = tuple(each for t in tables if t.kind == "rush_hours" for each in read_rush_hours(t, context))
    stops = read_stops(tables, settings, bool(found.matrices), context, reading)
    warehouse = _warehouse(stops, settings, bool(found.matrices), reading)
    if warehouse is None or len(reading.errors) > len(reading.bad_rows):
        return reading
    stores, orders, returns = (
        tuple(p for p in reading.places if p.kind == kind) for kind in ("store", "order", "return")
    )
    absent = tuple(stops.left_out), tuple(stops.unplaced), tuple(stops.estimated)
    try:
        day = Day(warehouse, stores, orders, returns, settings, None, *absent, van_types, speeds, rush_hours)
        day = _with_matrix(day, found)
    except InputError as error:
        reading.findings += error.findings
        return reading
    if choices.skip_bad_rows or not reading.bad_rows:
        day = with_usual_rules(day, given) if choices.assumes_usual_rules else day
        if (at_night := with_windows_after_midnight(day)) is not day:
            cause = Message(
                "The shift passes midnight, so windows in the early hours were read as the next day's."
            )
            reading.findings.append(Finding("note", cause))
        reading.day = day = at_night
        if day.matrix:
            names = (sheet.name if (sheet := found.matrices.get(kind)) else "" for kind in MATRICES)
            reading.questions += (doubts := list(implausible_figures(day, *names)))
            reading.findings += doubts
        reading.findings += outlook(day)
    return reading


def _role(source: Source) -> str | None:
    name = source.name.lower()
    return "words" if name == WORDS else "settings" if name.endswith(".toml") else None


def find_tables(sources: Sequence[Source], choices: Choices, reading: Reading) -> tuple[Vocabulary, Sorted]:
    """Fill in the reading's files and tables, without reading their rows."""
    try:
        own = [source for source in sources if _role(source) == "words"]
        words = vocabulary((*own, *(words_file() if choices.use_data_folder else ())))
    except InputError as error:
        words = vocabulary()
        reading.findings += error.findings
    found = sort_sources((source for source in sources if not _role(source)), words, choices)
    reading.tables = found.tables
    reading.findings += found.findings
    reading.files = [_use_of(source, found) for source in sources]
    return words, found


def _use_of(source: Source, found: Sorted) -> FileUse:
    sheets = [SheetUse(source.name, "", (role,))] if (role := _role(source)) else []
    for kind, sheet in found.matrices.items():
        if sheet.file == source.name:
            sheets.append(SheetUse(sheet.name, sheet.title, (kind,)))
    for table in (table for table in found.tables if table.sheet.file == source.name):
        amounts = tuple(field for field in STORE_AMOUNTS if table.has(field))
        uses = amounts if table.kind == "stock" and amounts else (table.kind,)
        sheets.append(
            SheetUse(table.name, table.sheet.title, uses, table.kind in CUSTOMER_TABLES or bool(amounts))
        )
    return FileUse(source.name, source.time, tuple(sheets))


def _readable(found: Sorted, words: Vocabulary, choices: Choices, reading: Reading) -> Iterator[Table]:
    """Yield the tables whose columns are clear enough to read.

    Items and stock are read only with the table that they belong to.
    """
    lacking = []
    for table in found.tables:
        if doubt := find_doubt(table, found.tables, words, choices):
            reading.unclear[table] = doubt
            reading.findings += doubt.errors
        if doubt and doubt.missing:
            lacking.append(table)
        else:
            reading.findings += column_remarks(table, words)
    kinds = {table.kind for table in lacking}
    waiting = {
        "items": "orders" in kinds,
        "orders": "items" in kinds,
        "stock": "stores" in kinds or not found.of("stores"),
    }
    return (table for table in found.tables if table not in lacking and not waiting.get(table.kind))


def _settings(sources: Iterable[Source], choices: Choices, reading: Reading) -> tuple[Settings, set[str]]:
    """Return the settings, and the names of those that a file or the user has given."""
    try:
        values: dict[str, Any] = {}
        for source in sources:
            values |= (own := read_settings(source))
            if not own:
                cause = Message("The file sets nothing, so the default settings apply.")
                reading.findings.append(Finding("warning", cause, file=source.name))
        if problems := list(setting_problems(choices.settings)):
            raise InputError(problems)
        return Settings(**values | dict(choices.settings)), {*values, *choices.settings}
    except InputError as error:
        reading.findings += error.findings
        return Settings(), set()


def _warehouse(stops: Stops, settings: Settings, has_matrix: bool, reading: Reading) -> Place | None:
    entries = [entry for entry in stops.planned if entry.place.kind == "warehouse"]
    for extra in entries[1:]:
        cause = Message(
            "This is a second warehouse; the first is on row {row}.", row=entries[0].rows[0].number
        )
        reading.findings.append(
            extra.rows[0].finding("error", cause, Message("Keep one warehouse."), extra.place.id)
        )
    if entries:
        return entries[0].place
    stores = next(iter(reading.tables_of("stores")), None)
    if stores is None:
        # A file that could not be read may be the one.
        if all(
            file.uses or file.name not in {error.file for error in reading.errors} for file in reading.files
        ):
            cause = Message("There is no stores file.")
            reading.findings.append(
                Finding("error", cause, Message("Add the file that lists the warehouse and the stores."))
            )
    elif settings.warehouse_lat is not None and settings.warehouse_lon is not None:
        point = to_wgs84(settings.warehouse_lat, settings.warehouse_lon, settings.coordinates)
        if has_matrix or not (km := far_from_the_stores(point, reading.places)):
            return Place("warehouse", "W", *point)
        cause = Message(
            "The warehouse's position, {lat}, {lon}, is {km:,.0f} km from the stores.",
            lat=settings.warehouse_lat,
            lon=settings.warehouse_lon,
            km=km,
        )
        reading.findings.append(Finding("error", cause, CORRECT_THE_WAREHOUSE))
    elif stores not in reading.unclear and not stops.warehouse_is_unplaced:
        remedy = Message("Add a row of type warehouse, or set warehouse_lat and warehouse_lon.")
        reading.findings.append(stores.finding("error", NO_WAREHOUSE, remedy, stores.header_row))
    return None


def _with_matrix(day: Day, found: Sorted) -> Day:
    distances, durations = found.matrices.get("distances"), found.matrices.get("durations")
    if distances is not None:
        return replace(
            day, matrix=read_matrix(distances, durations, [place.label for place in day.places.values()])
        )
    if durations is not None:
        raise input_error(
            Message("Driving times need their distances too."), Message("Add distances.csv."), durations.name
        )
    return day


def older_than_the_orders(files: Sequence[FileUse]) -> list[FileUse]:
    """Return the daily files that are so much older than the orders that they may be an earlier day's."""
    ordered = max((file.time for file in files if file.time and "orders" in file.uses), default=None)
    return [
        file
        for file in files
        if file.is_daily and ordered and file.time and ordered - file.time > STALE_AFTER
    ]


def _stale_files(reading: Reading) -> Iterator[Finding]:
    for file in older_than_the_orders(reading.files):
        cause = Message(
            "This file was saved on {time}, long before the orders.", time=f"{file.time:%Y-%m-%d %H:%M}"
        )
        yield Finding("warning", cause, Message("Check that it is today's."), file.name)

"""The one reader behind the dashboard, the command line and the API."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from engine.geo.datum import to_wgs84
from engine.intake.choices import Choices
from engine.intake.geography import check_positions
from engine.intake.headers import table_named
from engine.intake.limits import MAX_FILE_BYTES, MAX_STOPS, too_large
from engine.intake.matrices import read_matrix
from engine.intake.merging import merge_lines
from engine.intake.outlook import outlook
from engine.intake.rows import Entry, RowReader
from engine.intake.settings_file import read_settings
from engine.intake.sheet import Source
from engine.intake.sorting import Sorted, sort_sources
from engine.intake.tables import Table, header_findings
from engine.model.day import Day, Place
from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message
from engine.model.settings import Settings, setting_problems

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")
NO_WAREHOUSE = Message("No usable row is the warehouse.")
CANONICAL = {"stores": "stores", "customers": "orders", "returns": "returns"}


@dataclass
class Reading:
    """What was understood of the files, whether or not they make a day."""

    day: Day | None = None
    tables: dict[str, Table] = field(default_factory=dict)
    places: list[Place] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    bad_rows: list[Finding] = field(default_factory=list)
    """The errors that leaving out a row would cure."""

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]


def read_day(path: str | os.PathLike[str], *, skip_bad_rows: bool = False, **settings: Any) -> Day:
    """Read a day's folder or workbook. Keyword settings overrule its own. Raises `InputError`."""
    reading = read_path(Path(path), Choices(settings=settings, skip_bad_rows=skip_bad_rows))
    if reading.day is None:
        raise InputError(reading.errors)
    return reading.day


def read_path(path: Path, choices: Choices) -> Reading:
    try:
        sources, passed_over = sources_at(path)
    except InputError as error:
        return Reading(findings=list(error.findings))
    reading = read_sources(sources, choices)
    reading.findings += passed_over
    return reading


def sources_at(path: Path) -> tuple[list[Source], list[Finding]]:
    """The day's files, and a note for each table-like file beside them that is not one of them."""
    try:
        files = (
            sorted(file for file in path.iterdir() if not file.name.startswith(("~$", ".")))
            if path.is_dir()
            else [path]
        )
        tables = [file for file in files if file.suffix.lower() in TABLE_SUFFIXES or file == path]
        # Where the stores file has its usual name, a file with an unrelated name is an export or a note.
        usual = any(file.stem.lower() == "stores" for file in tables)
        taken = {
            table_named(file.stem)
            for file in tables
            if file.stem.lower() in (*CANONICAL, "distances", "durations")
        }
        others = [
            f
            for f in tables
            if usual
            and f.stem.lower() not in (*CANONICAL, "distances", "durations")
            and table_named(f.stem) in (None, *taken)
        ]
        chosen = [
            file
            for file in files
            if file.name.lower() == "settings.toml" or (file in tables and file not in others)
        ]
        for file in chosen:
            if file.stat().st_size > MAX_FILE_BYTES:
                raise too_large(file.name)
        sources = [Source(file.name, file.read_bytes(), CANONICAL.get(file.stem.lower())) for file in chosen]
    except OSError as error:
        cause = Message("This cannot be opened: {reason}.", reason=error.strerror)
        raise input_error(
            cause, Message("Give the day's folder or its workbook."), str(error.filename or path)
        ) from error
    return sources, [
        Finding("warning", Message("This file was not read as part of the day."), file=f.name) for f in others
    ]


def read_sources(sources: Sequence[Source], choices: Choices | None = None) -> Reading:
    choices = choices or Choices()
    is_settings = [source.name.lower().endswith(".toml") for source in sources]
    found = sort_sources(
        (source for source, flag in zip(sources, is_settings, strict=True) if not flag), choices
    )
    reading = Reading(tables=found.tables, findings=found.findings)
    settings = _settings((s for s, flag in zip(sources, is_settings, strict=True) if flag), choices, reading)
    entries = _entries(found, choices, reading)
    reading.places = [_in_wgs84(entry.place, settings.coordinates) for entry in entries]
    warehouse = _warehouse(entries, settings, reading)
    if warehouse is None or len(reading.errors) > len(reading.bad_rows):
        return reading
    stores, orders, returns = (
        tuple(p for p in reading.places if p.kind == kind) for kind in ("store", "order", "return")
    )
    day = Day(warehouse, stores, orders, returns, settings, left_out=tuple(reading.bad_rows))
    try:
        day = _with_matrix(day, found)
    except InputError as error:
        reading.findings += error.findings
        return reading
    if choices.skip_bad_rows or not reading.bad_rows:
        reading.day = day
        reading.findings += outlook(day)
    return reading


def _settings(sources: Iterable[Source], choices: Choices, reading: Reading) -> Settings:
    try:
        values: dict[str, Any] = {}
        for source in sources:
            values |= (own := read_settings(source))
            if not own:
                cause = Message("The file sets nothing, so the default settings apply.")
                reading.findings.append(Finding("warning", cause, file=source.name))
        if problems := list(setting_problems(choices.settings)):
            raise InputError(problems)
        return Settings(**values | dict(choices.settings))
    except InputError as error:
        reading.findings += error.findings
        return Settings()


def _entries(found: Sorted, choices: Choices, reading: Reading) -> list[Entry]:
    entries: list[Entry] = []
    about_rows: list[Finding] = []
    for table in found.tables.values():
        reading.findings += header_findings(table)
        if not table.missing:
            reader = RowReader(table, choices)
            entries += reader.entries()
            about_rows += reader.findings
    entries, misplaced = check_positions(entries, choices.swap_coordinates, bool(found.matrices))
    entries, repeated = merge_lines(entries)
    about_rows = sorted(
        [*about_rows, *misplaced, *repeated], key=lambda finding: (finding.file, finding.row or 0)
    )
    reading.findings += about_rows
    reading.bad_rows = [finding for finding in about_rows if finding.severity == "error"]
    if len(entries) > MAX_STOPS:
        cause = Message(
            "The day has {count:,} stops; the limit is {limit:,}.", count=len(entries), limit=MAX_STOPS
        )
        reading.findings.append(
            Finding("error", cause, Message("Keep one day in a file."), entries[-1].table.sheet.name)
        )
    return entries


def _in_wgs84(place: Place, system: str) -> Place:
    if system == "wgs84":
        return place
    lat, lon = to_wgs84(place.lat, place.lon, system)
    return replace(place, lat=lat, lon=lon)


def _warehouse(entries: list[Entry], settings: Settings, reading: Reading) -> Place | None:
    rows = [entry for entry in entries if entry.place.kind == "warehouse"]
    for extra in rows[1:]:
        cause = Message("This is a second warehouse; the first is on row {row}.", row=rows[0].row)
        reading.findings.append(extra.finding("error", cause, Message("Keep one warehouse."), extra.place.id))
    if rows:
        return _in_wgs84(rows[0].place, settings.coordinates)
    stores = reading.tables.get("stores")
    if stores is None:
        if not reading.errors:
            cause = Message("There is no stores file.")
            reading.findings.append(
                Finding("error", cause, Message("Add the file that lists the warehouse and the stores."))
            )
    elif settings.warehouse_lat is not None and settings.warehouse_lon is not None:
        return _in_wgs84(
            Place("warehouse", "W", settings.warehouse_lat, settings.warehouse_lon), settings.coordinates
        )
    elif not stores.missing:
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

"""Which files on disk make a day."""

from datetime import datetime
from pathlib import Path

from engine.intake.limits import MAX_FILE_BYTES, too_large
from engine.intake.places.address_file import FILE_NAME as ADDRESSES
from engine.intake.reading import FileUse
from engine.intake.sheet import CANONICAL, TABLE_SUFFIXES, Source
from engine.intake.tables.sorting import NOT_READ
from engine.intake.tables.vocabulary import FILE_NAME as WORDS
from engine.intake.tables.vocabulary import vocabulary
from engine.model.errors import Finding, input_error
from engine.model.message import Message

RARER_SUFFIXES = (".htm", ".html", ".xml", ".dat", "")
"""These are opened only if their name speaks of a table."""
SINGLE = (*CANONICAL, "stock", "vans", "speeds", "rush_hours", "distances", "durations")
"""Beside a file of one of these names, another of its kind is a copy or an earlier day's."""


def addresses_path(day: Path) -> Path:
    """Return the path of a day's file of addresses. A day that is one workbook has its addresses beside it."""
    return (day if day.is_dir() else day.parent) / ADDRESSES


def sources_at(path: Path) -> tuple[list[Source], list[FileUse], list[Finding]]:
    """Return the day's files, those beside them that are not opened, and what to say of those.

    Raises `InputError`.
    """
    try:
        if path.is_dir():
            files = sorted(f for f in path.iterdir() if f.is_file() and not f.name.startswith(("~$", ".")))
            chosen = _choose(files)
        else:
            files = [path, *filter(Path.is_file, {addresses_path(path)} - {path})]
            chosen = dict.fromkeys(files, False)
        for file in chosen:
            if file.stat().st_size > MAX_FILE_BYTES:
                raise too_large(file.name)
        sources = [
            Source(file.name, file.read_bytes(), CANONICAL.get(file.stem.lower()), _saved(file), optional)
            for file, optional in chosen.items()
        ]
        others = [file for file in files if file not in chosen]
        unused = [FileUse(file.name, _saved(file)) for file in others]
    except OSError as error:
        cause = Message("This cannot be opened: {reason}.", reason=error.strerror)
        raise input_error(
            cause, Message("Give the day's folder or its workbook."), str(error.filename or path)
        ) from error
    tables = [file for file in others if file.suffix.lower() in TABLE_SUFFIXES or _table_named(file)]
    return sources, unused, [Finding("warning", NOT_READ, file=file.name) for file in tables]


def _saved(file: Path) -> datetime:
    return datetime.fromtimestamp(file.stat().st_mtime)


def _table_named(file: Path) -> str | None:
    return vocabulary().table_named(file.stem)


def _choose(files: list[Path]) -> dict[Path, bool]:
    """Choose the files of a folder to read, each with whether it is optional."""
    tables = [
        file
        for file in files
        if file.suffix.lower() in TABLE_SUFFIXES
        or (file.suffix.lower() in RARER_SUFFIXES and _table_named(file))
    ]
    stems = {file.stem.lower() for file in tables}
    taken = {_table_named(file) for file in tables if file.stem.lower() in SINGLE}
    present = set(map(_table_named, tables))
    chosen = {}
    for file in files:
        named = _table_named(file)
        if file.name.lower() in ("settings.toml", WORDS):
            chosen[file] = False
        elif file not in tables:
            # A zip stands in for a table that is not there unpacked. Orders in a PDF must be refused, not passed over.
            is_missing = named not in present if named else not tables
            is_orders = named == "orders" and file.suffix.lower() in (".rar", ".7z", ".pdf")
            if is_missing and (is_orders or file.suffix.lower() == ".zip"):
                chosen[file] = False
        elif "stores" not in stems or file.stem.lower() in SINGLE:
            chosen[file] = file.suffix.lower() in RARER_SUFFIXES and file.stem.lower() not in SINGLE
        elif named not in taken and (named or "customers" not in stems):
            chosen[file] = named not in ("orders", "returns") or file.suffix.lower() in RARER_SUFFIXES
    return chosen

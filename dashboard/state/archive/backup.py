"""All that the installation remembers, as one file; and back. The key for Amap is left out."""

import json
import sqlite3
import tempfile
import zlib
from contextlib import closing
from pathlib import Path
from typing import Any

from dashboard.state.archive.database import Archive, Damaged, check_pages, connect, migrate, version_of
from dashboard.state.archive.days import THE_DAY
from dashboard.state.archive.privacy import drop_old_people
from dashboard.state.archive.scenarios import unused_name
from engine.geo.book import AddressBook
from engine.intake.tables.vocabulary import FILE_NAME as WORDS
from engine.intake.user_words import remember_statuses, remembered_statuses
from engine.model.errors import InputError, input_error, too_new
from engine.model.files import replace_file
from engine.model.message import Message
from engine.scenarios.saved_forms import UNREADABLE

OF_A_DAY = ("days", "mornings", "versions")


def backup(archive: Archive) -> bytes:
    """A copy of the database, with a table for what the reader keeps beside it."""
    words = archive.path.parent / WORDS
    beside = {
        "addresses": AddressBook().rows(),
        "statuses": list(remembered_statuses().items()),
        "words": words.read_bytes().decode("latin-1") if words.is_file() else None,
    }
    with archive.reading() as database, closing(sqlite3.connect(":memory:")) as copy:
        database.backup(copy)
        with copy:
            copy.execute("CREATE TABLE beside (content TEXT NOT NULL)")
            copy.execute("INSERT INTO beside VALUES (?)", (json.dumps(beside),))
        return copy.serialize()


def restore(archive: Archive, file: bytes, name: str) -> int:
    """Add what is missing here, or older. Nothing is deleted. Returns how many days came back."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "backup")).write_bytes(file)
        beside = _opened(path, name)
        with closing(connect(path)) as theirs, archive.writing() as ours:
            days = sum(
                _merge_day(ours, theirs, key) for key in theirs.execute("SELECT date, is_sample FROM days")
            )
            _merge_scenarios(ours, theirs)
            _merge_setup(ours, theirs)
    AddressBook().add_missing(beside.get("addresses", ()))
    if statuses := {(kind, word): planned for (kind, word), planned in beside.get("statuses", ())}:
        remember_statuses({**statuses, **remembered_statuses()})
    if beside.get("words") and not (words := archive.path.parent / WORDS).exists():
        replace_file(words, beside["words"].encode("latin-1"))
    drop_old_people(archive)
    return days


def _opened(path: Path, name: str) -> dict[str, Any]:
    """Check all of it, and bring it up to date. A plain copy of the database is a backup too."""
    try:
        with closing(connect(path)) as database:
            check_pages(database)
            if not version_of(database):
                raise Damaged("it is empty")
            migrate(database, path)
            for table in ("setup", "mornings", "versions", "scenarios"):
                for (content,) in database.execute(f"SELECT content FROM {table}"):
                    zlib.decompress(content)
            has_more = database.execute("SELECT 1 FROM sqlite_schema WHERE name = 'beside'").fetchone()
            return (
                dict(json.loads(database.execute("SELECT content FROM beside").fetchone()[0]))
                if has_more
                else {}
            )
    except InputError as error:
        raise too_new(name) from error
    except (sqlite3.Error, Damaged, *UNREADABLE) as error:
        raise input_error(
            Message("This file is not a StoreRoute backup, or it is damaged."), file=name
        ) from error


def _put(database: sqlite3.Connection, table: str, row: tuple[object, ...]) -> None:
    database.execute(f"INSERT OR REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def _is_sound(content: bytes) -> bool:
    try:
        return bool(zlib.decompress(content))
    except (zlib.error, TypeError):
        return False


def _merge_day(ours: sqlite3.Connection, theirs: sqlite3.Connection, key: tuple[str, int]) -> bool:
    """The backup's day is taken if it has every version of ours, and more, or ours is damaged."""
    own, other = (
        set(each.execute(f"SELECT number, time FROM versions WHERE {THE_DAY}", key))
        for each in (ours, theirs)
    )
    contents = (
        row[0]
        for table in OF_A_DAY[1:]
        for row in ours.execute(f"SELECT content FROM {table} WHERE {THE_DAY}", key)
    )
    if not (own < other or (own == other and not all(map(_is_sound, contents)))):
        return False
    ours.execute(f"DELETE FROM days WHERE {THE_DAY}", key)
    for table in OF_A_DAY:
        for row in theirs.execute(f"SELECT * FROM {table} WHERE {THE_DAY}", key):
            _put(ours, table, row)
    return True


def _merge_scenarios(ours: sqlite3.Connection, theirs: sqlite3.Connection) -> None:
    for name, time, *rest in theirs.execute("SELECT * FROM scenarios"):
        same = ours.execute("SELECT name, content FROM scenarios WHERE time = ?", (time,)).fetchone()
        if not (same and _is_sound(same[1])):
            taken = [row[0] for row in ours.execute("SELECT name FROM scenarios")]
            _put(ours, "scenarios", (same[0] if same else unused_name(name, taken), time, *rest))


def _merge_setup(ours: sqlite3.Connection, theirs: sqlite3.Connection) -> None:
    for name, time, content in theirs.execute("SELECT * FROM setup"):
        own = ours.execute("SELECT time, content FROM setup WHERE name = ?", (name,)).fetchone()
        if not own or own[0] < time or not _is_sound(own[1]):
            _put(ours, "setup", (name, time, content))

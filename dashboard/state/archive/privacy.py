"""Customers' and drivers' names and phones are kept for a set number of days, and everything can be deleted."""

import shutil
import sqlite3
import zlib
from datetime import datetime, timedelta
from pathlib import Path

from dashboard.state import amap_key, column_memory
from dashboard.state.archive import endings, setup
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import THE_DAY, DayKey, State, refuse_if_changed, state_in
from dashboard.state.archive.schema import packed, unpacked
from engine.geo.book import AddressBook
from engine.intake.user_words import statuses_path
from engine.model.errors import input_error
from engine.model.folders import cache_root
from engine.model.message import Message
from engine.scenarios.saved_forms import UNREADABLE, drop_people
from engine.scenarios.scenario_file import without_people

USUAL_DAYS = 30


def days_kept(archive: Archive) -> int:
    return int(setup.recall(archive, "personal_days", USUAL_DAYS))


def keep_for(archive: Archive, seen: int, days: int) -> None:
    """Set how long names and phones are kept, and drop the older ones. Refused if it is no longer as `seen`."""

    def changed(stored: int | None) -> int:
        if (stored or USUAL_DAYS) not in (seen, days):
            raise input_error(
                Message.counted(
                    "Meanwhile, this was set to {count} day elsewhere, so nothing was changed.",
                    "Meanwhile, this was set to {count} days elsewhere, so nothing was changed.",
                    count=stored,
                )
            )
        return days

    setup.change(archive, "personal_days", changed)
    drop_old_people(archive)


def drop_old_people(archive: Archive, today: datetime | None = None) -> None:
    """Remove names and phones that are older than the limit.

    Each day has its own transaction, so that others need not wait for a whole year's.
    """
    since = ((today or datetime.now()) - timedelta(days=days_kept(archive))).isoformat()
    with archive.reading() as database:
        days = database.execute(
            "SELECT date, is_sample FROM days WHERE personal_since < ?", (since,)
        ).fetchall()
        names = database.execute("SELECT name FROM scenarios WHERE personal_since < ?", (since,)).fetchall()
        has_old_roster = database.execute(
            "SELECT 1 FROM setup WHERE name = 'roster' AND time < ?", (since,)
        ).fetchone()
    if has_old_roster:
        with archive.writing() as database:
            database.execute("DELETE FROM setup WHERE name = 'roster' AND time < ?", (since,))
    for key in days:
        drop_people_of(archive, DayKey(*key))
    for name in names:
        with archive.writing() as database:
            _rewrite(database, "scenarios", "name = ?", name)
            database.execute("UPDATE scenarios SET personal_since = NULL WHERE name = ?", name)


def drop_people_of(archive: Archive, key: DayKey) -> None:
    with archive.writing() as database:
        _rewrite(database, "versions", THE_DAY, key)
        _rewrite(database, "mornings", THE_DAY, key)
        endings.drop_people(database, key)
        # No late order will come for it now.
        database.execute(f"UPDATE mornings SET standing = NULL WHERE {THE_DAY}", key)
        database.execute(f"UPDATE days SET personal_since = NULL WHERE {THE_DAY}", key)


def _rewrite(database: sqlite3.Connection, table: str, condition: str, values: tuple[object, ...]) -> None:
    for row, content in database.execute(
        f"SELECT rowid, content FROM {table} WHERE {condition}", values
    ).fetchall():
        try:
            if table == "versions":
                drop_people(data := unpacked(content))
            else:
                data = without_people(zlib.decompress(content))
        except UNREADABLE:
            continue  # it is reported when it is opened, and must not hold up the others
        database.execute(f"UPDATE {table} SET content = ? WHERE rowid = ?", (packed(data), row))


def delete_day(archive: Archive, key: DayKey, seen: State) -> None:
    """Delete a stored day, unless it has changed since it was `seen`."""
    with archive.writing() as database:
        if stored := state_in(database, key):
            refuse_if_changed(stored, seen)
        endings.close_what_was_taken(database, key)
        database.execute(f"DELETE FROM days WHERE {THE_DAY}", key)


def delete_everything(archive: Archive) -> None:
    """Delete all of the user's data that StoreRoute has written.

    Files that the user put in the data folder stay.
    """
    with archive.writing() as database:
        for table in ("days", "scenarios", "setup"):
            database.execute(f"DELETE FROM {table}")
    archive.shrink()
    journals = (Path(f"{copy}-journal") for copy in archive.damaged_copies())
    try:
        for file in (*journals, *archive.damaged_copies(), AddressBook().path, statuses_path()):
            file.unlink(missing_ok=True)
        amap_key.forget()
        for folder in filter(
            Path.exists, (archive.path.parent / column_memory.FOLDER, cache_root() / "roads")
        ):
            shutil.rmtree(folder)
    except OSError as error:
        raise input_error(
            Message("This cannot be deleted: {reason}.", reason=error.strerror), file=str(error.filename)
        ) from error

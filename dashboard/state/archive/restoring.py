"""Add to the archive what a backup has and it lacks. No version, lock or scenario here is lost."""

import json
import sqlite3
import tempfile
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from dashboard.state.archive import days, endings
from dashboard.state.archive.database import (
    Archive,
    Damaged,
    SetAside,
    check_header,
    check_pages,
    connect,
    migrate,
)
from dashboard.state.archive.days import THE_DAY, DayKey
from dashboard.state.archive.privacy import drop_old_people
from dashboard.state.archive.scenarios import unused_name
from dashboard.state.archive.soundness import DayRows, Row, day_keys, day_name, entry_name, is_sound, rows_of
from engine.geo.book import AddressBook
from engine.intake.tables.vocabulary import FILE_NAME as WORDS
from engine.intake.user_words import remember_statuses, remembered_statuses
from engine.model.errors import Finding, InputError, input_error, too_new
from engine.model.files import replace_file
from engine.model.message import Message
from engine.scenarios.saved_forms import UNREADABLE

NO_BACKUP = Message("This file is not a StoreRoute backup, or it is damaged.")


@dataclass
class Restored:
    days: int = 0
    """How many came back."""
    gaps: list[Finding] = field(default_factory=list)
    """What the backup holds, and did not come back."""
    notes: list[Finding] = field(default_factory=list)

    def name_damaged(self, name: Message) -> None:
        cause = Message("This is damaged in the backup, and was left out: {name}.", name=name)
        if (finding := Finding("warning", cause)) not in self.gaps:
            self.gaps.append(finding)


def restore(archive: Archive, file: bytes, name: str) -> Restored:
    """Merge a backup into the database.

    A damaged database is set aside first. Raises `InputError` if nothing in the file can be read.
    """
    restored = Restored()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "backup")).write_bytes(file)
        keys = _opened(path, name)
        try:
            archive.check()
        except SetAside as error:
            restored.notes += [replace(finding, severity="note", remedy=None) for finding in error.findings]
        with closing(connect(path)) as theirs:
            with archive.writing() as ours:
                for key in keys:
                    _merge_day(ours, _sound_day(theirs, key), key, restored)
                _merge_scenarios(ours, _sound_rows(theirs, "scenarios", restored))
                _merge_setup(ours, _sound_rows(theirs, "setup", restored))
            _restore_beside(theirs, archive.path.parent, restored)
    drop_old_people(archive)
    return restored


def _opened(path: Path, name: str) -> list[DayKey]:
    """Bring the backup up to date, and list its days. A plain copy of the database is a backup too."""
    try:
        with closing(connect(path)) as database:
            check_header(database)
            migrate(database, path)
            if not any(_sound_day(database, key) for key in day_keys(database)):
                check_pages(database)
            return day_keys(database)
    except InputError as error:
        raise too_new(name) from error
    except (sqlite3.Error, Damaged, *UNREADABLE) as error:
        raise input_error(NO_BACKUP, file=name) from error


def _sound_day(theirs: sqlite3.Connection, key: DayKey) -> DayRows | None:
    """Return a day's rows from the backup, or None if they are damaged.

    Errors are caught here, or they would be blamed on the archive.
    """
    try:
        return rows if (rows := rows_of(theirs, key)).is_sound else None
    except sqlite3.Error:
        return None


def _sound_rows(theirs: sqlite3.Connection, table: str, restored: Restored) -> list[Row]:
    try:
        rows = theirs.execute(f"SELECT * FROM {table}").fetchall()
    except sqlite3.Error:
        restored.name_damaged(Message("the scenarios") if table == "scenarios" else entry_name(table, ""))
        return []
    for row in (row for row in rows if not is_sound(row)):
        restored.name_damaged(entry_name(table, row[0]))
    return list(filter(is_sound, rows))


def _put(database: sqlite3.Connection, table: str, rows: Iterable[Row]) -> None:
    for row in rows:
        database.execute(f"INSERT OR REPLACE INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def _merge_day(ours: sqlite3.Connection, other: DayRows | None, key: DayKey, restored: Restored) -> None:
    own = rows_of(ours, key)
    if other is None:
        restored.name_damaged(day_name(key))
    elif own.editions < other.editions or (own.editions == other.editions and not own.is_sound):
        _take_whole(ours, other, key)
        _merge_ending(ours, own, other, key, restored)
        restored.days += 1
    elif own.editions >= other.editions:
        restored.days += _mend_earlier_versions(ours, own, other, key)
        _merge_ending(ours, own, other, key, restored)
    else:
        cause = Message(
            "{name} has other versions here than in the backup, and stays as it is.", name=day_name(key)
        )
        restored.gaps.append(
            Finding(
                "warning", cause, Message("To have the backup's instead, delete the day and restore again.")
            )
        )


def _take_whole(ours: sqlite3.Connection, other: DayRows, key: DayKey) -> None:
    """Replace a day with the backup's, but keep the locks of the vans that have left."""
    before = days.state_in(ours, key)
    ours.execute(f"DELETE FROM days WHERE {THE_DAY}", key)
    for table, rows in other._asdict().items():
        _put(ours, table, rows)
    if before and (after := days.state_in(ours, key)):
        days.put_locks(ours, key, {*before.locked, *after.locked})


def _mend_earlier_versions(ours: sqlite3.Connection, own: DayRows, other: DayRows, key: DayKey) -> bool:
    """Replace a day's damaged versions with the backup's, and return whether there were any."""
    damaged = {row[2:4] for row in own.versions if not is_sound(row)}
    if mended := [row for row in other.versions if row[2:4] in damaged]:
        _put(ours, "versions", mended)
        _expect_people_again(ours, other, key)
    return bool(mended)


def _merge_ending(
    ours: sqlite3.Connection, own: DayRows, other: DayRows, key: DayKey, restored: Restored
) -> None:
    """Keep the later of the two endings, in line with the day's last version."""
    if not all(map(is_sound, other.endings)):
        restored.name_damaged(Message("the outcomes of {day}", day=day_name(key)))
    if not (sound := list(filter(is_sound, (*own.endings, *other.endings)))):
        return
    _put(ours, "endings", [latest := max(sound, key=lambda row: row[2])])
    if latest not in own.endings:
        _expect_people_again(ours, other, key)
    if own.editions and own.editions != other.editions:
        with suppress(*UNREADABLE):  # a damaged last version is reported when it is opened
            endings.follow_version(ours, endings.latest_in(ours, key))


def _expect_people_again(ours: sqlite3.Connection, other: DayRows, key: DayKey) -> None:
    """Mark a restored day as holding names, so that they are removed when their time comes."""
    since = other.days[0][3]
    ours.execute(f"UPDATE days SET personal_since = ifnull(personal_since, ?) WHERE {THE_DAY}", (since, *key))


def _merge_scenarios(ours: sqlite3.Connection, rows: Iterable[Row]) -> None:
    for name, time, *rest in rows:
        same = ours.execute("SELECT name, content FROM scenarios WHERE time = ?", (time,)).fetchone()
        if not (same and is_sound(same)):
            taken = [row[0] for row in ours.execute("SELECT name FROM scenarios")]
            _put(ours, "scenarios", [(same[0] if same else unused_name(name, taken), time, *rest)])


def _merge_setup(ours: sqlite3.Connection, rows: Iterable[Row]) -> None:
    for name, time, content in rows:
        own = ours.execute("SELECT time, content FROM setup WHERE name = ?", (name,)).fetchone()
        if not own or own[0] < time or not is_sound(own):
            _put(ours, "setup", [(name, time, content)])


def _restore_beside(theirs: sqlite3.Connection, folder: Path, restored: Restored) -> None:
    """Restore the statuses, the user's words and the address book.

    A plain copy of the database has none of them.
    """
    try:
        if not theirs.execute("SELECT 1 FROM sqlite_schema WHERE name = 'beside'").fetchone():
            return
        beside = json.loads(theirs.execute("SELECT content FROM beside").fetchone()[0])
        if statuses := {(kind, word): planned for (kind, word), planned in beside["statuses"]}:
            remember_statuses({**statuses, **remembered_statuses()})
        if beside["words"] and not (words := folder / WORDS).exists():
            replace_file(words, beside["words"].encode("latin-1"))
        AddressBook().add_missing(beside["addresses"])
    except InputError as error:
        restored.gaps += [replace(finding, severity="warning") for finding in error.findings]
    except (sqlite3.Error, *UNREADABLE):
        restored.name_damaged(Message("the address book and the statuses"))

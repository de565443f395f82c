"""Which of a database's entries are whole. Each is compressed, which gives it a checksum."""

import sqlite3
import zlib
from typing import Any, NamedTuple

from dashboard.state.archive.days import THE_DAY, DayKey
from engine.model.message import Message

Row = tuple[Any, ...]


class DayRows(NamedTuple):
    """One day, by table."""

    days: list[Row]
    mornings: list[Row]
    versions: list[Row]
    endings: list[Row]

    @property
    def editions(self) -> set[Row]:
        """Return each version's number and time, which tell it from another of that number."""
        return {row[2:4] for row in self.versions}

    @property
    def is_sound(self) -> bool:
        return bool(self.mornings and self.versions) and all(map(is_sound, (*self.mornings, *self.versions)))


def is_sound(row: Row) -> bool:
    """Whether all of a row's compressed cells can be unpacked. Every table has its content last."""
    try:
        return all(
            zlib.decompress(cell) for cell in (row[-1], *(c for c in row[:-1] if isinstance(c, bytes)))
        )
    except (zlib.error, TypeError):
        return False


def day_keys(database: sqlite3.Connection) -> list[DayKey]:
    return sorted(
        DayKey(day, bool(flag)) for day, flag in database.execute("SELECT date, is_sample FROM days")
    )


def rows_of(database: sqlite3.Connection, key: DayKey) -> DayRows:
    return DayRows(
        *(database.execute(f"SELECT * FROM {t} WHERE {THE_DAY}", key).fetchall() for t in DayRows._fields)
    )


def day_name(key: DayKey) -> Message:
    return Message("{date} (sample)", date=key.date) if key.is_sample else Message("{date}", date=key.date)


def entry_name(table: str, name: str) -> Message:
    if table == "scenarios":
        return Message("the scenario “{name}”", name=name)
    return Message("the remembered stores and settings")


def damaged_entries(database: sqlite3.Connection) -> list[Message]:
    """Return the names of the entries that are damaged."""
    by_day = {key: rows_of(database, key) for key in day_keys(database)}
    names = [
        day_name(key)
        for key, rows in by_day.items()
        if not (rows.is_sound and all(map(is_sound, rows.endings)))
    ]
    for table in ("scenarios", "setup"):
        names += (
            entry_name(table, row[0])
            for row in database.execute(f"SELECT * FROM {table}")
            if not is_sound(row)
        )
    return list(dict.fromkeys(names))

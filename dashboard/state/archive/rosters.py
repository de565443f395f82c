"""The remembered roster. It is personal data, and goes once it has been unused for as long as names are kept."""

import sqlite3
from collections.abc import Collection, Sequence
from typing import Any

from dashboard.reporting.roster import Driver, Roster
from dashboard.state.archive import setup
from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.schema import now
from engine.model.errors import input_error
from engine.model.message import Message


def recall(archive: Archive) -> Roster:
    data = setup.recall(archive, "roster")
    with decoding(archive, "roster"):
        return _roster(data)


def put_drivers(archive: Archive, seen: Sequence[Driver], drivers: Sequence[Driver]) -> None:
    """Store the drivers. It is refused if they are no longer as they were `seen`."""

    def changed(data: Any) -> object:
        if (stored := _roster(data)).drivers not in (tuple(seen), tuple(drivers)):
            raise input_error(
                Message("Meanwhile, the drivers were changed elsewhere, so nothing was changed.")
            )
        return {"drivers": drivers, "off": stored.off}

    setup.change(archive, "roster", changed)


def change_off(archive: Archive, date: str, seen: Collection[int], chosen: Collection[int]) -> None:
    """Store who is off on a date, as far as `chosen` differs from what was `seen`. Others' changes stay."""

    def changed(data: Any) -> object:
        stored = _roster(data)
        off = set(stored.off.get(date, ())) - (set(seen) - set(chosen)) | (set(chosen) - set(seen))
        return {"drivers": stored.drivers, "off": {**stored.off, date: sorted(off)}}

    setup.change(archive, "roster", changed)


def mark_as_used(database: sqlite3.Connection) -> None:
    database.execute("UPDATE setup SET time = ? WHERE name = 'roster'", (now(),))


def _roster(data: Any) -> Roster:
    return Roster(tuple(Driver(*each) for each in data["drivers"]), data["off"]) if data else Roster()

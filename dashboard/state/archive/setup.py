"""What is the same from one morning to the next: the remembered files, the columns, the settings and the roster."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.schema import now, packed, unpacked
from dashboard.state.remembered_files import RememberedFiles, remembered_files_from_json
from engine.scenarios.saved_forms import UNREADABLE

Name = Literal["standing", "columns", "controls", "personal_days", "roster", "keeps_stores"]
"""In the database, the remembered files are called "standing"."""


def recall(archive: Archive, name: Name, default: Any = None) -> Any:
    with archive.reading() as database:
        row = database.execute("SELECT content FROM setup WHERE name = ?", (name,)).fetchone()
    with decoding(archive, name):
        return unpacked(row[0]) if row else default


def remember(archive: Archive, name: Name, value: object) -> None:
    change(archive, name, lambda _stored: value)


def change(archive: Archive, name: Name, changed: Callable[[Any], object]) -> None:
    """Store what `changed` makes of the stored value, or of None. No other browser can write in between."""
    with archive.writing() as database:
        row = database.execute("SELECT content FROM setup WHERE name = ?", (name,)).fetchone()
        try:
            stored = unpacked(row[0]) if row else None
        except UNREADABLE:
            stored = None  # it was reported when it was recalled, and is now replaced
        database.execute(
            "INSERT OR REPLACE INTO setup VALUES (?, ?, ?)", (name, now(), packed(changed(stored)))
        )


def recall_remembered_files(archive: Archive) -> RememberedFiles:
    with archive.reading() as database:
        stored_at = database.execute("SELECT time FROM setup WHERE name = 'standing'").fetchone()
    return _remembered_files(archive.path, stored_at)


@lru_cache(maxsize=1)
def _remembered_files(path: Path, stored_at: object) -> RememberedFiles:
    """Return the remembered files. They are cached, as every page run asks and a table of stock may be large."""
    data = recall(archive := Archive(path), "standing")
    with decoding(archive, "standing"):
        return remembered_files_from_json(data) if data else RememberedFiles()

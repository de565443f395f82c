"""The database's tables. A released step is never changed: a change is a further step."""

import json
import sqlite3
import zlib
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

from dashboard.state import column_memory

APPLICATION = 0x53746F52
"""“StoR”, in the file's header."""

# Large values come last in a row, so that listing the others does not read them.
FIRST_TABLES = (
    """CREATE TABLE setup (name TEXT PRIMARY KEY, time TEXT NOT NULL, content BLOB NOT NULL)""",
    """CREATE TABLE days (
        date TEXT NOT NULL, is_sample INTEGER NOT NULL, locked TEXT NOT NULL, personal_since TEXT,
        saved REAL, three_stage_cost REAL NOT NULL, PRIMARY KEY (date, is_sample))""",
    """CREATE TABLE mornings (
        date TEXT NOT NULL, is_sample INTEGER NOT NULL, standing BLOB, content BLOB NOT NULL,
        PRIMARY KEY (date, is_sample), FOREIGN KEY (date, is_sample) REFERENCES days ON DELETE CASCADE)""",
    """CREATE TABLE versions (
        date TEXT NOT NULL, is_sample INTEGER NOT NULL, number INTEGER NOT NULL, time TEXT NOT NULL,
        system TEXT NOT NULL, cost REAL NOT NULL, vans INTEGER NOT NULL, km REAL NOT NULL,
        orders INTEGER NOT NULL, unserved INTEGER NOT NULL, content BLOB NOT NULL,
        PRIMARY KEY (date, is_sample, number), FOREIGN KEY (date, is_sample) REFERENCES days ON DELETE CASCADE)""",
    """CREATE TABLE scenarios (
        name TEXT PRIMARY KEY, time TEXT NOT NULL, personal_since TEXT, content BLOB NOT NULL)""",
)


def _create_tables(database: sqlite3.Connection, folder: Path) -> None:
    for statement in FIRST_TABLES:
        database.execute(statement)
    database.execute(f"PRAGMA application_id = {APPLICATION}")


def _take_over_columns(database: sqlite3.Connection, folder: Path) -> None:
    """Move the remembered columns from each browser's file into the database. Where two differ, the later holds."""
    if columns := column_memory.of_all_browsers(folder):
        database.execute("INSERT OR IGNORE INTO setup VALUES ('columns', ?, ?)", (now(), packed(columns)))


def _add_endings(database: sqlite3.Connection, folder: Path) -> None:
    database.execute(
        """CREATE TABLE endings (
        date TEXT NOT NULL, is_sample INTEGER NOT NULL, time TEXT NOT NULL, done INTEGER, failed INTEGER,
        on_time REAL, planned_hours REAL, hours REAL, outcomes BLOB NOT NULL, content BLOB NOT NULL,
        PRIMARY KEY (date, is_sample), FOREIGN KEY (date, is_sample) REFERENCES days ON DELETE CASCADE)"""
    )


STEPS: list[Callable[[sqlite3.Connection, Path], None]] = [_create_tables, _take_over_columns, _add_endings]
"""A database's version is the number of steps that it has had."""


def now() -> str:
    return datetime.now().isoformat()


def packed(data: object) -> bytes:
    """Compress data for storing, which also gives it a checksum."""
    return zlib.compress(data if isinstance(data, bytes) else json.dumps(data, ensure_ascii=False).encode())


def unpacked(content: bytes) -> Any:
    return json.loads(zlib.decompress(content))

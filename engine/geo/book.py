"""The address book: compounds and their points, and nothing of who lives there."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from engine.geo.address import Address
from engine.geo.spots import GENERATED, Spot, best_match, better
from engine.model.errors import input_error, too_new
from engine.model.folders import data_root
from engine.model.message import Message

VERSION = 1
SCHEMA = f"""
CREATE TABLE IF NOT EXISTS addresses (
    compound TEXT NOT NULL, city TEXT NOT NULL, district TEXT NOT NULL, town TEXT NOT NULL,
    lat REAL, lon REAL, precision TEXT NOT NULL, source TEXT NOT NULL,
    PRIMARY KEY (compound, city, district, town)
) WITHOUT ROWID;
PRAGMA user_version = {VERSION};
"""


class AddressBook:
    """Each call opens the file anew, so threads and processes can share it. Raises `InputError`."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_root() / "addresses.sqlite"

    def find(self, addresses: Iterable[Address]) -> dict[Address, Spot]:
        wanted = {address for address in addresses if address.compound}
        if not wanted or not self.path.exists():
            return {}
        query = "SELECT city, district, town, lat, lon, precision, source FROM addresses WHERE compound = ?"
        found = {}
        with self._open() as database:
            for address in wanted:
                entries = (
                    _entry(address.compound, *row) for row in database.execute(query, (address.compound,))
                )
                if spot := best_match(address, entries):
                    found[address] = spot
        return found

    def keep(self, entries: Iterable[tuple[Address, Spot]]) -> None:
        """An address with no compound is passed over: its point would serve strangers."""
        rows = [
            (address.compound, *address.key[:3], *(spot.point or (None, None)), spot.precision, spot.source)
            for address, spot in entries
            if address.compound
        ]
        with self._open() as database:
            database.executemany("INSERT OR REPLACE INTO addresses VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)

    def learn(self, entries: Iterable[tuple[Address, Spot]]) -> None:
        """From a file of addresses. It overrules the book unless it is less precise, or a sample's."""
        new = {address: spot for address, spot in entries if spot.is_drivable and spot.source != GENERATED}
        known = self.find(new)
        if changed := [(a, s) for a, s in new.items() if s != known.get(a) and better(s, known.get(a)) is s]:
            self.keep(changed)

    def rows(self) -> list[Any]:
        """For a backup."""
        with self._open() as database:
            return database.execute("SELECT * FROM addresses").fetchall()

    def add_missing(self, rows: Iterable[Any]) -> None:
        with self._open() as database:
            database.executemany("INSERT OR IGNORE INTO addresses VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=30)) as database, database:
                (version,) = database.execute("PRAGMA user_version").fetchone()
                if version > VERSION:
                    raise too_new(str(self.path))
                if version < VERSION:
                    database.executescript(SCHEMA)
                yield database
        except (sqlite3.Error, OSError) as error:
            raise input_error(
                Message("The address book cannot be used: {reason}.", reason=str(error)),
                Message("If it is damaged, move it away, and a new one is begun."),
                str(self.path),
            ) from error


def _entry(compound: str, *row: Any) -> tuple[Address, Spot]:
    city, district, town, lat, lon, precision, source = row
    return Address(city, district, town, compound), Spot(
        None if lat is None else (lat, lon), precision, source
    )

"""The address book: compounds and their points, and nothing of who lives there."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from engine.geo.address import Address
from engine.geo.retention import keeps_amap_results
from engine.geo.spots import AMAP, GENERATED, WHOLE_AREA, Spot, best_match, better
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
_NOT_KEPT: dict[tuple[Path, str], dict[tuple[str, ...], tuple[Any, ...]]] = {}
"""By book and compound, the rows that last only as long as this process, as the user has chosen."""


class AddressBook:
    """The stored points of addresses.

    Each call opens the file anew, so threads and processes can share it. Raises `InputError`.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_root() / "addresses.sqlite"

    def find(self, addresses: Iterable[Address]) -> dict[Address, Spot]:
        wanted = {address for address in addresses if address.compound}
        if not wanted or not self.path.exists():
            return {}
        with self._open() as database:
            return {address: spot for address in wanted if (spot := self._find(address, database))}

    def _find(self, address: Address, database: sqlite3.Connection) -> Spot | None:
        def under(compound: str) -> Spot | None:
            rows = database.execute("SELECT * FROM addresses WHERE compound = ?", (compound,))
            passing = list(_NOT_KEPT.get((self.path, compound), {}).values())
            return best_match(address, map(_entry, (*passing, *rows)))

        if (spot := under(address.compound)) or not address.area:
            return spot
        if spot := under(address.area + address.compound):
            return spot
        shared = None if address.compound.endswith(("号", "弄")) else under(address.area)
        return Spot(shared.point, "area", WHOLE_AREA) if shared and shared.is_drivable else None

    def keep(self, entries: Iterable[tuple[Address, Spot]]) -> None:
        """Store these points. An address with no compound is passed over, as its point would serve strangers."""
        keeps_all, rows = keeps_amap_results(), []
        for address, spot in ((address, spot) for address, spot in entries if address.compound):
            row = (
                address.compound,
                *address.key[:3],
                *(spot.point or (None, None)),
                spot.precision,
                spot.source,
            )
            if keeps_all or spot.source != AMAP:
                rows.append(row)
                _NOT_KEPT.get((self.path, address.compound), {}).pop(address.key, None)
            else:
                _NOT_KEPT.setdefault((self.path, address.compound), {})[address.key] = row
        with self._open() as database:
            database.executemany("INSERT OR REPLACE INTO addresses VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)

    def learn(self, entries: Iterable[tuple[Address, Spot]]) -> None:
        """Store the points from a file of addresses.

        They overrule the book unless they are less precise, or a sample's.
        """
        new = {address: spot for address, spot in entries if spot.is_drivable and spot.source != GENERATED}
        known = self.find(new)
        if changed := [(a, s) for a, s in new.items() if s != known.get(a) and better(s, known.get(a)) is s]:
            self.keep(changed)

    def rows(self) -> list[Any]:
        """Return every row, for a backup."""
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


def _entry(row: Any) -> tuple[Address, Spot]:
    compound, city, district, town, lat, lon, precision, source = row
    return Address(city, district, town, compound), Spot(
        None if lat is None else (lat, lon), precision, source
    )

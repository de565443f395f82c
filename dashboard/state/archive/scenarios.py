"""The scenarios that were kept by name."""

import sqlite3
import zlib
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.schema import now, packed
from engine.scenarios.scenario import Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario, with_sweep
from engine.scenarios.sweeps.runs import Point


class Mark(NamedTuple):
    """A stored scenario's fingerprint, which changes whenever its entry does."""

    time: str
    """When the scenario was first stored, which tells it from a later one of its name."""
    personal_since: str | None
    checksum: bytes

    def is_of_the_same(self, other: "Mark") -> bool:
        """Whether only its sweeps can differ."""
        return self[:2] == other[:2]


class Entry(NamedTuple):
    """What a browser knows to be stored of a scenario."""

    mark: Mark
    points: tuple[Point, ...]


def listed(archive: Archive) -> dict[str, Mark]:
    """Return the stored scenarios' marks by name, the oldest first."""
    with archive.reading() as database:
        return _marks(database)


def _marks(database: sqlite3.Connection) -> dict[str, Mark]:
    query = "SELECT name, time, personal_since, substr(content, -4) FROM scenarios ORDER BY time"
    return {name: Mark(*mark) for name, *mark in database.execute(query)}


def store(archive: Archive, scenario: Scenario, points: Sequence[Point]) -> tuple[str, Mark]:
    """Store a scenario, and return its name and its mark. A name that is taken gets a number."""
    content = packed(save_scenario(scenario, points))
    with archive.writing() as database:
        name = unused_name(scenario.name, list(_marks(database)))
        database.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?)", (name, now(), now(), content))
        return name, _marks(database)[name]


def change_sweeps(archive: Archive, name: str, seen: Entry, points: Sequence[Point]) -> None:
    """Add and remove the runs in which `points` differ from what was `seen`. Other browsers' runs stay."""
    the_entry, values = "name = ? AND time = ?", (name, seen.mark.time)
    with archive.writing() as database, decoding(archive, name):
        if row := database.execute(f"SELECT content FROM scenarios WHERE {the_entry}", values).fetchone():
            file = with_sweep(
                zlib.decompress(row[0]), lambda own: with_changed_runs(own, seen.points, points)
            )
            database.execute(f"UPDATE scenarios SET content = ? WHERE {the_entry}", (packed(file), *values))


def with_changed_runs(
    points: Sequence[Point], before: Sequence[Point], after: Sequence[Point]
) -> list[Point]:
    """Return `points` with the changes that led from `before` to `after`.

    A run that they have is not added again.
    """
    rest = [point for point in points if point in after or point not in before]
    runs = {point.run for point in rest}
    return rest + [point for point in after if point not in before and point.run not in runs]


def unused_name(name: str, taken: Sequence[str]) -> str:
    return next(each for n in count(1) if (each := name if n == 1 else f"{name} ({n})") not in taken)


def load(archive: Archive, name: str) -> tuple[Scenario, list[Point]]:
    with archive.reading() as database:
        row = database.execute("SELECT content FROM scenarios WHERE name = ?", (name,)).fetchone()
    with decoding(archive, name):
        return open_scenario(zlib.decompress(row[0]))


def delete(archive: Archive, name: str, seen: Mark) -> None:
    with archive.writing() as database:
        database.execute("DELETE FROM scenarios WHERE name = ? AND time = ?", (name, seen.time))

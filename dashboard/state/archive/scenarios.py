"""The scenarios that were kept by name."""

import zlib
from collections.abc import Sequence
from itertools import count

from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.schema import now, packed
from engine.scenarios.scenario import Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from engine.scenarios.sweeps.runs import Point


def listed(archive: Archive) -> dict[str, str]:
    """By name, the oldest first, a mark that changes whenever the entry does."""
    query = "SELECT name, time || ifnull(personal_since, '') FROM scenarios ORDER BY time"
    with archive.reading() as database:
        return dict(database.execute(query))


def store(archive: Archive, scenario: Scenario, points: Sequence[Point]) -> str:
    """Returns its name, with a number if that was taken."""
    content = packed(save_scenario(scenario, points))
    with archive.writing() as database:
        name = unused_name(scenario.name, [row[0] for row in database.execute("SELECT name FROM scenarios")])
        database.execute("INSERT INTO scenarios VALUES (?, ?, ?, ?)", (name, now(), now(), content))
    return name


def unused_name(name: str, taken: Sequence[str]) -> str:
    return next(each for n in count(1) if (each := name if n == 1 else f"{name} ({n})") not in taken)


def load(archive: Archive, name: str) -> tuple[Scenario, list[Point]]:
    with archive.reading() as database:
        row = database.execute("SELECT content FROM scenarios WHERE name = ?", (name,)).fetchone()
    with decoding(archive, name):
        return open_scenario(zlib.decompress(row[0]))


def delete(archive: Archive, name: str) -> None:
    with archive.writing() as database:
        database.execute("DELETE FROM scenarios WHERE name = ?", (name,))

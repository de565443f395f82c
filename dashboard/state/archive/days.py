"""Each day's accepted plan in all its versions, and the morning's comparison behind it."""

import json
import sqlite3
import zlib
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from dashboard.reporting.history import PastDay
from dashboard.state.accepted import Accepted, accepted_from_json, accepted_to_json
from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.schema import now, packed, unpacked
from dashboard.state.remembered_files import (
    RememberedFiles,
    remembered_files_from_json,
    remembered_files_to_json,
)
from engine import Comparison, Place
from engine.geo.roads.table import thinned
from engine.model.errors import InputError, input_error
from engine.model.message import Message
from engine.model.place import Key
from engine.scenarios.haste import is_rough
from engine.scenarios.saved_forms import UNREADABLE
from engine.scenarios.scenario import Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario

THE_DAY = "date = ? AND is_sample = ?"
AGAIN = Message("Look at the day as it is now, and repeat the change.")
GONE = Message("This day is no longer stored.")


class DayKey(NamedTuple):
    """A sample never takes the place of a real day."""

    date: str
    is_sample: bool


class State(NamedTuple):
    versions: int
    locked: list[int]
    personal_since: str | None

    @property
    def has_people(self) -> bool:
        return self.personal_since is not None

    @property
    def stamp(self) -> str:
        """Return a text that changes whenever the last version does."""
        return f"{self.versions} {self.personal_since}"


def key_of(accepted: Accepted) -> DayKey:
    return DayKey(accepted.date.isoformat(), accepted.origin.is_sample)


def store(
    archive: Archive,
    accepted: Accepted,
    morning: Scenario | None = None,
    remembered_files: RememberedFiles | None = None,
    seen: State | None = None,
    then: Callable[[sqlite3.Connection], None] = lambda database: None,
) -> None:
    """Add a version, and `then` write more in the same transaction. With `morning`, the day begins anew.

    It is refused unless it follows the latest version, and the day is still as it was `seen`.
    """
    key, plan, day = key_of(accepted), accepted.plan, accepted.day
    orders = sum(stop.kind == "order" for stop in plan.stops)
    figures = (
        plan.system,
        plan.cost,
        plan.vans,
        plan.distance_km,
        orders,
        len(plan.unserved) + len(day.unplaced),
    )
    content = packed(accepted_to_json(accepted))
    beginning = morning and (
        remembered_files and packed(remembered_files_to_json(remembered_files)),
        packed(save_scenario(_thinned(morning))),
    )
    with archive.writing() as database:
        stored = state_in(database, key)
        if seen:
            refuse_if_changed(stored, seen)
        if (stored.versions if stored else 0) != accepted.number - 1:
            raise _changed(stored)
        if morning and beginning:
            database.execute("INSERT OR IGNORE INTO days VALUES (?, ?, '[]', NULL, NULL, 0)", key)
            database.execute(
                f"UPDATE days SET locked = '[]', saved = ?, three_stage_cost = ? WHERE {THE_DAY}",
                (*_saving(morning.comparison), *key),
            )
            database.execute("INSERT OR REPLACE INTO mornings VALUES (?, ?, ?, ?)", (*key, *beginning))
        database.execute(f"UPDATE days SET personal_since = ? WHERE {THE_DAY}", (now(), *key))
        row = (*key, accepted.number, now(), *figures, content)
        database.execute("INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
        then(database)


def add_comparison(archive: Archive, key: DayKey, morning: Scenario) -> None:
    """Store the three systems' plans for a day's morning, unless the day has begun anew since."""
    stored, content = morning_of(archive, key), packed(save_scenario(_thinned(morning)))
    with archive.writing() as database:
        state = state_in(database, key)
        if (
            state
            and state.has_people
            and stored.day.places == morning.day.places
            and stored.day.settings == morning.day.settings
        ):
            database.execute(f"UPDATE mornings SET content = ? WHERE {THE_DAY}", (content, *key))
            database.execute(
                f"UPDATE days SET saved = ?, three_stage_cost = ? WHERE {THE_DAY}",
                (*_saving(morning.comparison), *key),
            )


def _thinned(scenario: Scenario) -> Scenario:
    day = thinned(scenario.day, scenario.plans.values())
    return replace(
        scenario,
        question=replace(scenario.question, uploaded=day),
        comparison=Comparison(day, scenario.plans),
    )


def _saving(comparison: Comparison) -> tuple[float | None, float]:
    """Return the yuan that one fleet saves against three, and what three cost.

    The saving is None where the fleets served different work, had too little time, or are not all planned yet.
    """
    if not comparison.has_all_systems:
        return None, 0.0
    base, share = comparison.plans["three-stage"].cost, comparison.saving("three-stage")
    return None if share is None or is_rough(comparison) else share * base, base


def state_in(database: sqlite3.Connection, key: DayKey) -> State | None:
    latest = database.execute(f"SELECT max(number) FROM versions WHERE {THE_DAY}", key).fetchone()[0] or 0
    row = database.execute(f"SELECT locked, personal_since FROM days WHERE {THE_DAY}", key).fetchone()
    return row and State(latest, json.loads(row[0]), row[1])


def state_of(archive: Archive, key: DayKey) -> State | None:
    with archive.reading() as database:
        return state_in(database, key)


def refuse_if_changed(stored: State | None, seen: State | None) -> None:
    """Raise `InputError` if another version has come since the day was `seen`, or a further van has left."""
    if (stored and stored.stamp) != (seen and seen.stamp):
        raise _changed(stored)
    if stored and seen and (left := sorted(set(stored.locked) - set(seen.locked))):
        raise input_error(
            Message("Meanwhile, van {number} has left, so nothing was changed.", number=left[0]), AGAIN
        )


def _changed(stored: State | None) -> InputError:
    if stored is None:
        return input_error(GONE)
    cause = Message(
        "Meanwhile, version {number} was accepted elsewhere, so nothing was changed.", number=stored.versions
    )
    return input_error(cause, AGAIN)


def change_locks(archive: Archive, key: DayKey, seen: State, chosen: Collection[int]) -> None:
    """Lock and unlock the vans in which `chosen` differs from what was `seen`. Others' changes stay."""
    with archive.writing() as database:
        if (stored := state_in(database, key)) is None or stored.stamp != seen.stamp:
            raise _changed(stored)  # the van may have another route now
        unlocked, locked = set(seen.locked) - set(chosen), set(chosen) - set(seen.locked)
        put_locks(database, key, set(stored.locked) - unlocked | locked)


def put_locks(database: sqlite3.Connection, key: DayKey, vans: Collection[int]) -> None:
    database.execute(f"UPDATE days SET locked = ? WHERE {THE_DAY}", (json.dumps(sorted(vans)), *key))


def _cell(archive: Archive, query: str, *values: object) -> bytes:
    with archive.reading() as database:
        row = database.execute(query, values).fetchone()
    if row is None:
        raise input_error(GONE)
    return row[0]


def load(archive: Archive, key: DayKey, number: int) -> Accepted:
    content = _cell(archive, f"SELECT content FROM versions WHERE {THE_DAY} AND number = ?", *key, number)
    with decoding(archive, key.date):
        return accepted_from_json(unpacked(content))


def taken_out(archive: Archive, accepted: Accepted) -> dict[Key, Place]:
    """Return the orders and returns that an earlier version of the day had, and this one lacks."""
    query = f"SELECT content FROM versions WHERE {THE_DAY} AND number < ? ORDER BY number"
    with archive.reading() as database:
        contents = database.execute(query, (*key_of(accepted), accepted.number)).fetchall()
    gone: dict[Key, Place] = {}
    for (content,) in contents:
        with suppress(*UNREADABLE):  # it is reported when it is opened, and must not hold up the latest
            rows = (row for row in unpacked(content)["uploaded"] if row["kind"] in ("order", "return"))
            gone |= {
                key: Place(**row)
                for row in rows
                if (key := (row["kind"], row["id"])) not in accepted.day.places
            }
    return gone


def morning_of(archive: Archive, key: DayKey) -> Scenario:
    content = _cell(archive, f"SELECT content FROM mornings WHERE {THE_DAY}", *key)
    with decoding(archive, key.date):
        return replace(open_scenario(zlib.decompress(content), needs_all_systems=False)[0], name=key.date)


def remembered_files_of(archive: Archive, key: DayKey) -> RememberedFiles | None:
    content = _cell(archive, f"SELECT standing FROM mornings WHERE {THE_DAY}", *key)
    with decoding(archive, key.date):
        return remembered_files_from_json(unpacked(content)) if content else None


def past_days(archive: Archive) -> list[PastDay]:
    """Return each stored day by its last version, the latest day first."""
    query = """SELECT date, is_sample, max(number), system, cost, vans, km, orders, unserved, saved, three_stage_cost,
               done, failed, on_time, planned_hours, hours
               FROM days JOIN versions USING (date, is_sample) LEFT JOIN endings USING (date, is_sample)
               GROUP BY date, is_sample ORDER BY date DESC, is_sample"""
    with archive.reading() as database:
        return [
            PastDay(day, bool(is_sample), *figures) for day, is_sample, *figures in database.execute(query)
        ]


def real_savings(past: Iterable[PastDay]) -> list[float]:
    """Return the savings of the real days in the year up to the latest one."""
    real = [day for day in past if not day.is_sample and day.saved is not None]
    first = (date.fromisoformat(real[0].date) - timedelta(days=364)).isoformat() if real else ""
    return [day.saved for day in real if day.date >= first and day.saved is not None]

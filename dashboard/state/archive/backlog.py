"""What the earlier days hand to a morning: the customers who are still waiting, and the drivers' times."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from dashboard.state.archive import days, endings
from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.days import DayKey
from dashboard.state.archive.schema import unpacked
from dashboard.state.ending import Ending, ending_from_json
from engine import InputError
from engine.dispatch.usual_vans import UsualVans, usual_vans_of
from engine.model.errors import Finding
from engine.outcomes.carrying_over import Decision
from engine.outcomes.open_stops import Identity, OpenStop
from engine.outcomes.ticks import DrivenShift, driven_shifts

MOST_DAYS_LEARNED = 12
"""The latest days with times. Traffic changes with the season."""


class Backlog(NamedTuple):
    stops: tuple[OpenStop, ...] = ()
    """The oldest first. Those that were closed this morning are still listed, so that it can be undone."""
    decisions: Mapping[Identity, Decision] = {}
    damage: tuple[Finding, ...] = ()


def stamp(archive: Archive) -> object:
    """Return a value that changes whenever any day's ending does."""
    with archive.reading() as database:
        return database.execute("SELECT count(*), max(time), total(length(content)) FROM endings").fetchone()


def backlog_of(archive: Archive, today: DayKey) -> Backlog:
    """Return the open stops of the days before this one, which no other day has taken."""
    _begin_after_an_upgrade(archive, today)
    return _backlog(archive.path, today, stamp(archive))


def _begin_after_an_upgrade(archive: Archive, today: DayKey) -> None:
    """Give the day before an ending, if it was accepted by a release that stored none."""
    query = """SELECT max(date) FROM mornings WHERE date < ?1 AND is_sample = ?2 AND standing IS NOT NULL
               AND NOT EXISTS (SELECT 1 FROM endings WHERE date < ?1 AND is_sample = ?2)"""
    with archive.reading() as database:
        (day_before,) = database.execute(query, today).fetchone()
    if day_before:
        endings.change_outcomes(archive, today._replace(date=day_before), dict)


@lru_cache(maxsize=8)
def _backlog(path: Path, today: DayKey, _stamp: object) -> Backlog:
    with (archive := Archive(path)).reading() as database:
        query = "SELECT date, content FROM endings WHERE date != ? AND is_sample = ? ORDER BY date"
        rows = database.execute(query, today).fetchall()
    by_date, damage = dict[str, Ending](), list[Finding]()
    for day, content in rows:
        try:
            with decoding(archive, day):
                by_date[day] = ending_from_json(unpacked(content))
        except InputError as error:
            damage += error.findings
    taken, stops, decisions = set().union(*(each.taken for each in by_date.values())), [], {}
    for ending in (ending for day, ending in by_date.items() if day < today.date):
        for stop in (stop for stop in ending.left if stop.identity not in taken):
            decided = ending.decided.get(stop.customer.key)
            if decided and decided.date == today.date:
                decisions[stop.identity] = decided.decision
            elif decided and decided.decision in ("done", "cancelled"):
                continue
            stops.append(stop)
    return Backlog(tuple(stops), decisions, tuple(damage))


def usual_vans(archive: Archive, today: DayKey) -> UsualVans:
    """Return the stores' vans on the last day that was accepted before this one."""
    with archive.reading() as database:
        query = "SELECT max(date), time FROM endings WHERE date < ? AND is_sample = ?"
        day_before, time = database.execute(query, today).fetchone()
    return _usual_vans(archive.path, today._replace(date=day_before), time) if day_before else {}


@lru_cache(maxsize=4)
def _usual_vans(path: Path, key: DayKey, _time: str) -> UsualVans:
    with (archive := Archive(path)).reading() as database, decoding(archive, key.date):
        return usual_vans_of(endings.latest_in(database, key).plan)


def driven_days(archive: Archive, is_sample: bool) -> list[list[DrivenShift]]:
    """Return the shifts of the latest days that have times."""
    timed = [day for day in days.past_days(archive) if day.is_sample == is_sample and day.hours is not None]
    shifts = []
    for day in timed[:MOST_DAYS_LEARNED]:
        accepted = days.load(archive, key := DayKey(day.date, is_sample), day.versions)
        shifts.append(driven_shifts(accepted.day, accepted.plan, endings.outcomes_of(archive, key)))
    return shifts

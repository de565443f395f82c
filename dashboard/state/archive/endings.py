"""Each accepted day's outcomes, and the stops that it left open. Past days that were only brought in have neither."""

import sqlite3
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from dashboard.state.accepted import Accepted, accepted_from_json
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive, decoding
from dashboard.state.archive.days import THE_DAY, DayKey
from dashboard.state.archive.schema import now, packed, unpacked
from dashboard.state.ending import Decided, Ending, ending_from_json, ending_to_json
from engine.model.errors import input_error
from engine.model.place import Key
from engine.outcomes.actuals import Actuals, actuals_of
from engine.outcomes.carrying_over import Decision
from engine.outcomes.open_stops import Identity, OpenStop, left_open
from engine.outcomes.outcome import Outcome, Outcomes
from engine.outcomes.repeats import repeats
from engine.scenarios.saved_forms import UNREADABLE


def outcomes_of(archive: Archive, key: DayKey) -> Outcomes:
    with archive.reading() as database, decoding(archive, key.date):
        return _outcomes_in(database, key)


def change_outcomes(archive: Archive, key: DayKey, changed: Callable[[Outcomes], Outcomes]) -> None:
    """Store what `changed` makes of the day's outcomes. No other browser can write in between."""
    with archive.writing() as database, decoding(archive, key.date):
        _put_all(database, latest_in(database, key), changed(_outcomes_in(database, key)), None)


def follow_version(
    database: sqlite3.Connection, accepted: Accepted, taken: Collection[Identity] | None = None
) -> None:
    """Bring a day's ending up to its new version. `taken` is given where the day begins anew."""
    outcomes: Outcomes = {}
    with suppress(*UNREADABLE):  # it is reported when it is opened, and must not hold up a plan
        outcomes = _outcomes_in(database, days.key_of(accepted))
    _put_all(database, accepted, outcomes, taken)


def decide(archive: Archive, today: DayKey, stops: Iterable[Identity], decision: Decision) -> None:
    """Store the manager's word on earlier days' open stops."""
    with archive.writing() as database:
        _decide(database, today, stops, decision)


def close_what_was_taken(database: sqlite3.Connection, key: DayKey) -> None:
    """Keep a day's carried stops from opening again when it is deleted, unless it is the latest day."""
    if _later_days(database, key):
        _decide(database, key, _ending_in(database, key).taken, "done")


def drop_people(database: sqlite3.Connection, key: DayKey) -> None:
    _change(database, key, Ending.without_people)


def latest_in(database: sqlite3.Connection, key: DayKey) -> Accepted:
    query = f"SELECT content FROM versions WHERE {THE_DAY} ORDER BY number DESC LIMIT 1"
    if (row := database.execute(query, key).fetchone()) is None:
        raise input_error(days.GONE)
    return accepted_from_json(unpacked(row[0]))


def _outcomes_in(database: sqlite3.Connection, key: DayKey) -> Outcomes:
    row = database.execute(f"SELECT outcomes FROM endings WHERE {THE_DAY}", key).fetchone()
    return {(kind, id_): Outcome(*outcome) for (kind, id_), outcome in (unpacked(row[0]) if row else ())}


def _ending_in(database: sqlite3.Connection, key: DayKey) -> Ending:
    """Return an empty one if the day has none, or a damaged one, which the morning reports."""
    row = database.execute(f"SELECT content FROM endings WHERE {THE_DAY}", key).fetchone()
    with suppress(*UNREADABLE):
        return ending_from_json(unpacked(row[0])) if row else Ending()
    return Ending()


def _change(database: sqlite3.Connection, key: DayKey, changed: Callable[[Ending], Ending]) -> None:
    if (new := changed(old := _ending_in(database, key))) != old:
        content = packed(ending_to_json(new))
        database.execute(f"UPDATE endings SET time = ?, content = ? WHERE {THE_DAY}", (now(), content, *key))


def _decide(
    database: sqlite3.Connection, today: DayKey, stops: Iterable[Identity], decision: Decision
) -> None:
    stops = list(stops)
    for left_on in {day for day, _kind, _id in stops}:
        word = {(kind, id_): Decided(decision, today.date) for day, kind, id_ in stops if day == left_on}
        _change(database, today._replace(date=left_on), partial(_with_decided, word))


def _with_decided(word: Mapping[Key, Decided], ending: Ending) -> Ending:
    return replace(ending, decided={**ending.decided, **word})


def _with_taken(stops: Iterable[Identity], ending: Ending) -> Ending:
    return replace(ending, taken=ending.taken.union(stops))


def _put_all(
    database: sqlite3.Connection, accepted: Accepted, outcomes: Outcomes, taken: Collection[Identity] | None
) -> None:
    key, day, plan = days.key_of(accepted), accepted.day, accepted.plan
    old = _ending_in(database, key)
    left = left_open(accepted.date, day, plan, outcomes, accepted.origin.numbered_by_row)
    ending = Ending(tuple(left), old.taken if taken is None else frozenset(taken), old.decided)
    figures = actuals_of(day, plan, outcomes) if outcomes else (None,) * len(Actuals._fields)
    row = (*key, now(), *figures, packed(list(outcomes.items())), packed(ending_to_json(ending)))
    database.execute("INSERT OR REPLACE INTO endings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
    known = {stop.identity for stop in old.left}
    _link_to_later_days(database, key, [stop for stop in left if stop.identity not in known])


def _later_days(database: sqlite3.Connection, key: DayKey) -> list[DayKey]:
    query = "SELECT date FROM endings WHERE date > ? AND is_sample = ? ORDER BY date"
    return [key._replace(date=day) for (day,) in database.execute(query, key)]


def _link_to_later_days(database: sqlite3.Connection, key: DayKey, stops: list[OpenStop]) -> None:
    """Mark the open stops that a later day has already planned from its own export.

    A failure may be reported that late.
    """
    for later in _later_days(database, key) if stops else ():
        with suppress(*UNREADABLE):
            accepted = latest_in(database, later)
            found = repeats(stops, accepted.day, accepted.origin.numbered_by_row)
            _change(database, later, partial(_with_taken, found))
            if not (stops := [stop for stop in stops if stop.identity not in found]):
                return

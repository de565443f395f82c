import hashlib
import json
import multiprocessing
import random
import sqlite3
import time
import zlib
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from dashboard.state.archive import database, days, privacy, scenarios, schema, setup
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey
from engine import Comparison, InputError
from engine.geo.book import AddressBook
from engine.intake.user_words import remember_statuses
from engine.scenarios import haste
from tests.support.stored import NAME, PHONE, morning, next_version, store_day

KEY = DayKey("2026-12-20", False)


@pytest.fixture
def archive():
    return Archive()


def all_text(archive):
    with closing(sqlite3.connect(archive.path)) as db:
        tables = ("setup", "mornings", "versions", "scenarios")
        cells = (cell for t in tables for row in db.execute(f"SELECT * FROM {t}") for cell in row)
        return " ".join(
            json.dumps(json.loads(zlib.decompress(c)), ensure_ascii=False)
            for c in cells
            if isinstance(c, bytes)
        )


def test_a_day_comes_back_whole_and_is_listed_by_its_last_version(archive):
    days.store(archive, second := next_version(first := store_day(archive)))
    store_day(archive, is_sample=True)
    assert (days.load(Archive(), KEY, 1), days.load(Archive(), KEY, 2)) == (first, second)
    assert days.morning_of(archive, KEY).plans == morning().plans
    real, sample = days.past_days(archive)
    assert (real.versions, real.cost, real.orders, sample.is_sample) == (
        2,
        first.plan.cost,
        len(first.day.orders),
        True,
    )
    saved = morning().plans["three-stage"].cost - first.plan.cost
    assert days.real_savings([real, sample]) == [pytest.approx(saved)]


@pytest.mark.parametrize("cause", ["stopped", "too few steps"])
def test_a_rough_day_stays_out_of_the_yearly_figure(archive, monkeypatch, cause):
    first, plan = store_day(archive), morning().plans["three-stage"]
    if cause == "stopped":
        plan = replace(plan, efforts=tuple(replace(effort, stopped=True) for effort in plan.efforts))
    else:
        monkeypatch.setattr(haste, "LARGE_PLAN_STOPS", 0)
        plan = replace(plan, efforts=tuple(replace(effort, iterations=1) for effort in plan.efforts))
    rough = replace(morning(), comparison=Comparison(first.day, morning().plans | {"three-stage": plan}))
    days.store(archive, replace(first, date=date(2026, 12, 21)), rough)
    past = days.past_days(archive)
    assert [day.saved is None for day in past] == [True, False]
    assert days.real_savings(past) == [pytest.approx(plan.cost - first.plan.cost)]


def test_a_version_is_refused_if_another_came_first_or_a_van_has_left_since(archive):
    first, seen = store_day(archive), days.state_of(archive, KEY)
    days.change_locks(archive, KEY, seen, [1])
    with pytest.raises(InputError, match="van 1 has left"):
        days.store(archive, next_version(first), seen=seen)
    days.store(archive, next_version(first), seen=days.state_of(archive, KEY))
    for change in (
        lambda: days.store(archive, next_version(first)),
        lambda: days.change_locks(archive, KEY, seen, [2]),
        lambda: privacy.delete_day(archive, KEY, seen),
    ):
        with pytest.raises(InputError, match="version 2 was accepted elsewhere"):
            change()
    assert days.state_of(archive, KEY)[:2] == (2, [1])


def test_a_draft_is_refused_if_its_day_was_deleted_and_accepted_anew(archive):
    first, seen = store_day(archive), days.state_of(archive, KEY)
    privacy.delete_day(archive, KEY, seen)
    store_day(archive)
    with pytest.raises(InputError, match="version 1 was accepted elsewhere"):
        days.store(archive, next_version(first), seen=seen)


def test_two_browsers_lock_and_unlock_without_undoing_each_other(archive):
    store_day(archive)
    seen = days.state_of(archive, KEY)
    days.change_locks(archive, KEY, seen, [1])
    older = days.state_of(archive, KEY)
    days.change_locks(archive, KEY, seen, [2])
    assert days.state_of(archive, KEY).locked == [1, 2]
    days.change_locks(archive, KEY, older, [3])
    assert days.state_of(archive, KEY).locked == [2, 3]


def write_versions(path, confirmed, most):
    archive = Archive(path)
    while most:
        try:
            accepted = next_version(days.load(archive, KEY, days.state_of(archive, KEY).versions))
            days.store(archive, accepted)
        except InputError as error:
            assert "elsewhere" in str(error)
        else:
            confirmed.value, most = accepted.number, most - 1


def dawdling(connect, is_writing):
    """With so small a cache, the file itself is half rewritten by the time of the commit."""

    def trace(statement):
        if statement == "COMMIT" and dawdles[0]:
            is_writing.set()
            time.sleep(0.002)
        dawdles[0] = statement.startswith("INSERT")

    def slow_connect(path):
        db = connect(path)
        db.execute("PRAGMA cache_size = 1")
        db.set_trace_callback(trace)
        return db

    dawdles = [False]
    return slow_connect


needs_fork = pytest.mark.skipif(
    "fork" not in multiprocessing.get_all_start_methods(), reason="starts many processes"
)


@needs_fork
def test_killed_in_mid_write_many_times_it_loses_no_accepted_plan(archive, monkeypatch):
    plan, fork, chance, interrupted = (
        store_day(archive).plan,
        multiprocessing.get_context("fork"),
        random.Random(0),
        0,
    )
    confirmed, connect = fork.Value("i", 1, lock=False), database.connect
    for _ in range(40):
        with monkeypatch.context() as patch:
            patch.setattr(database, "connect", dawdling(connect, is_writing := fork.Event()))
            (writer := fork.Process(target=write_versions, args=(archive.path, confirmed, 1000))).start()
        assert is_writing.wait(30)
        time.sleep(chance.choice((0, 0, 0.003, chance.uniform(0, 0.03))))
        writer.kill()
        writer.join()
        interrupted += archive.path.with_name(f"{archive.path.name}-journal").exists()
        archive.check()
        assert days.state_of(archive, KEY).versions >= confirmed.value
    assert interrupted and not archive.damaged_copies()
    assert all(
        days.load(archive, KEY, n + 1).plan == plan for n in range(days.state_of(archive, KEY).versions)
    )


@needs_fork
def test_two_processes_lose_none_of_each_others_versions(archive):
    store_day(archive)
    fork = multiprocessing.get_context("fork")
    writers = [
        fork.Process(target=write_versions, args=(archive.path, fork.Value("i"), 10)) for _ in range(2)
    ]
    for writer in writers:
        writer.start()
    for writer in writers:
        writer.join()
    assert ([writer.exitcode for writer in writers], days.state_of(archive, KEY).versions) == ([0, 0], 21)


def test_a_full_disk_is_reported_and_loses_nothing(archive, monkeypatch):
    first, connect = store_day(archive), database.connect

    def cramped(path):
        (db := connect(path)).execute("PRAGMA max_page_count = 1")
        return db

    monkeypatch.setattr(database, "connect", cramped)
    with pytest.raises(InputError, match="disk is full"):
        store_day(archive, "2026-12-21")
    assert ([day.date for day in days.past_days(archive)], days.load(archive, KEY, 1)) == ([KEY.date], first)


def test_one_damaged_entry_spoils_no_other(archive):
    store_day(archive), store_day(archive, "2026-12-21")
    with archive.writing() as db:
        db.execute("UPDATE versions SET content = x'00' WHERE date = ?", (KEY.date,))
    with pytest.raises(InputError, match="2026-12-20.*damaged"):
        days.load(archive, KEY, 1)
    assert days.load(archive, DayKey("2026-12-21", False), 1).number == 1


def test_a_newer_database_is_left_alone(archive):
    with archive.writing() as db:
        db.execute("PRAGMA user_version = 99")
    before = archive.path.read_bytes()
    with pytest.raises(InputError, match="newer"):
        days.past_days(archive)
    assert archive.path.read_bytes() == before


@pytest.mark.parametrize("version", [0, 1])
def test_a_schema_without_columns_is_brought_up_to_date_with_the_columns_of_format_1(
    archive, data_folder, monkeypatch, version
):
    with monkeypatch.context() as patch:
        patch.setattr(schema, "STEPS", schema.STEPS[:version])
        if version:
            archive.check()
    (data_folder / "columns").mkdir()
    for token, columns in {"a": {"orders": {"件": "quantity"}}, "b": {"stores": {"店": "id"}}}.items():
        name = hashlib.sha256(token.encode()).hexdigest()[:32]
        (data_folder / "columns" / f"{name}.json").write_text(json.dumps({"format": 1, "columns": columns}))
    assert setup.recall(archive, "columns") == {"orders": {"件": "quantity"}, "stores": {"店": "id"}}


def test_a_migration_that_fails_changes_nothing(archive, monkeypatch):
    store_day(archive)
    before = archive.path.read_bytes()
    steps = [lambda db, _: db.execute("DELETE FROM days"), lambda db, _: db.execute("NONSENSE")]
    monkeypatch.setattr(schema, "STEPS", [*schema.STEPS, *steps])
    with pytest.raises(InputError):
        archive.check()
    assert archive.path.read_bytes() == before


def test_names_and_phones_go_after_the_set_days_and_the_figures_stay(archive):
    first = store_day(archive)
    scenarios.store(archive, morning(), [])
    privacy.drop_old_people(archive, datetime.now() + timedelta(days=29))
    assert NAME in all_text(archive)
    with archive.reading() as db:
        (old,) = db.execute("SELECT content FROM versions").fetchone()
    privacy.drop_old_people(archive, datetime.now() + timedelta(days=31))
    assert NAME not in all_text(archive) and PHONE not in all_text(archive)
    assert old[100:160] not in archive.path.read_bytes()
    assert days.load(archive, KEY, 1).plan == first.plan
    assert (
        scenarios.load(archive, "morning")[0].plans == days.morning_of(archive, KEY).plans == morning().plans
    )


def test_deleting_a_day_and_everything(archive, data_folder):
    store_day(archive), store_day(archive, "2026-12-21")
    privacy.delete_day(archive, KEY, days.state_of(archive, KEY))
    assert [day.date for day in days.past_days(archive)] == ["2026-12-21"]
    scenarios.store(archive, morning(), [])
    remember_statuses({("order_statuses", "x"): True})
    AddressBook().rows()
    (data_folder / "storeroute.damaged-1.sqlite").write_text(NAME)
    privacy.delete_everything(archive)
    assert ([file.name for file in data_folder.iterdir()], all_text(archive)) == ([archive.path.name], "")

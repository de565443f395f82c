import random
import zlib
from collections import Counter
from datetime import datetime, timedelta

import pytest

from dashboard.reporting.history import history_rows
from dashboard.reporting.roster import Driver, roster_faults, staffed_van_types
from dashboard.state.archive import days, endings, privacy, rosters
from dashboard.state.archive.backlog import backlog_of, usual_vans
from dashboard.state.archive.backup import backup
from dashboard.state.archive.database import Archive
from dashboard.state.archive.restoring import restore
from engine import InputError, VanType
from tests.support.week import accept, key_of, report, row, waiting, work_on


@pytest.fixture
def archive():
    return Archive()


@pytest.mark.parametrize("seed", range(12))
def test_over_a_week_every_order_ends_done_cancelled_or_open_exactly_once(archive, seed):
    draw, ended, count = random.Random(seed), Counter(), 0
    for weekday in range(7):
        rows = [row(count + number) for number in range(draw.randint(1, 5))]
        count += len(rows)
        for stop in backlog_of(archive, key_of(weekday)).stops:
            number = int(stop.customer.id[1:])
            event = draw.choice(
                ["absent", "absent", "repeated", "repeated", "later", "done", "cancelled", "closed"]
            )
            if event in ("later", "done", "cancelled"):
                endings.decide(archive, key_of(weekday), [stop.identity], event)
            if event == "closed":
                rows.append(row(number, "交易关闭"))
            elif event != "absent" and draw.random() < 0.7:
                rows.append(row(number))
            ended[stop.customer.id] += event in ("done", "cancelled", "closed")
        for _ in range(draw.choice([1, 1, 2])):  # a plan may be replaced
            handout, _offers = accept(archive, weekday, rows, pieces=draw.randint(0, 6))
        served = [stop.id for stop in handout.plan.stops if stop.kind == "order"]
        results = {id_: draw.choice(["done", "failed", "cancelled", None]) for id_ in served}
        report(archive, weekday, **{id_: result for id_, result in results.items() if result})
        ended.update(id_ for id_, result in results.items() if result != "failed")
        unfinished = waiting(archive, weekday + 1)
        assert ended + Counter(unfinished) == Counter(f"A{number}" for number in range(count))


def test_an_overdue_order_gets_the_stock_and_counts_its_days(archive):
    accept(archive, 0, [row(9)], pieces=0)
    accept(archive, 1, [row(1)], pieces=0)
    handout, _offers = accept(archive, 3, [row(2), row(3)], pieces=2)
    assert {order.id: order.overdue_days for order in handout.day.orders} == {
        "A2": 0,
        "A3": 0,
        "A1": 2,
        "A9": 3,
    }
    assert waiting(archive, 4) == ["A2", "A3"]


def test_a_carried_order_finds_a_product_that_nobody_orders_today(archive):
    def files(id_, product):
        return {
            "stores": "id,type,lat,lon,replenishment\nW,warehouse,31.2,121.45,0\nS1,store,31.2,121.48,5",
            "orders": f"id,lat,lon,product,quantity\n{id_},31.2,121.5,{product},1",
            "stock": "store,product,quantity\nS1,coat,1\nS1,hat,1",
        }

    accept(archive, 0, [], **files("A1", "coat"))
    report(archive, 0, A1="failed")
    handout, _offers = accept(archive, 1, [], **files("A2", "hat"))
    assert {line.product for stop in handout.plan.stops for line in stop.lines} == {"coat", "hat"}


def test_a_failure_that_is_reported_after_the_next_day_has_served_it_stays_closed(archive):
    accept(archive, 0, [row(1), row(2)])
    accept(archive, 1, [row(1)])
    report(archive, 0, A1="failed", A2="failed")
    assert waiting(archive, 2) == ["A2"]


def test_after_accepting_the_same_morning_has_the_same_work(archive):
    accept(archive, 0, [row(1)], pieces=0)
    handout, _offers = accept(archive, 1, [row(2)])
    assert work_on(archive, 1, [row(2)])[1].carried.day == handout.day


@pytest.mark.parametrize(("last_day", "open_again"), [(1, ["A1"]), (2, [])])
def test_deleting_a_day_opens_its_carried_stops_again_only_if_it_is_the_latest(archive, last_day, open_again):
    accept(archive, 0, [row(1)], pieces=0)
    for weekday in range(1, last_day + 1):
        accept(archive, weekday, [row(10 + weekday)])
    privacy.delete_day(archive, key_of(1), days.state_of(archive, key_of(1)))
    assert waiting(archive, 5) == open_again


def test_a_sample_neither_gets_nor_leaves_a_real_days_customers(archive):
    accept(archive, 0, [row(1)], pieces=0)
    assert backlog_of(archive, key_of(1)._replace(is_sample=True)).stops == ()
    assert (usual_vans(archive, key_of(1)), usual_vans(archive, key_of(0))) == ({"S1": 1}, {})


def test_history_has_the_outcomes_of_a_day_that_has_no_saving_yet(archive):
    accept(archive, 0, [row(1), row(2)])
    report(archive, 0, A1="done", A2="failed")
    (listed,) = history_rows(days.past_days(archive))
    assert (listed["Done"], listed["Failed"], listed["Hours worked"], listed["Saving (¥)"]) == (
        1,
        1,
        None,
        None,
    )
    assert list(days.morning_of(archive, key_of(0)).plans) == ["integrated"]


def test_customers_and_drivers_lose_their_names_in_time_and_the_stop_stays_open(archive):
    rosters.put_drivers(archive, (), [Driver(1, "老王", "沪A1", "13700000000")])
    accept(archive, 0, [row(1)], pieces=0)
    privacy.drop_old_people(archive, datetime.now() + timedelta(29))
    assert rosters.recall(archive).drivers
    privacy.drop_old_people(archive, datetime.now() + timedelta(31))
    with archive.reading() as database:
        (content,) = database.execute("SELECT content FROM endings").fetchone()
    assert "顾客" not in zlib.decompress(content).decode()
    assert (waiting(archive, 1), rosters.recall(archive).drivers) == (["A1"], ())


def test_a_backup_holds_the_outcomes_and_the_roster_and_undoes_no_later_outcome(archive, tmp_path):
    rosters.put_drivers(archive, (), [Driver(1, "老王")])
    accept(archive, 0, [row(1), row(2)])
    report(archive, 0, A1="failed")
    file = backup(archive).content
    restore(other := Archive(tmp_path / "other.sqlite"), file, "backup")
    assert (waiting(other, 1), rosters.recall(other).drivers) == (["A1"], (Driver(1, "老王"),))
    report(archive, 0, A2="failed")
    restore(archive, file, "backup")
    assert waiting(archive, 1) == ["A1", "A2"]


def test_a_damaged_ending_is_reported_spoils_no_other_and_comes_back_from_a_backup(archive):
    accept(archive, 1, [row(2)], pieces=0)
    accept(archive, 0, [row(1)], pieces=0)
    file = backup(archive).content
    with archive.writing() as database:
        database.execute("UPDATE endings SET content = x'00' WHERE date = ?", key_of(0)[:1])
    assert (waiting(archive, 2), len(backlog_of(archive, key_of(2)).damage)) == (["A2"], 1)
    restore(archive, file, "backup")
    assert waiting(archive, 2) == ["A1", "A2"]


def test_two_browsers_do_not_undo_each_others_roster(archive):
    first, second = [Driver(1, "A"), Driver(2, "B")], [Driver(1, "C")]
    rosters.put_drivers(archive, (), first)
    with pytest.raises(InputError, match="changed elsewhere"):
        rosters.put_drivers(archive, (), second)
    for van in (1, 2):
        rosters.change_off(archive, "2026-12-21", (), {van})
    roster = rosters.recall(archive)
    assert (roster.on_duty("2026-12-21"), list(roster.on_duty("2026-12-22"))) == ({}, [1, 2])
    assert (
        len(list(roster_faults([Driver(1, "A"), Driver(1, "B"), Driver(0, "C"), Driver(3, "", "沪A")]))) == 3
    )


def test_a_driver_with_no_type_of_van_counts_for_the_most_numerous():
    drivers = [
        Driver(1, "A", van_type="lorry"),
        Driver(2, "B", van_type="lorry"),
        Driver(3, "C"),
        Driver(4, "D"),
    ]
    limited = staffed_van_types([VanType("lorry", 1), VanType("small")], 45, drivers)
    assert [each.count for each in limited] == [1, 2]

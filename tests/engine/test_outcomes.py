from dataclasses import replace
from datetime import date

import pytest

from engine import InputError, solve
from engine.intake.sheet import Source
from engine.model.place import Unplaced
from engine.model.schedule import schedule
from engine.outcomes.actuals import actuals_of, expected_hour, finishing_times
from engine.outcomes.open_stops import Parcel, left_open
from engine.outcomes.outcome import Outcome, updated
from engine.outcomes.outcome_file import read_outcomes
from engine.outcomes.tick_list import heading, read_tick_lists
from tests.support.days import on_a_line, with_windows

# The van finishes S1 at 08:20, C1 at 08:35, C2 at 08:50 and R1 at 09:05, and is back at 09:45. No store can fill C3.
DAY = with_windows(
    on_a_line([(10, 5, 5)], [(20, 1), (30, 1), (5, 9)], [(40, 1)]),
    C1="-8:40",
    C2="-8:55",
    R1="9:00-",
    W="-12:00",
)
C1, C2, C3, R1 = ("order", "C1"), ("order", "C2"), ("order", "C3"), ("return", "R1")
MONDAY = date(2026, 12, 21)


@pytest.fixture(scope="module")
def plan():
    return solve(DAY, iterations=500, method="search")


def read(text, name="outcomes.csv", day=DAY):
    return read_outcomes(Source(name, text.encode()), day, MONDAY)


def test_the_contracts_file():
    outcomes, remarks = read(
        "kind,id,outcome,time\nstore,S1,done,08:21\norder,C1,failed,8:40\nreturn,R1,done,\n"
    )
    assert outcomes == {("store", "S1"): ("done", 501), C1: ("failed", 520), R1: ("done", None)}
    assert remarks == []


def test_a_list_in_chinese_with_no_kinds():
    assert read("单号,结果,完成时间\nC1,已送达,下午2点05\nR1,×,").outcomes == {
        C1: ("done", 845),
        R1: ("failed", None),
    }


@pytest.mark.parametrize(
    "row", ["order,C9,done,", "order,C1,perhaps,", "order,C1,done,soon", "lorry,C1,done,", "order,,done,"]
)
def test_a_bad_row_is_named_and_nothing_is_taken(row):
    with pytest.raises(InputError) as error:
        read(f"kind,id,outcome,time\norder,C2,done,\n{row}")
    assert [(each.file, each.row) for each in error.value.findings] == [("outcomes.csv", 3)]


@pytest.mark.parametrize("text", ["id,lat,lon\nC1,31,121", "订单号,订单状态\nX1,已签收"])
def test_a_file_that_says_nothing_of_this_day_is_refused(text):
    with pytest.raises(InputError):
        read(text)


def test_a_second_attempt_that_succeeds_counts_and_is_mentioned():
    outcomes, (remark,) = read("kind,id,outcome,time\norder,C1,done,11:00\norder,C1,failed,09:00")
    assert (outcomes, remark.row) == ({C1: ("done", 660)}, 3)


def test_an_evening_export_gives_only_what_its_statuses_settle():
    outcomes, remarks = read(
        """子订单编号,订单编号,订单状态,物流状态,下单时间,签收时间
        a,C1,交易成功,已签收,2026-12-20 21:00,2026-12-21 08:41:07
        b,C2,已发货,派送失败,2026-12-20 21:00,
        c,C3,已发货,,2026-12-20 21:00,
        d,C3,交易关闭,,2026-12-20 21:00,
        e,X7,已签收,,2026-12-19 21:00,2026-12-20 10:00""".replace("        ", "")
    )
    assert outcomes == {C1: ("done", 521), C2: ("failed", None)}
    assert sorted(each.row for each in remarks) == [4, 6]


def test_an_export_of_returns_says_nothing_of_the_orders_that_it_names():
    outcomes, _remarks = read("售后单号,订单号,售后状态\nR1,C1,已取件\nR8,C2,已取消", "退货.csv")
    assert outcomes == {R1: ("done", None)}


def test_a_time_on_another_day_is_not_used():
    assert read("订单号,订单状态,签收时间\nC1,已签收,2026-12-22 09:00").outcomes == {C1: ("done", None)}


def test_a_pasted_list_is_read_among_the_chat_around_it(plan):
    text = f"老王 18:02\n{heading(1, plan.by_van[1])} 1√08:22 2×08:40 4√\n小李 18:05\n收到 2 件".replace(
        ":", "："
    )
    assert read_tick_lists(text, [plan]).outcomes == {
        ("store", "S1"): ("done", 502),
        C1: ("failed", 520),
        R1: ("done", None),
    }


def test_a_list_of_another_plan_is_refused_and_one_of_an_earlier_version_is_not(plan):
    other = solve(replace(DAY, orders=DAY.orders[1:]), iterations=500, method="search")
    text = f"{heading(1, plan.by_van[1])} 2×"
    with pytest.raises(InputError, match="not for this day's plan"):
        read_tick_lists(text, [other])
    assert read_tick_lists(text, [plan, other]).outcomes == {C1: ("failed", None)}


def test_later_news_holds_but_does_not_lose_a_time():
    known = {C1: Outcome("done", 520), C2: Outcome("failed", 530)}
    assert updated(known, {C1: Outcome("done"), C2: Outcome("done")}) == {
        C1: ("done", 520),
        C2: ("done", None),
    }


def test_planned_against_actual(plan):
    outcomes = {C1: Outcome("done", 520), C2: Outcome("failed", 560), R1: Outcome("done")}
    assert actuals_of(DAY, plan, outcomes) == (2, 1, 0.5, 1.75, 2.25)


def test_the_expected_hour_lies_within_the_window(plan):
    hours = [expected_hour(DAY, call) for call in schedule(DAY, plan.routes[0])[2:5]]
    assert hours == [(480, 520), (495, 535), (540, 570)]


def test_a_time_after_midnight_goes_on_from_the_evening():
    night = on_a_line(returns=[(40, 1)], shift_start="23:30")
    assert finishing_times(night, solve(night, iterations=100), {R1: Outcome("done", 20)}) == {R1: 1460}


def test_the_failed_unserved_and_unplaced_are_left_open_and_the_silent_are_not(plan):
    day = replace(DAY, unplaced=(Unplaced("order", "U1", 1, "", "somewhere", "", "vague"),))
    left = left_open(MONDAY, day, plan, {C1: Outcome("failed"), R1: Outcome("cancelled")})
    assert [(stop.customer.id, stop.reason) for stop in left] == [
        ("C1", "failed"),
        ("C3", "unserved"),
        ("U1", "unplaced"),
    ]
    assert left[0].parcel == Parcel(("S1",), 1, ("warehouse", "W"))
    assert [stop.customer.id for stop in left_open(MONDAY, DAY, plan, {C3: Outcome("done")})] == []

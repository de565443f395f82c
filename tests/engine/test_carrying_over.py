from dataclasses import replace
from datetime import date

import pytest

from engine import Day, Place
from engine.dispatch.amending import late_stops
from engine.intake.stops.screening import Closed
from engine.model.place import Unplaced
from engine.outcomes.carrying_over import TodaysFiles, carried_over
from engine.outcomes.open_stops import OpenStop
from tests.support.days import with_km

MONDAY, WEDNESDAY = date(2026, 12, 21), date(2026, 12, 23)
WANG = Place(
    "order",
    "C1",
    31.21,
    121.4,
    "Wang",
    1,
    details={"phone": "139", "配送时段": "9-12"},
    earliest=540,
    latest=720,
)
FAILED = OpenStop(MONDAY, WANG, "failed")


def today(*orders, **more):
    return TodaysFiles(WEDNESDAY, Day(Place("warehouse", "W", 31.2, 121.4), orders=orders), **more)


def carried(files, stop=FAILED, decision=None):
    return carried_over(files, [stop], {stop.identity: decision} if decision else {})


@pytest.mark.parametrize("orders", [(), (WANG,)])
def test_it_is_planned_once_whether_or_not_the_export_repeats_it_and_without_its_old_slot(orders):
    result = carried(today(*orders))
    assert result.day.orders == (
        replace(WANG, details={"phone": "139"}, earliest=None, latest=None, overdue_days=2),
    )
    assert result.taken == [FAILED.identity]


def test_a_slot_that_was_agreed_anew_binds():
    assert carried(today(replace(WANG, latest=600))).day.orders[0].latest == 600
    assert carried(today(WANG, is_dated_today=True)).day.orders[0].latest == 720


def test_another_customer_with_its_id_is_another_stop():
    li = Place("order", "C1", 31.3, 121.5, "Li", 1)
    assert [(o.id, o.name) for o in carried(today(li)).day.orders] == [("C1", "Li"), ("C1 (12-21)", "Wang")]


def test_its_corrected_address_is_used():
    (order,) = carried(today(replace(WANG, lat=31.25))).day.orders
    assert (order.lat, order.overdue_days) == (31.25, 2)


def test_without_ids_it_is_known_by_customer_door_and_size():
    rows = replace(WANG, id="7", quantity=3), replace(WANG, id="8")
    result = carried(today(*rows, numbered_by_row=("order",)))
    assert [(order.id, order.overdue_days) for order in result.day.orders] == [("7", 0), ("8", 2)]


@pytest.mark.parametrize(
    ("reason", "status", "is_done", "fate"),
    [
        ("failed", "已发货", True, "planned"),
        ("failed", "已签收", True, "done"),
        ("unserved", "已发货", True, "done"),
        ("failed", "交易关闭", False, "cancelled"),
        ("failed", "failed", False, "planned"),
    ],
)
def test_what_the_export_says_of_it(reason, status, is_done, fate):
    files, stop = (
        today(closed=[Closed(WANG.key, "Wang", "139", status, is_done)]),
        replace(FAILED, reason=reason),
    )
    result = carried(files, stop)
    assert (result.offers[0].fate, len(result.day.orders), result.taken) == (
        fate,
        fate == "planned",
        [stop.identity],
    )
    assert carried(files, stop, "plan").offers[0].fate == "planned"


def test_another_customers_cancellation_does_not_close_it():
    assert carried(today(closed=[Closed(WANG.key, "Li", "", "已取消", False)])).offers[0].fate == "planned"


@pytest.mark.parametrize("decision", ["later", "done", "cancelled"])
def test_the_managers_word_takes_it_out_even_if_the_export_repeats_it(decision):
    result = carried(today(WANG), decision=decision)
    assert (result.day.orders, result.taken) == ((), [])


def test_what_cannot_be_planned_goes_on_waiting():
    nowhere = OpenStop(MONDAY, Unplaced("order", "U1", 1, "", "a lane", "", "vague"), "unplaced")
    by_product = today(Place("order", "P", 31.2, 121.5, quantity=1, goods={"A": 1}))
    with_table = today()._replace(day=with_km(today().day, lambda a, b: 1))
    results = carried(today(), nowhere), carried(by_product), carried(with_table)
    assert [(each.offers[0].fate, each.taken) for each in results] == [
        ("no-place", []),
        ("no-products", []),
        ("no-distances", []),
    ]


def test_the_export_again_during_the_day_does_not_bring_the_old_slot_back():
    files = today(WANG)
    assert late_stops(carried(files).day, files.day) == []

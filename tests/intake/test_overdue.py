from datetime import date, timedelta

import pytest

from engine import read_day
from engine.intake.choices import Choices
from engine.model.day_files import day_files, write_files
from tests.support.reading import located, read, said

TODAY = date.today()
MONDAY, YESTERDAY, TOMORROW = (TODAY + timedelta(days) for days in (-3, -1, 1))


def overdue_in(reading):
    return {order.id: order.overdue_days for order in reading.day.orders}


def test_an_open_order_of_an_earlier_day_is_due_and_its_old_slot_does_not_bind():
    rows = [f"{id_},1,{status},{day},09:00-12:00" for id_, status, day in (
        ("A", "待发货", TODAY), ("B", "待发货", MONDAY), ("C", "已签收", YESTERDAY), ("D", "待发货", TOMORROW),
    )]  # fmt: skip
    reading = read(customers=located("订单号,数量,订单状态,配送日期,配送时段", *rows))
    assert overdue_in(reading) == {"A": 0, "B": 3}
    assert [order.latest for order in reading.day.orders] == [720, None]
    assert "row 3: This was due on an earlier day." in said(reading, "warning")


@pytest.mark.parametrize(
    ("choices", "planned"),
    [
        (Choices(), {"A": 0, "B": 1}),
        (Choices(date=TODAY), {"A": 0}),
        (Choices(date=YESTERDAY), {"B": 0}),
        (Choices(is_past_day=True), {"A": 0}),
    ],
)
def test_without_statuses_a_day_that_is_named_is_planned_alone(choices, planned):
    orders = located("订单号,数量,配送日期", f"A,1,{TODAY}", f"B,1,{YESTERDAY}")
    assert overdue_in(read(choices, customers=orders)) == planned


def test_todays_orders_are_not_overdue_in_tomorrows_plan():
    orders = located("订单号,数量,订单状态,配送日期", f"A,1,待发货,{TODAY}", f"B,1,待发货,{TOMORROW}")
    assert overdue_in(read(Choices(date=TOMORROW), customers=orders)) == {"B": 0}


@pytest.mark.parametrize("header", ["overdue_days", "Days overdue", "逾期天数"])
def test_the_column_is_read_and_written_again(tmp_path, header):
    reading = read(customers=located(f"id,quantity,{header}", "A,1,2", "B,1,", "C,1,3天"))
    assert overdue_in(reading) == {"A": 2, "B": 0, "C": 3}
    write_files(day_files(reading.day), tmp_path)
    assert read_day(tmp_path).orders == reading.day.orders


@pytest.mark.parametrize("cell", ["-1", "1.5", "long"])
def test_bad_days_name_their_row(cell):
    reading = read(customers=located("id,quantity,overdue_days", "A,1,0", f"B,1,{cell}"))
    assert [(error.file, error.row) for error in reading.errors] == [("customers.csv", 3)]

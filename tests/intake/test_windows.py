import io
from datetime import datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter

from engine.intake.choices import Choices
from engine.intake.reader import read_sources
from engine.intake.sheet import Source
from engine.model.clock import time_text
from engine.model.day_files import day_files
from tests.support.days import two_stores, with_windows
from tests.support.reading import located, read, said
from tests.support.uploads import STORES


def window(place):
    return "-".join("" if end is None else time_text(end) for end in (place.earliest, place.latest))


def only_window(header, *rows, **more):
    reading = read(customers=located(f"订单号,数量,{header}", *(f"A,1,{row}" for row in rows)), **more)
    assert reading.day, said(reading, "error")
    return window(reading.day.orders[0])


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *(
            (text, "09:00")
            for text in (
                "9:00",
                "09:00:00",
                "９：００",
                "9",
                "0900",
                "9点",
                "九点整",
                "9时",
                "9am",
                "0.375",
                "9h",
            )
        ),
        *(
            (text, "09:30")
            for text in ("9点半", "上午9:30", "9点30分", "9.30 am", "930", "2026-06-20 09:30", "46193.395833")
        ),
        *(
            (text, "14:00")
            for text in ("2 PM", "2:00 p.m.", "下午两点", "2026/6/20 14:00:00", "6/20/2026 2:00 PM")
        ),
        *(
            (text, "14:00")
            for text in ("2026-06-20T14:00:00+08:00", "6月20日 14:00", "20 Jun 2026 14:00", "06-20 14:00")
        ),
        *((text, "12:00") for text in ("noon", "12 PM", "中午12点", "十二点")),
        *((text, "24:00") for text in ("24:00", "midnight", "晚上12点", "00:00")),
        ("十点一刻", "10:15"),
        ("中午1点", "13:00"),
        ("二十一点零五分", "21:05"),
        ("25:30", "25:30"),
        ("次日2:00", "26:00"),
    ],
)
def test_a_time_as_people_type_it(text, meant):
    assert only_window("latest", text) == f"-{meant}"


@pytest.mark.parametrize("header", ["earliest", "latest", "配送时段", "期望送达时间"])
@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *(
            (text, "09:00-12:00")
            for text in ("9:00-12:00", "9:00 ~ 12:00", "9-12", "9点到12点", "9:00–12:00", "9am to noon")
        ),
        *(
            (text, "09:00-12:00")
            for text in ("周六 09:00-12:00", "between 9 and 12", "6月20日(周六) 9:00至12:00")
        ),
        ("2026-06-20 11:00 - 2026-06-20 12:00", "11:00-12:00"),
        ("2026-06-20 11:00-12:00", "11:00-12:00"),
        ("2026-06-20 17:00 - 2026-06-21 09:00", "17:00-33:00"),
        *((text, "14:00-17:00") for text in ("下午2点-5点", "2-5 PM", "2pm-5pm", "14:00-17:00送达")),
        ("11-1pm", "11:00-13:00"),
        ("22:00-02:00", "22:00-26:00"),
        ("10:00-00:00", "10:00-24:00"),
        ("16:00-次日1:00", "16:00-25:00"),
        ("上午", "00:00-12:00"),
        ("2026-06-20 下午", "12:00-18:00"),
        *(
            (text, "-")
            for text in (
                "2026-06-20",
                "2026-06-20 00:00:00",
                "2026-06-20 23:59:59",
                "尽快送达",
                "全天",
                "-",
                "",
            )
        ),
    ],
)
def test_a_whole_window_in_one_cell(header, text, meant):
    assert only_window(header, text) == meant


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        ("9:00,12:00", "09:00-12:00"),
        ("9:00,", "09:00-"),
        ("上午,下午", "00:00-18:00"),
        ("22:00,1:00", "22:00-25:00"),
        ("2026-06-20 15:00,2026-06-21 08:00", "15:00-32:00"),
        ("2026-06-20 15:00,2026-06-21 00:00", "15:00-24:00"),
        ("2026-06-20,2026-06-21", "-"),
    ],
)
def test_the_two_ends_in_two_columns(cells, meant):
    assert only_window("最早送达时间,最晚送达时间", cells) == meant


@pytest.mark.parametrize(
    ("text", "meant"), [("18:00前", "-18:00"), ("after 2pm", "14:00-"), ("下午3点以后", "15:00-")]
)
def test_an_open_end(text, meant):
    assert only_window("time slot", text) == meant


def test_excel_times():
    book = openpyxl.Workbook()
    for row in (
        ("id", "lat", "lon", "quantity", "earliest", "latest"),
        ("A", 31.2, 121.4, 1, time(9, 30), datetime(2026, 6, 20, 12)),
        ("B", 31.2, 121.4, 1, 0.5, timedelta(hours=25)),
    ):
        book.active.append(row)
    book.save(file := io.BytesIO())
    day = read_sources([Source("stores.csv", STORES.encode()), Source("orders.xlsx", file.getvalue())]).day
    assert list(map(window, day.orders)) == ["09:30-12:00", "12:00-25:00"]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("14:00,9:00", "14:00–09:00 ends before it starts"),
        ("9-5,", "09:00–05:00 ends before it starts"),
        *(
            (f"{text},", "no time of day")
            for text in ("soonish", "9:75", "9.5", "9-12 14-18", "45", "13 点 70")
        ),
        ("#N/A,", "shows the error"),
    ],
)
def test_a_bad_window_is_an_error_on_its_row_unless_windows_are_off(cells, cause):
    orders = located("id,quantity,earliest,latest", "A,1,,", f"B,1,{cells}")
    (error,) = read(customers=orders).errors
    assert (error.file, error.row) == ("customers.csv", 3)
    assert cause in str(error)
    assert len(read(Choices(settings={"use_windows": False}), customers=orders).day.orders) == 2


def test_what_a_slot_leaves_open_is_said():
    reading = read(customers=located("id,quantity,配送时段", "A,1,工作日送", "B,1,15:00", "C,1,上午"))
    assert list(map(window, reading.day.orders)) == ["-", "-15:00", "00:00-12:00"]
    assert "row 2: No window can be read" in said(reading, "warning")
    assert "row 3: The one time in “配送时段” was read as the latest" in said(reading, "warning")
    assert "“上午” was read as 00:00–12:00" in said(reading, "note")


@pytest.mark.parametrize(
    ("second_line", "meant", "is_warned_of"),
    [
        ("A,,,1,L,,", "09:00-11:00", False),
        ("A,31.2,121.4,1,L,9:00,11:00", "09:00-11:00", False),
        ("A,31.2,121.4,1,L,12:00,18:00", "12:00-18:00", True),
        ("A,31.2,121.4,1,L,,", "-", True),
    ],
)
def test_of_an_orders_full_lines_the_last_gives_its_window(second_line, meant, is_warned_of):
    reading = read(
        customers=f"id,lat,lon,quantity,sku,earliest,latest\nA,31.2,121.4,1,K,9:00,11:00\n{second_line}"
    )
    assert window(reading.day.orders[0]) == meant
    assert ("different windows" in said(reading, "warning")) == is_warned_of


def test_a_stores_receiving_hours_come_before_its_opening_hours():
    header, *rows = STORES.strip().splitlines()
    cells = [",,", ",10:00-22:00,8:00-10:00", ",10:00-22:00,"]
    text = "\n".join([f"{header},营业时间,收货时间", *map("".join, zip(rows, cells, strict=True))])
    assert list(map(window, read(stores=text).day.stores)) == ["08:00-10:00", "10:00-22:00"]


def test_the_canonical_files_keep_windows_and_their_settings():
    day = with_windows(
        two_stores(shift_start="7:30", store_latest="25:00"), W="-21:00", S1="8:00-", C2="9:00-30:00"
    )
    again = read_sources([Source(name, content) for name, content in day_files(day).items()]).day
    assert (again.places, again.settings) == (day.places, day.settings)


@pytest.mark.parametrize(
    "line", ['shift_start = "late"', "shift_start = 8", 'store_earliest = "10:00"\nstore_latest = "9:00"']
)
def test_bad_times_in_the_settings(line):
    assert read(settings=line).errors[0].row == line.count("\n") + 1
    assert read(settings="shift_start = 07:30:00").day.settings.shift_start == "07:30"


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        ("10:00-01:00,", "10:00-25:00"),
        ("10:00,02:00", "10:00-26:00"),
        ("10点-凌晨1点,", "10:00-25:00"),
        ("10am-1am,", "10:00-25:00"),
        ("14:00-1:30,", "14:00-25:30"),
        ("22:00,7:00", "22:00-31:00"),
        ("22:00,1900/1/1 1:00", "22:00-25:00"),
        (",1900-01-01", "-24:00"),
    ],
)
def test_hours_past_midnight_as_people_type_them(cells, meant):
    assert only_window("earliest,latest", cells) == meant


@pytest.mark.parametrize("options", [{}, {"date_1904": True}])
@pytest.mark.parametrize("style", ["h:mm", "[h]:mm"])
@pytest.mark.parametrize("hours", [24, 25, 49])
def test_an_excel_time_of_24_hours_or_more_is_no_date(options, style, hours):
    with xlsxwriter.Workbook(file := io.BytesIO(), options) as book:
        (sheet := book.add_worksheet()).write_row(0, 0, ["id", "lat", "lon", "quantity", "latest"])
        sheet.write_row(1, 0, ["A", 31.2, 121.4, 1])
        sheet.write_number(1, 4, hours / 24, book.add_format({"num_format": style}))
    assert window(read(customers=file.getvalue()).day.orders[0]) == f"-{hours}:00"


@pytest.mark.parametrize(
    ("shift_start", "cells", "meant"),
    [
        ("22:00", "01:00,03:00", "25:00-27:00"),
        ("22:00", ",05:00", "-29:00"),
        ("22:00", "22:30,23:00", "22:30-23:00"),
        ("22:00", "10:00,12:00", "10:00-12:00"),
        ("16:00", ",10:00", "-10:00"),
        ("08:00", "01:00,03:00", "01:00-03:00"),
    ],
)
def test_on_a_night_shift_the_early_hours_are_the_next_days(shift_start, cells, meant):
    assert only_window("earliest,latest", cells, settings=f'shift_start = "{shift_start}"') == meant

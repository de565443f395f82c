"""The table of van types."""

import io

import openpyxl
import pytest

from engine import VanType, read_day
from engine.intake.choices import Choices
from engine.intake.reader import read_sources
from engine.intake.sheet import Source
from engine.model.day_files import day_files, write_files
from tests.support.reading import account, read, said, write
from tests.support.uploads import CUSTOMERS, STORES

HEADER = "type,count,capacity,cost_per_van,cost_per_km,shift_minutes"
LORRY = VanType("lorry", 3, 1200, 550, 3.8, 480)


@pytest.mark.parametrize(
    "text",
    [
        f"{HEADER}\nlorry,3,1200,550,3.8,480",
        "车型,数量,容量（件）,每车成本（元）,每公里成本（元）,班次时长（小时）\nlorry,3,1200,550,3.8,8",
        "车辆清单\n\n车辆类型,台数,载货量,固定成本,每公里费用,工作时长\nlorry,3辆,1200件,¥550,3.8元/公里,8小时\n合计,3",
        "Vehicle;Qty;Capacity;Fixed cost;Cost/km;Shift\nlorry;3;1 200;550,00;3,800;480 min",
    ],
)
def test_types_as_people_write_them(text):
    reading = read(vans=text)
    assert reading.day.van_types == (LORRY,), said(reading, "error")
    assert not said(reading, "warning")


def test_what_is_left_open_follows_the_settings_and_is_written_back(tmp_path):
    day = read_day(write(tmp_path, vans="type,capacity,count\nsmall,80,\nusual,,0"), vans=7, cost_per_km=2)
    assert [van[:5] for van in day.warehouse_vans] == [("small", 7, 80, 300, 2), ("usual", 0, 400, 300, 2)]
    write_files(day_files(day), tmp_path / "copy")
    assert read_day(tmp_path / "copy").van_types == day.van_types


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",1,10,,,", "needs a name"),
        ("b,1.5,,,,", "count cannot be 1.5"),
        ("b,无,,,,", "not a number"),
        ("b,1,0,,,", "capacity cannot be 0"),
        ("b,1,2吨,,,", "not a number"),
        ("b,1,,-5,,", "cost_per_van cannot be -5"),
        ("b,1,,,#N/A,", "shows the error"),
        ("b,1,,,,8:00-17:00", "not a number"),
        ("b,1,1,200,300,2,480", "more cells"),
    ],
)
def test_a_bad_row_is_named_and_can_be_left_out(row, cause):
    text = f"{HEADER}\na,1,,,,\n{row}"
    (error,) = read(vans=text).errors
    assert (error.file, error.row) == ("vans.csv", 3)
    assert cause in str(error)
    skipping = read(Choices(skip_bad_rows=True), vans=text)
    assert skipping.day.van_types == (VanType("a", 1),)
    assert account(skipping, "vans").counts == {"planned": 1, "faulty": 1}


@pytest.mark.parametrize(
    ("text", "severity", "words"),
    [
        ("type,count\na,1\na,2", "error", "listed 2 times"),
        ("车型,载重(吨)\na,2", "error", "does not count pieces"),
        ("count,capacity\n1,200", "error", "“type” is missing"),
        ("type,capacity,容量\na,100,200", "error", "disagree on row 2"),
        ("type,count\n" + "\n".join(f"t{n},1" for n in range(21)), "error", "row 22"),
        ("type,count,capacty\na,1,200", "warning", "“capacty” may be one of the vans' figures"),
        ("type,shift\na,8", "warning", "read as minutes"),
        ("type,count\na,8\nask Li first,", "warning", "“ask Li first” has no figures"),
    ],
)
def test_what_could_be_misread_is_said(text, severity, words):
    assert words in said(read(vans=text), severity)


def test_a_sheet_of_a_workbook_whatever_its_title():
    book = openpyxl.Workbook()
    for title, text in (
        ("a", STORES),
        ("customers", CUSTOMERS),
        ("b", f"{HEADER}\nlorry,3,1200,550,3.8,480"),
    ):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(file := io.BytesIO())
    assert read_sources([Source("day.xlsx", file.getvalue())]).day.van_types == (LORRY,)


def test_other_files_that_speak_of_vans_are_no_types(tmp_path):
    write(tmp_path, **{"车辆通讯录": "车牌,司机\n沪A1,王", "Vans orders": CUSTOMERS})
    day = read_day(tmp_path)
    assert (day.van_types, len(day.orders)) == ((), 2)


def test_the_outlook_counts_trips_and_the_largest_type():
    small = "type,count,capacity\nsmall,1,1"
    assert "all vans together hold 1." in said(read(vans=small), "warning")
    assert "a van holds 1." in said(read(vans=small, settings="trips = 50"), "warning")
    assert "together" not in said(read(vans=small, settings="trips = 50"), "warning")
    assert not said(read(vans=f"{small}\nlarge,1,900"), "warning")


def test_a_type_with_a_colon_is_no_footer_and_a_total_is_no_type():
    reading = read(vans="type,count,capacity\nA: small,2,50\nB: large,1,\n合计,3,\n制表人：王")
    assert [each.name for each in reading.day.van_types] == ["A: small", "B: large"]

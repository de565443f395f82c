"""Speeds, rush hours, each place's own service time, and pay by van type."""

import pytest

from engine import RushHour, Speed, VanType, read_day
from engine.intake.choices import Choices
from engine.model.day_files import day_files, write_files
from tests.support.reading import account, read, said, write
from tests.support.uploads import CUSTOMERS, STORES

SPEEDS, RUSH_HOURS = (Speed(0, 18.5), Speed(4, 40)), (RushHour(450, 570, 1.5), RushHour(1320, 1440, 0.8))
ASSUMING = Choices(assumes_usual_rules=True)


@pytest.mark.parametrize(
    ("speeds", "rush_hours"),
    [
        ("from_km,kmh\n0,18.5\n4,40", "from,to,factor\n07:30,09:30,1.5\n22:00,24:00,0.8"),
        ("From km;Speed (km/h)\n4;40\n0;18,5", "Start;End;Factor\n10:00 PM;0:00;0,8\n7:30:00;9:30:00;1,5"),
        (
            "起始公里,车速\n0公里,18.5\n4公里,40 km/h",
            "早晚高峰\n\n开始,结束,系数\n7点半,9:30,1.5倍\n22:00,24:00,×0.8",
        ),
    ],
)
def test_tables_as_people_write_them(speeds, rush_hours):
    reading = read(speeds=speeds, rush_hours=rush_hours)
    assert reading.day, said(reading, "error")
    assert (reading.day.speeds, reading.day.rush_hours) == (SPEEDS, RUSH_HOURS)
    assert account(reading, "speeds").counts == account(reading, "rush_hours").counts == {"planned": 2}
    assert not said(reading, "warning")


@pytest.mark.parametrize(
    ("files", "error"),
    [
        ({"speeds": "from_km,kmh\n3,20"}, "speeds.csv, row 2: The first speed must hold from 0 km"),
        ({"speeds": "from_km,kmh\n0,20\n0,30"}, "speeds.csv, row 3: Each speed must begin at a greater"),
        ({"speeds": "from_km,kmh\n0,fast\n3,20"}, "speeds.csv, row 2: kmh is “fast”"),
        ({"speeds": "from_km,kmh\n0,20\n5,"}, "speeds.csv, row 3: kmh is empty"),
        ({"speeds": "from_km,mph\n0,20"}, "The column “kmh” is missing"),
        ({"rush_hours": "from,to,factor\n23:00,01:00,1.2"}, "row 2: Each rush hour must end after it starts"),
        ({"rush_hours": "from,to,factor\n7:00,9:00,1.2\n8:00,10:00,1.3"}, "row 3: The rush hour from 08:00"),
        ({"rush_hours": "from,to,factor\n7:00,9:00,140"}, "row 2: Each rush hour needs a factor"),
        ({"rush_hours": "from,to,factor\nearly,9:00,1.4"}, "row 2: from holds “early”"),
        (
            {"customers": "id,lat,lon,quantity,service_minutes\nC1,31.2,121.4,1,-2"},
            "row 2: service_minutes cannot",
        ),
        ({"vans": "type,cost_per_hour\nbig,much"}, "vans.csv, row 2: cost_per_hour is “much”"),
    ],
)
def test_a_bad_row_is_named(files, error):
    reading = read(**files)
    assert reading.day is None
    assert error in said(reading, "error")
    assert len(reading.errors) == 1


@pytest.mark.parametrize(
    ("header", "cell", "minutes"),
    [
        ("service_minutes", "7.5", 7.5),
        ("服务时长（秒）", "90", 1.5),
        ("Stop minutes", "0", 0),
        ("卸货时长", "0.5小时", 30),
    ],
)
def test_a_stop_has_its_own_service_time(header, cell, minutes):
    reading = read(customers=f"id,lat,lon,quantity,{header}\nC1,31.2,121.4,1,{cell}\nC2,31.2,121.4,1,")
    assert [order.service_minutes for order in reading.day.orders] == [minutes, None]
    assert not reading.day.orders[0].details


def test_lines_that_disagree_on_the_service_time_are_pointed_out():
    reading = read(customers="id,lat,lon,quantity,service_minutes\nC1,31.2,121.4,1,3\nC1,31.2,121.4,2,6")
    assert reading.day.orders[0].service_minutes == 6
    assert "different service times" in said(reading, "warning")


def test_van_types_have_their_own_pay():
    reading = read(vans="车型,时薪,加班上限,加班费\nhired,40元/小时,1.5小时,¥60")
    assert reading.day.van_types == (
        VanType("hired", cost_per_hour=40, overtime_minutes=90, overtime_per_hour=60),
    )


def test_all_of_it_is_written_back(tmp_path):
    files = {
        "stores": STORES.replace("stock\n", "stock,service_minutes\n").replace("20,10\n", "20,10,25\n"),
        "speeds": "from_km,kmh\n0,18.5\n4,40",
        "rush_hours": "from,to,factor\n07:30,09:30,1.5\n22:00,24:00,0.8",
        "vans": "type,count,overtime_minutes\na,2,30\nb,1,",
        "settings.toml": 'rivers = true\nbreak_minutes = 30\nlast_start = 09:30:00\ntraffic = "shanghai"',
    }
    day = read_day(write(tmp_path, customers=CUSTOMERS, **files))
    assert (day.stores[0].service_minutes, day.last_start, day.rush_hours) == (25, 570, RUSH_HOURS)
    write_files(day_files(day), tmp_path / "copy")
    assert read_day(tmp_path / "copy") == day


def rules(reading):
    settings = reading.day.settings
    return settings.traffic, settings.rivers, settings.break_minutes, settings.overtime_per_hour


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, ("shanghai", True, 45, 56)),
        ({"settings": "cost_per_van = 400\nbreak_minutes = 0\nrivers = false"}, ("shanghai", False, 0, 75)),
        ({"settings": "speed_kmh = 25"}, ("none", True, 45, 56)),
        ({"settings": "shift_minutes = 480\ndetour_factor = 1.4"}, ("shanghai", False, 0, 0)),
        ({"speeds": "from_km,kmh\n0,22"}, ("none", True, 45, 56)),
        ({"stores": STORES.replace("31.", "39.").replace("121.", "116.")}, ("none", False, 45, 56)),
    ],
)
def test_a_new_upload_gets_the_usual_rules_where_its_files_leave_them_open(files, expected):
    assert rules(read(ASSUMING, **files)) == expected
    assert rules(read(**files))[::2] == ("none", 0)

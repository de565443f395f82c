import csv
import io
import re
import zipfile
from collections import Counter
from dataclasses import replace

import openpyxl
import pytest

from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.roster import Driver
from engine import Comparison, solve
from engine.scenarios.scenario import Question, Scenario
from tests.support.days import shops
from tests.support.uploads import HOSTILE


@pytest.fixture(scope="module")
def handout():
    """C1 comes from both stores and is overdue, C3 is beyond a shift and goes by carrier, and nobody has C4's product."""
    day = shops(["AC", "BB"], ["AB", "B", "C", "Z"], carrier="last-resort", shift_minutes=60)
    first, second, third, fourth = day.orders
    orders = (
        replace(first, overdue_days=2, name=HOSTILE),
        replace(second, name="=1+1"),
        replace(third, service_minutes=90),
        fourth,
    )
    day = replace(day, orders=orders)
    plan = solve(day, sharing=True, iterations=500, method="search")
    scenario = Scenario("", Question(day, True), Comparison(day, {"integrated": plan}))
    return Handout(scenario, drivers={1: Driver(1, "老王", "沪A12345", "13700000000")})


def rows_in(handout, name, *columns):
    rows = csv.DictReader(io.StringIO(EXPORTS[name](handout).decode("utf-8-sig")))
    return [tuple(row[column] for column in columns) for row in rows]


def test_the_flat_file_has_every_ordered_piece_once(handout):
    assert rows_in(handout, "allocations.csv", "order", "product", "store", "pieces", "by", "van") == [
        ("C1", "A", "S1", "1", "van", "1"),
        ("C1", "B", "S2", "1", "van", "1"),
        ("C2", "B", "S2", "1", "van", "1"),
        ("C3", "C", "S1", "1", "carrier", ""),
        ("C4", "Z", "", "1", "unserved", ""),
    ]


def test_each_customer_has_an_hour_or_the_word_that_no_van_comes(handout):
    assert sorted(rows_in(handout, "arrivals.csv", "id", "by", "from", "to", "driver")) == [
        ("C1", "van", "08:00", "09:00", "老王"),
        ("C2", "van", "08:00", "09:00", "老王"),
        ("C3", "carrier", "", "", ""),
        ("C4", "unserved", "", "", ""),
    ]
    assert ("'=1+1",) in rows_in(handout, "arrivals.csv", "name")


def test_each_parcel_has_a_label_with_its_number_on_the_drivers_sheet(handout):
    text = EXPORTS["labels.html"](handout).decode()
    numbers = {stop.id: number for number, stop in enumerate(handout.plan.routes[0].stops, 1)}
    expected = {f"Van 1 · Stop {numbers['C1']}": 2, f"Van 1 · Stop {numbers['C2']}": 1, "Carrier": 1}
    assert Counter(re.findall("<h2>(.*)</h2>", text)) == expected
    assert text.count("Overdue by 2 days · One of 2 parcels") == 2 and HOSTILE not in text


@pytest.mark.parametrize("name", ["picks.html", "parcels.html"])
def test_a_store_sees_how_many_parcels_are_due_by_when(handout, name):
    page = EXPORTS[name](handout).decode().split("<section")[2]
    assert re.findall("<td[^>]*>(.*?)</td>", page)[:4] == ["08:12", "1", "2", "2"]
    assert "Overdue by 2 days" in page


def test_sheets_carry_the_driver_and_mark_what_is_overdue(handout):
    phone = zipfile.ZipFile(io.BytesIO(EXPORTS["phones.zip"](handout))).read("van-1.html")
    for text in (EXPORTS["drivers.html"](handout).decode(), phone.decode()):
        assert "老王 · 沪A12345" in text and text.count("★ Overdue by 2 days") == 1


def test_the_workbook_of_one_system_states_no_saving(handout):
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))
    assert [row[0] for row in book["Costs"].values][-2:] == ["Fleets", "One fleet"]

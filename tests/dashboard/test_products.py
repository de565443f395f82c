"""What stores, drivers and buyers are told about products."""

import csv
import io
from dataclasses import replace
from html import escape

import openpyxl
import pytest

from dashboard.cli import main
from dashboard.reporting import sharing, stock_gaps
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from engine import compare, read_day, solve
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from sample_data import FOLDER
from tests.support.days import on_a_line, shops, with_goods
from tests.support.uploads import HOSTILE


@pytest.fixture(scope="module")
def handout():
    day = shops([[HOSTILE, "B"], ["007", "007"]], [[HOSTILE, "007", "007"], ["B"], ["Z"]])
    return Handout(Scenario("day", Question(day, sharing=True), compare(day, sharing=True, iterations=3000)))


def test_pick_lists_go_by_store_and_van(handout):
    first, second = EXPORTS["picks.html"](handout).decode().split("Pick list: ")[1:]
    assert "Van 1: ready by 08:0" in first
    assert escape(HOSTILE[:3]) in first
    assert HOSTILE not in first
    assert ("C2" in first, ">007<" in first, "C2" in second, ">007<" in second) == (True, False, False, True)


def test_a_driver_is_told_what_to_collect_and_for_whom(handout):
    collected = EXPORTS["drivers.html"](handout).decode().split("To collect at the stores")[1]
    assert "007 ×2" in collected
    assert collected.count("C1") == 2


def test_the_workbook_and_the_csv_have_each_line(handout):
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))
    picks = {(row[0], row[3], row[4], row[6]) for row in book["Pick lists"].values if row[2] == 1}
    assert picks == {("S1", "C1", 1, HOSTILE), ("S1", "C2", 1, "B"), ("S2", "C1", 2, "007")}
    assert ("Z", 1, 1, 0) in book["Out of stock"].values
    assert all(cell.data_type != "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    rows = csv.DictReader(io.StringIO(EXPORTS["routes.csv"](handout).decode("utf-8-sig")))
    assert "B:S1:1" in {row["lines"] for row in rows}


def test_a_scenario_keeps_its_products(handout):
    opened, _ = open_scenario(save_scenario(handout.scenario, []))
    assert opened.day.orders == handout.day.orders
    assert opened.plans["integrated"].routes == handout.plan.routes


def test_what_sharing_buys():
    day = shops(["AB", "CC"], ["ACC", "B"])
    off, on = solve(day), solve(day, sharing=True)
    assert [list(row.values())[1:3] for row in sharing.sharing_rows(off, on)] == [[1, 0], [0, 1]]
    assert "rescues: 1." in sharing.about_sharing(off, on, 0.01)
    assert "different work" in sharing.about_sharing(off, on, 0.01)


def test_where_stock_should_be():
    day = with_goods(
        on_a_line([(1, 1, 0), (9, 1, 0)], [(2, 1), (3, 1), (8, 1)]), ["A", "BBC"], ["B", "AB", "CCZ"]
    )
    assert [list(row.values()) for row in stock_gaps.shortage_rows(day)] == [["Z", 1, 1, 0], ["C", 1, 2, 1]]
    assert [list(row.values()) for row in stock_gaps.detour_rows(day)] == [["B", "S1", 2, 2, 10.0]]
    assert stock_gaps.detour_rows(replace(day, stores=())) == []


def test_sharing_changes_the_product_sample():
    day = read_day(FOLDER / "products")
    off, on = (solve(day, sharing=each, iterations=40_000) for each in (False, True))
    assert len(off.unserved) >= 3
    assert not on.unserved


def test_the_command_line_can_plan_by_pieces():
    command = ["plan", str(FOLDER / "products"), "--iterations", "5000"]
    assert (main(command), main([*command, "--set", "use_products=false"])) == (3, 0)

import csv
import io
import json

import openpyxl
import pptx
import pytest

from dashboard.cli import main
from dashboard.reporting import day_facts, punctuality, tables
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.shifts import timeline, window_chart
from engine import compare
from engine.model.day_files import day_files, write_files
from engine.scenarios.punctuality import Variation
from engine.scenarios.scenario import Question, Scenario
from tests.support.days import on_a_line, with_windows

PLAIN = on_a_line([(30, 5, 5)], [(50, 1)], [(40, 1)])
DAY = with_windows(PLAIN, S1="-8:30", C1="10:00-12:00", R1="10:10-")


def handout_of(day):
    return Handout(Scenario("", Question(day), compare(day, iterations=3000)))


@pytest.fixture(scope="module")
def handout():
    return handout_of(DAY)


def routes(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_tables_and_sheets_show_the_window_beside_the_arrival(handout):
    rows = tables.van_rows(DAY, handout.plan.by_van[1])
    assert list(rows[0])[1:3] == ["Arrival", "Window"]
    assert [(row["Arrival"], row["Window"]) for row in rows[1:4]] == [
        ("08:30", "by 08:30"),
        ("09:00", "10:00–12:00"),
        ("10:15", "from 10:10"),
    ]
    assert rows[2]["Task"].startswith("Wait until 10:00. Deliver 1")
    assert tables.route_rows(DAY, handout.plan)[0]["Minutes waiting"] == 60
    assert "10:00–12:00" in EXPORTS["drivers.html"](handout).decode()
    order = routes(EXPORTS["routes.csv"](handout))[2]
    assert list(order.items())[-4:-1] == [("start", "10:00"), ("earliest", "10:00"), ("latest", "12:00")]


def test_charts_show_waiting_and_windows(handout):
    (waiting,) = (bars for bars in timeline(DAY, handout.plan).data if bars.name == "Waiting")
    assert list(waiting.x[:4]) == [540, 540, 600, 600]
    windows, _waiting, arrivals = window_chart(DAY, handout.plan.by_van[1]).data
    assert (windows.base[1], windows.x[1], arrivals.x[1]) == (600, 120, 540)


def test_the_simulation_is_called_one_wherever_it_is_handed_out(handout):
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))
    assert "is a simulation" in book["Punctuality"]["A1"].value
    assert list(book["Riskiest stops"].values)[4][:4] == (1, "Store S1", "08:30", "by 08:30")
    assert "is a simulation" in EXPORTS["report.html"](handout).decode()
    slides = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](handout))).slides
    assert any(
        "is a simulation" in shape.text for slide in slides for shape in slide.shapes if shape.has_text_frame
    )


def test_a_day_without_windows_sees_none_of_it():
    plain = handout_of(PLAIN)
    assert "Window" not in tables.van_rows(PLAIN, plain.plan.by_van[1])[0]
    assert "latest" not in routes(EXPORTS["routes.csv"](plain))[0]
    assert "simulation" not in EXPORTS["report.html"](plain).decode().split("<script")[0]
    assert "Time windows" not in day_facts.inputs(plain.scenario.question)


def test_a_plan_that_ignores_windows_says_so_and_what_they_cost():
    day = with_windows(PLAIN, C1="-9:00", R1="-8:40")
    on, off = handout_of(day), handout_of(day.with_settings(use_windows=False))
    assert (on.caution, off.caution) == ("", "Time windows are off: this plan does not keep them.")
    assert "One fleet: ¥80 a day more (80.0%)" in punctuality.about_window_cost(
        off.scenario.comparison, on.scenario.comparison, 0
    )
    assert punctuality.simulated(off.scenario.comparison, Variation(0, 0, 0))["integrated"].on_time < 1


def test_the_shift_start_of_an_export_is_the_plans(tmp_path):
    write_files(day_files(PLAIN.with_settings(trips=2, shift_start="07:00")), tmp_path / "day")

    def exported(source, *flags):
        only = "--only", "routes.csv", "scenario.json"
        assert (
            main(["export", str(source), "--into", str(tmp_path), "--iterations", "500", *only, *flags]) == 0
        )
        saved = json.loads((tmp_path / "scenario.json").read_bytes())["content"]
        leaves = routes((tmp_path / "routes.csv").read_bytes())[0]["arrival"]
        return leaves, saved["plans"]["integrated"]["routes"][0]["start_minute"]

    assert exported(tmp_path / "day") == ("07:00", 420)
    assert exported(tmp_path / "day", "--shift-start", "9:30") == ("09:30", 570)
    assert exported(tmp_path / "scenario.json", "--shift-start", "6:00") == ("06:00", 360)

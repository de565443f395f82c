"""Each export is opened again, and its figures and its users' text are matched to the plan."""

import csv
import io
import json
import re
import zipfile
from base64 import b64decode
from contextvars import copy_context
from dataclasses import replace
from datetime import datetime
from html import escape, unescape
from pathlib import Path

import openpyxl
import pptx
import pytest
from pptx.enum.chart import XL_MARKER_STYLE
from pptx.enum.dml import MSO_FILL

from dashboard.cli import main
from dashboard.reporting import language
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.origin import Origin
from engine import InputError, check_plan, compare
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from engine.scenarios.sweeps.runs import Point
from sample_data import FOLDER
from sample_data.generator import generate
from tests.support.days import two_stores
from tests.support.reading import located, read, write
from tests.support.uploads import HOSTILE, STORES

LONG_ID = "001234567890123456"


@pytest.fixture(scope="module")
def handout():
    day = two_stores()
    order = replace(day.orders[0], id=LONG_ID, details={"phone": "0138", "address": HOSTILE})
    labels = tuple(label.replace("C1", LONG_ID) for label in day.matrix.labels)
    stores = (replace(day.stores[0], name=HOSTILE), day.stores[1])
    day = replace(
        day, stores=stores, orders=(order, day.orders[1]), matrix=replace(day.matrix, labels=labels)
    )
    question = Question(day.with_settings(shift_start="09:00"), sharing=True, return_rate=1)
    return Handout(Scenario(HOSTILE, question, compare(question.day, sharing=True)))


def test_the_workbook(handout):
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))
    assert book.sheetnames == ["Summary", "Routes", "Pick lists", "Unserved", "Settings", "Costs", "Van 1"]
    assert ("One fleet", 10, 1, 10) in [row[:4] for row in book["Summary"].values]
    picks = [row for row in book["Pick lists"].values if row[2] == 1]
    assert sum(row[4] for row in picks) == 20
    assert all(row[1] >= "09:01" for row in picks)
    texts = {cell for row in book["Van 1"].values for cell in row}
    assert {HOSTILE, LONG_ID, "0138", "Return (simulated)"} <= texts
    assert all(cell.data_type != "f" for sheet in book for row in sheet.iter_rows() for cell in row)


def test_simulated_returns_never_reach_a_driver(handout):
    page = EXPORTS["drivers.html"](handout).decode()
    assert any(stop.simulated for stop in handout.plan.routes[0].stops)
    assert "SIM-" not in page
    assert "<b>" not in page
    assert all(words in unescape(page) for words in (HOSTILE, LONG_ID, "R1", "This is a what-if"))


def test_csv_and_geojson(handout):
    rows = list(csv.DictReader(io.StringIO(EXPORTS["routes.csv"](handout).decode("utf-8-sig"))))
    assert sum(float(row["km"]) for row in rows) == handout.plan.distance_km
    assert f"'{HOSTILE}" in [row["name"] for row in rows]
    assert LONG_ID in [row["id"] for row in rows]
    line, *points = json.loads(EXPORTS["routes.geojson"](handout))["features"]
    assert line["geometry"]["coordinates"][0] == [121, 31]
    assert HOSTILE in [point["properties"]["name"] for point in points]
    assert sum(point["properties"]["simulated"] for point in points) == 1


def test_the_deck_has_native_charts_of_the_plans_costs(handout):
    deck = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](handout)))
    assert deck.slide_width / deck.slide_height == pytest.approx(16 / 9, abs=1e-3)
    assert deck.slides[0].shapes.title.text.startswith("One fleet saves")
    chart, *_others = (shape.chart for shape in deck.slides[3].shapes if shape.has_chart)
    first, *_steps, last = chart.series[1].values
    assert [first, last] == [handout.scenario.plans[system].cost for system in ("three-stage", "integrated")]
    assert any(
        HOSTILE in shape.text for slide in deck.slides for shape in slide.shapes if shape.has_text_frame
    )


@pytest.mark.parametrize("unserved", [0, 3])
def test_a_sweeps_cost_with_stops_unserved_is_marked_in_the_deck_and_the_report(handout, unserved):
    points = [
        Point(analysis, value, True, "integrated", 100, 1, 10, left, None, 2, 2, 1)
        for analysis, values in (
            ("stock", ("tight", "abundant")),
            ("capacity", ("10", "20")),
            ("fleet-size", ("1", "2")),
        )
        for value, left in zip(values, (unserved, 0), strict=True)
    ]
    swept, legend = replace(handout, points=points), "Crosses and hatching mark"
    assert (legend in EXPORTS["report.html"](swept).decode()) == bool(unserved)
    slides = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](swept))).slides
    marked = [s for s in slides if any(legend in each.text for each in s.shapes if each.has_text_frame)]
    assert len(marked) == (2 if unserved else 0)
    if unserved:
        bars, line = (next(each.chart for each in s.shapes if each.has_chart).series[0] for s in marked)
        assert [bar.format.fill.type for bar in bars.points] == [MSO_FILL.PATTERNED, None]
        assert [point.marker.style for point in line.points] == [XL_MARKER_STYLE.X, None]


def test_the_report_escapes_users_text(handout):
    page = EXPORTS["report.html"](handout).decode()
    assert escape(HOSTILE) in page
    assert HOSTILE not in page


def test_a_scenario_opens_whole(handout):
    opened, _ = open_scenario(EXPORTS["scenario.json"](handout))
    assert (opened.name, opened.plans, opened.day.places) == (
        HOSTILE,
        handout.scenario.plans,
        handout.day.places,
    )
    assert save_scenario(opened) == save_scenario(handout.scenario)


def test_a_scenario_of_format_1_still_opens():
    scenario, points = open_scenario((Path(__file__).parent / "format-1.scenario.json").read_bytes())
    plan = scenario.plans["integrated"]
    assert (plan.cost, len(points), plan.unserved[0].certain) == (10, 1, True)
    assert check_plan(scenario.day, plan) == []


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda file: file[:-40], "damaged"),
        (lambda file: file.replace(b'"stock": 10', b'"stock": 99'), "damaged"),
        (lambda file: b"[]", "damaged"),
        (lambda file: file.replace(b'"format": 1', b'"format": 2', 1), "newer version"),
    ],
)
def test_a_spoilt_scenario_is_refused(handout, spoil, words):
    with pytest.raises(InputError, match=f"old.json: .*{words}"):
        open_scenario(spoil(save_scenario(handout.scenario)), "old.json")


def test_every_export_from_the_command_line_in_chinese(tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    assert (
        main(
            [
                "export",
                str(FOLDER / "quick"),
                "--iterations",
                "2000",
                "--into",
                str(first),
                "--language",
                "zh",
            ]
        )
        == 0
    )
    assert {file.name for file in first.iterdir()} == set(EXPORTS) - {"durations.csv", "carrier.csv"}
    assert "拣货单" in openpyxl.load_workbook(first / "plan.xlsx").sheetnames
    assert main(["export", str(first / "scenario.json"), "--into", str(second), "--only", "routes.csv"]) == 0
    before, after = (
        list(csv.reader((f / "routes.csv").read_text("utf-8-sig").splitlines())) for f in (first, second)
    )
    assert [row[:-9] for row in before] == [row[:-9] for row in after]
    assert (before[1][-9], before[1][-6], after[1][-8], after[1][-6]) == (
        "quick",
        "True",
        "scenario.json",
        "True",
    )


def test_every_handout_says_where_it_comes_from(handout):
    own = replace(
        handout, origin=Origin("2026-03-02", ("<订单>.xlsx",), True), made=datetime(2026, 3, 1, 18, 5)
    )
    stamp = "Day: 2026-03-02 · Files: <订单>.xlsx · Made: 2026-03-01 18:05"
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](own)))
    texts = [str(list(book[title].values)) for title in ("Summary", "Routes", "Pick lists", "Van 1")]
    slides = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](own))).slides
    assert slides[0].notes_slide.notes_text_frame.text == stamp
    for slide in slides:
        shown = " ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)
        assert (
            all(part in shown for part in ("2026-03-02", "a sample day", "a what-if"))
            and ".xlsx" not in shown
        )
    texts += [unescape(EXPORTS[name](own).decode()) for name in ("drivers.html", "report.html")]
    assert all(part in text for text in texts for part in (stamp, "a sample day", "a what-if"))
    row = next(csv.DictReader(io.StringIO(EXPORTS["routes.csv"](own).decode("utf-8-sig"))))
    assert list(row.values())[-8:-3] == ["2026-03-02", "<订单>.xlsx", "2026-03-01T18:05:00", "True", "True"]
    assert json.loads(EXPORTS["routes.geojson"](own)).items() >= own.stamp_fields.items()
    assert EXPORTS["distances.csv"](own).startswith("\ufefffrom,".encode())


def test_street_lines_carry_their_credit(handout):
    (route,) = handout.plan.routes
    own = replace(handout, streets={route.places: [(31, 121), (31.01, 121.05)]})
    slide = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](own))).slides[2]
    texts = [" ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)]
    texts.append(json.loads(EXPORTS["routes.geojson"](own))["attribution"])
    drawing = routes_drawing(own.day, own.scenario.plans, streets=own.streets)
    texts.append(b64decode(drawing.link.partition(",")[2]).decode())
    assert all("openstreetmap.org/copyright" in text for text in texts)


def test_chinese_cells_are_given_their_width(handout):
    address = "上海市闵行区江川路街道红旗新村12号301室"
    day = handout.day
    orders = tuple(replace(order, details={"address": address}) for order in day.orders)
    comparison = replace(handout.scenario.comparison, day=replace(day, orders=orders))
    own = Handout(replace(handout.scenario, comparison=comparison))
    sheet = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](own)))["Van 1"]
    cell = next(cell for row in sheet.iter_rows() for cell in row if cell.value == address)
    assert sheet.column_dimensions[cell.column_letter].width >= len(address.encode("gbk"))


def test_an_export_s_protected_cells_are_passed_through_as_their_text():
    reading = read(customers=located("id,quantity,物流单号", 'C1,1,"=""00123"""'))
    assert reading.day.orders[0].details == {"物流单号": "00123"}


@pytest.mark.parametrize(("code", "tag"), [("zh", "zh-CN"), ("en", "en-GB")])
def test_the_deck_names_its_language_and_a_font_for_chinese(handout, code, tag):
    context = copy_context()
    context.run(language.current.set, code)
    parts = zipfile.ZipFile(io.BytesIO(context.run(EXPORTS["deck.pptx"], handout)))
    assert parts.read("ppt/theme/theme1.xml").count(b'<a:ea typeface="Microsoft YaHei"') == 2
    with_text = [name for name in parts.namelist() if re.search(r"(slide|chart)\d+\.xml$", name)]
    runs = [run for name in with_text for run in re.findall(r"<a:rPr[^>]*>", parts.read(name).decode())]
    assert runs and all(f'lang="{tag}"' in run for run in runs)


def test_thousands_of_unserved_stops_are_one_shape_on_the_deck_s_map():
    day = generate("relaxed-S2-D600-R0").with_settings(vans=1, van_capacity=20)
    own = Handout(Scenario("", Question(day), compare(day, iterations=50, method="search")))
    assert len(own.plan.unserved) > 300
    slides = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](own))).slides
    shapes = max((list(slide.shapes) for slide in slides), key=len)
    assert sum(shape.name == "Unserved" for shape in shapes) in (1, 2, 3) and len(shapes) < 300
    assert len({shape.shape_id for shape in shapes}) == len(shapes)


def odd_day(folder, product):
    quoted = '"' + product + '"'
    folder.mkdir()
    return write(
        folder,
        stores=STORES.replace("20,10", "20,").replace("30,10", "30,"),
        customers=located("id,product,quantity", f"C1,{quoted},3", "C1,CAP,1"),
        stock=f"store,product,quantity\nS1,{quoted},2\nS2,{quoted},1\nS2,CAP,1",
        vans="type,count,capacity\nVan\uffff,2,100\nSmall,1,5",
    )


@pytest.mark.parametrize("product", ["颜色:黑;尺码:M", "A:S1:2; B", ";", "T\ufffeEE"])
def test_odd_characters_stop_no_export_and_routes_come_back_at_their_cost(tmp_path, product):
    day, into = str(odd_day(tmp_path / "day", product)), tmp_path / "out"
    assert main(["export", day, "--into", str(into), "--sharing", "--no-range"]) == 0
    assert {"deck.pptx", "phones.zip"} <= {file.name for file in into.iterdir()}
    assert openpyxl.load_workbook(into / "plan.xlsx").sheetnames
    assert main(["cost", day, str(into / "routes.csv"), "--sharing", "--json", str(into / "own.json")]) == 0
    scenario, _ = open_scenario((into / "scenario.json").read_bytes())
    own = json.loads((into / "own.json").read_text("utf-8"))
    assert own["cost"] == pytest.approx(scenario.plans["integrated"].cost)


def test_one_failing_export_does_not_stop_the_others(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(EXPORTS, "plan.xlsx", lambda handout: 1 / 0)
    command = [
        "export",
        str(odd_day(tmp_path / "day", "TEE")),
        "--sharing",
        "--into",
        str(tmp_path),
        "--only",
    ]
    assert main([*command, "plan.xlsx", "routes.csv"]) == 1
    assert main([*command, "distances.csv", "drivers.html"]) == 2
    assert {"routes.csv", "drivers.html"} <= {file.name for file in tmp_path.iterdir()}
    assert "plan.xlsx could not be made." in capsys.readouterr().err

"""Reloading, the causes of a saving and its range, on a day that is worked by hand."""

import csv
import io
import json
from dataclasses import replace
from html import unescape

import openpyxl
import pptx
import pytest

from dashboard.cli import main
from dashboard.reporting import causes, findings, savings, tables
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.comparison import waterfall_bars
from dashboard.reporting.figures.shifts import load_chart, timeline
from dashboard.reporting.figures.sweeps import sweep_charts, sweep_figure
from dashboard.reporting.picks import pick_rows
from engine import VanType, compare
from engine.model.day_files import day_files, write_files
from engine.scenarios.assumptions import solve_cases
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from engine.scenarios.sweeps.runs import chains, execute
from tests.support.days import on_a_line
from tests.support.uploads import HOSTILE

# Each store's replenishment fills a van. One fleet drives 20 + 44 km in 2 vans: ¥264.
# Three fleets add 44 km for the order and 10 km for the return, each in a van of its own: ¥514.
DAY = on_a_line([(10, 100, 0), (20, 100, 9)], [(22, 9)], [(5, 4)], cost_per_van=100)
QUICKLY = {"iterations": 6000}
HINT = "If they could reload, one fleet would save ¥250 a day: 60.4% of ¥414."


def solved(day):
    return Scenario("day", Question(day), compare(day, **QUICKLY))


@pytest.fixture(scope="module")
def single():
    return solved(DAY)


@pytest.fixture(scope="module")
def ranged(single):
    return single.with_range(solve_cases(single.comparison, sharing=False, **QUICKLY))


@pytest.fixture(scope="module")
def reloading():
    return Handout(solved(replace(DAY, van_types=(VanType(HOSTILE, 1),)).with_settings(trips=2)))


def slide_texts(handout):
    deck = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](handout)))
    return [" ".join(shape.text for shape in slide.shapes if shape.has_text_frame) for slide in deck.slides]


def test_every_handout_that_states_the_saving_states_it_with_reloading(single):
    handout = Handout(single)
    assert savings.lead(single)[0].startswith("One fleet saves ¥250 a day: 48.6% of the ¥514")
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))
    assert any(HINT in str(row[0]) for row in book["Summary"].values)
    assert HINT in slide_texts(handout)[0]
    assert HINT in unescape(EXPORTS["report.html"](handout).decode())


@pytest.mark.parametrize(
    "settings", [{"trips": 2}, {"cost_per_van": 0}, {"reload_minutes": 1400, "shift_minutes": 100}]
)
def test_no_word_of_reloading_where_it_would_change_nothing(settings):
    assert savings.about_reloading(solved(DAY.with_settings(**settings))) == ""


def test_the_waterfall_adds_up_by_vans_and_kilometres(single):
    steps = causes.waterfall(causes.system_outlays(single.comparison))
    assert [step.amount for step in steps] == [514, -100, -10, 404, -100, -40, 264]
    assert [bar.bottom for bar in waterfall_bars(steps)] == [0, 414, 404, 0, 304, 264, 0]
    assert causes.about_the_causes(single.comparison) == (
        "Against three fleets, one spends ¥200 less on vans and ¥50 less on kilometres."
    )


def test_the_use_of_shifts_and_space():
    rows = causes.fleet_rows(solved(DAY.with_settings(trips=2, shift_minutes=200)).comparison)
    # 30 + 20 + 50 minutes of 200, full; and 44 km with two calls, with 9 pieces of 100.
    assert list(rows[0].values()) == ["Three fleets", "Replenishment", 1, 2, 60, "50%", "100%", "¥160"]
    assert [rows[1][column] for column in ("Shift used", "Space used")] == ["30%", "9%"]


def test_the_range_names_its_least_favourable_case(ranged):
    # From its store the online van drives 4 km, not 44. Reloading spares one van in every system.
    costs = {case.assumptions: tuple(case.costs.values()) for case in ranged.cases}
    assert len(costs) == 8
    assert costs["stores", "nearest", 1] == (264, 364, 474)
    assert costs["warehouse", "optimised", 5] == (164, 304, 414)
    assert savings.lead(ranged)[:3] == [
        "Under 8 fair sets of assumptions, one fleet saves at least 44.3% of the cost of three.",
        "Least favourable: online vans start from the stores, best store, one trip a van."
        " One fleet would then save ¥210 a day: 44.3% of ¥474.",
        "In the same cases it saves at least 27.5% of the cost of two.",
    ]
    assert slide_texts(Handout(ranged))[0].startswith("Run one fleet: it saves at least 44.3%")
    assert "<h1>Run one fleet" in EXPORTS["report.html"](Handout(ranged)).decode()


def test_a_range_tells_of_losses_and_of_cases_that_cannot_be_compared(ranged):
    own, other = ranged.cases[:2]
    loss = replace(
        other, costs=dict(other.costs) | {"integrated": 771}, savings={"two-stage": None, "three-stage": -0.5}
    )
    unlike = replace(other, savings={"two-stage": None, "three-stage": None})
    first, worst, left_out = savings.about_the_range(replace(ranged, cases=(own, loss, unlike)))
    assert first.endswith("saves at best 48.6% of the cost of three, and at worst adds 50.0%.")
    assert worst.endswith("cost ¥257 a day more: 50.0% above ¥514.")
    assert left_out.endswith("in them: 1.")
    assert savings.about_the_range(replace(ranged, cases=(own, unlike))) == []


def test_a_range_is_saved_and_goes_when_a_plan_gets_better(ranged, reloading):
    assert open_scenario(save_scenario(ranged))[0].cases == ranged.cases
    assert open_scenario(save_scenario(reloading.scenario))[0].day.van_types == reloading.day.van_types
    dearer = replace(ranged.plans["two-stage"], routes=ranged.plans["three-stage"].routes)
    worse = replace(ranged, comparison=replace(ranged.comparison, plans=ranged.plans | {"two-stage": dearer}))
    (best := BestPlans()).keep(ranged.day, ranged.plans.values())
    assert worse.restated(best).cases == ()
    assert ranged.restated(best).cases


def test_the_command_line(tmp_path, capsys):
    write_files(day_files(DAY), tmp_path)
    assert main(["compare", str(tmp_path), "--iterations", "6000"]) == 0
    assert HINT in capsys.readouterr().out
    assert main(["compare", str(tmp_path), "--iterations", "6000", "--range", "--json", "-"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (len(data["range"]), data["with_reloading"]["costs"]["three-stage"]) == (8, 414)


def test_one_van_has_one_sheet_with_both_trips(reloading):
    day, plan = reloading.day, reloading.plan
    page = EXPORTS["drivers.html"](reloading).decode()
    assert (page.count("<section"), page.count("<table"), "<b>" in page) == (1, 2, False)
    assert HOSTILE in unescape(page)
    rows = tables.van_rows(day, plan.by_van[1])
    back, again = (row for row in rows[1:-1] if row["Type"] == "Warehouse")
    assert (back["Trip"], again["Trip"], again["#"], again["Task"]) == (1, 2, back["#"], "Load 100")
    assert f"Trip 2 of 2, from {again['Arrival']}" in page
    assert [row["Leaves"] for row in tables.route_rows(day, plan)] == ["08:00", again["Arrival"]]
    (pick,) = pick_rows(day, reloading.real_vans())
    (store,) = (row for row in rows if row["Id"] == "S2")
    assert (pick["Van"], pick["Trip"], pick["Ready by"]) == (1, store["Trip"], store["Arrival"])


def test_charts_and_files_know_trips_and_types(reloading):
    day, plan = reloading.day, reloading.plan
    figure = timeline(day, plan)
    (pause,) = (bars for bars in figure.data if bars.name == "Reloading")
    assert pause.x[2] - pause.x[0] == pytest.approx(20)
    assert "<b>" not in figure.layout.yaxis.ticktext[0]
    assert list(load_chart(day, plan.by_van[1]).data[0].y).count(100) == 2
    rows = list(csv.DictReader(io.StringIO(EXPORTS["routes.csv"](reloading).decode("utf-8-sig"))))
    assert list(rows[0])[-3:] == ["trip", "van_type", "skipped"]
    assert {(row["van"], row["trip"], row["van_type"]) for row in rows} == {
        ("1", n, f"'{HOSTILE}") for n in "12"
    }


def swept(scenario, analysis):
    runs = (
        run for chain in chains(scenario.question, [analysis], scenario.plans["integrated"]) for run in chain
    )
    return [
        p for run in runs if run.analysis == analysis for p in execute(scenario.question, run, [], QUICKLY)[0]
    ]


def test_how_many_vans(single):
    points = swept(single, "fleet-size")
    assert [(point.value, point.unserved) for point in points] == [("1", 1), ("2", 0), ("3", 0)]
    assert findings.about_sweep("fleet-size", points) == [
        "Vans that one fleet needs: 2, at ¥264 a day.",
        "With 1: 1 stop unserved against 0, so the costs are not compared.",
    ]


def test_how_many_of_each_type_and_how_large():
    typed = solved(replace(DAY, van_types=(VanType("<b> lorry", 3, 300, 150), VanType("small"))))
    points = swept(typed, "fleet-size")
    assert findings.about_sweep("fleet-size", points) == [
        "Vans of the type <b> lorry that one fleet needs: 1, at ¥194 a day.",
        "With 0: ¥70 a day more (36.1%).",
        "Vans of the type small that one fleet needs: 0, at ¥194 a day.",
    ]
    assert "<b>" not in sweep_figure(sweep_charts("fleet-size", points)[0]).data[0].name
    # At twice the size, a small van holds both loads.
    assert findings.about_sweep("capacity", swept(typed, "capacity")) == [
        "All vans larger, until <b> lorry holds 600 pieces instead of 225: ¥50 a day less (25.8%)."
    ]


def test_the_saving_by_network_size_is_stated_with_reloading_too(single):
    assert findings.about_sweep("network-size", swept(single, "network-size"))[1].endswith("and 60%.")

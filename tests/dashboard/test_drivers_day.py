"""Traffic, lunch, overtime and rivers on the page and in the handouts."""

import io
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from dashboard.reporting import causes, day_facts, drivers_day
from dashboard.reporting.exports.catalogue import EXPORTS, why_not
from dashboard.reporting.figures.route_map import line_of
from dashboard.reporting.figures.shifts import timeline
from dashboard.reporting.figures.traffic import speed_chart
from dashboard.state import controls
from dashboard.state.workspace import Workspace
from engine import Day, Place, RushHour, Speed, check_plan, read_day
from engine.intake.sheet import Source
from engine.model.day_files import day_files, write_files
from engine.model.river_lines import HUANGPU_CROSSINGS
from engine.scenarios.scenario import Question
from tests.dashboard.test_windows import handout_of, routes
from tests.support.days import PLAIN, on_a_line
from tests.support.uploads import STORES

LUNCH = {"break_minutes": 30, "break_earliest": "09:00", "break_latest": "09:30"}
PAY = {"shift_minutes": 120, "overtime_minutes": 60, "overtime_per_hour": 60, "cost_per_van": 100}
DAY = replace(on_a_line([(40, 5, 5)], [(40, 1)], **LUNCH, **PAY), rush_hours=(RushHour(480, 540, 1.5),))
"""The van drives for an hour, is at the store until 09:10, and is back at 10:25."""
ACROSS = Day(
    Place("warehouse", "W", 31.10, 121.42),
    (Place("store", "S1", 31.08, 121.52, replenishment=5),),
    settings=replace(PLAIN, rivers=True),
)


@pytest.fixture(scope="module")
def handout():
    return handout_of(DAY)


def uploaded(**files):
    uploads = Workspace("token").uploads
    uploads.add([Source(name.replace("_", "."), text.encode()) for name, text in files.items()])
    return uploads.dataset.day


def test_an_upload_gets_shanghais_rules_and_the_page_says_so():
    assert drivers_day.about_the_rules(uploaded(stores_csv=STORES)) == (
        "Planned with Shanghai's traffic, bridges and tunnels across the rivers, 45 minutes for lunch, "
        "up to 60 minutes of overtime at ¥56 an hour."
    )


def test_settings_in_the_files_are_kept_and_other_cities_get_no_traffic():
    own = uploaded(stores_csv=STORES, settings_toml="speed_kmh = 40\nbreak_minutes = 0").settings
    assert (own.traffic, own.speed_kmh, own.break_minutes) == ("none", 40, 0)
    chengdu = uploaded(stores_csv=STORES.replace(",121.", ",104.")).settings
    assert (chengdu.traffic, chengdu.rivers, chengdu.break_minutes) == ("none", False, 45)


def test_a_day_without_the_rules_does_not_see_them():
    plain = handout_of(on_a_line([(40, 5, 5)], [(40, 1)]))
    assert drivers_day.about_the_rules(plain.day) == ""
    assert "lunch" not in routes(EXPORTS["routes.csv"](plain))[0]
    assert "Paid time" not in [
        step.label for step in causes.waterfall(causes.system_outlays(plain.scenario.comparison))
    ]
    assert not {"Traffic", "Lunch (minutes)", "Overtime (minutes)"} & set(
        day_facts.inputs(Question(plain.day))
    )
    assert why_not(plain, "durations.csv")


def test_own_traffic_is_remembered_for_the_next_morning():
    day = uploaded(stores_csv=STORES)
    brought, speeds = controls.brought_by(day), (Speed(0, 22), Speed(5, 40))
    changes = controls.changes(brought, brought | {"traffic": "none", "speeds": speeds})
    assert controls.question_on(day, changes).day.traffic.speeds == speeds


def test_a_speed_that_was_set_by_hand_before_there_was_traffic_still_holds():
    day = controls.question_on(uploaded(stores_csv=STORES), {"speed_kmh": [30, 24]}).day
    assert day.traffic.speeds == (Speed(0, 24),)


def test_sheets_phones_and_the_csv_say_where_lunch_falls(handout):
    (hours,) = filter(None, (row["lunch"] for row in routes(EXPORTS["routes.csv"](handout))))
    assert hours in ("09:10–09:40", "09:15–09:45")
    sheets = EXPORTS["drivers.html"](handout).decode()
    assert f"Lunch is at {hours}, after stop" in sheets and f"Then lunch, {hours}" in sheets
    phones = zipfile.ZipFile(io.BytesIO(EXPORTS["phones.zip"](handout)))
    assert f"Lunch, {hours}" in phones.read(phones.namelist()[0]).decode()


def test_the_timeline_shows_the_rush_lunch_and_overtime(handout):
    figure = timeline(DAY, handout.plan)
    traces = {trace.name: trace for trace in figure.data}
    assert traces["Lunch"].x[2] - traces["Lunch"].x[0] == 30
    assert list(traces["Overtime"].x[:2]) == [600, 625]
    assert [(s.x0, s.x1) for s in figure.layout.shapes if s.name == "Rush hours"] == [(480, 540)]
    assert drivers_day.about_the_days(DAY, handout.plan) == (
        "The van is out for 2 h 25 min. Overtime comes to 0 h 25 min in all."
    )


def test_the_waterfall_and_the_workbook_split_the_cost(handout):
    steps = causes.waterfall(causes.system_outlays(handout.scenario.comparison))
    assert steps[0][1] + sum(step[1] for step in steps if not step.is_total) == pytest.approx(205)
    assert "Paid time" in [step.label for step in steps]
    rows = list(openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))["Costs"].values)
    at = rows.index(("Fleets", "Vans (¥)", "Kilometres (¥)", "Time (¥)", "Cost (¥)"))
    assert rows[at + 1][1:] == (100, 80, 25, 205)


def test_the_speed_chart_dips_in_the_rush():
    long_leg, short_leg = speed_chart(DAY.with_settings(traffic="shanghai").traffic).data
    assert (max(short_leg.y), min(short_leg.y), max(long_leg.y)) == (19, 13, 33)


def test_a_leg_across_the_river_is_drawn_by_its_crossing():
    _base, crossing, store, *_back = line_of(ACROSS, handout_of(ACROSS).plan.routes[0], None)
    assert (crossing in HUANGPU_CROSSINGS, store) == (True, (31.08, 121.52))


def test_a_day_with_rivers_exports_the_distances_that_it_was_planned_with(tmp_path):
    handout = handout_of(ACROSS)
    write_files(day_files(ACROSS) | {"distances.csv": EXPORTS["distances.csv"](handout)}, tmp_path)
    as_table = read_day(tmp_path, rivers=False)
    assert check_plan(as_table, replace(handout.plan, distance_source="matrix")) == []

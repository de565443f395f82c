"""The carrier and the business case in sentences, handouts and commands."""

import io
import json
from dataclasses import replace

import openpyxl
import pptx
import pytest

from dashboard.cli import main
from dashboard.reporting import business_case, carrier, causes, recommendations, savings
from dashboard.reporting.edition import next_edition
from dashboard.reporting.exports.catalogue import EXPORTS, available
from dashboard.reporting.figures.business_case import kept_vans_chart, price_charts, tornado
from engine import read_day
from engine.model.day_files import day_files, write_files
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.pilot import Pilot
from engine.scenarios.scenario import Question
from engine.scenarios.scenario_file import open_scenario
from engine.scenarios.sweeps.table import COLUMNS, SweepTable
from sample_data import FOLDER
from tests.dashboard.test_windows import handout_of, routes
from tests.support.cases import ONE_DAY, TODAY, day_of_runs
from tests.support.days import on_a_line
from tests.support.uploads import HOSTILE

PLAIN = on_a_line([(1, 5, 10)], [(2, 1), (300, 2)], [(3, 1), (-300, 1)], carrier="last-resort")
DAY = replace(
    PLAIN, orders=(PLAIN.orders[0], replace(PLAIN.orders[1], name=HOSTILE, details={"phone": "138"}))
)
SLOW = day_of_runs("speed 80", (6, 500), (5, 500), (4, 400), (1, 100, 100, 750), (1, 100, 100, 750))


@pytest.fixture(scope="module")
def handout():
    return replace(handout_of(DAY), points=[*TODAY, *SLOW], terms=ONE_DAY)


def test_the_finding_says_how_many_stops_go_by_carrier_and_that_the_prices_are_assumed(handout):
    finding, stops = savings.lead(handout.scenario)
    assert finding.startswith("One fleet saves")
    assert stops == (
        "Stops that the vans cannot serve go by carrier, and are in the cost: 2 with one fleet and 2 with three. "
        "The carrier's prices are assumed: ¥7.50 a parcel, ¥7.50 a return."
    )


def test_a_quote_is_not_called_assumed():
    assert carrier.about_the_prices(DAY.with_settings(parcel_price=6)).endswith("assumed: ¥7.50 a return.")
    assert carrier.about_the_prices(DAY.with_settings(parcel_price=6, pickup_price=9)) == ""


def test_a_day_whose_vans_serve_all_does_not_see_the_carrier():
    own = handout_of(on_a_line([(1, 5, 10)], [(2, 1)], carrier="last-resort"))
    assert carrier.about_the_systems(own.scenario.comparison) == ""
    assert "carrier.csv" not in available(own)
    assert "Carrier" not in [
        step.label for step in causes.waterfall(causes.system_outlays(own.scenario.comparison))
    ]


def test_the_store_packs_the_carriers_parcel_and_the_carrier_gets_its_list(handout):
    assert "For the carrier. Parcels: 1. Pieces: 2" in EXPORTS["picks.html"](handout).decode()
    order, pickup = routes(EXPORTS["carrier.csv"](handout))
    assert (order["name"], order["phone"], order["site"], order["price"]) == (
        f"'{HOSTILE}",
        "138",
        "S1",
        "7.5",
    )
    assert (pickup["kind"], pickup["site"], pickup["pieces"]) == ("return", "W", "1")
    points = json.loads(EXPORTS["routes.geojson"](handout))["features"]
    assert [each["properties"]["id"] for each in points if "by_carrier" in each["properties"]] == ["C2", "R2"]


def test_a_pick_list_is_reprinted_when_only_its_parcels_change(handout):
    plan, now = handout.plan, handout.made
    first = next_edition(DAY, without := replace(plan, by_carrier=()), now, None)
    second = next_edition(DAY, plan, now, (DAY, without, first))
    assert (second.stores_changed(1), second.vans_changed(1)) == (["S1"], [])


def test_the_parts_of_the_cost_add_up_with_the_carrier(handout):
    for row in causes.cost_rows(handout.scenario.comparison):
        assert row["Vans (¥)"] + row["Kilometres (¥)"] + row["Carrier (¥)"] == pytest.approx(row["Cost (¥)"])


def test_the_case_names_the_cheapest_option_and_what_would_reverse_it(handout):
    case = handout.case
    assert recommendations.recommendation(handout.scenario, case) == (
        "Run one fleet, and use a carrier where that is cheaper: it saves 45.0% of what three fleets cost in a year."
    )
    assert business_case.findings(DAY, case) == [
        "A carrier for every door beats one fleet if a parcel costs less than ¥9.00.",
        "At today's prices, it pays to send 40 of 100 doors by carrier.",
        "Keep 2 vans. On busier days, hire more or use the carrier.",
    ]
    assert business_case.reversals(case) == {"carrier": [("speed", 80), ("wages", 125), ("price", 75)]}
    assert business_case.option_rows(DAY, case)[-1]["CO₂ (kg)"] == 20


def test_the_advice_leads_with_the_least_favourable_assumption():
    assert "at least 31.2%" in recommendations.cheapest_option(
        BusinessCase(TODAY, ONE_DAY), rivals_at_best=0.8
    )
    assert "is open" in recommendations.cheapest_option(BusinessCase(TODAY, ONE_DAY), rivals_at_best=0.5)


def test_the_charts_show_the_price_the_vans_and_the_factors(handout):
    costs, shares = price_charts(DAY, handout.case)
    assert [series.values["¥7.50"] for series in costs.series] == [1300, 1150, 1100]
    assert list(shares.series[0].values.values()) == sorted(shares.series[0].values.values(), reverse=True)
    by_count = kept_vans_chart(handout.case).series[0].values
    assert min(by_count, key=by_count.get) == "2"
    assert len(tornado(handout.case).data[0].y) == 3


def test_the_deck_the_report_and_the_workbook_give_the_same_advice_and_call_the_prices_assumed(handout):
    slides = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](handout))).slides
    texts = [
        " ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame) for slide in slides
    ]
    sheet = str(list(openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))["Options"].values))
    assert "prices are assumed" in texts[0]
    for text in (texts[0], sheet, EXPORTS["report.html"](handout).decode()):
        assert "use a carrier where that is cheaper: it saves 45.0%" in text


def test_a_scenario_keeps_its_parcels_its_case_and_its_pilot(handout):
    scenario, points = open_scenario(EXPORTS["scenario.json"](handout))
    assert (scenario.plans, points) == (handout.scenario.plans, handout.points)
    question = Question(read_day(FOLDER / "quick"), pilot=Pilot(stores=("S01",)))
    part = handout_of(question.day)
    part = replace(part, scenario=replace(part.scenario, question=question))
    assert open_scenario(EXPORTS["scenario.json"](part))[0].question == question
    assert part.caution.startswith("This is a pilot")


def test_the_command_works_out_the_case_and_goes_on_from_its_table(tmp_path, capsys):
    write_files(day_files(read_day(FOLDER / "quick")), day := tmp_path / "day")
    table = tmp_path / "case.csv"
    command = [
        "case",
        str(day),
        "--iterations",
        "1500",
        "--csv",
        str(table),
        "--one-off-cost",
        "9000",
        "--cores",
        "1",
    ]
    assert main(command) == 0
    first, lines = capsys.readouterr().out, table.read_text("utf-8-sig").splitlines(keepends=True)
    assert all(
        text in first for text in ("A carrier for every door", "¥ a year", "paid back in", "are assumed")
    )
    assert main(command) == 0
    assert capsys.readouterr().out == first
    table.write_text("".join(lines[:-1]), "utf-8-sig")
    assert main(command) == 0
    assert capsys.readouterr().err.count(" left)") == 1


def test_a_sweeps_table_from_before_the_carrier_still_opens(tmp_path):
    columns = COLUMNS[: COLUMNS.index("skipped") + 1]
    row = "d,capacity,400,off,integrated,10,1,4,0,,1,1,0,,h123456789012,0,0,,0"
    (file := tmp_path / "sweep.csv").write_text(f"{','.join(columns)}\n{row}\n")
    (point,) = SweepTable(file).points("d", "h123456789012")
    assert (point.cost, point.by_carrier) == (10, 0)

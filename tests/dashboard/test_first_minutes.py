import gzip
from base64 import b64decode
from contextvars import copy_context
from dataclasses import replace

import pytest

from dashboard.reporting import effects, explanations, language, wording
from dashboard.reporting.amounts import money
from dashboard.reporting.digits import as_texts, figure_columns
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.recommendations import recommendation
from dashboard.state import first_result
from dashboard.state.sweeping import run_seconds
from dashboard.state.workspace import Workspace
from engine import check_plan, compare, read_day
from engine.model.message import Message
from engine.planner.systems import compare_in_view
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.runs import ANALYSES
from sample_data import FOLDER
from tests.support.days import two_stores
from tests.support.stored import PHONE, morning


@pytest.fixture(scope="module")
def stored():
    return first_result.answering(first_result.first_request())


def test_the_stored_result_answers_the_first_screen_and_nothing_else(stored):
    assert stored.is_stored and len(stored.scenario.cases) == 8
    assert [check_plan(stored.scenario.day, plan) for plan in stored.scenario.plans.values()] == [[]] * 3
    assert first_result.answering(replace(stored.request, sharing=True)) is None


@pytest.mark.parametrize(
    "spoil", [lambda b: b[:-20], lambda b: gzip.compress(gzip.decompress(b).replace(b"S01", b"S02"))]
)
def test_a_spoilt_stored_result_is_not_shown(tmp_path, monkeypatch, spoil):
    (file := tmp_path / "first.gz").write_bytes(spoil(first_result.FILE.read_bytes()))
    monkeypatch.setattr(first_result, "FILE", file)
    assert first_result._loaded.__wrapped__() is None


def test_on_the_first_sample_sharing_and_returns_each_move_the_cost(stored):
    cost = {
        (p.value, p.sharing): p.cost for p in stored.points if p.system == "integrated" and not p.unserved
    }
    assert cost["uploaded", True] < 0.97 * cost["uploaded", False]
    assert cost["100", False] > 1.1 * cost["0", False]


def test_plans_so_far_are_checked_and_never_get_worse():
    day, shown = read_day(FOLDER / "export"), []
    last = compare_in_view(day, shown.append, sharing=False, seconds=3.5, method="search", cores=1)
    assert shown and all(not check_plan(day, plan) for each in shown for plan in each.plans.values())
    for system in last.plans:
        ranks = [each.plans[system].rank_on(day) for each in (*shown, last)]
        assert ranks == sorted(ranks, reverse=True)


def test_a_change_is_told_by_its_cause_and_its_effect():
    off, on = (
        Scenario("", Question(two_stores(), sharing), compare(two_stores(), sharing=sharing))
        for sharing in (False, True)
    )
    assert effects.about_the_change(off, on, 0).startswith("Sharing on: for one fleet, ")
    assert effects.about_the_change(off, on, 0).endswith(", 1 more order served.")
    assert effects.about_the_change(on, off, 0).endswith(", 1 more order unserved.")
    assert effects.about_the_change(on, on, 0) == ""


def test_a_change_says_what_got_cheaper():
    plans = compare(two_stores(cost_per_km=2, cost_per_van=100), sharing=True).plans
    said = effects.effect(plans["three-stage"], plans["integrated"], 0)
    assert said == "¥224 a day less (65.1%), 2 vans fewer, 12 km less"


def test_a_change_to_the_online_fleet_is_told_by_what_three_fleets_cost():
    days = (two_stores().with_settings(online_base=base) for base in ("warehouse", "stores"))
    before, after = (Scenario("", Question(day), compare(day)) for day in days)
    change = abs(after.plans["three-stage"].cost - before.plans["three-stage"].cost)
    assert f"Stores: for three fleets, {money(change)} a day" in effects.about_the_change(before, after, 0)


def test_one_is_singular_and_both_forms_have_one_translation():
    def said(code):
        language.current.set(code)
        return [wording.counts(orders=count) for count in (0, 1, 2)]

    assert copy_context().run(said, "en") == ["0 orders", "1 order", "2 orders"]
    assert copy_context().run(said, "zh") == ["0 个订单", "1 个订单", "2 个订单"]
    assert str(Message.counted("{n} van of {m}", "{n} vans of {m}", n=1, m=2)) == "1 van of 2"


def test_a_column_has_separators_and_the_same_digits_throughout():
    rows = [{"a": 12345.67, "b": 1.5, "c": 2, "id": "0012"}, {"a": 3.0, "b": 2.25, "c": None, "id": 1000}]
    assert as_texts(rows) == [["12,346", "1.50", "2", "0012"], ["3", "2.25", "", "1000"]]


def test_money_and_shares_stand_flush_right_as_numbers_do():
    rows = [
        {"count": 1, "cost": "¥1,200", "share": "–", "id": "0012", "note": "5% late"},
        {"count": None, "cost": "−¥3.50", "share": "28.6%", "id": "13", "note": "9"},
    ]
    assert figure_columns(rows) == {"count", "cost", "share"}


def test_every_setting_and_analysis_is_explained():
    assert {*wording.SETTING_NAMES, *ANALYSES} <= explanations.LINES.keys()


def test_phones_are_only_in_a_map_that_stays_on_the_page():
    drawings = (routes_drawing(morning().day, morning().plans, finds_phones=flag) for flag in (False, True))
    assert [PHONE.encode() in b64decode(each.link.partition(",")[2]) for each in drawings] == [False, True]


@pytest.mark.parametrize(
    ("shares", "advice"),
    [
        ((0.2, 0.3), "Run one fleet: it saves at least 20.0%"),
        ((-0.2, -0.1), "Keep three fleets: one would cost at least 10.0%"),
        ((0.005, 0.3), "The case for one fleet is open"),
        ((None, 0.3), "One fleet saves ¥"),
    ],
)
def test_the_recommendation_follows_the_whole_range(stored, shares, advice):
    cases = tuple(replace(stored.scenario.cases[0], savings={"three-stage": share}) for share in shares)
    assert recommendation(replace(stored.scenario, cases=cases)).startswith(advice)


def test_a_sweep_is_offered_no_less_time_than_its_day_needs(stored):
    city = replace(stored.scenario.comparison, day=read_day(FOLDER / "full"))
    assert run_seconds(stored) == [3, 10, 30, 60]
    assert run_seconds(replace(stored, scenario=replace(stored.scenario, comparison=city))) == [10, 30, 60]


def test_the_stored_sweeps_and_range_are_those_of_the_stored_plans(stored):
    own = Workspace("")
    own.keep(replace(stored, points=list(stored.points)))
    best = first_result.best_plans(own, stored.request.dataset)
    own.restate(stored.request.dataset)
    assert len(best.answer(stored.scenario.day, sharing=True).plans) == 1
    assert own.results[stored.request].points == stored.points
    assert own.results[stored.request].scenario.cases == stored.scenario.cases
    same = next(p for p in stored.points if (p.analysis, p.value, p.sharing) == ("stock", "uploaded", False))
    assert same.cost == stored.scenario.plans["integrated"].cost

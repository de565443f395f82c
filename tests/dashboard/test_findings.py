"""Each figure and sentence that a manager reads, on days small enough to work by hand."""

import io
import sys
from dataclasses import replace

import openpyxl
import pytest
from streamlit.testing.v1 import AppTest

from dashboard.reporting import effects, findings, tables, verdicts
from dashboard.reporting.digits import as_texts
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.workbook import workbook
from dashboard.state.workspace import Result, Workspace
from engine import Comparison, compare
from engine.model.measuring import measured
from engine.model.plan import Effort
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.runs import Point
from tests.support.days import on_a_line, two_stores


def scenario(day):
    return Scenario("", Question(day, True), compare(day, sharing=True))


@pytest.fixture(scope="module")
def priced():
    """One van drives 10 km: ¥120. Two drive 18 km: ¥236. Three drive 22 km: ¥344."""
    return scenario(two_stores(cost_per_km=2, cost_per_van=100))


def test_the_saving(priced):
    comparison = priced.comparison
    assert verdicts.headline(comparison) == (
        "One fleet saves ¥224 a day: 65.1% of the ¥344 that three fleets cost."
    )
    assert verdicts.guarantee(comparison).startswith("One fleet saves at least 65.1%")
    assert Handout(priced, working_days=250).proposal.key_figures() == [
        ("Cost a year", "¥56,000 less", "if 250 working days are like this one"),
        ("Cost an order", "¥112 less", ""),
        ("Vans", "2 fewer", ""),
    ]
    assert list(findings.about_store_stock(priced)) == ["Stores that run out of stock (2): S1, S2."]
    rows = [list(row.values())[:5] for row in tables.system_rows(comparison)]
    assert rows == [
        ["One fleet", 120, 1, 10, 0],
        ["Two fleets", 236, 2, 18, 0],
        ["Three fleets", 344, 3, 22, 0],
    ]


def test_large_figures_are_rounded_once_and_the_workbook_keeps_their_fractions():
    large = scenario(two_stores(cost_per_km=2, cost_per_van=981.496))
    assert as_texts(tables.system_rows(large.comparison))[0][1] == "1,001"
    book = openpyxl.load_workbook(io.BytesIO(workbook(Handout(large))))
    assert ("One fleet", 1001.5, 1, 10) in [row[:4] for row in book["Summary"].values]


def test_a_loss_is_called_a_loss(priced):
    plans = priced.plans
    swapped = Comparison(
        priced.day, plans | {"integrated": plans["three-stage"], "three-stage": plans["integrated"]}
    )
    assert verdicts.headline(swapped).startswith("One fleet costs ¥224 a day more: 186.7% above the ¥120")
    assert verdicts.guarantee(swapped) == ""
    assert (
        Handout(replace(priced, comparison=swapped), working_days=10).proposal.key_figures()[0].value
        == "¥2,240 more"
    )


def test_a_guarantee_rests_on_the_bound_and_is_rounded_down(priced):
    plans = priced.plans | {"three-stage": replace(priced.plans["three-stage"], lower_bound=180.1)}
    assert verdicts.guarantee(Comparison(priced.day, plans)).startswith("One fleet saves at least 33.3%")


@pytest.mark.parametrize(
    ("bound", "words"),
    [(120, "proven best"), (119.9, "within 0.1%"), (110, "within 9.1%"), (60, "best found")],
)
def test_quality(priced, bound, words):
    assert verdicts.quality(priced.day, replace(priced.plans["integrated"], lower_bound=bound)).startswith(
        words
    )


def test_unserved_stops_are_stated_with_every_saving():
    empty = scenario(on_a_line([(1, 20, 0), (2, 20, 0)], [(3, 9), (4, 11)], [(5, 3)]))
    assert verdicts.headline(empty.comparison) == (
        "One fleet saves ¥4.00 a day: 28.6% of the ¥14.00 that three fleets cost."
        " Stops that both leave unserved: 2."
    )
    assert list(findings.about_store_stock(empty)) == ["Stores that have no stock to begin with: 2."]


@pytest.mark.parametrize(("orders", "is_said"), [([(3, 4)], True), ([(3, 4), (3, 6)], False), ([], False)])
def test_no_store_runs_out_only_if_every_order_is_served(orders, is_said):
    said = findings.about_store_stock(scenario(on_a_line([(1, 1, 5)], orders)))
    assert ("No store runs out of stock." in said) == is_said


def points(analysis, costs, unserved=0, system="integrated"):
    sizes = {"vans": 1, "distance_km": 1, "stores": 1, "orders": 1, "returns": 1, "lower_bound": None}
    return [
        Point(
            analysis=analysis,
            value=str(value),
            sharing=False,
            system=system,
            cost=cost,
            unserved=unserved,
            **sizes,
        )
        for value, cost in costs.items()
    ]


@pytest.mark.parametrize(
    ("costs", "first"),
    [
        ({0: 1000, 10: 1190, 30: 1610}, "Ten more points of returns cost about ¥200 a day with one fleet."),
        (
            {0: 1000, 10: 1000, 20: 1383},
            "Ten more points of returns cost from ¥0.00 to ¥383 a day with one fleet.",
        ),
        (
            {0: 1000, 10: 990, 20: 1200},
            "Ten more points of returns cost from −¥10.00 to ¥210 a day with one fleet.",
        ),
        (
            {0: 1000, 50: 1005},
            "Returns at 50% instead of 0%: ¥5 a day more (0.5%), which is within the search's noise.",
        ),
    ],
)
def test_the_cost_of_returns(costs, first):
    assert findings.about_sweep("return-rate", points("return-rate", costs))[0] == first


def test_a_sweep_compares_only_complete_plans():
    complete, partial = points("capacity", {200: 1000, 400: 750}), points("capacity", {100: 500}, unserved=3)
    assert findings.about_sweep("capacity", partial + complete) == [
        "Vans of 400 pieces instead of 200: ¥250 a day less (25.0%)."
    ]
    assert "0 stops unserved against 3" in findings.about_sweep("capacity", partial + complete[:1])[0]


def test_the_saving_by_network_size():
    own = points("network-size", {10: 60, 20: 100}) + points(
        "network-size", {10: 100, 20: 200}, system="three-stage"
    )
    assert findings.about_sweep("network-size", [replace(p, stores=int(p.value)) for p in own]) == [
        "One fleet saves 40% of three fleets' cost with 10 stores, and 50% with 20."
    ]


def test_a_small_difference_between_proven_plans_is_no_noise():
    proven = [replace(p, lower_bound=p.cost) for p in points("capacity", {200: 1000, 400: 995})]
    assert findings.about_sweep("capacity", proven)[0].endswith("¥5 a day less (0.5%).")


def test_a_rough_result_is_not_multiplied_into_a_year(priced):
    plan = replace(priced.plans["integrated"], efforts=(Effort("integrated", stopped=True),))
    rough = replace(priced, comparison=Comparison(priced.day, priced.plans | {"integrated": plan}))
    assert verdicts.headline(rough.comparison).startswith("Rough")
    assert Handout(rough).proposal.key_figures()[0] == ("Cost a day", "¥224 less", "")


def test_different_work_is_not_compared():
    headline = verdicts.headline(scenario(two_stores(online_base="stores")).comparison)
    assert headline.endswith("not the same ones: 0 with one fleet and 1 with three.")


@pytest.mark.parametrize(
    ("costs", "unserved", "is_hasty"),
    [((180, 190), 0, True), ((130, 190), 0, False), ((180, 190), 1, False), ((), 0, False)],
)
def test_runs_that_fall_far_short_of_the_plan_are_not_trusted(priced, costs, unserved, is_hasty):
    points = [Point("noise", "1", True, "integrated", cost, 1, 10, unserved, None, 2, 2, 1) for cost in costs]
    said = findings.about_trust(points, priced)
    assert ("they plan this very day 50% dearer" in said, "noise" in said) == (is_hasty, not is_hasty)


@pytest.fixture(scope="module")
def best_and_worse():
    """Of one day."""
    day = on_a_line([(1, 0, 9)], [(2, 1), (3, 1), (4, 1)], cost_per_km=2)
    best = scenario(day)
    (route,) = best.plans["integrated"].routes
    store, near, middle, far = sorted(route.stops, key=lambda stop: (stop.kind != "store", stop.id))
    zigzag = measured(day, 1, [replace(route, stops=(store, middle, near, far))])
    detour = replace(best.plans["integrated"], routes=zigzag, lower_bound=None)
    return best, replace(best, comparison=Comparison(day, best.plans | {"integrated": detour}))


def test_a_difference_is_put_down_to_the_search_only_if_the_cheaper_plan_fits_both(best_and_worse):
    best, worse = best_and_worse
    assert effects.is_only_the_search(worse, best) and effects.is_only_the_search(best, worse)
    assert not effects.is_only_the_search(best, best)
    assert not effects.is_only_the_search(best, scenario(best.day.with_settings(cost_per_km=3)))


@pytest.mark.parametrize("second", [0, 1])
def test_two_scenarios_side_by_side_say_when_only_the_search_differs(best_and_worse, second, monkeypatch):
    # Streamlit leaves its page as the main module, which later tests' child processes would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

    def page(workspace):
        from dashboard.views import session, side_by_side

        session.open_session()
        side_by_side.section(workspace)

    kept = {"a": Result(None, best_and_worse[0]), "b": Result(None, best_and_worse[second])}
    app = AppTest.from_function(page, args=(Workspace("", scenarios=kept),), default_timeout=60).run()
    texts = " ".join(each.proto.body for each in app.get("html"))
    assert not app.exception and ("only the search made this difference" in texts) == bool(second)


def test_a_run_that_was_stored_twice_counts_once():
    points = [
        Point("return-rate", rate, True, "integrated", cost, 1, 10, 0, None, 2, 2, 1)
        for rate, cost in (("0", 100), ("10", 120))
    ]
    assert findings.about_sweep("return-rate", points * 2) == findings.about_sweep("return-rate", points)


def test_long_names_are_listed_only_as_far_as_they_fit(priced):
    day = replace(priced.day, stores=tuple(replace(s, name=s.id * 50) for s in priced.day.stores))
    renamed = replace(priced, comparison=Comparison(day, priced.plans))
    assert list(findings.about_store_stock(renamed)) == [f"Stores that run out of stock (2): {'S1' * 50}…."]

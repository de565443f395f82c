"""A false bound must raise, and a result must never get worse."""

from dataclasses import replace
from threading import Event

import pytest

from engine import compare, solve
from engine.exact.large.forest import forest_bound
from engine.exact.large.program import sparse_bound
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import build_problem
from engine.model.errors import PlanError
from engine.planner import systems
from engine.planner.one_fleet import Approach, solve_problem
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.scenario import Question, Scenario
from sample_data.generator import generate
from tests.support.days import on_a_line, two_stores

TEN_KM = on_a_line([(5, 1, 0)])


def test_a_bound_above_the_cost_raises_whichever_comes_first():
    first, second = (Incumbent(build_problem(TEN_KM, "integrated", False)) for _ in range(2))
    first.offer([(0, 1)], "search")
    first.prove(10 + 1e-7)
    assert (first.bound, first.is_settled) == (10, True)
    with pytest.raises(PlanError, match="above the cost"):
        first.prove(10.01)
    second.prove(10.01)
    with pytest.raises(PlanError, match="above the cost"):
        second.offer([(0, 1)], "search")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [({"bound": 11}, "above the cost"), ({"routes": [], "bound": None}, "failed its check")],
)
def test_a_solvers_fault_never_reaches_the_caller(monkeypatch, spoil, words):
    honest = systems.solve_with_carrier
    monkeypatch.setattr(systems, "solve_with_carrier", lambda *given: replace(honest(*given), **spoil))
    with pytest.raises(PlanError, match=words):
        solve(TEN_KM)


def scenario(day, sharing=False, **options):
    return Scenario("", Question(day, sharing), compare(day, sharing=sharing, **options))


def improved(own, other):
    best = BestPlans()
    for each in (other, own):
        best.keep(each.day, each.plans.values())
    return own.restated(best)


def test_a_plan_that_breaks_this_days_rules_is_not_borrowed():
    roomy, small = scenario(two_stores(), True), scenario(two_stores(van_capacity=30), True)
    assert roomy.plans["integrated"].cost < small.plans["integrated"].cost
    assert improved(small, roomy).plans["integrated"] == small.plans["integrated"]


def test_a_borrowed_plan_does_not_bring_its_bound():
    day = generate("relaxed-S10-D30-R9")
    poor, good = scenario(day, True, iterations=1, method="search"), scenario(day, iterations=10_000)
    assert good.plans["integrated"].lower_bound
    plan = improved(poor, good).plans["integrated"]
    assert (plan.cost, plan.sharing, plan.lower_bound) == (good.plans["integrated"].cost, True, None)


def test_an_attempt_that_is_stopped_leaves_the_result_finished_and_its_bound_standing():
    day, stop = two_stores(), Event()
    finished = scenario(day, True)
    stop.set()
    stopped = scenario(day, True, stop=stop, method="search", start=finished.plans.values())
    assert stopped.comparison.stopped
    after = improved(stopped, finished)
    assert (after.plans, after.comparison.stopped) == (finished.plans, False)
    assert {plan.status for plan in after.plans.values()} == {"optimal"}
    other_question = scenario(two_stores(vans=4), True)
    assert improved(stopped, other_question).comparison.stopped


@pytest.mark.parametrize("fleet", ["integrated", "online", "replenishment+returns"])
def test_the_sparse_program_beats_the_forest_and_stays_below_a_plan(fleet):
    problem, looks = build_problem(generate("city-relaxed-S10-D240-R70"), fleet, False), iter(range(15))
    bound = sparse_bound(problem, Budget(60, is_done=lambda: next(looks, None) is None))
    plan = solve_problem(problem, Budget(60, 30_000), Approach("search"))
    assert not plan.missing
    assert forest_bound(problem) < bound <= plan.rank.cost

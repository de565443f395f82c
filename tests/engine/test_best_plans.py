"""Related questions share their routes, so a looser rule never shows a higher cost or fewer stops."""

from itertools import permutations

import pytest

from engine import check_plan, compare, with_return_rate
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.restating import in_line_with
from engine.scenarios.sweeps.runs import NOISE, Run, points_of
from sample_data.generator import generate

DAY = generate("windows").with_settings(trips=1)


def plans(day, steps, sharing=False, seed=0):
    return compare(day, sharing=sharing, iterations=steps, method="search", seed=seed).plans


@pytest.mark.parametrize(
    ("tighter", "looser", "sharing"),
    [
        (DAY, DAY, True),
        (DAY, DAY.with_settings(trips=5), False),
        (DAY, DAY.with_settings(van_capacity=500), False),
        # With no last start, a day that loses its windows also loses its choice of departures.
        (
            DAY.with_settings(last_start="12:00"),
            DAY.with_settings(last_start="12:00", use_windows=False),
            False,
        ),
        (DAY, DAY.with_settings(store_calls=2), False),
        (DAY.with_settings(online_matching="nearest"), DAY, False),
        (with_return_rate(DAY, 0.5), DAY, False),
        (DAY.with_settings(vans=2), DAY.with_settings(vans=2, van_capacity=450), True),
    ],
)
def test_a_looser_question_is_never_worse_whichever_is_answered_first(tighter, looser, sharing, few_rounds):
    answers = [(tighter, plans(tighter, 4000)), (looser, plans(looser, 1, sharing))]
    for order in permutations(answers):
        best = BestPlans()
        for day, own in order:
            best.keep(day, own.values())
        tight, loose = best.answer(tighter, False).plans, best.answer(looser, sharing).plans
        for system, plan in loose.items():
            assert plan.rank_on(looser) <= tight[system].rank_on(tighter)
            assert (
                plan.sharing == sharing
                and not check_plan(looser, plan)
                and not check_plan(tighter, tight[system])
            )
            assert all(item.reason for item in plan.unserved)


def test_a_fleet_that_a_change_does_not_touch_costs_the_same():
    best = BestPlans()
    off, on = (
        best.keep(DAY, plans(DAY, steps, sharing).values()) for steps, sharing in ((1, False), (4000, True))
    )

    def cost(answer, system, fleet):
        return sum(route.cost for route in answer.plans[system].routes_of(fleet))

    assert cost(off, "three-stage", "returns") == pytest.approx(cost(on, "three-stage", "returns"))
    assert cost(off, "three-stage", "online") == pytest.approx(cost(off, "two-stage", "online"))


def test_a_solve_starts_from_the_most_alike_question():
    best, far = BestPlans(), DAY.with_settings(trips=5, vans=9, van_capacity=300)
    near = best.keep(DAY, plans(DAY, 1).values())
    best.keep(far, plans(far, 1).values())
    assert best.starts(DAY, True, most=1) == list(near.plans.values())


def test_a_sweep_from_elsewhere_gives_the_scenario_s_own_figures_for_its_question():
    scenario = Scenario("", Question(DAY), compare(DAY, iterations=4000, method="search"))
    runs = Run("stock", "uploaded", False), Run("stock", "uploaded", True), Run(NOISE, "1", False)
    points = [points_of(run, DAY, plans(DAY, 1))[0] for run in runs]
    own, *others = in_line_with(scenario, points)
    assert own.cost == scenario.plans["integrated"].cost < points[0].cost and others == points[1:]

"""Several vans at one store."""

import pytest

from engine import solve
from engine.fleet.further_calls import orders_for_a_call
from engine.fleet.problem import build_problem
from engine.fleet.reasons import blames_call_limit
from engine.model.plan import SYSTEMS
from sample_data.generator import generate
from tests.support.days import on_a_line, random_day

BUSY = generate("city-relaxed-S2-D200-R20").with_settings(shift_minutes=420)


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_store_that_needs_more_than_a_van_load(system):
    day = on_a_line([(5, 250, 10)], [(6, 4)])
    (item,) = solve(day, system, iterations=2000).unserved
    assert item.certain
    assert blames_call_limit(item)
    plan = solve(day.with_settings(store_calls=3), system, iterations=2000)
    drops = [stop.drop for route in plan.routes for stop in route.stops if stop.drop]
    assert (plan.status, plan.lower_bound, len(drops), sum(drops)) == ("feasible", None, 3, 250)


def test_a_store_gets_all_of_its_replenishment_or_none():
    plan = solve(on_a_line([(5, 250, 10)], [(6, 4)], store_calls=3, vans=2), iterations=2000)
    assert [item.id for item in plan.unserved] == ["S1"]
    assert not any(stop.drop for route in plan.routes for stop in route.stops)


def test_sharing_a_replenishment_saves_a_van():
    day = on_a_line([(10, 60, 0), (11, 60, 0), (12, 60, 0)])
    assert [solve(day.with_settings(store_calls=calls), iterations=4000).vans for calls in (1, 2)] == [3, 2]


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize(
    ("system", "matching"),
    [("integrated", "optimised"), ("two-stage", "nearest"), ("three-stage", "optimised")],
)
def test_busy_stores(system, matching, sharing):
    day = BUSY.with_settings(online_matching=matching)
    limited = solve(day, system, sharing=sharing, iterations=3000)
    assert any(map(blames_call_limit, limited.unserved))
    assert not solve(day.with_settings(store_calls=4), system, sharing=sharing, iterations=15_000).unserved


@pytest.mark.parametrize("seed", range(200, 215))
def test_more_calls_are_never_worse(seed):
    def outcome(plan):
        return sum(item.kind == "store" for item in plan.unserved), len(plan.unserved), plan.cost

    day, plans = random_day(seed), []
    for calls in (1, 2, 3):
        plans.append(solve(day.with_settings(store_calls=calls), iterations=1500, start=plans[-1:]))
    assert outcome(plans[2]) <= outcome(plans[1]) <= outcome(plans[0])


def test_parking_and_lunch_count_against_the_orders_of_a_call_and_overtime_does_not():
    day = BUSY.with_settings(van_capacity=10_000, shift_minutes=480, customer_minutes=4)
    streets = day.with_settings(
        shift_minutes=525, break_minutes=45, overtime_minutes=60, customer_minutes=1, parking_minutes=3
    )
    assert [orders_for_a_call(build_problem(each, "integrated", False)) for each in (day, streets)] == [
        48,
        48,
    ]

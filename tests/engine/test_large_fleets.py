"""First plans, repairs and chains of fleets that are planned in districts."""

from collections import Counter

import numpy as np
import pytest

from engine import solve
from engine.fleet import legs, subnetwork
from engine.fleet.problem import build_problem
from engine.fleet.reasons import blames_call_limit, explain
from engine.fleet.rules import tour_minutes
from engine.planner.store_calls import solve_fleet
from engine.planner.systems import prepare
from engine.search.annealer import Annealer
from engine.search.crowding import with_one_store_apart
from engine.search.decomposition import deal
from engine.search.fleet_size import Routes
from engine.search.neighbours import nearest_sites
from sample_data.generator import generate
from tests.support.days import on_a_line

RETURNS = build_problem(generate("city-relaxed-S5-D500-R460").with_settings(vans=40), "returns", False)


def annealer_for(problem):
    return Annealer(problem.net, nearest_sites(problem.net), seed=0)


def test_a_first_plan_is_near_enough_to_stand_in_a_comparison():
    stores, others, cost = RETURNS.rank(annealer_for(RETURNS).complete([]))
    assert (stores, others) == (0, 0)
    assert cost < 1.6 * solve_fleet(RETURNS, *prepare(iterations=60_000)).rank.cost


def test_a_first_plan_passes_over_no_place_for_lack_of_a_matrix(monkeypatch):
    day = generate("city-tight-S16-D480-R100")
    with_matrix = build_problem(day, "integrated", False)
    monkeypatch.setattr(subnetwork, "MATRIX_LIMIT", 100)
    without = build_problem(day, "integrated", False)
    assert without.net.metres.size == 0
    first, second = (annealer_for(each) for each in (with_matrix, without))
    expected, found = (with_matrix.rank(each.first_plan()) for each in (first, second))
    assert found == pytest.approx(expected, rel=0.03)


def test_chains_share_the_iterations_and_repeat_exactly():
    first, second = (solve_fleet(RETURNS, *prepare(iterations=20_000, seed=3)) for _ in range(2))
    assert first.routes == second.routes
    assert first.effort.iterations == pytest.approx(20_000, rel=0.02)


def test_a_last_repair_calls_out_a_van_for_orders_that_a_full_one_leaves():
    """One van has time for both stores and three orders. Each store's own van has time for five."""
    day = on_a_line([(1, 5, 4), (2, 5, 4)], [(3, 1)] * 8, vans=3, shift_minutes=42)
    problem = build_problem(day, "integrated", False)
    annealer, both = annealer_for(problem), [(0, 1, 2)]
    assert problem.rank(annealer.complete(both))[:2] == (0, 5)
    assert with_one_store_apart(problem.net, both, np.random.default_rng(0)) == [(0, 1), (0, 2)]
    assert problem.rank(annealer.complete_with_idle_vans(both)) == (0, 0, 12)


def test_further_calls_mend_a_plan_that_has_no_time_to_be_searched():
    day = generate("city-relaxed-S6-D700-R50").with_settings(vans=60)
    one_call = solve(day, seconds=0.001, method="search")
    several = solve(day.with_settings(store_calls=4), seconds=0.001, method="search")
    assert (bool(one_call.unserved), several.unserved) == (True, ())
    assert several.vans < 6 * 3


@pytest.mark.parametrize("name", ["city-relaxed-S4-D900-R50", "products-S6-D1000-R50"])
def test_busy_stores_get_the_calls_that_they_need_from_the_first_plan_on(name):
    day = generate(name).with_settings(vans=80, store_calls=20)
    plan = solve(day, iterations=1, method="search")
    # The last pieces of a rare product go to the right orders only with a search.
    assert all("No one store has G" in item.reason for item in plan.unserved) and len(plan.unserved) < 40
    assert max(Counter(s.id for route in plan.routes for s in route.stops if s.kind == "store").values()) > 3


def test_the_limit_on_calls_is_blamed_only_where_it_is_reached():
    day = on_a_line([(1, 5, 8)], [(3, 1)] * 8, vans=3, shift_minutes=42)
    routes = solve(day, iterations=2000, method="search").routes

    def is_blamed(calls):
        problem = build_problem(day.with_settings(store_calls=calls), "integrated", False)
        served = {stop.key for route in routes for stop in route.stops}
        missing = [order for order in day.orders if order.key not in served]
        return {blames_call_limit(item) for item in explain(problem, routes, missing, proven=False)}

    assert (is_blamed(1), is_blamed(20)) == ({True}, {False})


def test_no_van_is_spent_on_a_part_of_a_replenishment_that_cannot_be_whole():
    """One van has time for one trip. The first store needs two, and the second one."""
    day = on_a_line([(10, 150, 0), (10, 60, 0)], vans=1, store_calls=2, shift_minutes=60)
    assert [item.id for item in solve(day, iterations=4000, method="search").unserved] == ["S1"]


def test_districts_share_the_overtime_rather_than_leave_it_all_to_one():
    net, tours = RETURNS.net, annealer_for(RETURNS).complete([])
    across = np.argsort([legs.points(net)[list(tour[1:]), 0].mean() for tour in tours])
    is_over = np.isin(np.arange(len(tours)), across[: len(tours) // 2])

    def imbalance(minutes):
        deals = (
            deal(net, Routes(tours, None, minutes), 2, np.random.default_rng(seed)) for seed in range(30)
        )
        shares = [
            [is_over[[tours.index(tour) for tour in part.tours]].mean() for part in each] for each in deals
        ]
        return np.abs(np.diff(shares)).mean()

    # Three of six routes are over, so two against one is the most even.
    assert len(tours) == 6
    assert imbalance(net.shift + np.where(is_over, 30, -30)) == pytest.approx(1 / 3)
    assert imbalance(None) > 0.4


def test_a_call_whose_orders_are_in_no_sequence_keeps_them_all_on_its_van():
    day = on_a_line([(1, 0, 8)], [(km, 1) for km in range(2, 10)], shift_minutes=90)
    problem = build_problem(day, "integrated", False)
    outwards = np.argsort(legs.legs_at(problem.net, 0)[0]).tolist()
    zigzag = tuple(outwards[at] for at in (0, 1, 9, 2, 8, 3, 7, 4, 6, 5))
    assert tour_minutes(problem.net, zigzag) > tour_minutes(problem.net, tuple(outwards))
    problem.net.van_types["shift"] = tour_minutes(problem.net, tuple(outwards)) + 0.5
    assert problem.rank(annealer_for(problem).resequenced([zigzag])) == problem.rank([tuple(outwards)])

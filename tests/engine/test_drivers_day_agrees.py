"""Under the rules of a driver's day, the search, the bounds and the certain reasons agree with brute force."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from engine import solve
from engine.fleet.problem import build_problem
from engine.fleet.routes import routes_of
from engine.fleet.rules import measure
from engine.model.checker import van_faults
from engine.model.measuring import driven_by
from engine.model.plan import FLEETS, Route, Stop
from tests.support.brute_force import best_cost
from tests.support.days import random_day, random_product_day, with_random_vans, with_random_windows
from tests.support.drivers_day import least_pay, with_random_streets


def tiny_day(seed):
    day = (random_product_day if seed % 5 == 0 else random_day)(seed, most_stops=5)
    day = with_random_vans(day, seed) if seed % 4 == 1 else day.with_settings(vans=3, van_capacity=15)
    return with_random_streets(with_random_windows(day, seed) if seed % 3 == 0 else day, seed)


@pytest.mark.parametrize("seed", [*range(60), 264])
def test_the_search_finds_the_best_plan_and_the_bound_holds(seed):
    day, sharing = tiny_day(seed), bool(seed % 2)
    best = best_cost(day, sharing)
    plan = solve(day, sharing=sharing, method="search", iterations=12_000)
    assert (math.inf if plan.unserved else plan.cost) == pytest.approx(best, abs=1e-4)
    bounded = solve(day, sharing=sharing, method="exact", seconds=0.3, start=plan)
    assert (bounded.lower_bound or 0) <= best + 1e-4
    assert best == math.inf or not any(item.certain for item in bounded.unserved)


@pytest.mark.parametrize("seed", [*range(60, 80), 375, 565, 925, 1325])
def test_each_staged_fleet_finds_its_best_routes(seed):
    day = tiny_day(seed).with_settings(online_base=("warehouse", "stores")[seed % 2])
    plan = solve(day, "two-stage", method="search", iterations=24_000)
    best = sum(best_cost(day, False, fleet) for fleet in FLEETS["two-stage"])
    assert (math.inf if plan.unserved else plan.cost) == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("seed", range(150))
def test_the_solvers_and_the_model_give_a_route_its_best_timetable(seed):
    day = tiny_day(seed)
    day = replace(day, van_types=(), orders=()).with_settings(van_capacity=100, cost_per_km=0, cost_per_van=0)
    problem, van = build_problem(day, "integrated", False), day.van(None)
    sites = random.Random(seed).sample(sorted(problem.required), len(problem.required))
    places = [problem.places[site] for site in sites]
    route = Route("integrated", day.warehouse.key, tuple(Stop(*place.key) for place in places), 0, 0)
    pay = least_pay(day, [day.warehouse, *places, day.warehouse], van) if sites else math.inf
    trips = driven_by(day, 1, [route])
    assert any(van_faults(day, trips, False)) == (pay == math.inf)
    if sites:
        _, minutes, is_allowed = measure(problem.net, 0, np.array(sites), len(sites))
        assert is_allowed == (pay < math.inf)
    if pay < math.inf:
        assert van.time_cost(minutes) == pytest.approx(pay, abs=1e-5)
        assert trips[0].cost == routes_of(problem, [(0, *sites)])[0].cost == pytest.approx(pay, abs=1e-5)

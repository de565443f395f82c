"""Branch-and-price, the compact model and brute force must give one answer."""

import math
from functools import cache
from unittest.mock import patch

import pytest

from engine.exact import tree
from engine.exact.compact import solve_compact
from engine.exact.integer_master import best_partition
from engine.exact.large.forest import forest_bound
from engine.exact.large.program import sparse_bound
from engine.exact.tree import branch_and_price
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import build_problem
from engine.search.loop import Search
from tests.support.brute_force import best_cost
from tests.support.days import random_day, random_product_day, with_random_vans, with_random_windows

SEEDS = range(32)


@cache
def case(seed, sharing, fleet="integrated", **settings):
    day = random_day(seed, most_stops=8 if seed % 4 == 0 else 7).with_settings(**settings)
    return build_problem(day, fleet, sharing), best_cost(day, sharing, fleet)


def large_bound(problem):
    return max(forest_bound(problem) or 0, sparse_bound(problem, Budget(60)) or 0)


def always_priced(incumbent, budget):
    with patch.object(tree, "pricing_pays", lambda graph: True):
        branch_and_price(incumbent, budget, threads=2)


def never_priced(incumbent, budget):
    with patch.object(tree, "pricing_pays", lambda graph: False):
        branch_and_price(incumbent, budget)


def agrees(problem, optimum, solver, warm=False):
    incumbent = Incumbent(problem)
    if problem.excluded:
        assert optimum == math.inf
        return incumbent
    if warm:
        Search(incumbent, seed=0, threads=1, partition=best_partition)
    if problem.required:
        solver(incumbent, Budget(60))
        assert incumbent.bound == pytest.approx(optimum, abs=1e-6)
    assert incumbent.cost == (None if optimum == math.inf else pytest.approx(optimum, abs=1e-6))
    return incumbent


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_three_agree(seed, sharing):
    problem, optimum = case(seed, sharing)
    agrees(problem, optimum, branch_and_price)
    agrees(problem, optimum, always_priced)
    agrees(problem, optimum, always_priced, warm=True)
    agrees(problem, optimum, solve_compact)
    assert problem.excluded or large_bound(problem) <= optimum + 1e-6


def test_the_random_days_include_both_outcomes_and_sharing_matters():
    optima = [(case(seed, False)[1], case(seed, True)[1]) for seed in SEEDS]
    assert sum(off < math.inf for off, _ in optima) >= 12
    assert sum(on == math.inf for _, on in optima) >= 3
    assert any(on < off for off, on in optima)


@pytest.mark.parametrize(
    ("fleet", "settings"),
    [
        ("online", {}),
        ("online", {"online_base": "stores"}),
        ("online", {"online_matching": "nearest"}),
        ("online", {"online_base": "stores", "online_matching": "nearest"}),
        ("replenishment+returns", {}),
        ("returns", {}),
        ("integrated", {"cost_per_km": 2.3, "cost_per_van": 7}),
        ("integrated", {"cost_per_km": 0, "cost_per_van": 100}),
    ],
)
@pytest.mark.parametrize("seed", range(1, 9))
def test_every_kind_of_fleet(seed, fleet, settings):
    problem, optimum = case(seed, seed % 2 == 0, fleet, **settings)
    agrees(problem, optimum, branch_and_price)
    agrees(problem, optimum, always_priced)
    agrees(problem, optimum, solve_compact)
    assert problem.excluded or not problem.required or large_bound(problem) <= optimum + 1e-6


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize("seed", range(22))
def test_the_three_agree_by_product(seed, sharing):
    fleet, settings = [
        *[("integrated", {})] * 3,
        ("online", {}),
        ("online", {"online_base": "stores"}),
        ("online", {"online_matching": "nearest"}),
    ][seed % 6]
    day = random_product_day(seed).with_settings(**settings)
    problem, optimum = build_problem(day, fleet, sharing), best_cost(day, sharing, fleet)
    for solver in (branch_and_price, always_priced, solve_compact):
        agrees(problem, optimum, solver)
    assert problem.excluded or large_bound(problem) <= optimum + 1e-6


@cache
def timed_case(seed):
    fleet, settings = [
        *[("integrated", {})] * 3,
        ("online", {}),
        ("online", {"online_base": "stores"}),
        ("online", {"online_matching": "nearest"}),
        ("replenishment+returns", {}),
    ][seed % 7]
    day = with_random_windows((random_day if seed % 5 else random_product_day)(seed, 7), seed)
    day, sharing = day.with_settings(**settings), seed % 2 == 0
    untimed = best_cost(day.with_settings(use_windows=False, safety_minutes=0), sharing, fleet)
    return build_problem(day, fleet, sharing), best_cost(day, sharing, fleet), untimed


@pytest.mark.parametrize("seed", range(48))
def test_the_three_agree_with_windows(seed):
    problem, optimum, _ = timed_case(seed)
    for solver in (never_priced, always_priced, solve_compact):
        agrees(problem, optimum, solver)
    assert problem.excluded or not problem.required or large_bound(problem) <= optimum + 1e-6


def test_the_random_windows_cost_something_and_are_met_by_cuts():
    cases = [timed_case(seed) for seed in range(70)]
    assert sum(untimed < optimum < math.inf for _, optimum, untimed in cases) >= 15
    assert sum(untimed < optimum == math.inf for _, optimum, untimed in cases) >= 3
    assert any(agrees(problem, optimum, never_priced).counts["window cut"] for problem, optimum, _ in cases)


@cache
def mixed_case(seed):
    fleet = ("integrated", "integrated", "online", "replenishment+returns")[seed % 4]
    day = (random_day if seed % 7 else random_product_day)(seed, 6)
    day = with_random_vans(with_random_windows(day, seed) if seed % 5 == 0 else day, 3 * seed + 1)
    return build_problem(day, fleet, seed % 3 == 0), best_cost(day, seed % 3 == 0, fleet)


@pytest.mark.parametrize("seed", range(48))
def test_brute_force_agrees_with_several_van_types(seed):
    for solver in (always_priced, never_priced):
        agrees(*mixed_case(seed), solver)


def test_the_random_van_types_are_mixed_and_branched_on():
    cases = [case for case in map(mixed_case, range(48)) if case[0].net.van_type_count > 1]
    solved = [agrees(*case, never_priced) for case in cases]
    assert sum(len({tour[0] for tour in incumbent.tours}) > 1 for incumbent in solved) >= 3
    assert any(incumbent.counts["van type branch"] for incumbent in solved)

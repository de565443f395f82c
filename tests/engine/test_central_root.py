"""The interior-point method against HiGHS, and the root that it prices against brute force."""

import math

import numpy as np
import pytest
from scipy import optimize, sparse

from engine.exact import interior_point, tree
from engine.exact.interior_point import LinearProgram, central_point
from engine.exact.params import INTERIOR_POINT, ROOT
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import build_problem
from tests.support.brute_force import best_cost
from tests.support.days import random_day, with_random_vans, with_random_windows


@pytest.mark.parametrize("gap", [1.0, 0.02])
@pytest.mark.parametrize("seed", range(6))
def test_a_central_point_brackets_the_optimum(seed, gap):
    draw = np.random.default_rng(seed)
    matrix, costs = 1.0 * (draw.random((12, 60)) < 0.3), draw.uniform(1, 9, 60)
    sides = matrix @ draw.random(60)
    lower, upper = sides - np.tile([0, 1, math.inf, 1], 3), sides + np.tile([0, math.inf, 1, 1], 3)
    optimum = optimize.milp(costs, constraints=(matrix, lower, upper)).fun
    point = central_point(LinearProgram(sparse.csc_array(matrix), costs, lower, upper), np.zeros(12), gap)
    assert costs @ point.weights == pytest.approx(optimum, abs=gap + 0.01)
    assert point.duals @ np.where(point.duals > 0, lower, upper) == pytest.approx(optimum, abs=gap + 0.01)
    assert point.reduced == pytest.approx(costs - point.duals @ matrix, abs=0.01)
    assert min(point.weights.min(), point.reduced.min()) > 0


def test_a_program_without_a_solution_has_no_central_point():
    program = LinearProgram(
        sparse.csc_array([[1.0], [1.0]]), np.ones(1), np.array([1.0, 2]), np.array([1.0, 2])
    )
    assert central_point(program, np.zeros(2), 0.1) is None


def proven_from_a_poor_plan(seed, threads):
    """Prove a day's optimum, starting from the first plan that is found, and return what was counted."""
    day = random_day(seed, 8).with_settings(vans=8)
    day = (day, with_random_windows(day, seed), with_random_vans(day, 3 * seed + 1))[seed % 3]
    problem = build_problem(day, "integrated", True)
    if problem.excluded or not problem.required or (optimum := best_cost(day, True)) == math.inf:
        return {}
    incumbent, poor = Incumbent(problem), Incumbent(problem)
    offer = poor.offer
    poor.offer = lambda tours, found_by: poor.cost is None and offer(tours, found_by)
    tree.branch_and_price(poor, Budget(60, is_done=lambda: poor.cost is not None))
    incumbent.offer(poor.tours, "search")
    tree.branch_and_price(incumbent, Budget(60), threads=threads)
    assert (incumbent.cost, incumbent.bound) == pytest.approx((optimum, optimum), abs=1e-6)
    return incumbent.counts


@pytest.fixture
def every_root_is_large(monkeypatch):
    monkeypatch.setattr(tree, "pricing_pays", lambda graph: True)
    monkeypatch.setattr(tree, "ROOT", ROOT._replace(fewest_sites=0))


@pytest.mark.parametrize("threads", [1, 2])
def test_brute_force_agrees_after_central_rounds(every_root_is_large, threads):
    counts = [proven_from_a_poor_plan(seed, threads) for seed in range(45)]
    assert sum("central round" in each for each in counts) >= 8


def test_the_simplex_method_takes_over_where_the_interior_point_method_stalls(
    every_root_is_large, monkeypatch
):
    monkeypatch.setattr(interior_point, "INTERIOR_POINT", INTERIOR_POINT._replace(most_steps=1))
    counts = [proven_from_a_poor_plan(seed, 2) for seed in range(24)]
    assert sum("columns" in each for each in counts) >= 4
    assert not any("central round" in each for each in counts)

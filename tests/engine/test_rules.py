"""The kernels' rules against the plain statement of them."""

import random

import numpy as np
import pytest

from engine.fleet.problem import build_problem
from engine.fleet.rules import judge
from engine.fleet.supply import YES, new_packing
from engine.search.repair import lay_route
from engine.search.solution import empty_solution, is_broken
from tests.support.brute_force import loads_work
from tests.support.days import on_a_line


@pytest.mark.parametrize("sharing", [False, True])
def test_a_route_is_allowed_exactly_when_some_pickups_work(sharing):
    draw, verdicts = random.Random(1), []
    for _ in range(60):
        day = on_a_line(
            [(0, draw.randint(1, 4), draw.randint(5, 9)) for _ in range(3)],
            [(0, draw.randint(2, 5)) for _ in range(5)],
            [(0, draw.randint(1, 5)) for _ in range(2)],
            van_capacity=draw.randint(12, 20),
        )
        problem = build_problem(day, "integrated", sharing)
        net, work = problem.net, new_packing(problem.net)
        drops = {store.id: store.replenishment for store in day.stores}
        for _ in range(25):
            stops = sorted(range(1, len(net.sites)), key=lambda site: draw.random() - 0.5 * (site <= 3))
            expected = loads_work([problem.places[site] for site in stops], drops, net.capacity, sharing)
            assert (judge(net, (0, *stops), work) == YES) == expected
            solution = empty_solution(net)
            lay_route(net, solution, work, 0, 0, np.array(stops), False)
            assert is_broken(solution.vans[0]) != expected
            verdicts.append(expected)
    assert 0.1 < np.mean(verdicts) < 0.9


def test_packing_backtracks_where_largest_first_fails():
    # The later store can only be filled by 3 + 3; taking the 5 first strands a piece.
    day = on_a_line([(1, 1, 5), (2, 1, 6)], [(3, 5), (4, 3), (5, 3)])
    net = build_problem(day, "integrated", False).net
    assert judge(net, (0, 1, 2, 3, 4, 5), new_packing(net)) == YES

"""The kernels' verdicts on random routes, against the plain statement of the rules."""

import numpy as np

from engine.fleet.packing import YES, new_packing
from engine.fleet.problem import build_problem
from engine.fleet.rules import judge
from engine.search.repair import lay_route
from engine.search.solution import empty_solution, is_broken
from tests.support.brute_force import loads_work


def agreed_verdicts(day, sharing, draw, routes, stores_lead):
    """Whether each of some routes through every stop is allowed. A greater lead puts stores sooner."""
    problem = build_problem(day, "integrated", sharing)
    net, work = problem.net, new_packing(problem.net)
    drops, verdicts = {store.id: store.replenishment for store in day.stores}, []
    for _ in range(routes):
        stops = sorted(range(1, len(net.sites)), key=lambda site: draw.random() - stores_lead * (site <= 3))
        expected = loads_work([problem.places[site] for site in stops], drops, net.capacity, sharing)
        assert (judge(net, (0, *stops), work) == YES) == expected
        solution = empty_solution(net, np.ones(len(net.sites), np.int32))
        lay_route(net, solution, work, 0, 0, np.array(stops), False)
        assert is_broken(solution.vans[0]) != expected
        verdicts.append(expected)
    return verdicts

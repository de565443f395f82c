"""A large fleet of few routes: each thread cools the whole plan, and the best wins.

A cooling settles early whether the work fits one van fewer, and a longer one is hardly surer to. Several are.
"""

from dataclasses import replace
from functools import partial

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Tour
from engine.fleet.problem import Problem
from engine.fleet.threads import side_by_side
from engine.search.annealer import Annealer
from engine.search.cooling import Cooling
from engine.search.districts import run_districts
from engine.search.params import COOLING, RIVALS


def suits_rivals(first: Incumbent) -> bool:
    return first.cost is not None and len(first.tours) <= RIVALS.most_routes


def run_rivals(incumbent: Incumbent, annealers: list[Annealer], cooling: Cooling, budget: Budget) -> None:
    first, rounds = incumbent.tours, _rounds(incumbent.problem, cooling, budget)
    for left in range(rounds, 0, -1):
        steps = budget.share(1 / rounds / len(annealers)).iterations
        part = replace(budget.share(1 / left), iterations=steps)
        run = partial(_run, incumbent.problem, first, cooling, part)
        for own in side_by_side(run, annealers, len(annealers)):
            incumbent.offer(own.tours, "search")
            incumbent.counts.update(own.counts)


def _rounds(problem: Problem, cooling: Cooling, budget: Budget) -> int:
    if cooling.hot != COOLING.hot or not problem.net.fixed_cost or budget.iterations is not None:
        return 1
    affordable = budget.remaining / (RIVALS.seconds_per_site * len(problem.places))
    return max(1, int(min(RIVALS.most_rounds, affordable)))


def _run(
    problem: Problem, first: list[Tour], cooling: Cooling, budget: Budget, annealer: Annealer
) -> Incumbent:
    """Rivals see nothing of each other, so that a run by iterations repeats exactly."""
    own = Incumbent(problem)
    own.offer(first, "search")
    run_districts(own, annealer, cooling, budget, threads=1)
    return own

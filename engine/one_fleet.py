"""One fleet: the search, then as much of a proof as is worth the time."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from threading import Event

from engine.budget import Budget
from engine.exact.forest import forest_bound
from engine.fleet.problem import Problem
from engine.fleet.reasons import explain
from engine.fleet.routes import routes_of, tours_like
from engine.incumbent import Incumbent
from engine.model.plan import Effort, Plan, Route, Unserved
from engine.search.driver import Search

METHODS = ("auto", "search", "exact", "compact")
PROVABLE_SITES = 90
"""Up to here `auto` tries for a proof."""
BOUNDABLE_SITES = 130
"""Up to here a linear program gives `auto` a bound worth its time."""
EXACT_SITES = 600
"""Beyond this not even `exact` could finish one linear program."""


@dataclass(frozen=True)
class Approach:
    method: str = "auto"
    seed: int = 0
    lanes: int = 1
    earlier: Sequence[Plan] = ()


@dataclass(frozen=True)
class FleetPlan:
    routes: list[Route]
    unserved: list[Unserved]
    bound: float | None
    effort: Effort


def solve_fleet(incumbent: Incumbent, budget: Budget, approach: Approach) -> FleetPlan:
    problem = incumbent.problem
    if problem.required:
        starts = [tours for plan in approach.earlier if (tours := tours_like(problem, plan.routes))]
        search = Search(incumbent, approach.seed, approach.lanes, starts)
        _optimise(search, replace(budget, is_done=lambda: incumbent.is_settled), approach)
    else:
        incumbent.prove(0.0)
    routes = routes_of(problem, incumbent.tours)
    missing = explain(problem, routes, problem.missing(incumbent.tours), proven=incumbent.bound == math.inf)
    bound = None if missing or incumbent.bound is None else min(incumbent.bound, incumbent.rank[2])
    return FleetPlan(routes, [*problem.excluded, *missing], bound, incumbent.effort())


def tries_proof(problem: Problem, budget: Budget, method: str) -> bool:
    """A proof runs by the clock, so `auto` leaves it out where a run must repeat exactly."""
    if method == "auto":
        return budget.iterations is None and len(problem.net.sites) <= BOUNDABLE_SITES
    return method != "search" and len(problem.net.sites) <= EXACT_SITES


def _optimise(search: Search, budget: Budget, approach: Approach) -> None:
    incumbent, method = search.incumbent, approach.method
    size = len(incumbent.problem.net.sites)
    if not tries_proof(incumbent.problem, budget, method):
        if method != "search" and (bound := forest_bound(incumbent.problem)) is not None:
            incumbent.prove(bound)
        search.run(budget.share(1))
    elif method == "compact":
        _solve_compact(search, budget)
    else:
        share = 0.1 if method == "exact" else 0.35 if size <= PROVABLE_SITES else 0.7
        search.run(budget.share(share, at_most=0.0003 * size**2 if size <= PROVABLE_SITES else math.inf))
        _prove_beside_search(search, budget, approach.lanes)
    if incumbent.cost is None:
        search.run(budget.share(1))


def _prove_beside_search(search: Search, budget: Budget, lanes: int) -> None:
    """Branch-and-price takes one core; the search keeps the others, and hands it better plans."""
    from engine.exact.tree import branch_and_price  # loaded late, so that a plain search starts sooner

    known, finished = search.good_tours(300), Event()
    with ThreadPoolExecutor(1) as executor:
        if lanes > 1:
            beside = replace(budget.share(1), is_done=finished.is_set)
            searching = executor.submit(search.run, beside, lanes - 1)
        try:
            branch_and_price(search.incumbent, budget, known)
        finally:
            finished.set()
        if lanes > 1:
            searching.result()


def _solve_compact(search: Search, budget: Budget) -> None:
    from engine.exact.compact import SECONDS_PER_ARC, solve_compact

    # The search's plan stands by in case the model finds none in time; the model is not told of it.
    size = len(search.incumbent.problem.net.sites)
    if SECONDS_PER_ARC * size**2 < budget.remaining:
        search.run(budget.share(0.05, at_most=0.0001 * size**2))
        solve_compact(search.incumbent, budget)
    else:
        search.run(budget.share(1))

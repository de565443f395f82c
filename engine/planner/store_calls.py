"""Choose how a fleet's vans share each store, by solving the fleet under one set of shares after another."""

from dataclasses import replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.problem import Problem, with_shares
from engine.fleet.shares import Shares, even_shares, shares_around, with_or_without_replenishment
from engine.model.plan import Route
from engine.planner.one_fleet import Approach, FleetPlan, solve_problem
from engine.planner.params import STORE_CALLS
from engine.search.params import DISTRICTS


def solve_fleet(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    net = problem.net
    if net.calls > 1 and net.calls_at_stores:
        return _several_calls(problem, budget, approach)
    has_orders = bool(net.sites["order"].any())
    first = solve_problem(
        problem,
        budget,
        approach,
        lambda best: has_orders and best.rank[0] > 0 and budget.elapsed > budget.seconds / 2,
    )
    if not (has_orders and first.rank[0]):
        return first
    shares = with_or_without_replenishment(problem.day, problem.fleet)
    return better_of(first, _search(problem, shares, [first.routes], budget.share(1), approach))


def _several_calls(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """No bound is given: one proven under fixed shares would not hold for all ways of sharing."""
    day, fleet, random = problem.day, problem.fleet, np.random.default_rng(approach.seed)
    is_large = len(problem.places) > DISTRICTS.from_sites
    # First comes the run that one call a store would make, so that allowing more cannot do worse.
    best = solve_problem(
        with_shares(problem, even_shares(day, fleet, 1)),
        replace(
            budget.share(STORE_CALLS.large_one_call_share if is_large else STORE_CALLS.one_call_share),
            iterations=budget.iterations,
        ),
        replace(approach, method="search"),
        lambda best: best.cost is None and budget.elapsed > STORE_CALLS.gives_up_after * budget.seconds,
    )
    for routes in approach.earlier:
        if own := [route for route in routes if route.fleet == fleet]:
            shares, start = shares_around(day, fleet, own, None)
            best = better_of(best, _search(problem, shares, [start], budget.share(1, at_most=0), approach))
    if is_large:
        best = _with_further_calls(problem, best, budget, approach)
    if best.missing:
        for calls in sorted({2, problem.net.calls}):
            if budget.expired() and not best.missing:
                break
            best = better_of(
                best,
                _search(
                    problem,
                    even_shares(day, fleet, calls),
                    [],
                    budget.share(STORE_CALLS.even_shares_share),
                    approach,
                ),
            )
    rounds = STORE_CALLS.large_rounds if is_large else STORE_CALLS.rounds
    for left in range(rounds, 0, -1):
        if budget.expired():
            break
        shares, start = shares_around(day, fleet, best.routes, random)
        part = replace(
            budget.share(1 / left, at_most=STORE_CALLS.round_seconds * len(problem.places) ** 1.5),
            iterations=budget.share(STORE_CALLS.rounds_iterations / rounds).iterations,
        )
        again = replace(approach, seed=int(random.integers(2**62)))
        best = better_of(best, _search(problem, shares, [start], part, again))
    return best


def _with_further_calls(problem: Problem, best: FleetPlan, budget: Budget, approach: Approach) -> FleetPlan:
    """Mend a partial plan. One from even shares starts with a van for each, and may have no time to lose them."""
    for _ in range(STORE_CALLS.mendings):
        if not (missing := len(best.missing)):
            break
        shares, start = shares_around(problem.day, problem.fleet, best.routes, None, offers_calls=True)
        best = better_of(best, _search(problem, shares, [start], budget.share(1, at_most=0), approach))
        if len(best.missing) > STORE_CALLS.mended_to * missing:
            break
    return best


def _search(
    problem: Problem, shares: Shares, starts: list[list[Route]], budget: Budget, approach: Approach
) -> FleetPlan:
    return solve_problem(
        with_shares(problem, shares), budget, replace(approach, method="search", earlier=starts)
    )


def better_of(first: FleetPlan, second: FleetPlan) -> FleetPlan:
    """The better plan, with the effort of both."""
    best, before, after = second if second.rank <= first.rank else first, first.effort, second.effort
    seconds = before.seconds + after.seconds
    effort = replace(
        before,
        seconds=seconds,
        iterations=before.iterations + after.iterations,
        found_by=before.found_by if best.rank == first.rank else "search",
        history=before.history if best.missing else (*before.history, (seconds, best.rank[2], None)),
    )
    return replace(best, bound=first.bound, effort=effort)

"""Choose how a fleet's vans share each store, by solving the fleet under one set of shares after another."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.further_calls import has_busy_stores, with_further_calls
from engine.fleet.problem import Problem
from engine.fleet.restating import with_shares, without_replenishing
from engine.fleet.shares import Shares, even_shares, shares_around
from engine.model.place import Place
from engine.model.plan import Route
from engine.planner.one_fleet import Approach, FleetPlan, solve_problem
from engine.planner.params import STORE_CALLS
from engine.search.cooling_run import is_large
from engine.search.loop_params import ROUNDS


def solve_fleet(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """Plan one fleet. With several calls at a store it gets no bound, as one under fixed shares would not hold."""
    net = problem.net
    if net.calls > 1 and net.calls_at_stores:
        best = _first_calls(problem, budget, approach)
    else:
        has_orders = bool(net.sites["order"].any())
        best = solve_problem(
            problem,
            budget,
            approach,
            lambda best: has_orders and best.rank[0] > 0 and budget.elapsed > budget.seconds / 2,
        )
    for only_divided in (True, False):
        if forgone := _stores_to_forgo(problem, best, only_divided):
            part = budget.share(0.5 if net.calls > 1 else 1)
            best = better_of(best, _without(forgone, problem, best, part, approach))
    return _dealt_again(problem, best, budget, approach) if net.calls > 1 and net.calls_at_stores else best


def _first_calls(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """Return a first plan with several calls.

    Unless the stores are plainly busy, it begins with the run that one call would make, so more cannot do worse.
    """
    day, fleet, at_once = problem.day, problem.fleet, budget.share(1, at_most=0)
    plans, shares = [], even_shares(day, fleet, 1)
    if not needs_many_calls(problem):
        share = STORE_CALLS.large_first_share if is_large(problem.net) else STORE_CALLS.first_share
        plans.append(
            solve_problem(
                with_shares(problem, shares),
                replace(budget.share(share), iterations=budget.iterations),
                replace(approach, method="search"),
                lambda best: (
                    best.is_in_doubt and budget.elapsed > ROUNDS.gives_up_after * share * budget.seconds
                ),
            )
        )
    for routes in approach.earlier:
        if own := [route for route in routes if route.fleet == fleet]:
            around, start = shares_around(day, fleet, own, None)
            plans.append(_search(problem, around, [start], at_once, approach))
    if not plans:
        orders = (place for place in problem.places if place.kind == "order")
        shares, start = with_further_calls(problem, shares, [], orders)
        plans.append(_search(problem, shares, [start], at_once, approach))
    return _with_unserved_orders(problem, reduce(better_of, plans), at_once, approach)


def needs_many_calls(problem: Problem) -> bool:
    """Whether a large fleet's stores get their calls by their orders, from the first plan on."""
    net = problem.net
    return net.calls > 1 and net.calls_at_stores and is_large(net) and has_busy_stores(problem)


def _with_unserved_orders(problem: Problem, best: FleetPlan, budget: Budget, approach: Approach) -> FleetPlan:
    """Add calls for the orders that are left out, for as long as each try halves their number."""
    before = math.inf
    while 0 < 2 * len(orders := [place for place in best.missing if place.kind == "order"]) <= before:
        if budget.stop.is_set():
            break
        shares, routes = shares_around(problem.day, problem.fleet, best.routes, None)
        shares, start = with_further_calls(problem, shares, routes, orders)
        best, before = better_of(best, _search(problem, shares, [start], budget, approach)), len(orders)
    return best


def with_calls_of(routes: Sequence[Route], problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """Search on from these routes, with the stores shared as they share them."""
    shares, start = shares_around(problem.day, problem.fleet, routes, None)
    return _search(problem, shares, [start], budget, approach)


def _stores_to_forgo(problem: Problem, best: FleetPlan, only_divided: bool) -> list[Place]:
    """Return the unserved stores whose replenishment is worth giving up, or only those that need several loads."""
    net, stores = problem.net, [place for place in best.missing if place.kind == "store"]
    if only_divided:
        return [store for store in stores if store.replenishment > net.capacity]
    return stores if net.sites["order"].any() else []


def _without(
    forgone: list[Place], problem: Problem, best: FleetPlan, budget: Budget, approach: Approach
) -> FleetPlan:
    """Search again with these stores given up, so that no van is spent on a part of their replenishment."""
    rest = without_replenishing(problem, {store.key for store in forgone})
    own = with_calls_of(best.routes, rest, budget, approach)
    return replace(own, missing=[*forgone, *own.missing])


def _dealt_again(problem: Problem, best: FleetPlan, budget: Budget, approach: Approach) -> FleetPlan:
    """Search on from the best plan in rounds, each with the spare stock and the replenishment dealt out anew."""
    day, fleet, random = problem.day, problem.fleet, np.random.default_rng(approach.seed)
    for calls in sorted({2, problem.net.calls}) if best.missing and not is_large(problem.net) else ():
        part = budget.share(STORE_CALLS.even_shares_share)
        best = better_of(best, _search(problem, even_shares(day, fleet, calls), [], part, approach))
    rounds = STORE_CALLS.large_rounds if is_large(problem.net) else STORE_CALLS.rounds
    for left in range(rounds, 0, -1):
        if budget.expired():
            break
        shares, start = shares_around(day, fleet, best.routes, random)
        part = replace(
            budget.share(1 / left, at_most=STORE_CALLS.round_seconds * len(problem.places) ** 1.5),
            iterations=budget.share((1 - STORE_CALLS.first_share) / rounds).iterations,
        )
        again = replace(approach, seed=int(random.integers(2**62)))
        best = better_of(best, _search(problem, shares, [start], part, again))
    return best


def _search(
    problem: Problem, shares: Shares, starts: list[list[Route]], budget: Budget, approach: Approach
) -> FleetPlan:
    return solve_problem(
        with_shares(problem, shares), budget, replace(approach, method="search", earlier=starts, rough=())
    )


def better_of(first: FleetPlan, second: FleetPlan) -> FleetPlan:
    """Return the better plan, with the effort of both."""
    best, before, after = second if second.rank <= first.rank else first, first.effort, second.effort
    seconds = before.seconds + after.seconds
    effort = replace(
        before,
        seconds=seconds,
        iterations=before.iterations + after.iterations,
        found_by=before.found_by if best.rank == first.rank else "search",
        history=before.history if best.missing else (*before.history, (seconds, best.rank.cost, None)),
    )
    return replace(best, bound=first.bound, effort=effort)

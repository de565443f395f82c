"""One fleet: the search, then as much of a proof as is worth the time."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from engine.exact.distance_bound import cost_bound, distance_problem
from engine.exact.graph import build_graph, pricing_pays
from engine.exact.impossible import is_impossible
from engine.exact.integer_master import best_partition
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import Problem
from engine.fleet.routes import routes_of, tours_like
from engine.model.place import Place
from engine.model.plan import Carried, Effort, Plan, Rank, Route, rank_of
from engine.planner.concurrent_bound import search_with_large_bound, searching_beside
from engine.planner.params import METHOD
from engine.search.loop import SHORTEST_ROUND_SECONDS, Search

METHODS = ("auto", "search", "exact", "compact")


@dataclass(frozen=True)
class Approach:
    method: str = "auto"
    seed: int = 0
    threads: int = 1
    earlier: Sequence[Sequence[Route]] = ()
    watch: Callable[[str, float | None, float | None], None] = lambda fleet, cost, bound: None
    open_trees: Sequence[object] = ()
    rough: Sequence[Route] = ()
    """The routes of a hasty pass over this fleet."""
    given_plans: Sequence[Plan] = ()
    """The caller's, whose routes are `earlier`."""


@dataclass(frozen=True)
class FleetPlan:
    routes: list[Route]
    missing: list[Place]
    bound: float | None
    """Infinite if it is proven that no plan is complete."""
    effort: Effort
    carrier_cost: float = 0.0
    """An estimate, until the carrier's stops have their stores and stand in `by_carrier`."""
    by_carrier: Sequence[Carried] = ()
    carrier: str = "none"

    @property
    def rank(self) -> Rank:
        cost = sum(route.cost for route in self.routes) + self.carrier_cost
        return rank_of(self.missing, len(self.by_carrier), cost, self.carrier)


def solve_problem(
    problem: Problem,
    budget: Budget,
    approach: Approach,
    gives_up: Callable[[Incumbent], bool] = lambda incumbent: False,
) -> FleetPlan:
    incumbent = Incumbent(problem, budget.now)

    def is_done() -> bool:
        return incumbent.is_settled or gives_up(incumbent)

    if problem.work:
        starts = [tours for routes in approach.earlier if (tours := tours_like(problem, routes))]
        rough = tours_like(problem, approach.rough)
        search = Search(incumbent, approach.seed, approach.threads, best_partition, starts, rough)
        watched = replace(
            budget,
            is_done=is_done,
            on_tick=lambda: approach.watch(problem.fleet, incumbent.cost, incumbent.bound),
        )
        _optimise(search, watched, approach)
    else:
        incumbent.prove(0.0)
    missing = list(problem.left_out(incumbent.tours).values())
    routes, carrier_cost = routes_of(problem, incumbent.tours), problem.carrier_cost(incumbent.tours)
    return FleetPlan(routes, missing, incumbent.bound, incumbent.effort(), carrier_cost)


def tries_proof(problem: Problem, budget: Budget, method: str) -> bool:
    """Whether branch-and-price is run. It goes by the clock, so `auto` leaves it out where a run must repeat exactly."""
    if method == "auto":
        size = len(problem.net.sites)
        return (
            budget.iterations is None
            and size <= METHOD.boundable_sites
            and budget.seconds > METHOD.bound_seconds * size**2
        )
    return method != "search" and len(problem.net.sites) <= METHOD.exact_sites


def _sure_seconds(sites: int) -> float:
    """Return the time by which the search has almost surely found a small day's best plan."""
    return METHOD.sure_seconds * sites**3 + SHORTEST_ROUND_SECONDS / 2


def _is_bounded_directly(problem: Problem, budget: Budget, method: str) -> bool:
    """Whether the bound is for the fleet's own problem. If not, it comes by way of the least distance."""
    if problem.net.van_type_count == 1 or not problem.net.is_priced_exactly:
        return problem.net.is_priced_exactly
    if method == "compact" or not tries_proof(problem, budget, method):
        return False
    if method == "auto" and len(problem.places) > METHOD.provable_sites:
        return False  # mixed fleets are hard to search, so the time is better spent on the plan
    return pricing_pays(build_graph(problem))  # only pricing tells one type of van from another


def _optimise(search: Search, budget: Budget, approach: Approach) -> None:
    incumbent, method = search.incumbent, approach.method
    size = len(incumbent.problem.net.sites)
    if not _is_bounded_directly(incumbent.problem, budget, method):
        _search_and_bound_distance(search, budget, approach)
        return
    if method != "search" and incumbent.cost is None and is_impossible(incumbent.problem.net):
        incumbent.prove(math.inf)
    if incumbent.bound == math.inf or method == "search":
        search.run(budget.share(1))
        return
    if not tries_proof(incumbent.problem, budget, method):
        search_with_large_bound(search, incumbent.problem, budget, method == "exact", incumbent.prove)
        return
    if method == "compact":
        _solve_compact(search, budget)
    else:
        is_provable = size <= METHOD.provable_sites
        share = METHOD.search_before_proof if is_provable else METHOD.search_before_bound
        sure = _sure_seconds(size) if is_provable else math.inf
        search.run(budget.share(METHOD.search_before_exact if method == "exact" else share, at_most=sure))
        _prove_beside_search(search, budget, approach)
    if incumbent.cost is None:
        search.run(budget.share(1))


def _search_and_bound_distance(search: Search, budget: Budget, approach: Approach) -> None:
    """Search a fleet with rules that pricing does not know, and prove its least distance, which gives a bound on its cost."""
    incumbent, problem = search.incumbent, search.incumbent.problem
    if approach.method == "search":
        search.run(budget.share(1))
        return
    relaxed, size = distance_problem(problem), len(problem.places)
    if is_impossible(relaxed.net):
        incumbent.prove(math.inf)
    elif not tries_proof(relaxed, budget, approach.method):
        is_thorough = approach.method == "exact"
        search_with_large_bound(
            search, relaxed, budget, is_thorough, lambda km: incumbent.prove(cost_bound(problem, km))
        )
        return
    else:
        search.run(budget.share(METHOD.search_before_proof, at_most=_sure_seconds(size)))
        is_weak = problem.net.van_type_count > 1 and approach.method == "auto"
        part = budget.share(METHOD.mixed_bound_share if is_weak else METHOD.distance_share)
        alone = replace(
            approach, threads=1, earlier=[routes_of(problem, incumbent.tours)], watch=Approach.watch
        )
        with searching_beside(search, part, approach.threads):
            shortest = solve_problem(relaxed, part, alone)
        if shortest.bound is not None:
            incumbent.prove(cost_bound(problem, shortest.bound))
        incumbent.counts.update(
            {name: getattr(shortest.effort, name) for name in ("columns", "cuts", "nodes")}
        )
        incumbent.open_tree = shortest.effort.open_tree
        search.offer(tours_like(problem, shortest.routes), shortest.effort.found_by)
    search.run(budget.share(1))


def _prove_beside_search(search: Search, budget: Budget, approach: Approach) -> None:
    from engine.exact.tree import branch_and_price  # loaded late, so that a plain search starts sooner

    known, size = search.good_tours(METHOD.known_tours), len(search.incumbent.problem.places)
    beside = budget.share(METHOD.beside_share[approach.method == "exact"], METHOD.beside_seconds * size**3)
    with searching_beside(search, beside, approach.threads):
        branch_and_price(search.incumbent, budget, known, approach.threads, approach.open_trees)


def _solve_compact(search: Search, budget: Budget) -> None:
    from engine.exact.compact import SECONDS_PER_ARC, solve_compact

    # The search's plan stands by in case the model finds none in time; the model is not told of it.
    size = len(search.incumbent.problem.net.sites)
    if size <= METHOD.compact_sites and SECONDS_PER_ARC * size**2 < budget.remaining:
        search.run(budget.share(METHOD.search_before_exact, at_most=_sure_seconds(size)))
        solve_compact(search.incumbent, budget)
    else:
        search.run(budget.share(1))

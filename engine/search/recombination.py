"""Choose the best plan among the routes that all rounds have met, by set partitioning."""

from collections.abc import Callable, Mapping

from engine.fleet.budget import Budget
from engine.fleet.cost import tour_cost
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour
from engine.search.cooling_run import is_large
from engine.search.loop_params import ROUNDS
from engine.search.pool import Pool, pooled_tours

SetPartitioning = Callable[[Network, Mapping[Tour, float], float, Budget, int], list[Tour] | None]
"""Chooses a plan under a cutoff from given routes, of which its integer program takes so many at most."""
CANDIDATES = 5000
"""Routes, from which the linear program picks those for the integer one."""


def is_worth_recombining(incumbent: Incumbent) -> bool:
    net = incumbent.problem.net
    has_short_routes = len(net.sites) <= ROUNDS.longest_recombined * len(incumbent.tours)
    return incumbent.cost is not None and has_short_routes and not is_large(net)


def recombine(
    incumbent: Incumbent, pools: list[Pool], budget: Budget, best_partition: SetPartitioning
) -> None:
    net = incumbent.problem.net
    if not is_worth_recombining(incumbent) or budget.expired():
        return
    own = {tour: tour_cost(net, tour) for tour in incumbent.tours}
    # A route spares the prices of the sites that it serves.
    costs = {
        tour: (cost - float(net.prices[list(tour)].sum())) / 1000
        for tour, cost in (pooled_tours(pools, CANDIDATES) | own).items()
    }
    cutoff = sum(costs[tour] for tour in own) - 1e-4
    if tours := best_partition(net, costs, cutoff, budget, ROUNDS.recombined_routes):
        incumbent.offer(tours, "integer master")

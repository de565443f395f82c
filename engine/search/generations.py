"""Small and middling days: runs from scratch and from the best plan in turn, and the integer master."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour
from engine.fleet.rules import tour_metres
from engine.fleet.threads import side_by_side
from engine.search.cooling import HOT, WARM, Cooling
from engine.search.pool import pooled_tours
from engine.search.walker import Walker

MOST_GENERATIONS = 60
"""A tiny day has nothing more to gain after so many."""
FEWEST_STEPS = 4000
POOLED, RECOMBINED = 5000, 1500
LONGEST_RECOMBINED = 14
"""Stops to a route. Longer routes from different plans hardly ever fit together."""

SetPartitioning = Callable[[Network, Mapping[Tour, float], float, Budget, int], list[Tour] | None]
"""Chooses a plan under a cutoff from given routes."""


def run_generations(
    incumbent: Incumbent,
    walkers: list[Walker],
    cooling: Cooling,
    budget: Budget,
    best_partition: SetPartitioning,
) -> None:
    length = max(1500, int(150 * len(incumbent.problem.net.sites) ** 1.5))
    left = math.inf if budget.iterations is None else budget.iterations // len(walkers)
    last_duration = 0.0
    for generation in range(MOST_GENERATIONS):
        # On a busy machine a fleet may find its time gone. It still gets a few hundredths of a second.
        is_owed = generation == 0 and cooling.hot == HOT and budget.iterations is None
        if left <= 0 or (budget.remaining <= min(0.04 * budget.seconds, 0.1) and not is_owed):
            return
        # A first run is kept short while it is open whether everything can be served.
        is_trial = generation == 0 and incumbent.cost is None
        # The last run takes all that is left, rather than leave a stub too short to cool in.
        is_last = not is_trial and (left < 2 * length or budget.remaining < 2 * last_duration)
        steps = left if is_last else min(length, left / 3 + 1) if is_trial else length
        part = budget.share(0.4 if is_trial else 0.96 if generation else 0.75)
        part = replace(part, iterations=None if steps == math.inf else int(steps))
        heat = cooling.hot if generation == 0 else WARM if generation % 2 or is_last else HOT
        complete = incumbent.cost is not None or generation % 3 == 0
        run = partial(
            _run, incumbent.tours, replace(cooling, hot=heat, complete=complete), part, FEWEST_STEPS * is_owed
        )
        for tours, iterations in side_by_side(run, walkers, len(walkers)):
            incumbent.offer(tours, "search")
            incumbent.counts["iterations"] += iterations
        left, last_duration = left - (part.iterations or 0), part.elapsed
        allowed = math.inf if budget.iterations else 0.3 * last_duration + 0.02
        _recombine(incumbent, walkers, budget.share(0.9, at_most=allowed), best_partition)


def _run(
    tours: list[Tour], cooling: Cooling, budget: Budget, at_least: int, walker: Walker
) -> tuple[list[Tour], int]:
    if cooling.hot == HOT:
        tours = walker.complete([], walker.first_spread)
    walker.start(tours, cooling.scale)
    iterations = walker.cool(cooling, budget, at_least)
    return walker.outcome(), iterations


def _recombine(
    incumbent: Incumbent, walkers: list[Walker], budget: Budget, best_partition: SetPartitioning
) -> None:
    net = incumbent.problem.net
    if (
        incumbent.cost is None
        or len(net.sites) > LONGEST_RECOMBINED * len(incumbent.tours)
        or budget.expired()
    ):
        return
    own = {tour: tour_metres(net, tour) for tour in incumbent.tours}
    metres = pooled_tours([walker.pool for walker in walkers], POOLED) | own
    costs = {tour: (length + net.van_metres) / 1000 for tour, length in metres.items()}
    if tours := best_partition(net, costs, sum(costs[tour] for tour in own) - 1e-4, budget, RECOMBINED):
        incumbent.offer(tours, "integer master")

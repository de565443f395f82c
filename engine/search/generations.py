"""Small and middling days: many short runs, whose routes the integer master recombines."""

import math
from dataclasses import replace
from functools import partial

from engine.budget import Budget
from engine.exact.integer_master import best_partition
from engine.fleet.network import Tour
from engine.fleet.rules import tour_metres
from engine.incumbent import Incumbent
from engine.search.cooling import TUNING, Cooling
from engine.search.lanes import side_by_side
from engine.search.pool import pooled_tours
from engine.search.walker import Walker

MOST_GENERATIONS = 60
"""A tiny day has nothing more to gain after so many."""


def run_generations(incumbent: Incumbent, walkers: list[Walker], cooling: Cooling, budget: Budget) -> None:
    length = max(1500, int(TUNING.length * len(incumbent.problem.net.sites) ** 1.5))
    done, last_duration = 0, 0.0
    for generation in range(MOST_GENERATIONS):
        left = math.inf if budget.iterations is None else budget.iterations // len(walkers) - done
        if left <= 0 or budget.remaining <= min(0.05 * budget.seconds, 0.1):
            return
        # The last run takes all that is left, rather than leave a stub too short to cool in.
        is_last = left < 2 * length or budget.remaining < 2 * last_duration
        part = budget.share(0.93 if is_last or generation else 0.6)
        part = replace(part, iterations=(None if left == math.inf else int(left)) if is_last else length)
        heat = (TUNING.hot if generation else cooling.hot) if generation % TUNING.fresh == 0 and not (is_last and generation) else TUNING.warm
        complete = incumbent.cost is not None or generation % 3 == 0
        run = partial(_run, incumbent.tours, replace(cooling, hot=heat, complete=complete), part)
        for tours, iterations in side_by_side(run, walkers, len(walkers)):
            incumbent.offer(tours, "search")
            incumbent.counts["iterations"] += iterations
        done += part.iterations or 0
        last_duration = part.elapsed
        _recombine(
            incumbent,
            walkers,
            budget.share(0.9, math.inf if budget.iterations else 0.3 * last_duration + 0.02),
        )


def _run(tours: list[Tour], cooling: Cooling, budget: Budget, walker: Walker) -> tuple[list[Tour], int]:
    if cooling.hot == TUNING.hot:
        tours = walker.complete([], walker.first_spread)
    walker.start(tours, cooling.scale)
    iterations = walker.cool(cooling, budget)
    return walker.outcome(), iterations


def _recombine(incumbent: Incumbent, walkers: list[Walker], budget: Budget) -> None:
    net = incumbent.problem.net
    if incumbent.cost is None or len(net.sites) > TUNING.route_stops * len(incumbent.tours) or budget.expired():
        return
    own = {tour: tour_metres(net, tour) for tour in incumbent.tours}
    metres = pooled_tours([walker.pool for walker in walkers], TUNING.pool) | own
    costs = {tour: (length + net.van_metres) / 1000 for tour, length in metres.items()}
    if tours := best_partition(net, costs, sum(costs[tour] for tour in own) - 1e-4, budget, TUNING.mip):
        incumbent.offer(tours, "integer master")

"""Small and middling days: runs from scratch and from the best plan in turn, and the integer master."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour
from engine.fleet.rules import tour_cost, tour_metres
from engine.fleet.threads import side_by_side
from engine.search.annealer import Annealer
from engine.search.cooling import Aim, Cooling
from engine.search.params import COOLING, GENERATIONS
from engine.search.pool import pooled_tours

SetPartitioning = Callable[[Network, Mapping[Tour, float], float, Budget, int], list[Tour] | None]
"""Chooses a plan under a cutoff from given routes."""


def run_generations(
    incumbent: Incumbent,
    annealers: list[Annealer],
    cooling: Cooling,
    budget: Budget,
    best_partition: SetPartitioning,
    doubts_reloading: bool,
) -> None:
    net = incumbent.problem.net
    length = run_length(net)
    left = math.inf if budget.iterations is None else budget.iterations // len(annealers)
    last_duration, aim, is_lured = 0.0, None, False
    for generation in range(GENERATIONS.most):
        # On a busy machine a fleet may find its time gone. It still gets a few hundredths of a second.
        is_owed = generation == 0 and cooling.hot == COOLING.hot and budget.iterations is None
        stub = min(GENERATIONS.stub_share * budget.seconds, GENERATIONS.stub_seconds)
        if left <= 0 or (budget.remaining <= stub and not is_owed):
            return
        # The last run takes all that is left, rather than leave a stub too short to cool in.
        is_last = left < 2 * length or budget.remaining < 2 * last_duration
        aim = _aim(incumbent, generation, is_last, aim)
        if generation == 0 and incumbent.cost is None:
            share, steps = GENERATIONS.trial_share, min(length, left * GENERATIONS.trial_share)
        elif aim == "more":
            share = GENERATIONS.pressing_share
            steps = left * share if is_last else length
        else:
            share = GENERATIONS.later_share if generation else GENERATIONS.first_share
            steps = left if is_last else length
        part = replace(budget.share(share), iterations=None if steps == math.inf else math.ceil(steps))
        is_warm = (generation % 2 or is_last) and aim != "as many"
        heat = cooling.hot if generation == 0 else COOLING.warm if is_warm else COOLING.hot
        own = replace(cooling, hot=heat, aim=aim, keeps_vans=is_lured and (is_warm or aim == "as many"))
        is_fresh = heat == COOLING.hot and aim == "all"
        is_restart = generation > 0 and is_fresh
        tries_mix = is_restart and net.van_type_count > 1 and len(net.sites) >= GENERATIONS.other_mix_sites
        run = partial(_run, incumbent.tours, own, part, GENERATIONS.owed_steps * is_owed, tries_mix)
        chains = annealers
        if doubts_reloading and is_fresh:
            chains = _half_without_reloading(annealers, incumbent, generation)
        for tours, iterations in side_by_side(run, chains, len(chains)):
            incumbent.offer(tours, "search")
            incumbent.counts["iterations"] += iterations
        if not own.keeps_vans:
            is_lured |= any(each.is_stuck_below(len(incumbent.tours)) for each in chains)
        left, last_duration = left - (part.iterations or 0), part.elapsed
        allowed = GENERATIONS.recombining_share * last_duration + GENERATIONS.recombining_seconds
        part = budget.share(GENERATIONS.later_share, at_most=math.inf if budget.iterations else allowed)
        _recombine(incumbent, annealers, part, best_partition)


def run_length(net: Network) -> int:
    return max(GENERATIONS.shortest_run, int(GENERATIONS.steps_factor * len(net.sites) ** 1.5))


def _aim(incumbent: Incumbent, generation: int, is_last: bool, previous: Aim | None) -> Aim:
    if incumbent.cost is not None:
        return "all"
    if incumbent.rank[:2] == (0, incumbent.problem.beyond_stock):
        return "as many"
    if is_last and previous:
        return "as many" if previous != "all" else "more"
    is_hopeless = incumbent.bound == math.inf or incumbent.problem.beyond_stock
    if generation % GENERATIONS.hopeful_every == 0 and not is_hopeless:
        return "all"
    return "as many" if generation % 3 == 2 else "more"


def _run(
    tours: list[Tour], cooling: Cooling, budget: Budget, at_least: int, tries_mix: bool, annealer: Annealer
) -> tuple[list[Tour], int]:
    if tries_mix:
        annealer = with_other_mix(annealer, tours)
    if cooling.hot == COOLING.hot and cooling.aim != "as many":
        tours = annealer.complete([], annealer.first_spread)
    annealer.start(tours, cooling.scale)
    iterations = annealer.cool(cooling, budget, at_least)
    # A first plan can cost three times too much, which would falsify a comparison of systems.
    for again in range(1, GENERATIONS.owed_runs if at_least else 0):
        if not (budget.expired() and annealer.is_far_ahead_of_its_best()):
            break
        annealer.start(annealer.best() or tours, cooling.scale)
        iterations += annealer.cool(cooling, budget, at_least * 2**again)
    return annealer.outcome(), iterations


def _half_without_reloading(annealers: list[Annealer], best: Incumbent, generation: int) -> list[Annealer]:
    """The chains take turns. With more vans than the best plan, one trip each would be no gain."""
    net = annealers[0].net
    vans = min(net.vans, len(best.tours)) if best.cost and net.fixed_cost else net.vans
    return [
        annealer.varied(trips=1, vans=vans) if (number + generation // 2) % 2 else annealer
        for number, annealer in enumerate(annealers)
    ]


def with_other_mix(annealer: Annealer, tours: list[Tour]) -> Annealer:
    """Often without the larger of the types in use. Annealing drifts to those, as they mend any overload at once."""
    net, random = annealer.net, annealer.random
    van_types = net.van_types.copy()
    largest = random.choice(np.unique(van_types["capacity"][[tour[0] for tour in tours]]))
    van_types["count"][van_types["capacity"] > largest] = 0
    loads = np.array([net.sites["drop"], net.sites["pickup"]])
    room = net.trips * int(van_types["count"] @ van_types["capacity"])
    if loads.max() > largest or loads.sum(axis=1).max() > room:
        return annealer
    return annealer.varied(van_types=van_types)


def _recombine(
    incumbent: Incumbent, annealers: list[Annealer], budget: Budget, best_partition: SetPartitioning
) -> None:
    net = incumbent.problem.net
    if (
        incumbent.cost is None
        or len(net.sites) > GENERATIONS.longest_recombined * len(incumbent.tours)
        or budget.expired()
    ):
        return
    own = {tour: tour_metres(net, tour) for tour in incumbent.tours}
    metres = pooled_tours([annealer.pool for annealer in annealers], GENERATIONS.pooled) | own
    costs = {tour: tour_cost(net, tour[0], length) / 1000 for tour, length in metres.items()}
    if tours := best_partition(
        net, costs, sum(costs[tour] for tour in own) - 1e-4, budget, GENERATIONS.recombined
    ):
        incumbent.offer(tours, "integer master")

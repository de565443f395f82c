"""One cooling of one plan, in epochs. Between two epochs the number of vans is reviewed and districts are dealt."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour
from engine.fleet.threads import side_by_side
from engine.search.annealer import Annealer, Outcome
from engine.search.cooling import Cooling, Objective
from engine.search.decomposition import anneal_district, deal, district_count
from engine.search.fleet_size import FleetSize, Routes, review, thinned
from engine.search.loop_params import DISTRICTS, PHASES

SHORTEST_EPOCH, MOST_EPOCHS = 1000, 100
"""In steps, and in number."""
EarlyEnd = Callable[[list[Tour], int], bool]
"""Given the tours and the steps so far, whether to end the cooling."""


class Cooled(NamedTuple):
    steps: int
    cost: float
    """Of the tours at which it ended, whether or not they keep the limits."""


def cool(
    incumbent: Incumbent,
    whole: Annealer,
    tours: list[Tour],
    cooling: Cooling,
    budget: Budget,
    threads: int,
    fewest_vans: int,
    ends_early: EarlyEnd | None,
) -> Cooled:
    """Anneal from `tours`, and offer the incumbent every plan that keeps the limits."""
    net, routes, steps, is_sound = whole.net, Routes(tours), 0, True
    most_trips, is_last = incumbent.problem.net.trips, False
    while not is_last and (begin := budget.used(steps)) < 1:
        if ends_early and ends_early(routes.tours, steps):
            break
        # A small fleet that began without reloading may reload once its trips have formed, to save a van.
        if net.trips < most_trips and not is_large(net) and cooling.progress(begin) >= PHASES.warm:
            whole, net = whole.varied(trips=most_trips), net._replace(trips=most_trips)
        if net.has_optional_customers:
            bonus = cooling.price_bonus(cooling.progress(begin)) * (net.prices > 0)
            whole = whole.varied(prices=net.prices + bonus)
            if cooling.progress(begin) >= PHASES.merging:
                routes = thinned(whole.net, routes, 0.0, cooling.progress(begin))
        keeps_vans = cooling.objective is Objective.FIXED_SERVED_COUNT and net.pays_for_vans
        size = FleetSize(routes, net.vans, keeps_vans)
        if cooling.objective is Objective.SERVE_ALL:
            size = review(net, routes, cooling.progress(begin), fewest_vans, cooling.rent_factor)
        # A small fleet is interrupted only to review its vans, to allow reloading, or to end early.
        may_end_early = ends_early is not None and incumbent.cost is None
        has_epochs = is_large(net) or net.pays_for_vans or net.trips < most_trips or may_end_early
        share = _epoch_share(net, budget, threads) if has_epochs or net.has_optional_customers else 1.0
        is_last = begin + 1.5 * share > 1
        share = 1 - begin if is_last else share
        own = replace(cooling.between(begin, begin + share), keeps_vans=size.keeps_vans)
        outcomes = _epoch(whole, size, own, budget, share, threads)
        steps += sum(outcome.steps for outcome in outcomes)
        routes = Routes(
            [tour for outcome in outcomes for tour in outcome.tours],
            np.concatenate([outcome.penalties for outcome in outcomes]),
            np.concatenate([outcome.minutes for outcome in outcomes]),
        )
        if is_sound := all(outcome.best is not None for outcome in outcomes):
            incumbent.offer([tour for outcome in outcomes for tour in outcome.best or ()], "search")
    whole = whole.varied(prices=net.prices) if net.has_optional_customers else whole
    if steps and (incumbent.cost is None or not is_sound):
        vans_may_help = is_large(net) and not incumbent.problem.beyond_stock
        incumbent.offer(
            (whole.complete_with_idle_vans if vans_may_help else whole.complete)(routes.tours), "search"
        )
    return Cooled(steps, incumbent.problem.rank(routes.tours)[2])


def is_large(net: Network) -> bool:
    """Whether a fleet may be planned in districts. Vans that share a store's stock cannot be planned apart."""
    return len(net.sites) > DISTRICTS.from_sites and not net.base_stocks


def _epoch_share(net: Network, budget: Budget, threads: int) -> float:
    """Return the share of a cooling that one epoch takes."""
    steps, sites = budget.iterations or math.inf, len(net.sites)
    if not is_large(net):
        return max(1 / DISTRICTS.epochs, SHORTEST_EPOCH / steps)
    worthwhile = max(
        DISTRICTS.epoch_seconds_per_site * sites / threads / budget.seconds,
        DISTRICTS.epoch_steps_per_site * sites / steps,
    )
    # Setting up would take all of an epoch that is much shorter.
    return max(1 / MOST_EPOCHS, min(1 / DISTRICTS.epochs, worthwhile), worthwhile / 3)


def _epoch(
    whole: Annealer, size: FleetSize, cooling: Cooling, budget: Budget, share: float, threads: int
) -> list[Outcome]:
    net, (tours, penalties, _) = whole.net._replace(vans=size.limit), size.routes
    count = district_count(len(net.sites), len(tours), threads) if is_large(net) else 1
    seconds = share * budget.seconds / math.ceil(count / threads)
    steps = None if budget.iterations is None else math.ceil(share * budget.iterations / count)
    turn = replace(budget, seconds=min(seconds, budget.remaining), iterations=steps, start=budget.now())
    if count == 1:
        return [whole.varied(vans=size.limit).run(tours, penalties, cooling, turn)]
    districts = deal(net, size.routes, count, whole.random)
    return side_by_side(partial(anneal_district, whole, cooling, turn, budget), districts, threads)

"""The annealing loop. Limits may be broken at a price, which each van adapts for itself."""

import math
from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network
from engine.fleet.rules import Packing
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part
from engine.search.draft import Draft, below, loosen, uniform
from engine.search.pool import Pool, remember
from engine.search.recreate import drop_idle_stores, recreate, sort_loose, worth
from engine.search.ruin import ruin
from engine.search.solution import ABSENT, Solution, can_pack, copy_van, is_broken, penalty, plain_cost
from engine.search.splice import splice, split

MOST_STRINGS, LONGEST_STRING = 3, 10
SPLICE_SHARE = 0.4
PRICE_STEP, PRICE_PERIOD = 0.05, 100
"""A broken limit's price rises by this share, once in so many iterations."""
POOL_MARGIN = 0.02
"""Routes are pooled from plans within this share of the best."""

STATE = np.dtype(
    [
        # Set by the caller.
        ("temperature", "f8"),
        ("tolerance", "f8"),  # share of the time that a van should spend beyond a limit
        ("prize", "f8"),  # metres worth driving to serve one more stop
        ("price_span", "f8"),  # how many times its lowest a price may become
        ("lowest_overload", "f8"),
        ("lowest_shortfall", "f8"),
        ("lowest_overtime", "f8"),
        ("keeps_vans", "?"),  # no van is saved at the price of a broken limit
        ("has_idle_stores", "?"),
        # Of the kept solution.
        ("cost", "f8"),
        ("missing", "i8"),
        ("broken", "i8"),
        ("troubles", "i8"),
        ("packing_fails", "f8"),  # recent share of packings that failed
        ("iterations", "i8"),
        ("best_cost", "f8"),
        ("best_missing", "i8"),
    ],
    align=True,
)


@bundle
class Chain(NamedTuple):
    kept: Solution
    best: Solution
    """The best solution that broke no limit. Only its routes are up to date, not its absent sites."""
    ahead_of_best: Array
    """Vans whose kept route differs from their best."""
    troubles: Array
    """Sites that are unserved or on a broken route."""
    state: Array


@kernel
def anneal(net: Network, draft: Draft, chain: Chain, work: Packing, pool: Pool, iterations: int) -> None:
    state, tally = chain.state[0], draft.tally
    for _ in range(iterations):
        if state.iterations % PRICE_PERIOD == 0:
            _adapt_prices(draft.prices, chain.kept.vans, state)
            _list_troubles(net, chain)
        state.iterations += 1
        tally[0].touched = tally[0].loose = tally[0].gaps = 0
        allowance = -state.temperature * math.log(1 - uniform(tally))
        _propose(net, draft, chain, work, allowance)
        if _is_acceptable(net, draft, chain, work, allowance):
            _keep(net, draft, chain, pool)
        else:
            _copy_changes(draft, chain.kept, draft.solution)


@kernel_inline
def _pick_site(net: Network, chain: Chain, tally: Array) -> int:
    choice = uniform(tally)
    if choice < 0.15 and chain.state[0].troubles:
        return chain.troubles[below(tally, chain.state[0].troubles)]
    return 1 + below(tally, net.stores if choice > 0.95 and net.stores else len(net.sites) - 1)


@kernel_inline
def _propose(net: Network, draft: Draft, chain: Chain, work: Packing, allowance: float) -> None:
    state, tally = chain.state[0], draft.tally
    seed, choice = _pick_site(net, chain, tally), uniform(tally)
    if choice < SPLICE_SHARE:
        for _ in range(8):
            if splice(net, draft, seed, allowance + 2 * state.temperature):
                break
            seed = _pick_site(net, chain, tally)
        if tally[0].touched and uniform(tally) < 0.7:
            return
    elif choice > 0.99:
        split(net, draft, seed)
    ruin(net, draft, seed, 1 + int(uniform(tally) * MOST_STRINGS), LONGEST_STRING)
    if state.missing and state.troubles:
        # Stock or room freed here may suit an unserved stop anywhere.
        site = chain.troubles[below(tally, state.troubles)]
        if draft.solution.visits[site].van == ABSENT:
            loosen(draft.loose, tally, site)
    sort_loose(net, draft)
    careful = uniform(tally) < state.packing_fails
    recreate(net, draft, work, state.prize, careful, int(0.98 < choice <= 0.99))
    if state.has_idle_stores:
        for index in range(tally[0].touched):
            drop_idle_stores(net, draft, work, draft.touched[index])


@kernel_inline
def _newly_missing(net: Network, draft: Draft, kept: Solution) -> int:
    change = 0
    for index in range(draft.tally[0].loose):
        site = draft.loose[index]
        absent_now, absent_before = draft.solution.visits[site].van == ABSENT, kept.visits[site].van == ABSENT
        change += worth(net, site) * (int(absent_now) - int(absent_before))
    return change


@kernel_inline
def _is_acceptable(net: Network, draft: Draft, chain: Chain, work: Packing, allowance: float) -> bool:
    state = chain.state[0]
    change = state.prize * _newly_missing(net, draft, chain.kept)
    for index in range(draft.tally[0].touched):
        number = draft.touched[index]
        new, old, price = draft.solution.vans[number], chain.kept.vans[number], draft.prices[number]
        change += plain_cost(net, new) - plain_cost(net, old) + (penalty(new, price) - penalty(old, price))
    if state.keeps_vans and change <= allowance and _saves_van_by_breaking(draft, chain.kept):
        return False
    # Packing is dear, so it waits until the change has passed with orders that may be split.
    for index in range(draft.tally[0].touched):
        number = draft.touched[index]
        if change <= allowance and not is_broken(draft.solution.vans[number]):
            failed = not can_pack(net, draft.solution, number, work)
            state.packing_fails += 0.01 * (failed - state.packing_fails)
            if failed:
                draft.solution.vans[number].shortfall = 1
                change += draft.prices[number].shortfall
    return change <= allowance


@kernel_part
def _saves_van_by_breaking(draft: Draft, kept: Solution) -> bool:
    saved, breaks = 0, False
    for index in range(draft.tally[0].touched):
        new, old = draft.solution.vans[draft.touched[index]], kept.vans[draft.touched[index]]
        saved, breaks = saved + (old.size > 0) - (new.size > 0), breaks or is_broken(new)
    return saved > 0 and breaks


@kernel_part
def _copy_changes(draft: Draft, source: Solution, target: Solution) -> None:
    for index in range(draft.tally[0].touched):
        copy_van(source, target, draft.touched[index])
    for index in range(draft.tally[0].loose):
        target.visits[draft.loose[index]].van = source.visits[draft.loose[index]].van


@kernel_inline
def _keep(net: Network, draft: Draft, chain: Chain, pool: Pool) -> None:
    state, touched = chain.state[0], draft.tally[0].touched
    state.missing += _newly_missing(net, draft, chain.kept)
    before = state.cost
    for index in range(touched):
        number = draft.touched[index]
        new, old = draft.solution.vans[number], chain.kept.vans[number]
        state.cost += plain_cost(net, new) - plain_cost(net, old)
        state.broken += int(is_broken(new)) - int(is_broken(old))
        chain.ahead_of_best[number] = True
    _copy_changes(draft, draft.solution, chain.kept)
    promising = state.cost != before and state.cost < state.best_cost * (1 + POOL_MARGIN)
    if len(pool.entries) and promising and state.missing == 0:
        for index in range(touched):
            van = chain.kept.vans[draft.touched[index]]
            if van.size and not is_broken(van):
                remember(net, pool, chain.kept, draft.touched[index], state.cost)
    if state.broken == 0 and (state.missing, state.cost + 1e-3) < (state.best_missing, state.best_cost):
        state.best_missing, state.best_cost = state.missing, state.cost
        for number in range(len(chain.ahead_of_best)):
            if chain.ahead_of_best[number]:
                copy_van(chain.kept, chain.best, number)
                chain.ahead_of_best[number] = False


@kernel_part
def _adapt_prices(prices: Array, vans: Array, state: Record) -> None:
    up, span = 1 + PRICE_STEP, state.price_span
    down = 1 - PRICE_STEP * state.tolerance
    overload = shortfall = overtime = 0.0
    for number in range(len(vans)):
        van, price = vans[number], prices[number]
        if van.size:
            price.overload = _within(
                price.overload * (up if van.overload else down), state.lowest_overload, span
            )
            price.shortfall = _within(
                price.shortfall * (up if van.shortfall else down), state.lowest_shortfall, 10 * span
            )
            price.overtime = _within(
                price.overtime * (up if van.overtime else down), state.lowest_overtime, span
            )
            overload, shortfall = max(overload, price.overload), max(shortfall, price.shortfall)
            overtime = max(overtime, price.overtime)
    # An idle van must not be a cheap way around the others' prices.
    for number in range(len(vans)):
        if vans[number].size == 0 and overload:
            price = prices[number]
            price.overload, price.shortfall, price.overtime = overload, shortfall, overtime


@kernel_inline
def _within(price: float, lowest: float, span: float) -> float:
    return min(max(price, lowest), lowest * span)


@kernel_part
def _list_troubles(net: Network, chain: Chain) -> None:
    state = chain.state[0]
    state.troubles = 0
    if state.broken or state.missing:
        for site in range(1, len(net.sites)):
            van = chain.kept.visits[site].van
            if net.sites[site].required and (van == ABSENT or is_broken(chain.kept.vans[van])):
                chain.troubles[state.troubles] = site
                state.troubles += 1

"""The annealing loop. Limits may be broken at a penalty, which each van adapts for itself."""

import math
from typing import NamedTuple

from engine.fleet.cost import route_cost
from engine.fleet.network import Network, is_optional_customer, is_time_dependent, picks_up_goods
from engine.fleet.packing import Packing
from engine.fleet.rules import OVERTIME, SHORTFALL
from engine.jit import Array, bundle, kernel, kernel_inline, kernel_part, record
from engine.search.draft import Draft, below, coin, loosen, often, penalty, rarely, uniform
from engine.search.exchange import exchange_segments, split_route
from engine.search.moves import (
    BRING_STORE,
    CHANGE_TYPE,
    EXCHANGE,
    LIFT_STORE,
    MOVE_TRIP,
    OPEN_ROUTE,
    OTHER_SITE,
    SHORT_ORDER,
    SPLIT,
    STORE,
    SWAP_STORES,
    TIED_ORDER,
)
from engine.search.params import PENALTIES, STEPS
from engine.search.penalties import adapt_penalties, charge
from engine.search.picking import pick_trip, shift_pieces, short_line, take_again
from engine.search.pool import Pool, remember
from engine.search.recreate import (
    GIVEN_UP,
    Terms,
    drop_dear_customers,
    drop_idle_stores,
    recreate,
    sort_loose,
)
from engine.search.retiming import drive_exactly, update_legs
from engine.search.ruin import lift_store, loosen_stranded, ruin
from engine.search.short_orders import (
    adapt_weights,
    bring_store,
    count_short_orders,
    loosen_short_orders,
    swap_stores,
)
from engine.search.solution import Solution, copy_van, is_broken, retime
from engine.search.supplying import is_supplied
from engine.search.vans import change_type, fit_type, move_trip
from engine.search.visits import ABSENT, bases_of

STATE = record(
    # Set by the caller.
    ("temperature", "f8"),
    ("penalty_decay", "f8"),
    ("penalty_span", "f8"),  # how many times its least a penalty may become
    ("prize", "f8"),  # metres worth driving to serve one more stop
    ("keeps_vans", "?"),  # no van is saved by breaking a limit
    ("holds_count", "?"),  # one more stop is served only if that breaks no limit
    ("has_optional_stores", "?"),
    ("has_optional_customers", "?"),
    # Of the kept solution.
    ("cost", "f8"),  # of its vans, and the prices of the sites that are off them
    ("missing", "i8"),  # the weight of those sites
    ("broken", "i8"),
    ("infeasible", "i8"),
    ("packing_fails", "f8"),  # recent share of packings that failed
    ("iterations", "i8"),
    ("best_cost", "f8"),
    ("best_missing", "i8"),
)
GAIN_METRES = 1e-3
"""Less is only rounding."""


@bundle
class Chain(NamedTuple):
    kept: Solution
    best: Solution
    """The best solution that broke no limit. Only its routes are up to date, not its absent sites."""
    ahead_of_best: Array
    """Vans whose kept route differs from their best."""
    infeasible: Array
    """Sites that are unserved or on a broken route."""
    least_penalties: Array
    moves: Array
    """As `move_table` gives them."""
    state: Array


@kernel
def anneal(net: Network, draft: Draft, chain: Chain, work: Packing, pool: Pool, iterations: int) -> None:
    state, tally = chain.state[0], draft.tally
    # A tiny day's rounds are short, and would end before a penalty could outbid a van.
    period = min(PENALTIES.period, 2 * len(net.sites))
    for _ in range(iterations):
        if state.iterations % period == 0:
            adapt_penalties(
                draft.penalties,
                chain.kept.vans,
                chain.least_penalties,
                state.penalty_span,
                state.penalty_decay,
            )
            if picks_up_goods(net):
                adapt_weights(net, draft, chain.kept)
            _list_infeasible(net, chain)
        state.iterations += 1
        tally[0].touched = tally[0].loose = tally[0].gaps = 0
        allowance = -state.temperature * math.log(1 - uniform(tally))
        _propose(net, draft, chain, work, allowance)
        for index in range(tally[0].touched if net.van_type_count > 1 else 0):
            fit_type(net, draft, draft.touched[index])
        if _is_acceptable(net, draft, chain, work, allowance):
            _keep(net, draft, chain, pool)
        else:
            _undo(net, draft, chain.kept)
        for index in range(tally[0].touched):
            for base in bases_of(net, draft.touched[index]):
                draft.solution.picking.is_picked_anew[base] = False


@kernel_inline
def _pick_site(net: Network, chain: Chain, tally: Array) -> int:
    """Draw the site at which a move starts. Those in trouble, and stores, get more than their share."""
    if chain.state[0].infeasible and rarely(tally):
        return chain.infeasible[below(tally, chain.state[0].infeasible)]
    is_store = net.last_store > 0 and rarely(tally) and coin(tally)
    site = 1 + below(tally, net.last_store if is_store else len(net.sites) - 1)
    # Far from every route, a move among optional customers would change nothing.
    for _ in range(STEPS.seed_redraws):
        if is_optional_customer(net, site) and chain.kept.visits[site].van == ABSENT:
            site = 1 + below(tally, len(net.sites) - 1)
    return site


@kernel_inline
def _choose_move(net: Network, draft: Draft, chain: Chain, seed: int) -> int:
    kind = OTHER_SITE
    if picks_up_goods(net) and short_line(net, draft.solution.picking, seed) >= 0:
        kind = SHORT_ORDER
    elif net.bases <= seed <= net.last_store:
        kind = STORE
    elif net.sites[seed].source >= net.bases:
        kind = TIED_ORDER
    move, choice = 0, uniform(draft.tally)
    while choice >= chain.moves[kind, move]:
        move += 1
    return move


@kernel_inline
def _propose(net: Network, draft: Draft, chain: Chain, work: Packing, allowance: float) -> None:
    state, tally = chain.state[0], draft.tally
    seed = _pick_site(net, chain, tally)
    move = _choose_move(net, draft, chain, seed)
    has_ties = net.has_fixed_sources and net.last_store >= net.bases
    opens_route, mends_all = move == OPEN_ROUTE, move == BRING_STORE
    if move == BRING_STORE:
        bring_store(net, draft, seed, state.prize)
    elif move == SWAP_STORES:
        mends_all = swap_stores(net, draft, seed, state.prize)
    elif move == LIFT_STORE:
        lift_store(net, draft, net.sites[seed].source)
        opens_route = coin(tally)
    elif move == MOVE_TRIP:
        is_moved = move_trip(net, draft, seed)
        _retime_touched(net, draft)
        if is_moved and often(tally):
            return
    elif move == CHANGE_TYPE:
        change_type(net, draft, seed)
        if rarely(tally):
            return
    elif move == SPLIT:
        split_route(net, draft, seed)
        _retime_touched(net, draft)
    elif move == EXCHANGE:
        for _ in range(STEPS.exchange_tries):
            if exchange_segments(net, draft, seed, allowance + STEPS.exchange_slack * state.temperature):
                break
            seed = _pick_site(net, chain, tally)
        _retime_touched(net, draft)
        short = count_short_orders(net, draft)
        if short > STEPS.longest_string or (tally[0].touched and not (has_ties or short) and often(tally)):
            return
    takes_unserved = not state.holds_count or not often(tally)
    ruin(net, draft, seed, takes_unserved)
    if has_ties:
        loosen_stranded(net, draft)
    if state.missing and state.infeasible and takes_unserved:
        # Stock or room freed here may suit an unserved stop anywhere.
        site = chain.infeasible[below(tally, state.infeasible)]
        if draft.solution.visits[site].van == ABSENT:
            loosen(draft.loose, tally, site)
    sort_loose(net, draft)
    careful = uniform(tally) < state.packing_fails
    most = len(net.sites)
    if state.holds_count:
        has_room = takes_unserved and state.broken == 0 and coin(tally)
        most = _customers_removed(net, draft, chain.kept) + int(has_room)
    # Few places suit an order of products, so without a cap most of the time would go into hopeless repairs.
    is_capped = picks_up_goods(net) and not (state.missing or opens_route)
    markup = 1.0
    if state.has_optional_customers and (opens_route or often(tally)):
        markup = STEPS.highest_markup ** uniform(tally)
    terms = Terms(
        state.prize,
        careful,
        allowance if is_capped else math.inf,
        chain.kept.vans,
        chain.kept.visits,
        False,
        markup,
    )
    most = recreate(net, draft, work, terms, int(opens_route), most)
    if most == GIVEN_UP:
        return
    short = count_short_orders(net, draft)
    if short and (short <= STEPS.longest_string or mends_all):
        most += loosen_short_orders(net, draft)
        recreate(net, draft, work, terms, 0, most)
    if markup > 1:
        drop_dear_customers(net, draft)
    if state.has_optional_stores:
        for index in range(tally[0].touched):
            drop_idle_stores(net, draft, work, draft.touched[index])


@kernel_part
def _retime_touched(net: Network, draft: Draft) -> None:
    """Recompute the times of the changed vans.

    Stretches that have moved whole are driven at another hour, and may have taken a break with them.
    """
    for index in range(draft.tally[0].touched):
        retime(net, draft.solution, draft.touched[index])


@kernel_inline
def _customers_removed(net: Network, draft: Draft, kept: Solution) -> int:
    count = 0
    for index in range(draft.tally[0].loose):
        count += int(draft.loose[index] > net.last_store and kept.visits[draft.loose[index]].van != ABSENT)
    return count


@kernel_inline
def _newly_absent(draft: Draft, kept: Solution) -> tuple[int, float]:
    """Return by how much the move changes the weight and the price of the sites that are off the vans."""
    weight, price = 0, 0.0
    for index in range(draft.tally[0].loose):
        site = draft.loose[index]
        absent_now, absent_before = draft.solution.visits[site].van == ABSENT, kept.visits[site].van == ABSENT
        change = int(absent_now) - int(absent_before)
        weight += change * draft.absences[site].weight
        price += change * draft.absences[site].price
    return weight, price


@kernel_inline
def _is_acceptable(net: Network, draft: Draft, chain: Chain, work: Packing, allowance: float) -> bool:
    state = chain.state[0]
    newly_missing, price = _newly_absent(draft, chain.kept)
    change = price + state.prize * newly_missing
    for index in range(draft.tally[0].touched):
        number = draft.touched[index]
        new, old = draft.solution.vans[number], chain.kept.vans[number]
        change += new.cost - old.cost
        change += penalty(draft, number) - charge(old.violations, draft.penalties, number)
    if is_time_dependent(net):
        change = _with_exact_times(net, draft, change, allowance)
    if state.keeps_vans and change <= allowance and _saves_van_by_breaking(draft, chain.kept):
        return False
    # Packing is dear, so it waits until the change has passed with orders that may be split.
    for index in range(draft.tally[0].touched):
        number = draft.touched[index]
        if change <= allowance and not is_broken(draft.solution.vans[number]):
            failed = not is_supplied(net, draft.solution, number, work)
            state.packing_fails += (failed - state.packing_fails) / PENALTIES.period
            if failed:
                draft.solution.vans[number].violations[SHORTFALL] = 1
                change += draft.penalties[number, SHORTFALL]
    if state.holds_count and newly_missing < 0 and _breaks_a_limit(draft):
        return False
    return change <= allowance


@kernel_part
def _with_exact_times(net: Network, draft: Draft, change: float, allowance: float) -> float:
    """Return a step's change of cost with its vans driven exactly, or infinity once that cannot pass."""
    solution, hope = draft.solution, 0.0
    for index in range(draft.tally[0].touched):
        hope += _overestimate(net, draft, draft.touched[index])
    for index in range(draft.tally[0].touched):
        if change - hope > allowance:
            return math.inf
        number = draft.touched[index]
        van = solution.vans[number]
        hope, estimate = hope - _overestimate(net, draft, number), van.cost + penalty(draft, number)
        drive_exactly(net, solution.visits, solution.legs, van, number)
        change += van.cost + penalty(draft, number) - estimate
    return change


@kernel_inline
def _overestimate(net: Network, draft: Draft, number: int) -> float:
    """Return by how much the estimate of a van's times may be too dear."""
    van, doubt = draft.solution.vans[number], net.hours.doubt
    van_type = net.van_types[van.type]
    pay = route_cost(van_type, 0, van.minutes) - route_cost(van_type, 0, max(0.0, van.minutes - doubt))
    return pay + min(doubt, van.violations[OVERTIME]) * draft.penalties[number, OVERTIME]


@kernel_part
def _breaks_a_limit(draft: Draft) -> bool:
    breaks = False
    for index in range(draft.tally[0].touched):
        breaks |= is_broken(draft.solution.vans[draft.touched[index]])
    return breaks


@kernel_part
def _saves_van_by_breaking(draft: Draft, kept: Solution) -> bool:
    saved = 0
    for index in range(draft.tally[0].touched):
        new, old = draft.solution.vans[draft.touched[index]], kept.vans[draft.touched[index]]
        saved += int(old.size > 0) - int(new.size > 0)
    return saved > 0 and _breaks_a_limit(draft)


@kernel_part
def _copy_changes(net: Network, draft: Draft, source: Solution, target: Solution) -> None:
    for index in range(draft.tally[0].touched):
        copy_van(net, source, target, draft.touched[index])
    for index in range(draft.tally[0].loose):
        target.visits[draft.loose[index]].van = source.visits[draft.loose[index]].van


@kernel_inline
def _undo(net: Network, draft: Draft, kept: Solution) -> None:
    picking, visits = draft.solution.picking, draft.solution.visits
    for index in range(draft.tally[0].loose if picks_up_goods(net) else 0):
        site = draft.loose[index]
        if visits[site].van != ABSENT and not picking.is_picked_anew[visits[site].trip]:
            shift_pieces(net, picking, site, -1)
        if kept.visits[site].van != ABSENT and not picking.is_picked_anew[kept.visits[site].trip]:
            take_again(net, picking, site)
    _copy_changes(net, draft, kept, draft.solution)
    for index in range(draft.tally[0].touched):
        for base in bases_of(net, draft.touched[index]):
            if picking.is_picked_anew[base]:
                pick_trip(net, picking, visits, base)


@kernel_inline
def _keep(net: Network, draft: Draft, chain: Chain, pool: Pool) -> None:
    state, touched = chain.state[0], draft.tally[0].touched
    before, (newly_missing, price) = state.cost, _newly_absent(draft, chain.kept)
    state.missing += newly_missing
    state.cost += price
    for index in range(touched):
        number = draft.touched[index]
        new, old = draft.solution.vans[number], chain.kept.vans[number]
        state.cost += new.cost - old.cost
        state.broken += int(is_broken(new)) - int(is_broken(old))
        chain.ahead_of_best[number] = True
        if is_time_dependent(net):
            update_legs(net, draft.solution.visits, draft.solution.times, draft.solution.legs, new, number)
    _copy_changes(net, draft, draft.solution, chain.kept)
    promising = state.cost != before and state.cost < state.best_cost * (1 + STEPS.pool_margin)
    if len(pool.entries) and promising and state.missing == 0:
        for index in range(touched):
            van = chain.kept.vans[draft.touched[index]]
            if van.size and not is_broken(van):
                remember(net, pool, chain.kept, draft.touched[index], state.cost)
    is_better = (state.missing, state.cost + GAIN_METRES) < (state.best_missing, state.best_cost)
    if is_better and state.broken == 0:
        state.best_missing, state.best_cost = state.missing, state.cost
        for number in range(len(chain.ahead_of_best)):
            if chain.ahead_of_best[number]:
                copy_van(net, chain.kept, chain.best, number)
                chain.ahead_of_best[number] = False


@kernel_part
def _list_infeasible(net: Network, chain: Chain) -> None:
    state = chain.state[0]
    state.infeasible = 0
    if state.broken or state.missing:
        for site in range(1, len(net.sites)):
            van = chain.kept.visits[site].van
            is_work = net.sites[site].required or (van != ABSENT and is_optional_customer(net, site))
            if is_work and (van == ABSENT or is_broken(chain.kept.vans[van])):
                chain.infeasible[state.infeasible] = site
                state.infeasible += 1

"""Put the loose sites back, one by one, each where it costs least."""

import math
from typing import NamedTuple

from engine.fleet.cost import absence_cost
from engine.fleet.legs import metres_from
from engine.fleet.network import Network, has_windows, is_optional_customer, lines_of
from engine.fleet.packing import Packing
from engine.fleet.rules import OVERTIME, SHORTFALL
from engine.jit import Array, kernel_inline, kernel_part
from engine.model.clock import LAST_MINUTE
from engine.search.draft import Draft, below, coin, loosen, often, penalty, rarely, touch, uniform
from engine.search.params import STEPS
from engine.search.penalties import charge
from engine.search.places import (
    NOWHERE,
    best_place_anywhere,
    best_place_at_ends,
    best_place_behind,
    best_place_nearby,
    detour_cost,
    new_route,
    new_trip,
)
from engine.search.room import best_place_with_room
from engine.search.solution import insert, is_broken, remove, retime
from engine.search.supplying import is_supplied
from engine.search.vans import fit_type
from engine.search.visits import ABSENT, bases_of

STORES_FIRST = 1e10
"""Beyond any other key of a sort."""
GIVEN_UP = -1
AT_RANDOM, LARGEST, SMALLEST, FARTHEST, NEAREST, TIGHTEST, CLOSING = range(7)
SORTING_RULES = (
    AT_RANDOM,
    AT_RANDOM,
    AT_RANDOM,
    LARGEST,
    LARGEST,
    SMALLEST,
    FARTHEST,
    NEAREST,
    TIGHTEST,
    CLOSING,
)
"""The last two go by windows."""
VANS_TRIED_FOR_PACKING = 3
MOST_PLACES_IN_VAIN = 2_000_000
"""Once so many places have been tried for sites that fit nowhere, the others try only their neighbours."""


class Terms(NamedTuple):
    prize: float
    careful: bool
    """Whether each order is packed as it is placed."""
    allowance: float
    """A repair is given up once it must cost this much more than `kept_vans`."""
    kept_vans: Array
    kept_visits: Array
    is_strict: bool
    """Whether the penalties forbid every violation."""
    markup: float
    """An optional customer is placed for up to so many times its price, as its neighbours may share the detour."""


@kernel_part
def sort_loose(net: Network, draft: Draft) -> None:
    """Sort the loose sites by a rule that is drawn at random. Stores with stock always come first."""
    rule = SORTING_RULES[below(draft.tally, len(SORTING_RULES) - (0 if has_windows(net) else 2))]
    for index in range(draft.tally[0].loose):
        site = draft.loose[index]
        new = net.sites[site]
        key = uniform(draft.tally)
        if rule in (LARGEST, SMALLEST):
            key += (new.drop + new.order + new.pickup) * (1 if rule == SMALLEST else -1)
        elif rule in (FARTHEST, NEAREST):
            key += metres_from(net, 0, site) * (1 if rule == NEAREST else -1)
        elif rule in (TIGHTEST, CLOSING):
            window = net.windows[site]
            key += min(window.latest, LAST_MINUTE) - window.earliest * (rule == TIGHTEST)
        if new.stock:
            key -= STORES_FIRST
        slot = index
        while slot and draft.keys[slot - 1] > key:
            draft.keys[slot], draft.loose[slot] = draft.keys[slot - 1], draft.loose[slot - 1]
            slot -= 1
        draft.keys[slot], draft.loose[slot] = key, site


@kernel_part
def recreate(net: Network, draft: Draft, work: Packing, terms: Terms, spread: int, most: int) -> int:
    """Place the loose sites in their order. One stays out if every place costs more than its absence.

    The first `spread` sites get a van each, and at `most` so many orders and returns are placed.
    Return how many more might have been, or GIVEN_UP.
    """
    solution, tally, prize, careful = draft.solution, draft.tally, terms.prize, terms.careful
    scans = MOST_PLACES_IN_VAIN // len(net.sites)
    allowance = (
        terms.allowance + _prices_to_be_spared(draft, terms) if terms.allowance < math.inf else math.inf
    )
    for index in range(tally[0].loose):
        site = draft.loose[index]
        if solution.visits[site].van != ABSENT or (site > net.last_store and most == 0):
            continue
        limit = absence_cost(draft.absences[site], prize)
        # A store that need not be visited is tried on speculation: orders may then make it pay.
        is_sure = careful or net.has_fixed_sources or index < spread
        if is_optional_customer(net, site):
            limit = prize if index < spread else min(prize, limit * terms.markup)
        elif limit == 0 and (is_sure or often(tally)):
            limit = prize
        is_capped = allowance < math.inf and site > net.last_store
        if is_capped:
            slack = allowance - _cost_so_far(net, draft, terms.kept_vans)
            limit, is_capped = min(limit, slack), absence_cost(draft.absences[site], prize) > slack
        # An optional customer who had no van is seldom worth a scan of all places.
        may_scan = scans > 0 and not (
            is_optional_customer(net, site)
            and terms.kept_visits[site].van == ABSENT
            and not terms.is_strict
            and not rarely(tally)
        )
        barred = ABSENT
        for _ in range(VANS_TRIED_FOR_PACKING):
            after = _choose_place(net, draft, site, limit, barred, index < spread, may_scan, terms.is_strict)
            if after == NOWHERE and is_capped:
                return GIVEN_UP
            if after == NOWHERE:
                scans -= 1
                break
            van = solution.visits[after].van
            touch(draft.touched, tally, van)
            insert(net, solution, site, after)
            if net.van_type_count > 1 and is_broken(solution.vans[van]):
                fit_type(net, draft, van)
            if terms.is_strict:
                retime(net, solution, van)
            is_late = terms.is_strict and solution.vans[van].violations[OVERTIME] > 0
            if not is_late and (
                not careful or is_broken(solution.vans[van]) or is_supplied(net, solution, van, work)
            ):
                break
            remove(net, solution, site)
            if terms.is_strict:
                retime(net, solution, van)
            barred = van
        most -= int(site > net.last_store and solution.visits[site].van != ABSENT)
        allowance -= draft.absences[site].price if solution.visits[site].van == ABSENT else 0.0
    return most


@kernel_inline
def _prices_to_be_spared(draft: Draft, terms: Terms) -> float:
    """Return the most that a step can save in prices, which is those of the loose sites that had no van."""
    total = 0.0
    for index in range(draft.tally[0].loose):
        site = draft.loose[index]
        total += draft.absences[site].price if terms.kept_visits[site].van == ABSENT else 0.0
    return total


@kernel_inline
def _cost_so_far(net: Network, draft: Draft, kept_vans: Array) -> float:
    """Return the move's cost if its short orders were mended for nothing. Placing more can only add to it."""
    cost = 0.0
    for index in range(draft.tally[0].touched):
        number = draft.touched[index]
        new, old = draft.solution.vans[number], kept_vans[number]
        cost += new.cost + penalty(draft, number) - new.lacking * draft.penalties[number, SHORTFALL]
        cost -= old.cost + charge(old.violations, draft.penalties, number)
    return cost


@kernel_inline
def _choose_place(
    net: Network,
    draft: Draft,
    site: int,
    limit: float,
    barred: int,
    alone: bool,
    may_scan: bool,
    is_strict: bool,
) -> int:
    if net.sites[site].source >= net.bases:
        return best_place_behind(net, draft, site, limit, net.sites[site].source)
    after, cost = NOWHERE, limit
    if not alone:
        after, cost = best_place_nearby(net, draft, site, limit, barred)
    # The end legs are seldom a customer's best place, and there are many of them.
    if not alone and (is_strict or site <= net.last_store or not often(draft.tally)):
        end, cost = best_place_at_ends(net, draft, site, cost, barred)
        if end != NOWHERE:
            after = end
    if net.trips > 1 and (not alone or coin(draft.tally)):
        base, cost = new_trip(net, draft, site, cost)
        if base != NOWHERE:
            after = base
    base, cost = new_route(net, draft, site, cost)
    if base != NOWHERE:
        after = base
    # Neighbours miss the long legs that merely pass close by, so now and then every place is tried.
    share = STEPS.scanned_places ** (2 if net.sites[site].stock else 1) / len(net.sites)
    is_wanted = after == NOWHERE and limit > 0
    # The vans that have an order's products may be none of those nearby.
    has_products = len(net.lines) > 0 and len(lines_of(net, site)) > 0
    if has_products or (is_wanted and is_optional_customer(net, site)):
        is_wanted = cost > detour_cost(net, site, metres_from(net, site, draft.near[site, -1]))
    if is_strict:
        if may_scan and (is_wanted or (base != NOWHERE and not alone)):
            elsewhere = best_place_with_room(net, draft, site, cost, barred)
            after = after if elsewhere == NOWHERE else elsewhere
    elif (is_wanted and may_scan) or (not alone and uniform(draft.tally) < share):
        elsewhere, cost = best_place_anywhere(net, draft, site, cost, barred)
        if elsewhere != NOWHERE:
            after = elsewhere
    return after


@kernel_part
def drop_dear_customers(net: Network, draft: Draft) -> None:
    """Take off again each optional customer that has just been placed, and that costs more than its price."""
    solution = draft.solution
    for index in range(draft.tally[0].loose - 1, -1, -1):
        site = draft.loose[index]
        visit = solution.visits[site]
        if visit.van == ABSENT or not is_optional_customer(net, site):
            continue
        number, previous, price = int(visit.van), int(visit.previous), draft.absences[site].price
        van, before = solution.vans[number], solution.visits[previous]
        detour = before.leg + visit.leg - metres_from(net, before.site, visit.next_site)
        if is_broken(van) or van.size == 1 or detour_cost(net, site, detour) > price:
            cost = van.cost + penalty(draft, number)
            remove(net, solution, site)
            if van.cost + penalty(draft, number) + price > cost:
                insert(net, solution, site, previous)


@kernel_part
def drop_idle_stores(net: Network, draft: Draft, work: Packing, number: int) -> None:
    """Take off a van each store that gets no replenishment, and that its orders can do without."""
    solution, van = draft.solution, draft.solution.vans[number]
    for base in bases_of(net, number):
        here = solution.visits[base].next
        while here != base:
            previous, following = solution.visits[here].previous, solution.visits[here].next
            is_idle = here <= net.last_store and not net.sites[here].required
            if is_idle and not (net.has_fixed_sources and _is_needed(net, solution.visits, here)):
                before = van.cost + penalty(draft, number)
                remove(net, solution, here)
                cheaper = van.cost + penalty(draft, number) <= before
                if cheaper and (is_broken(van) or is_supplied(net, solution, number, work)):
                    loosen(draft.loose, draft.tally, here)
                else:
                    insert(net, solution, here, previous)
            here = following


@kernel_part
def _is_needed(net: Network, visits: Array, store: int) -> bool:
    """Whether a later order of its trip is tied to it."""
    here = visits[store].next
    while here < len(net.sites) and net.sites[here].source != store:
        here = visits[here].next
    return here < len(net.sites)

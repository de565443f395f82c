"""Lay given routes into a solution, and make any solution keep every limit."""

import math

from engine.fleet.network import Network, has_store_depots
from engine.fleet.packing import Packing
from engine.fleet.rules import KINDS, SHORTFALL, limits
from engine.jit import Array, kernel, kernel_part
from engine.search.draft import Draft
from engine.search.recreate import Terms, drop_idle_stores, recreate
from engine.search.solution import Solution, insert, is_broken, refresh, remove, retime, set_type
from engine.search.supplying import base_has_goods, is_supplied
from engine.search.visits import ABSENT, base_of, bases_of, join


@kernel
def lay_route(
    net: Network, solution: Solution, work: Packing, number: int, type_number: int, stops: Array, repair: bool
) -> None:
    """Give an idle van a tour's stops. With `repair`, some are then taken off until it keeps every limit."""
    visits, base = solution.visits, base_of(net, number)
    set_type(net, solution, number, type_number)
    previous = base
    for position in range(len(stops) + 1):
        if position < len(stops) and stops[position] >= net.bases:
            join(net, visits, previous, stops[position])
            previous = stops[position]
        else:
            join(net, visits, previous, base)
            refresh(net, solution, base)
            base = previous = base + 1
    retime(net, solution, number)
    while repair and _excess(net, solution, work, number) > 0:
        remove(net, solution, _least_missed(net, solution, work, number))
    if not is_broken(solution.vans[number]) and not is_supplied(net, solution, number, work):
        solution.vans[number].violations[SHORTFALL] = 1


@kernel_part
def _excess(net: Network, solution: Solution, work: Packing, number: int) -> float:
    """Return a van's violations, in vans' worths. An order that does not pack counts as half a piece."""
    retime(net, solution, number)
    van = solution.vans[number]
    van_type = net.van_types[van.type]
    whole = limits(van_type)
    excess = max(0, solution.usage[van.type].drawn - van_type.stock) / whole[SHORTFALL]
    for kind in range(KINDS):
        excess += van.violations[kind] / whole[kind]
    if len(net.lines) and has_store_depots(net):
        excess += _orders_overdrawn(net, solution, number) / whole[SHORTFALL]
    if excess == 0 and not is_supplied(net, solution, number, work):
        return 0.5 / whole[SHORTFALL]
    return excess


@kernel_part
def _orders_overdrawn(net: Network, solution: Solution, number: int) -> int:
    count = 0
    for base in bases_of(net, number):
        here = int(solution.visits[base].next)
        while here != base:
            count += not base_has_goods(net, solution, here, solution.vans[number].type)
            here = int(solution.visits[here].next)
    return count


@kernel_part
def _least_missed(net: Network, solution: Solution, work: Packing, number: int) -> int:
    """Return the stop whose removal helps most.

    A store that needs replenishing goes only where nothing else can help, and a stop that is overdue or
    tied to the van only after the others that help.
    """
    visits, capacity = solution.visits, net.van_types[solution.vans[number].type].capacity
    choice, best, before = ABSENT, (True, True, math.inf), _excess(net, solution, work, number)
    for base in bases_of(net, number):
        must_lose_store = net.last_store >= net.bases and visits[base].tail_load.drops > capacity
        here = visits[base].next
        while here != base:
            previous = visits[here].previous
            remove(net, solution, here)
            is_replenished = here <= net.last_store and net.sites[here].required > 0
            excess = _excess(net, solution, work, number)
            is_tied = len(net.previous_van) > 0 and net.previous_van[here].van == number
            is_spared = is_tied or net.sites[here].is_overdue > 0 or excess >= before
            score = (is_replenished != must_lose_store, is_spared, excess)
            insert(net, solution, here, previous)
            if score <= best:
                choice, best = int(here), score
            here = visits[here].next
    return choice


@kernel
def place_loose(net: Network, draft: Draft, work: Packing, prize: float, spread: int) -> None:
    terms = Terms(prize, prize > 0, math.inf, draft.solution.vans, draft.solution.visits, True, 1.0)
    recreate(net, draft, work, terms, spread, len(net.sites))
    for number in range(net.vans):
        drop_idle_stores(net, draft, work, number)
        retime(net, draft.solution, number)

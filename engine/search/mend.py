"""Lay given routes into a solution, and make any solution keep every limit."""

from engine.fleet.network import Network
from engine.fleet.rules import Packing
from engine.jit import Array, kernel, kernel_part
from engine.search.draft import Draft
from engine.search.recreate import drop_idle_stores, recreate, worth
from engine.search.solution import (
    ABSENT,
    Solution,
    base_of,
    can_pack,
    insert,
    is_broken,
    join,
    refresh,
    unlink,
)


@kernel
def lay_route(net: Network, solution: Solution, work: Packing, number: int, tour: Array, mend: bool) -> None:
    """Give an idle van a tour. With `mend`, stops are then taken off until it keeps every limit."""
    visits, base = solution.visits, base_of(net, number)
    visits[base].site = tour[0]
    previous = base
    for index in range(1, len(tour)):
        join(net, visits, previous, tour[index])
        previous = tour[index]
    join(net, visits, previous, base)
    refresh(net, solution, number)
    while mend and _excess(net, solution, work, number) > 0:
        unlink(net, visits, _least_missed(net, solution, work, number))
        refresh(net, solution, number)
    if not is_broken(solution.vans[number]) and not can_pack(net, solution, number, work):
        solution.vans[number].shortfall = 1


@kernel_part
def _excess(net: Network, solution: Solution, work: Packing, number: int) -> float:
    van, home = solution.vans[number], solution.visits[base_of(net, number)].site
    excess = (van.overload + van.shortfall) / net.capacity + van.overtime / net.shift
    if net.store_based:
        excess += max(0, solution.drawn[home] - net.sites[home].stock) / net.capacity
    if excess == 0 and not can_pack(net, solution, number, work):
        return 0.5 / net.capacity
    return excess


@kernel_part
def _least_missed(net: Network, solution: Solution, work: Packing, number: int) -> int:
    """The stop whose removal helps most; a store that needs replenishing only as the last resort."""
    visits, base = solution.visits, base_of(net, number)
    choice, best = ABSENT, (True, 1e300)
    here = visits[base].next
    while here != base:
        previous = visits[here].previous
        unlink(net, visits, here)
        refresh(net, solution, number)
        score = (worth(net, here) > 1, _excess(net, solution, work, number))
        insert(net, solution, here, previous)
        if score <= best:
            choice, best = here, score
        here = visits[here].next
    return choice


@kernel
def place_loose(net: Network, draft: Draft, work: Packing, prize: float, spread: int) -> None:
    recreate(net, draft, work, prize, prize > 0, spread)
    if not net.store_based:
        for number in range(net.vans):
            drop_idle_stores(net, draft, work, number)

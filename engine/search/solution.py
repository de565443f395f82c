"""Routes as linked lists. Each visit keeps the segments before and after it, which price an insertion at once."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, driving_minutes, metres_from
from engine.fleet.rules import KINDS, SHORTFALL, violations
from engine.fleet.segments import (
    LOAD,
    NO_LOAD,
    NO_TIME,
    TIME,
    load_at,
    merge_loads,
    merge_times,
    read_load,
    read_time,
    store_load,
    store_time,
    time_at,
)
from engine.fleet.supply import YES, Packing, supply
from engine.jit import Array, Record, bundle, kernel_inline, kernel_part, record
from engine.search.params import RECREATE

ABSENT = -1

VISIT = record(
    ("van", "i4"),
    ("previous", "u4"),
    ("next", "u4"),
    ("site", "u4"),
    ("next_site", "u4"),
    ("position", "i4"),
    ("leg", "i4"),  # metres to the next visit
    ("head_load", LOAD),  # from the base up to and with this visit
    ("tail_load", LOAD),  # from the next visit to the end
    ("head_time", TIME),
    ("tail_time", TIME),
    ("head_metres", "i8"),
)
VAN = record(
    ("type", "u4"),  # unsigned, so that indexing by it needs no check for a negative
    ("size", "i8"),
    ("metres", "i8"),
    ("minutes", "f8"),
    ("drops", "i8"),
    ("violations", "f8", (KINDS,)),
)


@bundle
class Solution(NamedTuple):
    visits: Array
    """One for each site, then one for each van's base, which closes that van's ring."""
    vans: Array
    drawn: Array
    """By van type, the pieces that its vans load at their base."""


def empty_solution(net: Network) -> Solution:
    visits = np.zeros(len(net.sites) + net.vans, VISIT)
    numbers = np.arange(len(visits))
    visits["previous"] = visits["next"] = numbers
    visits["site"] = np.where(numbers < len(net.sites), numbers, 0)
    visits["van"] = np.maximum(numbers - len(net.sites), ABSENT)
    return Solution(visits, np.zeros(net.vans, VAN), np.zeros(len(net.van_types), np.int64))


@kernel_inline
def base_of(net: Network, van: int) -> int:
    return len(net.sites) + van


@kernel_part
def set_type(net: Network, solution: Solution, number: int, type_number: int) -> None:
    """Unless the van is idle, its base then needs joining to its stops again, and a `refresh`."""
    van, base = solution.vans[number], solution.visits[base_of(net, number)]
    solution.drawn[van.type] -= van.drops
    solution.drawn[type_number] += van.drops
    van.type = type_number
    base.site = base.next_site = net.van_types[type_number].base
    store_time(base.head_time, time_at(net.sites[base.site]))


@kernel_inline
def join(net: Network, visits: Array, first: int, second: int) -> None:
    visit = visits[first]
    visit.next, visit.next_site, visits[second].previous = second, visits[second].site, first
    visit.leg = metres_from(net, visit.site, visit.next_site)


@kernel_inline
def is_broken(van: Record) -> bool:
    total = 0.0
    for kind in range(KINDS):
        total += van.violations[kind]
    return total > 0


@kernel_inline
def plain_cost(net: Network, van: Record) -> float:
    return van.metres + net.van_types[van.type].van_metres if van.size else 0.0


@kernel_part
def refresh(net: Network, solution: Solution, number: int) -> None:
    """Recompute a van's segments and totals from its links and legs."""
    refresh_between(net, solution, base_of(net, number), base_of(net, number))


@kernel_part
def refresh_between(net: Network, solution: Solution, before: int, after: int) -> None:
    """The same, where nothing has changed up to the visit `before`, nor from the visit `after` on."""
    _refresh_heads(net, solution, before)
    _refresh_tails(net, solution.visits, after)


@kernel_inline
def _refresh_heads(net: Network, solution: Solution, before: int) -> None:
    sites, visits, visit = net.sites, solution.visits, solution.visits[before]
    number, size, metres = visit.van, int(visit.position), visit.head_metres
    load, time = read_load(visit.head_load), read_time(visit.head_time)
    while visit.next < len(sites):
        site = sites[visit.next]
        load = merge_loads(load, load_at(site))
        time = merge_times(time, driving_minutes(net, visit.site, visit.next_site, visit.leg), time_at(site))
        size, metres, visit = size + 1, metres + visit.leg, visits[visit.next]
        visit.van, visit.position, visit.head_metres = number, size, metres
        store_load(visit.head_load, load)
        store_time(visit.head_time, time)
    time = merge_times(time, driving_minutes(net, visit.site, visit.next_site, visit.leg), NO_TIME)
    van = solution.vans[number]
    solution.drawn[van.type] += load.drops - van.drops
    van.size, van.metres, van.minutes, van.drops = size, metres + visit.leg, time.minutes, load.drops
    broken = violations(net.van_types[van.type], load, time)
    for kind in range(KINDS):
        van.violations[kind] = broken[kind] if size else 0.0
    if net.calls > 1:
        van.violations[SHORTFALL] += _repeated_calls(net, visits, number)


@kernel_inline
def _refresh_tails(net: Network, visits: Array, after: int) -> None:
    sites, here, load, time = net.sites, after, NO_LOAD, NO_TIME
    if here < len(sites):
        load, time = read_load(visits[here].tail_load), read_time(visits[here].tail_time)
    else:
        here = int(visits[here].previous)
        store_load(visits[here].tail_load, load)
        store_time(visits[here].tail_time, time)
    while here < len(sites):
        site, visit = sites[here], visits[here]
        load = merge_loads(load_at(site), load)
        time = merge_times(time_at(site), driving_minutes(net, visit.site, visit.next_site, visit.leg), time)
        here = int(visit.previous)
        store_load(visits[here].tail_load, load)
        store_time(visits[here].tail_time, time)


@kernel_part
def _repeated_calls(net: Network, visits: Array, number: int) -> int:
    """An exchange can bring two shares of one store onto one van. Twins are numbered side by side."""
    repeats, here = 0, visits[base_of(net, number)].next
    while here < len(net.sites):
        twin = here - 1
        while net.sites[here].twins and net.sites[twin].twins == net.sites[here].twins:
            repeats += visits[twin].van == number
            twin -= 1
        here = visits[here].next
    return repeats


@kernel_part
def insert(net: Network, solution: Solution, site: int, after: int) -> None:
    visits, following = solution.visits, solution.visits[after].next
    join(net, visits, site, following)
    join(net, visits, after, site)
    refresh_between(net, solution, after, following)


@kernel_part
def unlink(net: Network, visits: Array, site: int) -> None:
    """Take a site off its route, which then needs a `refresh`."""
    join(net, visits, visits[site].previous, visits[site].next)
    visits[site].van = ABSENT


@kernel_part
def remove(net: Network, solution: Solution, site: int) -> None:
    unlink(net, solution.visits, site)
    refresh_between(net, solution, solution.visits[site].previous, solution.visits[site].next)


@kernel_part
def copy_van(source: Solution, target: Solution, number: int) -> None:
    target.drawn[target.vans[number].type] -= target.vans[number].drops
    target.drawn[source.vans[number].type] += source.vans[number].drops
    target.vans[number] = source.vans[number]
    here = len(source.visits) - len(source.vans) + number
    for _ in range(source.vans[number].size + 1):
        target.visits[here] = source.visits[here]
        here = source.visits[here].next


@kernel_part
def is_supplied(net: Network, solution: Solution, number: int, work: Packing) -> bool:
    """For a route with no violation. A packing that is hard to find counts as none."""
    if not net.whole_orders:
        return True
    van, here = solution.vans[number], base_of(net, number)
    for position in range(van.size):
        here = work.route[position] = solution.visits[here].next
    return supply(net, van.type, work, van.size, RECREATE.packing_steps) == YES

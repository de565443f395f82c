"""Trips as linked lists. Each visit keeps the segments before and after it, which price an insertion at once.

Every van has `net.trips` rings, most of them empty. Loads are judged by the ring, and time by the van.
"""

from typing import NamedTuple

import numpy as np

from engine.fleet.cost import route_cost
from engine.fleet.network import (
    Network,
    driving_minutes,
    has_windows,
    lines_of,
    metres_from,
    moving_cost,
    needs_packing,
    picks_up_goods,
)
from engine.fleet.packing import YES, Packing
from engine.fleet.rules import KINDS, NO_VIOLATIONS, SHORTFALL, Violations, added, violations
from engine.fleet.segments import (
    LOAD,
    NO_LOAD,
    NO_TIME,
    TimeSegment,
    load_at,
    merge_loads,
    merge_times,
    read_load,
    read_time,
    store_load,
)
from engine.fleet.supply import supply
from engine.jit import Array, Record, bundle, kernel_inline, kernel_part, record
from engine.search.params import RECREATE
from engine.search.picking import Picking, new_picking, pick_order, pick_trip
from engine.search.timetable import copy_times, new_timetable, refresh_times, start_trip, trip_time

ABSENT = -1

VISIT = record(
    ("van", "i4"),
    ("previous", "u4"),
    ("next", "u4"),
    ("site", "u4"),
    ("next_site", "u4"),
    ("position", "i4"),
    ("trip", "u4"),  # the visit that is its ring's base
    ("leg", "i4"),  # metres to the next visit
    ("head_load", LOAD),  # from the base up to and with this visit
    ("tail_load", LOAD),  # from the next visit to the end
    ("head_minutes", "f8"),  # of driving and service
    ("tail_minutes", "f8"),
    ("head_metres", "i8"),
)
VAN = record(
    ("type", "u4"),  # unsigned, so that indexing by it needs no check for a negative
    ("trips", "i4"),  # that are not empty
    ("size", "i8"),
    ("metres", "i8"),
    ("minutes", "f8"),
    ("drops", "i4"),
    ("lacking", "i4"),  # the weight of its orders' lines that are short of their product
    ("violations", "f8", (KINDS,)),
    ("moving", "f8"),  # the cost of its stops that an earlier plan gave to other vans
    ("cost", "f8"),  # of its route and of `moving`, without penalties
)
USAGE = record(("vans", "i8"), ("drawn", "i8"))


@bundle
class Solution(NamedTuple):
    visits: Array
    """One for each site, then one for each trip's base, which closes that trip's ring."""
    vans: Array
    usage: Array
    """By van type, how many are out, and the pieces that they load at their base."""
    times: Array
    """By visit, on a day with windows."""
    picking: Picking
    """Copies share it, so it holds only for the solution that is being changed."""


def empty_solution(net: Network, weights: Array) -> Solution:
    visits = np.zeros(len(net.sites) + net.vans * net.trips, VISIT)
    numbers = np.arange(len(visits))
    visits["previous"] = visits["next"] = visits["trip"] = numbers
    visits["site"] = np.where(numbers < len(net.sites), numbers, 0)
    visits["van"] = np.maximum((numbers - len(net.sites)) // net.trips, ABSENT)
    return Solution(
        visits,
        np.zeros(net.vans, VAN),
        np.zeros(len(net.van_types), USAGE),
        new_timetable(net, len(visits)),
        new_picking(net, len(visits), weights),
    )


def copy_of(solution: Solution) -> Solution:
    visits, vans, usage, times, picking = solution
    return Solution(visits.copy(), vans.copy(), usage.copy(), times.copy(), picking)


@kernel_inline
def base_of(net: Network, van: int) -> int:
    """Of its first trip."""
    return len(net.sites) + van * net.trips


@kernel_inline
def bases_of(net: Network, van: int) -> range:
    return range(base_of(net, van), base_of(net, van + 1))


@kernel_inline
def trip_size(visits: Array, base: int) -> int:
    return visits[visits[base].previous].position


@kernel_part
def empty_trip(net: Network, visits: Array, van: int) -> int:
    """Its base, if the van may make one more."""
    for base in bases_of(net, van):
        if visits[base].next == base:
            return base
    return ABSENT


@kernel_inline
def is_free(net: Network, solution: Solution, type_number: int) -> bool:
    return solution.usage[type_number].vans < net.van_types[type_number].count


@kernel_inline
def _count(usage: Array, van: Record, sign: int) -> None:
    usage[van.type].vans += sign * int(van.size > 0)
    usage[van.type].drawn += sign * van.drops


@kernel_part
def set_type(net: Network, solution: Solution, number: int, type_number: int) -> None:
    """Change a van's type. One with stops then needs `add_up`, or at another depot new links and a `refresh`."""
    van, depot = solution.vans[number], net.van_types[type_number].depot
    _count(solution.usage, van, -1)
    van.type = type_number
    _count(solution.usage, van, 1)
    for base in bases_of(net, number):
        visit = solution.visits[base]
        visit.site, visit.next_site = depot, depot if visit.next == base else int(visit.next_site)
        start_trip(net, solution.visits, solution.times, base)


@kernel_inline
def join(net: Network, visits: Array, first: int, second: int) -> None:
    visit = visits[first]
    visit.next, visit.next_site, visits[second].previous = second, visits[second].site, first
    visit.leg = metres_from(net, visit.site, visit.next_site)


@kernel_inline
def is_behind_its_store(net: Network, visits: Array, site: int, after: int) -> bool:
    """Whether the one store that may supply `site`, if it has one, is passed by the visit `after`."""
    store, visit = visits[net.sites[site].source], visits[after]
    is_behind = store.van != ABSENT and store.trip == visit.trip and store.position <= visit.position
    return net.sites[site].source < net.bases or is_behind


@kernel_part
def base_has_goods(net: Network, solution: Solution, site: int, type_number: int) -> bool:
    """Whether the base of a store's vans has an order's products, beside those that they load for others."""
    for number in lines_of(net, site):
        line = net.lines[number]
        left = net.goods[line.product, net.van_types[type_number].base] - line.quantity
        other = int(line.rival)
        while left >= 0 and other != number:
            rival = net.lines[other]
            van = solution.visits[rival.order].van
            left -= rival.quantity * int(van != ABSENT and solution.vans[van].type == type_number)
            other = int(rival.rival)
        if left < 0:
            return False
    return True


@kernel_inline
def is_broken(van: Record) -> bool:
    total = 0.0
    for kind in range(KINDS):
        total += van.violations[kind]
    return total > 0


@kernel_inline
def refresh(net: Network, solution: Solution, base: int) -> None:
    """Recompute a trip's segments from its links and legs, and its van's totals."""
    refresh_between(net, solution, base, base)


@kernel_inline
def refresh_between(net: Network, solution: Solution, before: int, after: int) -> None:
    """The same, where nothing has changed up to the visit `before`, nor from the visit `after` on."""
    _refresh(net, solution, before, after, picks_up_goods(net))


@kernel_part
def _refresh(net: Network, solution: Solution, before: int, after: int, picks_anew: bool) -> None:
    _refresh_heads(net, solution.visits, before)
    _refresh_tails(net, solution.visits, after)
    if has_windows(net):
        refresh_times(net, solution.visits, solution.times, before, after)
    if picks_anew:
        pick_trip(net, solution.picking, solution.visits, solution.visits[before].trip)
    add_up(net, solution, solution.visits[before].van)


@kernel_inline
def _refresh_heads(net: Network, visits: Array, before: int) -> None:
    sites, visit = net.sites, visits[before]
    number, trip, size, metres = visit.van, visit.trip, int(visit.position), visit.head_metres
    load, minutes = read_load(visit.head_load), visit.head_minutes
    while visit.next < len(sites):
        site = sites[visit.next]
        load = merge_loads(load, load_at(site))
        minutes += driving_minutes(net, visit.site, visit.next_site, visit.leg) + site.service
        size, metres, visit = size + 1, metres + visit.leg, visits[visit.next]
        visit.van, visit.trip, visit.position, visit.head_metres = number, trip, size, metres
        store_load(visit.head_load, load)
        visit.head_minutes = minutes


@kernel_inline
def _refresh_tails(net: Network, visits: Array, after: int) -> None:
    sites, here, load, minutes = net.sites, after, NO_LOAD, 0.0
    if here < len(sites):
        load, minutes = read_load(visits[here].tail_load), visits[here].tail_minutes
    else:
        here = int(visits[here].previous)
        store_load(visits[here].tail_load, load)
        visits[here].tail_minutes = minutes
    while here < len(sites):
        site, visit = sites[here], visits[here]
        load = merge_loads(load_at(site), load)
        minutes = site.service + (driving_minutes(net, visit.site, visit.next_site, visit.leg) + minutes)
        here = int(visit.previous)
        store_load(visits[here].tail_load, load)
        visits[here].tail_minutes = minutes


@kernel_inline
def add_up(net: Network, solution: Solution, number: int) -> None:
    """A van's totals, from its trips."""
    visits, van = solution.visits, solution.vans[number]
    van_type, first = net.van_types[van.type], visits[base_of(net, number)]
    if net.trips == 1:
        size, metres, drops = _trip_totals(visits, first)
        trips = int(size > 0)
        time = trip_time(net, visits, solution.times, base_of(net, number)) if size else NO_TIME
        broken = violations(van_type, first.tail_load, time)
    else:
        trips = size = metres = drops = 0
        for base in bases_of(net, number):
            own = _trip_totals(visits, visits[base])
            trips += int(own[0] > 0)
            size += own[0]
            metres += own[1]
            drops += own[2]
        broken, time = over_all_trips(net, solution, number, van_type)
    _count(solution.usage, van, -1)
    van.trips = trips
    van.size = size
    van.metres = metres
    van.drops = drops
    van.minutes = time.minutes
    _count(solution.usage, van, 1)
    for kind in range(KINDS):
        van.violations[kind] = broken[kind]
    if len(net.previous_van):
        van.moving = _moving_costs(net, visits, number, van.type)
    van.cost = route_cost(van_type, metres, time.minutes) + van.moving if size else 0.0
    if net.calls > 1:
        van.violations[SHORTFALL] += _repeated_calls(net, visits, number)
    if picks_up_goods(net):
        van.lacking = 0
        for base in bases_of(net, number):
            van.lacking += solution.picking.lacking[base]
        van.violations[SHORTFALL] += van.lacking


@kernel_inline
def _trip_totals(visits: Array, base: Record) -> tuple[int, int, int]:
    """Its stops, metres and replenishment."""
    last = visits[base.previous]
    return int(last.position), last.head_metres + last.leg, int(base.tail_load.drops)


@kernel_inline
def over_all_trips(
    net: Network, solution: Solution, number: int, van_type: Record
) -> tuple[Violations, TimeSegment]:
    return with_trip_changed(net, solution, number, van_type, ABSENT, NO_LOAD, NO_TIME)


@kernel_inline
def with_trip_changed(
    net: Network, solution: Solution, number: int, van_type: Record, changed: int, load: Record, time: Record
) -> tuple[Violations, TimeSegment]:
    """A van's violations and time, were it of `van_type`, and had the trip at `changed` these segments."""
    broken, whole, pause = NO_VIOLATIONS, NO_TIME, 0.0
    for base in bases_of(net, number):
        visit = solution.visits[base]
        if base == changed:
            broken, own = added(broken, violations(van_type, load, NO_TIME)), read_time(time)
        elif visit.next != base:
            broken = added(broken, violations(van_type, visit.tail_load, NO_TIME))
            own = trip_time(net, solution.visits, solution.times, base)
        else:
            continue
        whole, pause = merge_times(whole, pause, own), net.reload
    return added(broken, violations(van_type, NO_LOAD, whole)), whole


@kernel_part
def _moving_costs(net: Network, visits: Array, number: int, type_number: int) -> float:
    total = 0.0
    for base in bases_of(net, number):
        here = int(visits[base].next)
        while here < len(net.sites):
            total += moving_cost(net, here, number, type_number)
            here = int(visits[here].next)
    return total


@kernel_part
def _repeated_calls(net: Network, visits: Array, number: int) -> int:
    """An exchange can bring two shares of one store onto one trip. Twins are numbered side by side."""
    repeats = 0
    for base in bases_of(net, number):
        here = visits[base].next
        while here < len(net.sites):
            twin = here - 1
            while net.sites[here].twins and net.sites[twin].twins == net.sites[here].twins:
                repeats += visits[twin].van == number and visits[twin].trip == base
                twin -= 1
            here = visits[here].next
    return repeats


@kernel_part
def insert(net: Network, solution: Solution, site: int, after: int) -> None:
    visits, following = solution.visits, solution.visits[after].next
    join(net, visits, site, following)
    join(net, visits, after, site)
    picks_anew = picks_up_goods(net)
    if picks_anew and site > net.last_store:
        solution.picking.latest[site] = solution.picking.latest[after]
        picks_anew = pick_order(net, solution.picking, visits, site) > 0
    _refresh(net, solution, after, following, picks_anew)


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
def swap_stretches(net: Network, visits: Array, a: int, a_last: int, b: int, b_last: int) -> None:
    """Swap the visits behind `a` up to `a_last` (none if they are equal) with those behind `b`."""
    a_first, a_beyond = visits[a].next, visits[a_last].next
    b_first, b_beyond = visits[b].next, visits[b_last].next
    join(net, visits, a, b_first)
    join(net, visits, b_last, a_beyond)
    if a == a_last:
        join(net, visits, b, b_beyond)
    else:
        join(net, visits, b, a_first)
        join(net, visits, a_last, b_beyond)


@kernel_part
def copy_van(net: Network, source: Solution, target: Solution, number: int) -> None:
    _count(target.usage, target.vans[number], -1)
    _count(target.usage, source.vans[number], 1)
    target.vans[number] = source.vans[number]
    for base in bases_of(net, number):
        here = base
        for _ in range(trip_size(source.visits, base) + 1):
            target.visits[here] = source.visits[here]
            here = int(source.visits[here].next)
        if has_windows(net):
            copy_times(source.visits, source.times, target.times, base)


@kernel_part
def is_supplied(net: Network, solution: Solution, number: int, work: Packing) -> bool:
    """For a van with no violation. A packing that is hard to find counts as none."""
    if not needs_packing(net):
        return True
    for base in bases_of(net, number):
        here, size = base, trip_size(solution.visits, base)
        for position in range(size):
            here = work.route[position] = int(solution.visits[here].next)
        if size and supply(net, solution.vans[number].type, work, size, RECREATE.packing_steps) != YES:
            return False
    return True

"""A plan as the search holds it: the visits, and each van's totals. Loads are judged by the trip, and time by the van."""

from typing import NamedTuple

import numpy as np

from engine.fleet.cost import route_cost
from engine.fleet.network import (
    Network,
    has_windows,
    is_time_dependent,
    moving_cost,
    picks_up_goods,
)
from engine.fleet.rules import KINDS, NO_VIOLATIONS, SHORTFALL, Violations, added, violations
from engine.fleet.segments import (
    NO_LOAD,
    NO_TIME,
    TimeSegment,
    merge_times,
    read_time,
    started_in_time,
)
from engine.fleet.timing import new_legs
from engine.jit import Array, Record, bundle, kernel_inline, kernel_part, record
from engine.search.picking import Picking, new_picking, pick_inserted, pick_trip
from engine.search.regrouping import van_charge
from engine.search.retiming import drive_exactly, update_legs
from engine.search.timetable import copy_times, new_timetable, refresh_times, start_trip, trip_time
from engine.search.visits import (
    ABSENT,
    base_of,
    bases_of,
    link,
    new_visits,
    refresh_heads,
    refresh_tails,
    trip_size,
    unlink,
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
    # Its timetable, on a day with rush hours or breaks.
    ("start", "f4"),
    ("break_leg", "i4"),
)
USAGE = record(("vans", "i8"), ("drawn", "i8"))


@bundle
class Solution(NamedTuple):
    visits: Array
    vans: Array
    usage: Array
    """By van type, how many are out, and the pieces that they load at their base."""
    times: Array
    """By visit, on a day with windows."""
    picking: Picking
    """Copies share it, so it holds only for the solution that is being changed."""
    legs: Array
    """Working space for one van's timetable."""


def empty_solution(net: Network, weights: Array) -> Solution:
    visits = new_visits(net)
    return Solution(
        visits,
        np.zeros(net.vans, VAN),
        np.zeros(len(net.van_types), USAGE),
        new_timetable(net, len(visits)),
        new_picking(net, len(visits), weights),
        new_legs(net, len(net.sites) + net.trips),
    )


def copy_of(solution: Solution) -> Solution:
    visits, vans, usage, times, picking, legs = solution
    return Solution(visits.copy(), vans.copy(), usage.copy(), times.copy(), picking, legs)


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
def is_broken(van: Record) -> bool:
    total = 0.0
    for kind in range(KINDS):
        total += van.violations[kind]
    return total > 0


@kernel_inline
def refresh(net: Network, solution: Solution, base: int) -> None:
    """Recompute a trip's segments from its links and legs, and its van's totals."""
    refresh_between(net, solution, base, base, True)


@kernel_inline
def retime(net: Network, solution: Solution, number: int) -> None:
    """Make a van's times exact, on a day with rush hours or breaks. Any other change leaves them an estimate."""
    if is_time_dependent(net):
        drive_exactly(net, solution.visits, solution.legs, solution.vans[number], number)
        update_legs(net, solution.visits, solution.times, solution.legs, solution.vans[number], number)


@kernel_part
def refresh_between(net: Network, solution: Solution, before: int, after: int, picks_anew: bool) -> None:
    """Recompute the segments of a trip that has changed only between the visits `before` and `after`."""
    refresh_heads(net, solution.visits, before)
    refresh_tails(net, solution.visits, after)
    if has_windows(net):
        refresh_times(net, solution.visits, solution.times, before, after)
    if picks_anew and picks_up_goods(net):
        pick_trip(net, solution.picking, solution.visits, solution.visits[before].trip)
    add_up(net, solution, solution.visits[before].van)


@kernel_inline
def add_up(net: Network, solution: Solution, number: int) -> None:
    """Recompute a van's totals from its trips."""
    visits, van = solution.visits, solution.vans[number]
    van_type, first = net.van_types[van.type], visits[base_of(net, number)]
    if net.trips == 1:
        size, metres, drops = _trip_totals(visits, first)
        trips = int(size > 0)
        time = trip_time(net, visits, solution.times, base_of(net, number)) if size else NO_TIME
        time = started_in_time(net, time)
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
    elif net.regrouping_metres:
        van.moving = van_charge(net, visits, number)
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
    """Return a trip's stops, metres and replenishment."""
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
    """Return a van's violations and time if it were of `van_type`, and the trip at `changed` had these segments."""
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
    whole = started_in_time(net, whole)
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
    """Count the pairs of one store's shares on one trip, which an exchange can bring about. Twins are numbered in a row."""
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
    link(net, visits, site, after)
    is_picked = picks_up_goods(net) and pick_inserted(net, solution.picking, visits, site)
    refresh_between(net, solution, after, following, not is_picked)


@kernel_part
def remove(net: Network, solution: Solution, site: int) -> None:
    unlink(net, solution.visits, site)
    refresh_between(net, solution, solution.visits[site].previous, solution.visits[site].next, True)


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

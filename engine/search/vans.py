"""Moves that keep the routes and change who drives them: another van for a trip, another type for a van."""

from engine.fleet.cost import route_cost
from engine.fleet.network import Network, has_windows, is_time_dependent
from engine.fleet.rules import SHORTFALL
from engine.jit import kernel_inline, kernel_part
from engine.search.draft import Draft, below, coin, idle_van, penalty, rarely, touch
from engine.search.penalties import charge
from engine.search.solution import add_up, is_free, over_all_trips, refresh, set_type
from engine.search.visits import ABSENT, base_of, bases_of, empty_trip, swap_stretches


@kernel_part
def move_trip(net: Network, draft: Draft, site: int) -> bool:
    """Give the trip of `site` to another van, or swap it for one of that van's. Where the hour matters, it may move within its van."""
    solution, tally = draft.solution, draft.tally
    visit = solution.visits[site]
    if visit.van == ABSENT:
        return False
    if rarely(tally):
        return _dissolve(net, draft, visit.van)
    if (has_windows(net) or is_time_dependent(net)) and coin(tally):
        base = base_of(net, visit.van) + below(tally, net.trips)
        if base != visit.trip:
            swap_trips(net, draft, visit.trip, base)
        return tally[0].touched > 0
    other = _other_van(net, draft, visit.van)
    if other == ABSENT:
        return False
    base = base_of(net, other) + below(tally, net.trips)
    if coin(tally):
        for _ in range(net.trips):
            if solution.visits[base].next == base:
                base = base_of(net, other) + below(tally, net.trips)
    swap_trips(net, draft, visit.trip, base)
    return True


@kernel_inline
def _other_van(net: Network, draft: Draft, number: int) -> int:
    """Return the van of a random stop if it has the same depot, or sometimes an idle one."""
    solution, van = draft.solution, draft.solution.vans[number]
    other = solution.visits[net.bases + below(draft.tally, len(net.sites) - net.bases)].van
    if other not in (ABSENT, number) and not rarely(draft.tally):
        return other if _has_same_depot(net, draft, number, other) else ABSENT
    other = idle_van(solution.vans)
    if other == ABSENT or van.trips == 1 or not is_free(net, solution, van.type):
        return ABSENT
    set_type(net, solution, other, van.type)
    return other


@kernel_inline
def _has_same_depot(net: Network, draft: Draft, first: int, second: int) -> bool:
    visits = draft.solution.visits
    return visits[base_of(net, first)].site == visits[base_of(net, second)].site


@kernel_part
def swap_trips(net: Network, draft: Draft, base: int, other_base: int) -> None:
    """Swap two trips, of which the second may be empty."""
    solution, visits = draft.solution, draft.solution.visits
    swap_stretches(net, visits, other_base, visits[other_base].previous, base, visits[base].previous)
    for each in (int(base), int(other_base)):
        touch(draft.touched, draft.tally, visits[each].van)
    refresh(net, solution, base)
    refresh(net, solution, other_base)


@kernel_part
def _dissolve(net: Network, draft: Draft, number: int) -> bool:
    """Give each of a van's trips to the van with the most time to spare. Moving only one would gain nothing."""
    solution = draft.solution
    for base in bases_of(net, number):
        taker, most_spare = ABSENT, -net.reload
        for other in range(net.vans if solution.visits[base].next != base else 0):
            van = solution.vans[other]
            spare = net.van_types[van.type].shift - van.minutes
            may_take = other != number and 0 < van.trips < net.trips
            if may_take and spare > most_spare and _has_same_depot(net, draft, number, other):
                taker, most_spare = other, spare
        if taker != ABSENT:
            swap_trips(net, draft, base, empty_trip(net, solution.visits, taker))
    return draft.tally[0].touched > 0


@kernel_part
def change_type(net: Network, draft: Draft, site: int) -> None:
    """Give a van a random other type. If that type is used up, one of its vans gets this one's in return."""
    solution, tally = draft.solution, draft.tally
    number = solution.visits[site].van
    if number == ABSENT:
        return
    old = int(solution.vans[number].type)
    new = (old + 1 + below(tally, net.van_type_count - 1)) % net.van_type_count
    if not is_free(net, solution, new):
        other, seen = ABSENT, 0
        for each in range(net.vans):
            if solution.vans[each].size and solution.vans[each].type == new:
                seen += 1
                other = each if below(tally, seen) == 0 else other
        if other == ABSENT:
            return
        _retype(net, draft, other, old)
    _retype(net, draft, number, new)


@kernel_part
def fit_type(net: Network, draft: Draft, number: int) -> None:
    """Give a van the free type that costs least with its penalties. A van that is loaded already keeps its type."""
    solution, van = draft.solution, draft.solution.vans[number]
    choice, cheapest = int(van.type), van.cost + penalty(draft, number)
    is_loaded = len(net.previous_van) > 0 and _is_tied(net, draft, number)
    for each in range(net.van_type_count if van.size and not is_loaded else 0):
        van_type = net.van_types[each]
        cost = route_cost(van_type, van.metres, van.minutes)
        if cost < cheapest and each != van.type and is_free(net, solution, each):
            cost += van.lacking * draft.penalties[number, SHORTFALL]
            cost += charge(over_all_trips(net, solution, number, van_type)[0], draft.penalties, number)
            if cost < cheapest:
                choice, cheapest = each, cost
    if choice != van.type:
        _retype(net, draft, number, choice)


@kernel_part
def _is_tied(net: Network, draft: Draft, number: int) -> bool:
    for base in bases_of(net, number):
        here = int(draft.solution.visits[base].next)
        while here != base:
            if net.previous_van[here].van == number and net.previous_van[here].metres > 0:
                return True
            here = int(draft.solution.visits[here].next)
    return False


@kernel_part
def _retype(net: Network, draft: Draft, number: int, type_number: int) -> None:
    touch(draft.touched, draft.tally, number)
    set_type(net, draft.solution, number, type_number)
    add_up(net, draft.solution, number)

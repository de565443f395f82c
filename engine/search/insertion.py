"""Find the cheapest place for one site, with violations charged at each van's penalties."""

from engine.fleet.cost import route_cost
from engine.fleet.network import (
    Network,
    has_store_depots,
    metres_from,
    metres_into,
    moving_cost,
    picks_up_goods,
)
from engine.fleet.rules import SHORTFALL, violations
from engine.fleet.segments import load_at, merge_loads
from engine.fleet.supply import base_can_supply
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.draft import Draft, below, idle_van, penalty, uniform
from engine.search.params import RECREATE
from engine.search.penalties import charge
from engine.search.picking import lacking_change
from engine.search.solution import (
    base_has_goods,
    base_of,
    empty_trip,
    is_behind_its_store,
    is_free,
    set_type,
    with_trip_changed,
)
from engine.search.timetable import time_with

NOWHERE = -1


@kernel_part
def insertion_cost(net: Network, draft: Draft, site: int, after: int, limit: float) -> float:
    """What it costs to put `site` behind the visit `after`; `limit` if it is no cheaper than that."""
    visit, new = draft.solution.visits[after], net.sites[site]
    van = draft.solution.vans[visit.van]
    van_type = net.van_types[van.type]
    inward, outward = metres_into(net, site, visit.site), metres_from(net, site, visit.next_site)
    detour = inward + outward - visit.leg
    # At first with the van's minutes as they are, which is a quick lower bound.
    metres, saved = van.metres + detour, van.cost - van.moving + penalty(draft, visit.van)
    driving_cost = route_cost(van_type, metres, van.minutes)
    cost = driving_cost - saved
    if len(net.previous_van):
        cost += moving_cost(net, site, visit.van, van.type)
    if cost < limit and picks_up_goods(net):
        change = lacking_change(net, draft.solution.picking, draft.solution.visits, site, after)
        cost += (van.lacking + change) * draft.penalties[visit.van, SHORTFALL]
    if cost >= limit:
        return limit
    load = merge_loads(visit.head_load, merge_loads(load_at(new), visit.tail_load))
    time = time_with(net, draft.solution.visits, draft.solution.times, site, after, inward, outward)
    if net.trips == 1 and net.van_type_count == 1:
        broken = violations(van_type, load, time)
        cost += route_cost(van_type, metres, time.minutes) + charge(broken, draft.penalties, visit.van)
    else:
        cost += _least_cost_of_van(net, draft, after, metres, load, time)
    cost -= driving_cost
    if cost >= limit or not _may_supply(net, draft, site, after) or uniform(draft.tally) < RECREATE.blink:
        return limit
    return cost


@kernel_part
def _least_cost_of_van(
    net: Network, draft: Draft, after: int, metres: int, load: Record, time: Record
) -> float:
    """Return the whole van's cost and penalty if this trip had these segments, or less if another type mends it."""
    solution, visit = draft.solution, draft.solution.visits[after]
    van = solution.vans[visit.van]
    own = net.van_types[van.type]
    if van.trips > int(visit.next != after):
        broken, whole = with_trip_changed(net, solution, visit.van, own, visit.trip, load, time)
        minutes = whole.minutes
    else:
        broken, minutes = violations(own, load, time), time.minutes
    own_cost, own_penalty = route_cost(own, metres, minutes), charge(broken, draft.penalties, visit.van)
    least = own_cost + own_penalty
    if own_penalty == 0 or net.van_type_count == 1 or len(net.previous_van):
        return least
    for number in range(net.van_type_count):
        other = net.van_types[number]
        cost = max(own_cost, route_cost(other, metres, minutes))
        if cost < least and number != van.type and is_free(net, solution, number):
            broken = with_trip_changed(net, solution, visit.van, other, visit.trip, load, time)[0]
            least = min(least, cost + charge(broken, draft.penalties, visit.van))
    return least


@kernel_inline
def _may_supply(net: Network, draft: Draft, site: int, after: int) -> bool:
    """The rules that are never broken: a base's stock, store calls, an order's own store."""
    solution, new = draft.solution, net.sites[site]
    visit = solution.visits[after]
    number = solution.vans[visit.van].type
    if not base_can_supply(net.van_types[number], solution.usage[number].drawn, new):
        return False
    if has_store_depots(net) and not base_has_goods(net, solution, site, number):
        return False
    if new.twins:
        return _may_call(net, solution.visits, site, visit.trip)
    return is_behind_its_store(net, solution.visits, site, after)


@kernel_part
def _may_call(net: Network, visits: Array, site: int, trip: int) -> bool:
    calls = 0
    for twin in range(max(1, site - net.calls), min(net.last_store, site + net.calls) + 1):
        if net.sites[twin].twins == net.sites[site].twins and visits[twin].van >= 0:
            calls += net.calls if visits[twin].trip == trip else 1
    return calls < net.calls


@kernel_inline
def _detour(net: Network, outward: Array, inward: Array, site: int, visit: Record) -> int:
    if len(outward):
        return inward[visit.site] + outward[visit.next_site] - visit.leg
    return metres_into(net, site, visit.site) + metres_from(net, site, visit.next_site) - visit.leg


@kernel_inline
def _relief(net: Network, draft: Draft, site: int) -> float:
    """The most by which a site can lower a penalty. Only a store's stock can."""
    relief = 0.0
    if net.sites[site].stock:
        for index in range(draft.tally[0].touched):
            relief = max(relief, penalty(draft, draft.touched[index]))
    return relief


@kernel_part
def best_place_nearby(net: Network, draft: Draft, site: int, limit: float, barred: int) -> tuple[int, float]:
    """The visit, at a fresh gap or beside a neighbour, behind which `site` costs least if below `limit`."""
    visits = draft.solution.visits
    near = draft.near[site]
    outward = net.metres[site]
    inward = net.metres_into[site]
    place, relief, routed = NOWHERE, _relief(net, draft, site), 0
    for rank in range(-draft.tally[0].gaps, len(near)):
        other = near[rank] if rank >= 0 else draft.gaps[-1 - rank]
        visit = visits[other]
        if visit.van < 0 or visit.van == barred or visit.next == other:
            continue
        for side in range(2):
            after = visit.previous if side else other
            if _detour(net, outward, inward, site, visits[after]) < limit + relief:
                cost = insertion_cost(net, draft, site, after, limit)
                if cost < limit:
                    place, limit = after, cost
        routed += 1
        # Look further than usual only while the best place so far is dearer than going there.
        if routed >= RECREATE.neighbours and limit <= 2 * metres_from(net, site, visit.site):
            break
    return place, limit


@kernel_part
def best_place_at_ends(net: Network, draft: Draft, site: int, limit: float, barred: int) -> tuple[int, float]:
    """On some route's first or last leg. Those are long, and pass many stops without ending near them."""
    visits, outward, inward = draft.solution.visits, net.metres[site], net.metres_into[site]
    place = NOWHERE
    for base in range(base_of(net, 0), base_of(net, min(net.vans, RECREATE.vans_at_ends))):
        first = visits[base]
        if first.next == base or first.van == barred:
            continue
        for side in range(2):
            after = first.previous if side else base
            if _detour(net, outward, inward, site, visits[after]) < limit:
                cost = insertion_cost(net, draft, site, after, limit)
                if cost < limit:
                    place, limit = after, cost
    return place, limit


@kernel_part
def best_place_anywhere(
    net: Network, draft: Draft, site: int, limit: float, barred: int
) -> tuple[int, float]:
    visits, outward, inward = draft.solution.visits, net.metres[site], net.metres_into[site]
    place, relief = NOWHERE, _relief(net, draft, site)
    for after in range(1, len(visits)):
        visit = visits[after]
        if _detour(net, outward, inward, site, visit) < limit + relief:
            if visit.van >= 0 and visit.van != barred and visit.next != after:
                cost = insertion_cost(net, draft, site, after, limit)
                if cost < limit:
                    place, limit = after, cost
    return place, limit


@kernel_part
def best_place_behind(net: Network, draft: Draft, site: int, limit: float, first: int) -> int:
    """The best place on the rest of a trip, from its visit `first` on."""
    visits, place, after = draft.solution.visits, NOWHERE, first
    while visits[after].van >= 0:
        cost = insertion_cost(net, draft, site, after, limit)
        if cost < limit:
            place, limit = after, cost
        after = int(visits[after].next)
        if after >= len(net.sites):
            break
    return place


@kernel_part
def new_route(net: Network, draft: Draft, site: int, limit: float) -> tuple[int, float]:
    """The base of an idle van that would take `site` for less than `limit`."""
    solution = draft.solution
    choice, cheapest = -1, limit
    for number in range(len(net.van_types)):
        van_type = net.van_types[number]
        if van_type.fixed_cost >= cheapest or not is_free(net, solution, number):
            continue
        cost = route_cost(van_type, _round_trip(net, site, van_type.depot), 0.0)
        if cost < cheapest and base_can_supply(van_type, solution.usage[number].drawn, net.sites[site]):
            if choice < 0 or uniform(draft.tally) > RECREATE.skips_base:
                choice, cheapest = number, cost
    van = idle_van(solution.vans) if choice >= 0 else -1
    if van < 0:
        return NOWHERE, limit
    set_type(net, solution, van, choice)
    base = base_of(net, van)
    cost = insertion_cost(net, draft, site, base, limit)
    return (base if cost < limit else NOWHERE), cost


@kernel_inline
def _round_trip(net: Network, site: int, depot: int) -> int:
    return metres_from(net, site, depot) + metres_into(net, site, depot)


@kernel_part
def new_trip(net: Network, draft: Draft, site: int, limit: float) -> tuple[int, float]:
    """The base of a further trip, of a van that is out, that would take `site` for less than `limit`."""
    solution, place, tried = draft.solution, NOWHERE, 0
    if not has_store_depots(net) and _round_trip(net, site, 0) >= limit:
        return place, limit
    first = below(draft.tally, net.vans)
    for step in range(net.vans):
        number = first + step - (net.vans if first + step >= net.vans else 0)
        van = solution.vans[number]
        if 0 < van.trips < net.trips and _round_trip(net, site, net.van_types[van.type].depot) < limit:
            base = empty_trip(net, solution.visits, number)
            cost = insertion_cost(net, draft, site, base, limit)
            if cost < limit:
                place, limit = base, cost
            tried += 1
            if tried == RECREATE.vans_at_ends:
                break
    return place, limit

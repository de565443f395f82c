"""Price one place for one site, with violations charged at that van's penalties."""

from engine.fleet.cost import route_cost
from engine.fleet.legs import metres_from, metres_into
from engine.fleet.network import Network, has_store_depots, moving_cost, picks_up_goods
from engine.fleet.rules import OVERTIME, SHORTFALL, violations
from engine.fleet.segments import load_at, merge_loads, started_in_time
from engine.fleet.supply import base_can_supply
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.draft import Draft, penalty, uniform
from engine.search.params import STEPS
from engine.search.penalties import charge
from engine.search.picking import lacking_change
from engine.search.regrouping import joining_charge
from engine.search.solution import is_free, with_trip_changed
from engine.search.supplying import base_has_goods
from engine.search.timetable import time_with
from engine.search.visits import is_behind_its_store


@kernel_part
def insertion_cost(net: Network, draft: Draft, site: int, after: int, limit: float) -> float:
    """Return what it costs to put `site` behind the visit `after`, or `limit` if it is no cheaper than that."""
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
    elif site <= net.last_store and net.regrouping_metres:
        cost += joining_charge(net, draft.solution.visits, site, visit.van)
    if cost >= limit:
        return limit
    # Time rules out most places, and is quicker to judge than the products and the load.
    time = time_with(net, draft.solution.visits, draft.solution.times, site, after, inward, outward)
    is_whole_van = net.van_type_count == 1 and van.trips == int(visit.next != after)
    for_time = time.warp * draft.penalties[visit.van, OVERTIME]
    if is_whole_van:
        time = started_in_time(net, time)
        for_time = max(time.warp, time.minutes - van_type.shift) * draft.penalties[visit.van, OVERTIME]
        for_time += route_cost(van_type, metres, time.minutes) - driving_cost
    if cost + for_time < limit and picks_up_goods(net):
        change = lacking_change(net, draft.solution.picking, draft.solution.visits, site, after)
        cost += (van.lacking + change) * draft.penalties[visit.van, SHORTFALL]
    if cost + for_time >= limit:
        return limit
    load = merge_loads(visit.head_load, merge_loads(load_at(new), visit.tail_load))
    if is_whole_van:
        broken = violations(van_type, load, time)
        cost += route_cost(van_type, metres, time.minutes) + charge(broken, draft.penalties, visit.van)
    else:
        cost += _least_cost_of_van(net, draft, after, metres, load, time)
    cost -= driving_cost
    if cost >= limit or not _may_supply(net, draft, site, after) or uniform(draft.tally) < STEPS.blink:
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
        whole = started_in_time(net, time)
        broken, minutes = violations(own, load, whole), whole.minutes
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
    """Check the rules that are never broken: a depot's stock, the calls at a store, and an order's own store."""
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

"""Find the cheapest place for one site, with violations charged at each van's penalties."""

from engine.fleet.network import Network, driving_minutes, metres_from, metres_into
from engine.fleet.rules import violations
from engine.fleet.segments import load_at, merge_loads, merge_times, time_at
from engine.fleet.supply import base_can_supply
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.draft import Draft, idle_van, penalty, uniform
from engine.search.params import RECREATE
from engine.search.penalties import charge
from engine.search.solution import base_of, set_type

NOWHERE = -1


@kernel_part
def insertion_cost(net: Network, draft: Draft, site: int, after: int, limit: float) -> float:
    """What it costs to put `site` behind the visit `after`; `limit` if it is no cheaper than that."""
    visit, new = draft.solution.visits[after], net.sites[site]
    van = draft.solution.vans[visit.van]
    van_type = net.van_types[van.type]
    inward, outward = metres_into(net, site, visit.site), metres_from(net, site, visit.next_site)
    cost = (
        inward + outward - visit.leg + (0.0 if van.size else van_type.van_metres) - penalty(draft, visit.van)
    )
    if cost >= limit:
        return limit
    load = merge_loads(visit.head_load, merge_loads(load_at(new), visit.tail_load))
    time = merge_times(visit.head_time, driving_minutes(net, visit.site, site, inward), time_at(new))
    time = merge_times(time, driving_minutes(net, site, visit.next_site, outward), visit.tail_time)
    cost += charge(violations(van_type, load, time), draft.penalties, visit.van)
    if cost >= limit or not _may_supply(net, draft, site, after) or uniform(draft.tally) < RECREATE.blink:
        return limit
    return cost


@kernel_inline
def _may_supply(net: Network, draft: Draft, site: int, after: int) -> bool:
    """The rules that are never broken: a base's stock, store calls, an order's own store."""
    solution, new = draft.solution, net.sites[site]
    visit = solution.visits[after]
    number = solution.vans[visit.van].type
    if not base_can_supply(net.van_types[number], solution.drawn[number], new):
        return False
    if new.twins:
        return _may_call(net, solution.visits, site, visit.van)
    source = solution.visits[new.source]
    return new.source < net.bases or (source.van == visit.van and source.position <= visit.position)


@kernel_part
def _may_call(net: Network, visits: Array, site: int, van: int) -> bool:
    calls = 0
    for twin in range(max(1, site - net.calls), min(net.stores, site + net.calls) + 1):
        if net.sites[twin].twins == net.sites[site].twins and visits[twin].van >= 0:
            calls += net.calls if visits[twin].van == van else 1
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
    visits, near, outward, inward = (
        draft.solution.visits,
        draft.near[site],
        net.metres[site],
        net.metres_into[site],
    )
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
    for van in range(min(net.vans, RECREATE.vans_at_ends)):
        base = base_of(net, van)
        for side in range(2 if visits[base].next != base and van != barred else 0):
            after = visits[base].previous if side else base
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
def best_place_behind(net: Network, draft: Draft, site: int, limit: float, store: int) -> int:
    """The best place on the rest of the route that calls at `store`."""
    visits, place, after = draft.solution.visits, NOWHERE, store
    while after < len(net.sites) and visits[after].van >= 0:
        cost = insertion_cost(net, draft, site, after, limit)
        if cost < limit:
            place, limit = after, cost
        after = visits[after].next
    return place


@kernel_part
def new_route(net: Network, draft: Draft, site: int, limit: float) -> tuple[int, float]:
    """The base of an idle van that would take `site` for less than `limit`."""
    solution = draft.solution
    choice, cheapest = -1, limit
    for number in range(len(net.van_types)):
        van_type = net.van_types[number]
        if van_type.van_metres >= cheapest or not van_type.count:
            continue
        cost = (
            metres_from(net, site, van_type.base)
            + metres_into(net, site, van_type.base)
            + van_type.van_metres
        )
        if cost < cheapest and base_can_supply(van_type, solution.drawn[number], net.sites[site]):
            if choice < 0 or uniform(draft.tally) > RECREATE.skips_base:
                choice, cheapest = number, cost
    van = idle_van(solution.vans) if choice >= 0 else -1
    if van < 0:
        return NOWHERE, limit
    set_type(net, solution, van, choice)
    base = base_of(net, van)
    cost = insertion_cost(net, draft, site, base, limit)
    return (base if cost < limit else NOWHERE), cost

"""Find the cheapest place for one site, with broken limits charged at each van's prices."""

from engine.fleet.network import Network, driving_minutes, metres_from, metres_into
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.draft import Draft, idle_van, uniform
from engine.search.solution import base_of, penalty, rehome

BLINK = 0.01
"""Share of good places that are overlooked, so that a repair does not always end the same way."""
NEIGHBOURS = 12
VANS_AT_ENDS = 24
NOWHERE = -1


@kernel_part
def insertion_cost(net: Network, draft: Draft, site: int, after: int, limit: float) -> float:
    """What it costs to put `site` behind the visit `after`; `limit` if it is no cheaper than that."""
    visit = draft.solution.visits[after]
    following = visit.next_site
    inward, outward = metres_into(net, site, visit.site), metres_from(net, site, following)
    new, van, price = net.sites[site], draft.solution.vans[visit.van], draft.prices[visit.van]
    need = visit.tail_need + new.order - new.stock
    peak = max(visit.head_peak, visit.head_rise + need, visit.tail_peak + new.pickup - new.drop)
    minutes = van.minutes + new.service + driving_minutes(net, visit.site, site, inward)
    minutes += driving_minutes(net, site, following, outward)
    minutes -= driving_minutes(net, visit.site, following, visit.leg)
    cost = inward + outward - visit.leg - penalty(van, price) + (0.0 if van.size else net.van_metres)
    cost += price.overload * max(0, van.drops + new.drop + peak - net.capacity)
    cost += price.shortfall * max(visit.head_need, need)
    cost += price.overtime * max(0.0, minutes - net.shift)
    if cost >= limit or not _may_supply(net, draft, site, after) or uniform(draft.tally) < BLINK:
        return limit
    return cost


@kernel_inline
def _may_supply(net: Network, draft: Draft, site: int, after: int) -> bool:
    """The rules that are never broken: a store-based van's stock, store calls, an order's own store."""
    visits, source = draft.solution.visits, int(net.sites[site].source)
    if net.store_based:
        store = visits[base_of(net, visits[after].van)].site
        return _has_stock(net, draft.solution.drawn, store, site)
    if net.sites[site].twins:
        return _may_call(net, visits, site, visits[after].van)
    return source == 0 or (
        visits[source].van == visits[after].van and visits[source].position <= visits[after].position
    )


@kernel_part
def _may_call(net: Network, visits: Array, site: int, van: int) -> bool:
    calls = 0
    for twin in range(max(1, site - net.calls), min(net.stores, site + net.calls) + 1):
        if net.sites[twin].twins == net.sites[site].twins and visits[twin].van >= 0:
            calls += net.calls if visits[twin].van == van else 1
    return calls < net.calls


@kernel_inline
def _has_stock(net: Network, drawn: Array, store: int, site: int) -> bool:
    new = net.sites[site]
    return (new.source == 0 or new.source == store) and drawn[store] + new.drop <= net.sites[store].stock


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
            van = draft.touched[index]
            relief = max(relief, penalty(draft.solution.vans[van], draft.prices[van]))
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
        if routed >= NEIGHBOURS and limit <= 2 * metres_from(net, site, visit.site):
            break
    return place, limit


@kernel_part
def best_place_at_ends(net: Network, draft: Draft, site: int, limit: float, barred: int) -> tuple[int, float]:
    """On some route's first or last leg. Those are long, and pass many stops without ending near them."""
    visits, outward, inward = draft.solution.visits, net.metres[site], net.metres_into[site]
    place = NOWHERE
    for van in range(min(net.vans, VANS_AT_ENDS)):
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
    van = idle_van(solution.vans) if limit > net.van_metres else -1
    if van < 0:
        return NOWHERE, limit
    base = base_of(net, van)
    if net.store_based:
        home, shortest = 0, limit
        for store in range(1, net.stores + 1):
            metres = metres_from(net, site, store) + metres_into(net, site, store)
            if metres < shortest and _has_stock(net, solution.drawn, store, site):
                if home == 0 or uniform(draft.tally) > 0.1:
                    home, shortest = store, metres
        if home == 0:
            return NOWHERE, limit
        rehome(solution.visits, base, home)
        solution.vans[van].minutes = net.sites[home].service
    cost = insertion_cost(net, draft, site, base, limit)
    return (base if cost < limit else NOWHERE), cost

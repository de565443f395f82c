"""Find the cheapest place for one site. Each function returns the visit to put it behind, or NOWHERE."""

from engine.fleet.cost import route_cost
from engine.fleet.legs import metres_from, metres_into
from engine.fleet.network import Network, has_store_depots
from engine.fleet.rules import SHORTFALL
from engine.fleet.supply import base_can_supply
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.draft import Draft, below, idle_van, penalty, rarely
from engine.search.insertion import insertion_cost
from engine.search.params import STEPS
from engine.search.solution import is_free, set_type
from engine.search.visits import base_of, empty_trip

NOWHERE = -1
ROUTES_TRIED = 3 * STEPS.neighbours


@kernel_inline
def _is_promising(
    net: Network, draft: Draft, legs: tuple[Array, Array], site: int, visit: Record, limit: float
) -> bool:
    """Whether a place may cost less than `limit`, by its detour and by the stores ahead of it."""
    outward, inward = legs
    if len(outward):
        detour = inward[visit.site] + outward[visit.next_site] - visit.leg
    else:
        detour = metres_into(net, site, visit.site) + metres_from(net, site, visit.next_site) - visit.leg
    picking = draft.solution.picking
    suppliers = picking.suppliers[site]
    if detour < limit and suppliers and not suppliers & visit.stores_passed:
        return detour + picking.weights[site] * draft.penalties[visit.van, SHORTFALL] < limit
    return detour < limit


@kernel_inline
def detour_cost(net: Network, site: int, metres: int) -> float:
    """Return what a place with such a detour costs on a van that pays its highest rate for the minutes."""
    van_type = net.van_types[0]
    rate = van_type.minute_cost + max(0.0, van_type.overtime_cost)
    return metres + rate * (metres * net.pace + net.parking + net.sites[site].service)


@kernel_inline
def _relief(net: Network, draft: Draft, site: int) -> float:
    """Return the most by which a site can lower a penalty. Only a store's stock can."""
    relief = 0.0
    if net.sites[site].stock:
        for index in range(draft.tally[0].touched):
            relief = max(relief, penalty(draft, draft.touched[index]))
    return relief


@kernel_part
def best_place_nearby(net: Network, draft: Draft, site: int, limit: float, barred: int) -> tuple[int, float]:
    """Try the gaps that the ruin has left, and both sides of each neighbour."""
    visits, near, legs = draft.solution.visits, draft.near[site], (net.metres[site], net.metres_into[site])
    place, relief, routed = NOWHERE, _relief(net, draft, site), 0
    for rank in range(-draft.tally[0].gaps, len(near)):
        other = near[rank] if rank >= 0 else draft.gaps[-1 - rank]
        visit = visits[other]
        if visit.van < 0 or visit.van == barred or visit.next == other:
            continue
        for side in range(2):
            after = visit.previous if side else other
            if _is_promising(net, draft, legs, site, visits[after], limit + relief):
                cost = insertion_cost(net, draft, site, after, limit)
                if cost < limit:
                    place, limit = after, cost
        routed += 1
        # Look further than usual only while the best place so far is dearer than going there.
        if routed >= STEPS.neighbours and limit <= detour_cost(
            net, site, 2 * metres_from(net, site, visit.site)
        ):
            break
    return place, limit


@kernel_part
def best_place_at_ends(net: Network, draft: Draft, site: int, limit: float, barred: int) -> tuple[int, float]:
    """Try the routes' first and last legs. Those are long, and pass many stops without ending near them."""
    visits, legs, place = draft.solution.visits, (net.metres[site], net.metres_into[site]), NOWHERE
    for number in range(min(net.vans, ROUTES_TRIED)):
        base, trips_left = base_of(net, number), 0 if number == barred else draft.solution.vans[number].trips
        while trips_left:
            for side in range(2 if visits[base].next != base else 0):
                after = visits[base].previous if side else base
                trips_left -= side
                if _is_promising(net, draft, legs, site, visits[after], limit):
                    cost = insertion_cost(net, draft, site, after, limit)
                    if cost < limit:
                        place, limit = after, cost
            base += 1
    return place, limit


@kernel_part
def best_place_anywhere(
    net: Network, draft: Draft, site: int, limit: float, barred: int
) -> tuple[int, float]:
    visits, legs = draft.solution.visits, (net.metres[site], net.metres_into[site])
    place, relief = NOWHERE, _relief(net, draft, site)
    for after in range(1, len(visits)):
        visit = visits[after]
        is_open = visit.van >= 0 and visit.van != barred and visit.next != after
        if is_open and _is_promising(net, draft, legs, site, visit, limit + relief):
            cost = insertion_cost(net, draft, site, after, limit)
            if cost < limit:
                place, limit = after, cost
    return place, limit


@kernel_part
def best_place_behind(net: Network, draft: Draft, site: int, limit: float, first: int) -> int:
    """Try the rest of a trip, from its visit `first` on."""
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
    """Return the base of an idle van that would take `site` for less than `limit`, and the cost."""
    solution = draft.solution
    choice, cheapest = -1, limit
    # A cheaper type is now and then passed over. The nearest store may be no good, so any store may come first.
    count = len(net.van_types)
    first = below(draft.tally, count) if has_store_depots(net) else 0
    for step in range(count):
        number = first + step - (count if first + step >= count else 0)
        van_type = net.van_types[number]
        if van_type.fixed_cost >= cheapest or not is_free(net, solution, number):
            continue
        cost = route_cost(van_type, _round_trip(net, site, van_type.depot), net.sites[van_type.depot].service)
        can_supply = base_can_supply(van_type, solution.usage[number].drawn, net.sites[site])
        if cost < cheapest and can_supply and (choice < 0 or not rarely(draft.tally)):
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
    """Return the base of a further trip, by a van that is out, that would take `site` for less than `limit`."""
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
            if tried == ROUTES_TRIED:
                break
    return place, limit

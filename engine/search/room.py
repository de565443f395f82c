"""A scan of all routes for a repair that may break no limit. Most vans are then full, and are passed over."""

import math

from engine.fleet.legs import metres_into
from engine.fleet.network import Network, has_windows
from engine.fleet.screening import ROUNDING_METRES
from engine.jit import Record, kernel_inline, kernel_part
from engine.search.draft import Draft
from engine.search.insertion import insertion_cost
from engine.search.places import NOWHERE
from engine.search.visits import bases_of


@kernel_part
def best_place_with_room(net: Network, draft: Draft, site: int, limit: float, barred: int) -> int:
    visits, place = draft.solution.visits, NOWHERE
    for number in range(net.vans):
        van = draft.solution.vans[number]
        if van.size == 0 or number == barred:
            continue
        reach = _spare_metres(net, van, site)
        for base in bases_of(net, number):
            if reach >= 0 and visits[base].next != base and _has_stock_left(net, visits[base], site):
                after, limit = _best_place_on_trip(net, draft, site, limit, base, reach)
                place = place if after == NOWHERE else after
    return place


@kernel_inline
def _spare_metres(net: Network, van: Record, site: int) -> float:
    """Return the longest detour that a van's shift leaves. Waiting, a table's short cuts or another type may hide more."""
    if has_windows(net) or len(net.metres) or net.van_type_count > 1:
        return math.inf
    spare = net.van_types[van.type].shift - van.minutes - net.sites[site].service
    return spare / net.pace if spare < 0 or not len(net.pace_changes) else math.inf


@kernel_inline
def _has_stock_left(net: Network, base: Record, site: int) -> bool:
    return base.tail_load.surplus + net.sites[site].stock >= net.sites[site].order


@kernel_inline
def _best_place_on_trip(
    net: Network, draft: Draft, site: int, limit: float, base: int, reach: float
) -> tuple[int, float]:
    visits, place, after = draft.solution.visits, NOWHERE, base
    hopeless_until = -1.0
    while True:
        visit = visits[after]
        if len(net.metres) or visit.head_metres + visit.leg >= hopeless_until:
            away, slack = metres_into(net, site, visit.site), min(limit, reach) / 2 + ROUNDING_METRES
            # On the sphere, the van must drive that far before any leg can pass close enough.
            hopeless_until = visit.head_metres + away - slack
            if len(net.metres) or away - slack <= visit.leg:
                cost = insertion_cost(net, draft, site, after, limit)
                if cost < limit:
                    place, limit = after, cost
        after = int(visit.next)
        if after == base:
            return place, limit

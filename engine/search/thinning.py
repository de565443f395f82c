"""Which of a route's optional customers pay their way.

One step of the search cannot give up a far district or a whole van, as no single stop would gain by that. A dynamic
program over each route can: it keeps the most profitable subsequence, as Vidal, Maculan, Ochi and Penna's selection does.
"""

import math

import numpy as np

from engine.fleet.cost import route_cost, tour_cost
from engine.fleet.legs import leg_minutes, legs_at, metres_from
from engine.fleet.network import Network, Tour, is_optional_customer, trips_of, type_based_at
from engine.jit import Array, kernel
from engine.model.clock import DAY_MINUTES
from engine.search.workload import usual_slowdown


def minute_rent(net: Network, tours: list[Tour]) -> float:
    """Return what a minute of work must earn beyond its pay, for a full van to cover its fixed cost and its way out and back."""
    van_type = net.van_types.view(np.recarray)[type_based_at(net, min(tours, key=len)[0])]
    metres, driving = (np.mean([way[tour[1]] + way[tour[-1]] for tour in tours]) for way in legs_at(net, 0))
    idle = usual_slowdown(net) * driving + net.hours.break_minutes
    days = (min(minutes, van_type.shift, DAY_MINUTES) for minutes in (van_type.paid_shift, van_type.shift))
    rents = (route_cost(van_type, metres, day) / max(1.0, day - idle) for day in days)
    return max(0.0, float(min(rents) - van_type.minute_cost))


def paying_part(net: Network, tour: Tour, rent: float, leg_factor: float) -> Tour:
    """Return a tour without the optional customers who cost more than their prices, or nothing if the van does not pay.

    Each minute costs `rent` on top of its pay, and each leg counts `leg_factor` times its length.
    """
    number, slowdown, kept = type_based_at(net, tour[0]), usual_slowdown(net), tuple[int, ...]()
    for trip in trips_of(tour):
        path, before = np.array([*trip, trip[0]], np.int64), np.zeros(len(trip) + 1, np.int64)
        _link_best_subsequence(net, number, path, rent, leg_factor, slowdown, before, np.zeros(len(path)))
        stops, at = list[int](), before[-1]
        while at:
            stops, at = [trip[at], *stops], before[at]
        if any(site > net.last_store or net.sites["required"][site] for site in stops):
            kept += (trip[0], *stops)
    if not kept or net.sites["required"][list(kept)].any():
        return kept
    fixed = net.van_types["fixed_cost"][number]
    return kept if net.prices[list(kept)].sum() > fixed + leg_factor * (tour_cost(net, kept) - fixed) else ()


@kernel
def _link_best_subsequence(
    net: Network,
    type_number: int,
    path: Array,
    rent: float,
    leg_factor: float,
    slowdown: float,
    before: Array,
    least: Array,
) -> None:
    """Fill in, for each position of a path, the least cost of getting there and the position that is then visited last."""
    van_type = net.van_types[type_number]
    for end in range(1, len(path)):
        site, least[end] = path[end], math.inf
        for start in range(end - 1, -1, -1):
            metres = metres_from(net, path[start], site)
            minutes = (
                leg_minutes(net, path[start], site, metres, leg_factor * slowdown) + net.sites[site].service
            )
            cost = leg_factor * metres * van_type.metre_cost + minutes * (van_type.minute_cost + rent)
            if least[start] + cost - net.prices[site] < least[end]:
                least[end], before[end] = least[start] + cost - net.prices[site], start
            if not is_optional_customer(net, path[start]):
                break

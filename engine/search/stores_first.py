"""Replenishment outranks every order and return, even where those have used up the shifts."""

import numpy as np

from engine.fleet.legs import legs_at
from engine.fleet.network import Network, Tour, trips_of, type_based_at


def with_stores_forced_in(net: Network, tours: list[Tour]) -> list[Tour]:
    """Put each store that was left out on the nearest trip with room for its pieces. A repair must follow."""
    sites, vans = net.sites, [trips_of(tour) for tour in tours]
    routed = {site for tour in tours for site in tour}
    for store in range(net.bases, net.last_store + 1):
        if store in routed or not sites["required"][store] or sites["twins"][store]:
            continue
        metres = legs_at(net, store)[0]
        roomy = [(van, trip) for van in vans for trip in van if _room(net, trip) >= sites["drop"][store]]
        if roomy:
            van, trip = min(roomy, key=lambda each: metres[list(each[1])].min())
            position = 1 + int(np.argmin(metres[list(trip)]))
            van[van.index(trip)] = (*trip[:position], store, *trip[position:])
    return [sum(van, ()) for van in vans]


def _room(net: Network, trip: Tour) -> int:
    return int(net.van_types["capacity"][type_based_at(net, trip[0])] - net.sites["drop"][list(trip)].sum())

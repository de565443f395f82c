"""Replenishment outranks every order and return, even where those have used up the shifts."""

import numpy as np

from engine.fleet.network import Network, Tour, legs_at, type_based_at


def with_stores_forced_in(net: Network, tours: list[Tour]) -> list[Tour]:
    """Each store that was left out, on the nearest route with room for its pieces. A repair must follow."""
    sites, tours = net.sites, list(tours)
    routed = {site for tour in tours for site in tour}
    for store in range(net.bases, net.stores + 1):
        if store in routed or not sites["required"][store] or sites["twins"][store]:
            continue
        metres = legs_at(net, store)[0]
        if roomy := [at for at, tour in enumerate(tours) if _room(net, tour) >= sites["drop"][store]]:
            at = min(roomy, key=lambda at: metres[list(tours[at])].min())
            position = 1 + int(np.argmin(metres[list(tours[at])]))
            tours[at] = (*tours[at][:position], store, *tours[at][position:])
    return tours


def _room(net: Network, tour: Tour) -> int:
    return int(net.van_types["capacity"][type_based_at(net, tour[0])] - net.sites["drop"][list(tour)].sum())

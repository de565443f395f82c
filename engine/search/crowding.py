"""A full van's stores can supply no more orders. A repair then gives some of those stores an idle van."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from engine.fleet.legs import metres_to
from engine.fleet.network import Network, Tour, trips_of


def with_crowded_stores_apart(net: Network, tours: list[Tour]) -> list[Tour]:
    """Give a van of its own to each store that has unserved orders tied to it."""
    if not net.has_tied_orders:
        return tours
    unserved = np.delete(net.sites["source"], [site for tour in tours for site in tour])
    return _with_own_vans(net, tours, np.unique(unserved[unserved > 0]).tolist())


def with_one_store_apart(net: Network, tours: list[Tour], random: np.random.Generator) -> list[Tour]:
    """Give a van of its own to the store nearest to an unserved order, of those that share a van with spare stock."""
    sites = net.sites
    unserved = np.setdiff1d(np.flatnonzero(sites["order"]), [site for tour in tours for site in tour])
    stores = []
    for tour in tours:
        own, stops = [site for site in tour if net.bases <= site <= net.last_store], sites[list(tour)]
        stores += own if len(own) > 1 and stops["stock"].sum() > stops["order"].sum() else []
    if net.has_fixed_sources or not (len(unserved) and stores):
        return tours
    nearest = stores[metres_to(net, random.choice(unserved), np.array(stores)).argmin()]
    return _with_own_vans(net, tours, [nearest])


def _with_own_vans(net: Network, tours: list[Tour], stores: Collection[int]) -> list[Tour]:
    """Move these stores onto idle vans, the largest first. The orders that are tied to them must be placed again."""
    used, sources = Counter(tour[0] for tour in tours), net.sites["source"]
    roomiest = np.sort(net.van_types, order=["shift", "capacity"])[::-1]
    idle = [int(each.base) for each in roomiest for _ in range(min(net.vans, each.count - used[each.base]))]
    apart = list(zip(idle[: net.vans - len(tours)], stores, strict=False))
    moved = {store for _, store in apart}

    def rest_of(tour: Tour) -> Tour:
        kept = tuple(site for site in tour if site not in moved and sources[site] not in moved)
        return sum((trip for trip in trips_of(kept) if len(trip) > 1), ())

    return [*filter(None, map(rest_of, tours)), *apart]

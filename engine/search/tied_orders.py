"""Orders that are tied to a store cannot leave a full route by themselves, so the store has to go with them."""

from collections import Counter

import numpy as np

from engine.fleet.network import Network, Tour, trips_of


def with_crowded_stores_apart(net: Network, tours: list[Tour]) -> list[Tour]:
    """Each store that has unserved orders gets an idle van, the roomiest first. Its orders are yet to be placed."""
    if not net.has_tied_orders:
        return tours
    sources = net.sites["source"]
    unserved = np.delete(sources, [site for tour in tours for site in tour])
    used = Counter(tour[0] for tour in tours)
    roomiest = np.sort(net.van_types, order=["shift", "capacity"])[::-1]
    idle = [int(each.base) for each in roomiest for _ in range(min(net.vans, each.count - used[each.base]))]
    crowded = np.unique(unserved[unserved > 0]).tolist()
    apart = list(zip(idle[: net.vans - len(tours)], crowded, strict=False))
    moved = {store for _, store in apart}

    def rest_of(tour: Tour) -> Tour:
        kept = tuple(site for site in tour if site not in moved and sources[site] not in moved)
        return sum((trip for trip in trips_of(kept) if len(trip) > 1), ())

    return [*filter(None, map(rest_of, tours)), *apart]

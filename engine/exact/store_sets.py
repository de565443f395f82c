"""The sets of stores at which one van could call, so that pricing knows which orders a route can supply.

A label names the set of stores that come before its site: going forwards those that it has called at, and going
backwards those that it has yet to call at. It may visit an order only if that set has the order's products.
"""

from dataclasses import dataclass

import numpy as np

from engine.exact.params import PRICING
from engine.fleet.network import Network, picks_up_goods
from engine.fleet.products import holders, wanted_by
from engine.jit import Array


@dataclass(frozen=True, eq=False)
class StoreSets:
    """The sets are numbered so that a pass only moves on to higher numbers.

    Forwards, the empty set comes first. Backwards, the order is reversed.
    """

    forward: Array
    """By a label's set and the site that it moves to: its next set, or -1 if it may not go there."""
    backward: Array
    drops: Array
    """Each set's replenishment, in the backward order."""
    stock: Array
    """Each set's pieces, in the backward order."""

    def __len__(self) -> int:
        return len(self.forward)

    def backward_within(self, capacity: int) -> Array:
        """Return the backward moves that are left to a van of this capacity."""
        return np.where(self.drops[:, None] <= capacity, self.backward, -1)


def store_sets(net: Network) -> StoreSets:
    """Return the sets of a day with products. Other days, and those with too many sets, get one that allows every move."""
    sets = _sets_that_fit(net) if picks_up_goods(net) else None
    if sets is None:
        anywhere = np.zeros((1, len(net.sites)), np.int64)
        return StoreSets(anywhere, anywhere, np.zeros(1, np.int64), np.array([net.sites["stock"].sum()]))
    members = np.array([[site in stores for site in range(net.last_store + 1)] for stores in sets])
    numbers = np.arange(len(sets))[:, None]
    forward = np.where(_can_supply(net, members), numbers, -1)
    forward[:, net.bases : net.last_store + 1] = -1
    backward = forward.copy()
    number_of = {stores: number for number, stores in enumerate(sets)}
    for stores, number in number_of.items():
        for store in stores:
            without = number_of[stores - {store}]
            forward[without, store], backward[number, store] = number, without
    backward = np.where(backward >= 0, len(sets) - 1 - backward, -1)[::-1].copy()
    drops, stock = (members[::-1] @ net.sites[name][: net.last_store + 1] for name in ("drop", "stock"))
    return StoreSets(forward, backward, drops, stock)


def _sets_that_fit(net: Network) -> list[frozenset[int]] | None:
    """Return the sets whose replenishment fits a van, each after all of its subsets. None if there are too many."""
    drops, sets = net.sites["drop"].tolist(), [frozenset[int]()]
    for store in range(net.bases, net.last_store + 1):
        room = net.capacity - drops[store]
        sets += [stores | {store} for stores in sets if sum(drops[each] for each in stores) <= room]
        if len(sets) > PRICING.most_store_sets:
            return None
    return sets


def _can_supply(net: Network, members: Array) -> Array:
    """Return, by set and site, whether the set could supply that order if it had no other. Other sites need nothing."""
    able, goods = np.ones((len(members), len(net.sites)), bool), members @ net.goods.T
    for order in np.unique(net.lines["order"]).tolist():
        if net.whole_orders:
            able[:, order] = members @ holders(net, order)
        else:
            able[:, order] = np.all(
                [goods[:, each] >= pieces for each, pieces in wanted_by(net, order)], axis=0
            )
    return able

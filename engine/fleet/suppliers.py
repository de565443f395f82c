"""Who supplies each order of a finished trip. Pieces that are interchangeable are one product."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, Tour, type_based_at
from engine.fleet.packing import YES, lay_out, new_packing
from engine.fleet.products import wanted_by
from engine.fleet.store_choice import from_the_first_stores
from engine.fleet.supply import PACKING_STEPS, supply_route
from engine.jit import Array

TIDY_PACKING_STEPS = 100_000
"""Spent on keeping orders whole where they need not be."""


class Pick(NamedTuple):
    product: int
    store: int
    pieces: int


def suppliers(net: Network, tour: Tour) -> dict[int, list[Pick]]:
    """Return the stores that supply each order of an allowed trip, by the order's site."""
    (base, *stops), work = tour, new_packing(net)
    if base in net.base_stocks:
        return {site: _from_one(net, site, base) for site in stops}
    work.route[: len(stops)] = stops
    number, steps = type_based_at(net, base), PACKING_STEPS if net.whole_orders else TIDY_PACKING_STEPS
    if supply_route(net._replace(whole_orders=True), number, work, len(stops), steps) == YES:
        orders = ((at, site) for at, site in enumerate(stops) if net.sites["order"][site])
        return {site: _from_one(net, site, stops[work.sources[at]]) for at, site in orders}
    stores, parcels = lay_out(net, int(net.van_types["capacity"][number]), work, len(stops))
    if net.whole_orders or stores < 0:
        raise RuntimeError(f"The orders of {tour} cannot be supplied")
    return _Splitter(net, stops, work.stretches[:stores]).pick(work.parcels[:parcels])


def _from_one(net: Network, site: int, store: int) -> list[Pick]:
    return [Pick(product, store, pieces) for product, pieces in wanted_by(net, site)]


class _Splitter:
    def __init__(self, net: Network, stops: list[int], stretches: Array) -> None:
        self.net, self.stops = net, stops
        self.stores = [stops[position] for position in stretches["position"]]
        self.rooms = stretches["room"].copy()
        self.taken: Counter[tuple[int, int]] = Counter()

    def pick(self, parcels: Array) -> dict[int, list[Pick]]:
        """Take every piece from the latest store that has it, which always works. Then make each order whole if possible."""
        latest = {self.stops[parcel.position]: parcel.latest for parcel in parcels}
        picks = {order: self._from_the_latest(order, last) for order, last in latest.items()}
        for order, last in latest.items():
            if len({pick.store for pick in picks[order]}) > 1:
                self._book(picks[order], last, -1)
                whole = (_from_one(self.net, order, store) for store in self.stores[last::-1])
                picks[order] = next((each for each in whole if self._fits(each, last)), picks[order])
                self._book(picks[order], last, 1)
        return picks

    def _from_the_latest(self, order: int, last: int) -> list[Pick]:
        stores = self.stores[last::-1]
        chosen = from_the_first_stores(
            dict(wanted_by(self.net, order)),
            stores,
            lambda product: np.array([self._left(product, store) for store in stores]),
        )
        self._book(picks := [Pick(*pick) for pick in chosen], last, 1)
        return picks

    def _left(self, product: int, store: int) -> int:
        stock = self.net.goods[product, store] if len(self.net.lines) else self.net.sites["stock"][store]
        return int(stock) - self.taken[product, store]

    def _fits(self, whole: list[Pick], last: int) -> bool:
        rooms = self.rooms[self.stores.index(whole[0].store) : last]
        is_left = all(pieces <= self._left(product, store) for product, store, pieces in whole)
        return is_left and bool((rooms >= sum(pick.pieces for pick in whole)).all())

    def _book(self, picks: list[Pick], last: int, sign: int) -> None:
        for product, store, pieces in picks:
            self.taken[product, store] += sign * pieces
            self.rooms[self.stores.index(store) : last] -= sign * pieces

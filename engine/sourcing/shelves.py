"""What is left of each product at every store, and the fewest parcels that would fill an order from it."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from engine.fleet.store_choice import from_few_stores, from_one_store
from engine.model.day import Day
from engine.model.plan import Line
from engine.model.travel import points_of
from engine.sourcing.stock import held, total

Lines = tuple[Line, ...]


def parcels_in(lines: Iterable[Line]) -> int:
    return len({line.store for line in lines})


class Shelves:
    def __init__(self, day: Day) -> None:
        self.day, self.stores = day, sorted(day.stores, key=lambda store: store.map_order)
        self.points = points_of(self.stores)
        self._numbers = {store.id: number for number, store in enumerate(self.stores)}
        self._left: dict[str, NDArray[np.int64]] = {}

    def of(self, product: str) -> NDArray[np.int64]:
        """Return a product's pieces that are left, in the order of `stores`."""
        if product not in self._left:
            self._left[product] = np.array([held(self.day, s.id, product) for s in self.stores], np.int64)
        return self._left[product]

    def left(self, store: str, product: str) -> int:
        return int(self.of(product)[self._numbers[store]])

    def take(self, lines: Iterable[Line], sign: int = 1) -> None:
        """Take the lines' pieces, or with a `sign` of -1 put them back."""
        for line in lines:
            self.of(line.product)[self._numbers[line.store]] -= sign * line.quantity

    def has(self, lines: Lines) -> bool:
        return all(s in self._numbers and n <= self.left(s, p) for (s, p), n in total(lines).items())

    def holders(self, goods: Mapping[str, int]) -> NDArray[np.bool_]:
        """Return, by store, whether all of these goods are left there."""
        return np.logical_and.reduce([self.of(product) >= pieces for product, pieces in goods.items()])

    def pick(
        self, goods: Mapping[str, int], may_split: bool, dislike: NDArray[np.number] | None = None
    ) -> Lines:
        """Return lines for these goods from few stores, or none. Of equal stores, the least disliked gives."""
        preferred = np.arange(len(self.stores)) if dislike is None else np.argsort(dislike, kind="stable")
        choose = from_few_stores if may_split else from_one_store
        picks = choose(goods, preferred.tolist(), lambda product: self.of(product)[preferred])
        return tuple(Line(product, self.stores[store].id, pieces) for product, store, pieces in picks)

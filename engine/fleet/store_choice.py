"""Choose the stores that give one order its pieces, without looking at other orders.

Each function takes the stores in order of preference, and returns no picks if their stock does not reach.
The kernels in `packing.py` settle a whole trip's orders together, and the checker keeps its own rule.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Product = TypeVar("Product")
Store = TypeVar("Store")
Pieces = NDArray[np.integer]
"""What is left of one product, at each of the stores in their order."""


def from_one_store(
    goods: Mapping[Product, int], stores: Sequence[Store], left: Callable[[Product], Pieces]
) -> list[tuple[Product, Store, int]]:
    """Take the whole order from the first store that has all of it."""
    has_all = np.logical_and.reduce([left(product) >= pieces for product, pieces in goods.items()])
    if not has_all.any():
        return []
    return [(product, stores[int(has_all.argmax())], int(pieces)) for product, pieces in goods.items()]


def from_the_first_stores(
    goods: Mapping[Product, int], stores: Sequence[Store], left: Callable[[Product], Pieces]
) -> list[tuple[Product, Store, int]]:
    """Take each piece from the first store that has it. With its latest store first, that keeps a van lightest."""
    picks = []
    for product, wanted in goods.items():
        for store, stock in zip(stores, left(product).tolist(), strict=True):
            if (given := min(wanted, stock)) > 0:
                picks.append((product, store, int(given)))
                wanted -= given
        if wanted:
            return []
    return picks


def from_few_stores(
    goods: Mapping[Product, int], stores: Sequence[Store], left: Callable[[Product], Pieces]
) -> list[tuple[Product, Store, int]]:
    """Take from the store that has most of the order, and so on. That makes few parcels for a carrier."""
    wanted, picks, is_unused = dict(goods), [], np.ones(len(stores), bool)
    while any(wanted.values()):
        available = {product: is_unused * np.minimum(left(product), n) for product, n in wanted.items()}
        covered = np.sum(list(available.values()), axis=0)
        if covered.max(initial=0) < 1:
            return []
        is_unused[best := int(covered.argmax())] = False
        for product, pieces in available.items():
            if given := int(pieces[best]):
                picks.append((product, stores[best], given))
                wanted[product] -= given
    return picks

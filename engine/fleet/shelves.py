"""What is left of each product at each store, while orders are being picked."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, lines_of
from engine.jit import Array, bundle, kernel_inline, record

TAKEN = record(("pieces", "i4"), ("round", "u4"))


@bundle
class Shelves(NamedTuple):
    taken: Array
    """By product and store."""
    rounds: Array
    """By store. What was taken in an earlier round is back, so restocking costs nothing."""


def new_shelves(net: Network) -> Shelves:
    return Shelves(np.zeros(net.goods.shape, TAKEN), np.zeros(net.goods.shape[1], np.uint32))


@kernel_inline
def restock(shelves: Shelves, store: int) -> None:
    shelves.rounds[store] += 1


@kernel_inline
def _taken(shelves: Shelves, product: int, store: int) -> int:
    cell = shelves.taken[product, store]
    return int(cell.pieces) if cell.round == shelves.rounds[store] else 0


@kernel_inline
def pieces_left(net: Network, shelves: Shelves, product: int, store: int) -> int:
    stock = int(net.goods[product, store])
    return stock - _taken(shelves, product, store) if stock else 0


@kernel_inline
def take(shelves: Shelves, product: int, store: int, pieces: int) -> None:
    """Take pieces from a store, or put them back if `pieces` is negative."""
    cell = shelves.taken[product, store]
    cell.pieces, cell.round = _taken(shelves, product, store) + pieces, shelves.rounds[store]


@kernel_inline
def stocks_order(net: Network, order: int, store: int) -> bool:
    """Whether the store could give all of it, were it the only order."""
    for number in lines_of(net, order):  # noqa: SIM110 - numba has no generator expressions
        if net.goods[net.lines[number].product, store] < net.lines[number].quantity:
            return False
    return True


@kernel_inline
def has_order_left(net: Network, shelves: Shelves, order: int, store: int) -> bool:
    for number in lines_of(net, order):
        if pieces_left(net, shelves, net.lines[number].product, store) < net.lines[number].quantity:
            return False
    return True


@kernel_inline
def take_order(net: Network, shelves: Shelves, order: int, store: int, sign: int) -> None:
    for number in lines_of(net, order):
        take(shelves, net.lines[number].product, store, sign * net.lines[number].quantity)

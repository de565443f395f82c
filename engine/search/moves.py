"""The table of moves: which days each is for, at which sites it starts, and how often it is tried."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, picks_up_goods
from engine.jit import Array

CODES = range(9)
BRING_STORE, SWAP_STORES, LIFT_STORE, MOVE_TRIP, CHANGE_TYPE, EXCHANGE, SPLIT, OPEN_ROUTE, RUIN_ALONE = CODES
SHORT_ORDER, STORE, TIED_ORDER, OTHER_SITE = SEEDS = range(4)
"""The kinds of site at which a move may start."""


class Move(NamedTuple):
    code: int
    share: float
    """Of the steps that the moves above it have left."""
    seed: int | None = None
    """None if it may start at any site."""
    supports: Callable[[Network], bool] = lambda net: True


MOVES = (
    Move(BRING_STORE, 0.2, SHORT_ORDER, picks_up_goods),
    Move(SWAP_STORES, 0.35, STORE, picks_up_goods),
    Move(LIFT_STORE, 0.03, TIED_ORDER, lambda net: net.has_tied_orders),
    Move(MOVE_TRIP, 0.05, supports=lambda net: net.trips > 1),
    Move(CHANGE_TYPE, 0.1, supports=lambda net: net.van_type_count > 1),
    # An exchange parts most of its orders from their products, so it is seldom accepted where there are any.
    Move(EXCHANGE, 0.1, supports=picks_up_goods),
    Move(EXCHANGE, 0.4, supports=lambda net: not picks_up_goods(net)),
    Move(SPLIT, 0.017),
    Move(OPEN_ROUTE, 0.017),
    Move(RUIN_ALONE, 1.0),
)
"""Most of them are followed by a ruin and a repair."""


def move_table(net: Network) -> Array:
    """Return, by kind of seed and by move, the chance that this move or an earlier one is chosen."""
    table = np.zeros((len(SEEDS), len(CODES)))
    for move in MOVES:
        if move.supports(net):
            table[slice(None) if move.seed is None else move.seed, move.code] = move.share
    return 1 - np.cumprod(1 - table, axis=1)

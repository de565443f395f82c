"""The kinds of row in the master problem."""

import math
from dataclasses import dataclass

import numpy as np

from engine.jit import Array


@dataclass(frozen=True, eq=False)
class Crossing:
    """A row that bounds the number of arcs driven from one set of sites to another.

    Visits, the van count, capacity and stock cuts and every branching rule have this form, and all reach
    pricing as mere changes to the arcs' costs.
    """

    kind: str
    tails: Array
    heads: Array
    lower: float = -math.inf
    upper: float = math.inf

    def value(self, flow: Array) -> float:
        return float(self.tails @ flow @ self.heads)


@dataclass(frozen=True, eq=False)
class ArcSet:
    """A row that requires at least `lower` of the marked arcs to be driven. The marks may be weights."""

    kind: str
    arcs: Array
    lower: float
    upper: float = math.inf


@dataclass(frozen=True, eq=False)
class Balance:
    """A site is left as often as it is entered. Whole routes do so anyway; loose arcs must be told."""

    site: int
    kind: str = "balance"
    lower: float = 0.0
    upper: float = 0.0


@dataclass(frozen=True, eq=False)
class BaseStock:
    """A store's own vans take no more than it holds."""

    site: int
    upper: float
    kind: str = "base stock"
    lower: float = -math.inf


@dataclass(frozen=True, eq=False)
class SubsetRow:
    """A subset-row cut: at most one route serves two of three stops.

    A route forgets a visit on leaving `memory`.
    """

    members: Array
    memory: Array
    kind: str = "subset-row cut"
    lower: float = -math.inf
    upper: float = 1.0


Row = Crossing | ArcSet | Balance | BaseStock | SubsetRow


def only(size: int, *sites: int) -> Array:
    chosen = np.zeros(size, bool)
    chosen[list(sites)] = True
    return chosen

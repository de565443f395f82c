"""A table of distances and driving times between places."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.model.errors import refuse
from engine.model.message import Message

NO_ROAD = 500_000_000
"""Metres that stand for "cannot be driven". A few of them still add up within 32 bits."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """Distances, and perhaps driving times, between labelled places."""

    labels: tuple[str, ...]
    metres: NDArray[np.int32]
    minutes: NDArray[np.float64] | None = None
    source: str = "matrix"
    is_partial: bool = False
    """Whether it was cut down to the legs of some plans. It then serves to show those, and to plan nothing."""

    def __post_init__(self) -> None:
        refuse(_faults(self))

    @cached_property
    def index(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}


def _faults(matrix: Matrix) -> Iterator[Message]:
    size = len(matrix.labels)
    grids = [grid for grid in (matrix.metres, matrix.minutes) if grid is not None]
    if len(matrix.index) < size or any(np.shape(grid) != (size, size) for grid in grids):
        yield Message("The distance table needs one row and one column for each of its places.")
    elif not all((grid >= 0).all() for grid in grids):
        yield Message("The distance table holds a value that is negative, or no number.")

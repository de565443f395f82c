"""The times of day that a sweep tells apart. A label's clock is rounded down to one, which only allows more."""

import math
from typing import NamedTuple

import numpy as np

from engine.jit import Array, bundle, kernel_inline

MARGIN = 1e-3
"""Minutes by which the grid lies before whole ones, so that the tolerance on a window does not cost it a level."""


@bundle
class TimeGrid(NamedTuple):
    times: Array
    """The earliest clock of each level, in rising order. The first is minus infinity."""
    origin: float
    level_by_minute: Array
    """For each whole minute from `origin` on."""


NO_TIMES = TimeGrid(np.array([-math.inf]), 0.0, np.zeros(1, np.int64))


def time_grid(windows: Array, most_levels: int, usual_leg: float) -> TimeGrid:
    """Return a grid for the stops' windows, which are mirrored for a backward sweep.

    Even steps follow the clock only if a `usual_leg`, in minutes with its service, is longer than one. Otherwise
    the levels are the times at which most windows open, so that the sweep at least keeps the windows in order.
    """
    openings = np.floor(windows["earliest"][np.isfinite(windows["earliest"])] + MARGIN)
    if most_levels < 2 or not len(openings):
        return NO_TIMES
    first = openings.min()
    last = windows["latest"][np.isfinite(windows["latest"])].max(initial=openings.max())
    step = max(1, math.ceil((last - first) / (most_levels - 1)))
    if step < usual_leg:
        times = np.arange(first + step, last + 1, step)
    else:
        # Where every window has an opening, the first is the start of the lowest level.
        distinct, counts = np.unique(
            openings[openings > windows["earliest"].min() + MARGIN], return_counts=True
        )
        times = np.sort(distinct[np.argsort(-counts, kind="stable")[: most_levels - 1]])
    if not len(times):
        return NO_TIMES
    levels = np.searchsorted(times, np.arange(times[0], times[-1] + 1), side="right")
    return TimeGrid(
        np.array([-math.inf, *(times - MARGIN)]), float(times[0] - MARGIN), levels.astype(np.int64)
    )


@kernel_inline
def level_at(grid: TimeGrid, clock: float) -> int:
    """Return the last level that begins no later than `clock`."""
    if clock < grid.origin:
        return 0
    return grid.level_by_minute[int(min(clock - grid.origin, len(grid.level_by_minute) - 1))]

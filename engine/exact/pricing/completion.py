"""Completion bounds: the least that the rest of a route can cost, from the relaxed backward pass."""

from typing import NamedTuple

import numpy as np

from engine.exact.pricing.scale import Scale
from engine.exact.pricing.subproblem import Subproblem
from engine.exact.pricing.time_grid import NO_TIMES, TimeGrid, level_at
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, record

TAIL = record(("cost", "f8"), ("drops", "i4"), ("need", "i4"), ("memory", "i4"), ("time", "i4"))


@bundle
class Completion(NamedTuple):
    tails: Array
    """Group after group, each by rising cost. A group's tails begin with one site, and follow one set of stores."""
    ends: Array
    """Of each group's tails."""
    cheapest: Array
    """By group, and by level of replenishment, time and need: the first tail with no more of any."""
    store_sets: int
    drop_step: int
    need_step: int
    grid: TimeGrid
    """Of the backward pass."""


NO_COMPLETION = Completion(
    np.zeros(0, TAIL), np.zeros(0, np.int64), np.zeros((0, 0, 0, 0), np.int32), 1, 1, 1, NO_TIMES
)
"""Rules nothing out."""


def completion_of(labels: Array, kept: Array, scale: Scale) -> Completion:
    """Return the bounds that the `kept` labels of a finished backward pass give."""
    sets, grid = len(scale.obtainable), scale.backward_times
    groups = labels["site"][kept].astype(np.int64) * sets + labels["store_set"][kept]
    ends = np.cumsum(np.bincount(groups, minlength=len(scale.sites) * sets))
    cheapest = np.empty((len(ends), scale.drop_levels, len(grid.times), scale.need_levels), np.int32)
    cheapest[:] = ends[:, None, None, None]
    completion = Completion(
        np.empty(len(kept), TAIL), ends, cheapest, sets, scale.drop_step, scale.need_step, grid
    )
    _file_tails(completion, labels, kept[np.argsort(-labels["cost"][kept])], ends.copy())
    return completion


@kernel
def _file_tails(completion: Completion, labels: Array, dearest_first: Array, places: Array) -> None:
    for number in dearest_first:
        label = labels[number]
        group = label.site * completion.store_sets + label.store_set
        places[group] -= 1
        tail = completion.tails[places[group]]
        tail.cost, tail.drops, tail.need, tail.memory = label.cost, label.drops, label.need, label.memory
        tail.time = label.time
        drops, need = label.drops // completion.drop_step, label.need // completion.need_step
        completion.cheapest[group, drops, label.time, need] = places[group]
    for group in range(len(places)):
        table = completion.cheapest[group]
        for drops in range(table.shape[0]):
            for time in range(table.shape[1]):
                own, lighter = table[drops, time], table[max(0, drops - 1), time]
                sooner, first = table[drops, max(0, time - 1)], own[0]
                for need in range(len(own)):
                    first = own[need] = min(first, own[need], lighter[need], sooner[need])


@kernel_inline
def group_of(completion: Completion, head: Record, site: int) -> int:
    """Return the group of the tails from `site` that rely on just the stores at which a head has called."""
    return (site + 1) * completion.store_sets - 1 - int(head.store_set)


@kernel_inline
def levels_of(completion: Completion, free: int, stock: int) -> tuple[int, int]:
    """Return the highest levels of replenishment and need that a tail may have."""
    return free // completion.drop_step, min(stock // completion.need_step, completion.cheapest.shape[3] - 1)


@kernel_inline
def time_left(completion: Completion, forward: Subproblem, clock: float, last: int, site: int) -> int:
    """Return the highest level of time that a tail from `site` may have, after service began at `last` at `clock`."""
    if len(completion.grid.times) == 1:
        return 0
    return level_at(completion.grid, -(clock + forward.minutes[last, site]))


@kernel_inline
def left_by(head: Record) -> tuple[int, int, int]:
    """Return the stock, room and free space that a head leaves for its tail."""
    return int(head.stock), int(head.room), int(head.free)


@kernel_inline
def first_tail(
    completion: Completion, group: int, levels: tuple[int, int], time: int, allowance: float
) -> int:
    """Return where `can_complete` should begin, or -1 if the table alone shows that no tail is cheap enough."""
    if not len(completion.ends):
        return 0
    first = int(completion.cheapest[group, levels[0], time, levels[1]])
    return first if first < completion.ends[group] and completion.tails[first].cost < allowance else -1


@kernel_part
def can_complete(
    completion: Completion,
    group: int,
    first: int,
    memory: int,
    leaves: tuple[int, int, int],
    time: int,
    allowance: float,
) -> bool:
    """Whether a head that `leaves` so much stock, room and free space has a tail in the group."""
    if not len(completion.ends):
        return True
    stock, room, free = leaves
    for index in range(first, completion.ends[group]):
        tail = completion.tails[index]
        if tail.cost >= allowance:
            break
        fits = (tail.drops <= free) & (tail.need <= stock) & (tail.drops + tail.need <= room)
        if fits & (tail.time <= time) & (tail.memory & memory == 1):
            return True
    return False

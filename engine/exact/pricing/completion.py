"""Completion bounds: the least that the rest of a route can cost, from the relaxed backward pass."""

from typing import NamedTuple

import numpy as np

from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, record

TAIL = record(("cost", "f8"), ("drops", "i4"), ("need", "i4"), ("memory", "i4"))


@bundle
class Completion(NamedTuple):
    tails: Array
    """Site after site, each by rising cost. A tail begins with its site."""
    ends: Array
    """Of each site's tails."""
    cheapest: Array
    """By site, level of replenishment and level of need: the first tail with no more of either."""
    drop_step: int
    need_step: int


NO_COMPLETION = Completion(np.zeros(0, TAIL), np.zeros(0, np.int64), np.zeros((0, 0, 0), np.int32), 1, 1)
"""Rules nothing out."""


def completion_of(
    labels: Array, kept: Array, shape: tuple[int, int, int], steps: tuple[int, int]
) -> Completion:
    ends = np.cumsum(np.bincount(labels["site"][kept], minlength=shape[0]))
    cheapest = np.empty(shape, np.int32)
    cheapest[:] = ends[:, None, None]
    completion = Completion(np.empty(len(kept), TAIL), ends, cheapest, *steps)
    _file_tails(completion, labels, kept[np.argsort(-labels["cost"][kept])], ends.copy())
    return completion


@kernel
def _file_tails(completion: Completion, labels: Array, dearest_first: Array, places: Array) -> None:
    for number in dearest_first:
        label = labels[number]
        places[label.site] -= 1
        tail = completion.tails[places[label.site]]
        tail.cost, tail.drops, tail.need, tail.memory = label.cost, label.drops, label.need, label.memory
        drops, need = label.drops // completion.drop_step, label.need // completion.need_step
        completion.cheapest[label.site, drops, need] = places[label.site]
    for site in range(len(places)):
        table = completion.cheapest[site]
        for drops in range(table.shape[0]):
            for need in range(table.shape[1]):
                fewer = min(table[max(0, drops - 1), need], table[drops, max(0, need - 1)])
                table[drops, need] = min(table[drops, need], fewer)


@kernel_inline
def levels_of(completion: Completion, free: int, stock: int) -> tuple[int, int]:
    return free // completion.drop_step, min(stock // completion.need_step, completion.cheapest.shape[2] - 1)


@kernel_inline
def left_by(head: Record) -> tuple[int, int, int]:
    """As `can_complete` takes it."""
    return int(head.stock), int(head.room), int(head.free)


@kernel_inline
def first_tail(completion: Completion, site: int, levels: tuple[int, int], allowance: float) -> int:
    """Where `can_complete` should begin; -1 if the table alone shows that no tail is cheap enough."""
    if not len(completion.ends):
        return 0
    first = int(completion.cheapest[site, levels[0], levels[1]])
    return first if first < completion.ends[site] and completion.tails[first].cost < allowance else -1


@kernel_part
def can_complete(
    completion: Completion, site: int, first: int, memory: int, leaves: tuple[int, int, int], allowance: float
) -> bool:
    """Whether a head that `leaves` so much stock, room and free space on its way to `site` has a tail from there."""
    if not len(completion.ends):
        return True
    stock, room, free = leaves
    for index in range(first, completion.ends[site]):
        tail = completion.tails[index]
        if tail.cost >= allowance:
            break
        fits = (tail.drops <= free) & (tail.need <= stock) & (tail.drops + tail.need <= room)
        if fits & (tail.memory & memory == 1):
            return True
    return False

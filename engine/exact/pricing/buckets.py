"""A sweep's labels, in buckets by stage, time and need. A stage is a set of stores and a level of replenishment.

Dominance is a look-up with no scan. Within a set of stores, replenishment only rises from bucket to bucket, so the table
has a cell for each level of time and of need. It starts afresh with each set.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.exact.params import PRICING
from engine.exact.pricing.subproblem import Timing
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, record

NEW, KEPT, BEATEN = range(3)

LABEL = record(
    ("cost", "f8"),
    ("odd", "i8"),
    *((name, "f4") for name in Timing._fields),  # only in quick sweeps, whose routes are timed again
    ("site", "u2"),
    ("memory", "u2"),
    ("parent", "i4"),
    ("next", "i4"),  # in its bucket
    ("drops", "i4"),
    ("need", "i4"),
    ("peak", "i4"),
    ("store_set", "i2"),
    ("time", "u1"),  # the level of its clock
    ("state", "i1"),
)
LEADER = record(("cost", "f8"), ("memory", "i8"), ("odd", "i8"))
COUNTS = record(("labels", "i8"), ("slots", "i8"), ("cursor", "i8"), ("cycles", "i8"), ("store_set", "i8"))


@bundle
class Buckets(NamedTuple):
    labels: Array
    first: Array
    """Each bucket's first label, or -1. A stage has a bucket for each cell, and one to hold in."""
    cells: int
    need_levels: int
    slot_of: Array
    """By memory and site: where its row of `least` begins. The row at 0 is never written."""
    least: Array
    """Rows over the cells, of the least cost with no more time and need than that."""
    owners: Array
    """The memory and the site of each row."""
    leaders: Array
    """By site and cell: the cheapest label with no more time and need that was extended, whatever its memory."""
    cycles: Array
    """Labels that ended a cycle which uses up nothing."""
    counts: Array


def new_buckets(sites: int) -> Buckets:
    """Return room for a sweep. Memory is only taken up as it is used."""
    return Buckets(
        labels=np.empty(PRICING.relaxed_labels, LABEL),
        first=np.zeros(0, np.int32),
        cells=0,
        need_levels=0,
        slot_of=np.zeros((1 << (PRICING.most_neighbours - 1), sites), np.uint32),
        least=np.empty(PRICING.table_cells),
        owners=np.empty((PRICING.most_memories, 2), np.int64),
        leaders=np.zeros((sites, 0), LEADER),
        cycles=np.zeros(PRICING.cycles_noted, np.int64),
        counts=np.zeros(1, COUNTS),
    )


def emptied(buckets: Buckets, levels: tuple[int, int, int], most: int) -> Buckets:
    """Return the buckets, ready for `most` labels at so many stages, and levels of time and need."""
    stages, time_levels, need_levels = levels
    cells = time_levels * need_levels
    forget_costs(buckets)
    buckets.counts[:] = 0
    buckets.least[:cells] = math.inf
    return buckets._replace(
        leaders=np.full((len(buckets.leaders), cells), np.array((math.inf, 0, 0), LEADER)),
        labels=buckets.labels[:most],
        first=np.full(stages * (cells + 1), -1, np.int32),
        cells=cells,
        need_levels=need_levels,
        owners=buckets.owners[: len(buckets.least) // cells - 1],
    )


@kernel
def forget_costs(buckets: Buckets) -> None:
    for slot in range(buckets.counts[0].slots):
        buckets.slot_of[buckets.owners[slot, 0], buckets.owners[slot, 1]] = 0
    buckets.counts[0].slots = 0


@kernel_part
def begin_set(buckets: Buckets, store_set: int) -> None:
    """Move on to another set of stores, whose labels no earlier one dominates."""
    forget_costs(buckets)
    for site in range(len(buckets.leaders)):
        for cell in range(buckets.cells):
            buckets.leaders[site, cell].cost = math.inf
    buckets.counts[0].store_set = store_set


@kernel_inline
def has_room_for(buckets: Buckets, labels: int) -> bool:
    counts = buckets.counts[0]
    return counts.labels + labels <= len(buckets.labels) and counts.slots + labels <= len(buckets.owners)


@kernel_inline
def is_dominated(buckets: Buckets, site: int, memory: int, cell: int, cost: float) -> bool:
    """Whether a label as cheap, with no more time and need and a part of the memory, was entered at this site."""
    others = part = memory >> 1
    while buckets.least[buckets.slot_of[part, site] + cell] > cost:
        if part == 0:
            return False
        part = (part - 1) & others
    return True


@kernel_inline
def enter(buckets: Buckets, site: int, memory: int, cell: int, cost: float) -> None:
    """Write a label's cost into every cell in which it is the least."""
    counts, others, least = buckets.counts[0], memory >> 1, buckets.least
    if buckets.slot_of[others, site] == 0:
        buckets.owners[counts.slots, 0], buckets.owners[counts.slots, 1] = others, site
        counts.slots += 1
        buckets.slot_of[others, site] = counts.slots * buckets.cells
        for at in range(counts.slots * buckets.cells, (counts.slots + 1) * buckets.cells):
            least[at] = math.inf
    row, more_need = buckets.slot_of[others, site], buckets.need_levels - cell % buckets.need_levels
    start = row + cell
    while start < row + buckets.cells and least[start] > cost:
        for at in range(start, start + more_need):
            if least[at] <= cost:
                break
            least[at] = cost
        start += buckets.need_levels


@kernel_inline
def lead(buckets: Buckets, label: Record, cell: int) -> None:
    """Make a label the leader of every cell in which it is the cheapest."""
    leaders, more_need = buckets.leaders[label.site], buckets.need_levels - cell % buckets.need_levels
    while cell < buckets.cells and leaders[cell].cost > label.cost:
        for at in range(cell, cell + more_need):
            leader = leaders[at]
            if leader.cost <= label.cost:
                break
            leader.cost, leader.memory, leader.odd = label.cost, label.memory, label.odd
        cell += buckets.need_levels


@kernel_inline
def push(buckets: Buckets, number: int, stage: int, cell: int) -> None:
    bucket = stage * (buckets.cells + 1) + cell
    buckets.labels[number].next, buckets.first[bucket] = buckets.first[bucket], number
    buckets.counts[0].cursor = min(buckets.counts[0].cursor, bucket)

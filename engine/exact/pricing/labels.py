"""The exact pass's labels, the queue of those that wait, and each site's front of those that are settled."""

from typing import NamedTuple

import numpy as np

from engine.exact.pricing.subproblem import TIMING, is_no_later, store_timing
from engine.jit import Array, Record, bundle, kernel_inline, kernel_part, lowest_bit, record

_COMPARED = [
    ("cost", "f8"),
    *TIMING,
    ("memory", "i8"),  # the ng-neighbours of this site that the label may not visit again
    ("odd", "i8"),  # the subset rows of which it has visited one member
    ("stock", "i4"),
    ("room", "i4"),
    ("pickups", "i4"),
    ("store_set", "i4"),
]
LABEL = record(("free", "i4"), ("site", "u4"), ("parent", "i4"), ("is_settled", "?"), *_COMPARED)
SETTLED = record(*_COMPARED)
WAITING = record(("key", "f8"), ("label", "i8"))
COUNTS = record(("labels", "i8"), ("waiting", "i8"))


@bundle
class Labels(NamedTuple):
    all: Array
    queue: Array
    fronts: Array
    """For each site, its settled labels by rising cost."""
    front_sizes: Array
    counts: Array


def new_labels(sites: int, most: int, most_at_a_site: int) -> Labels:
    """Return room for the exact pass. Memory is only taken up as it is used."""
    return Labels(
        np.empty(most, LABEL),
        np.empty(most, WAITING),
        np.empty((sites, min(most, most_at_a_site)), SETTLED),
        np.zeros(sites, np.int64),
        np.zeros(1, COUNTS),
    )


@kernel_part
def enqueue(labels: Labels, parent: int, capacity: int) -> None:
    """Queue the label in the next free place: by falling free space, then by the other loads, then by cost."""
    counts, queue = labels.counts[0], labels.queue
    number, slot, label = counts.labels, counts.waiting, labels.all[counts.labels]
    label.parent, label.is_settled = parent, False
    loads = label.pickups - label.stock - label.room - label.free * (3.0 * capacity + 2)
    key = loads + 0.4 * label.cost / (50 + abs(label.cost))
    counts.labels, counts.waiting = number + 1, slot + 1
    while slot and queue[(slot - 1) >> 1].key > key:
        queue[slot] = queue[(slot - 1) >> 1]
        slot = (slot - 1) >> 1
    queue[slot].key, queue[slot].label = key, number


@kernel_part
def dequeue(labels: Labels) -> int:
    counts, queue = labels.counts[0], labels.queue
    first = queue[0].label
    counts.waiting -= 1
    last, slot, child = counts.waiting, 0, 1
    while child < last:
        child += child + 1 < last and queue[child + 1].key < queue[child].key
        if queue[child].key >= queue[last].key:
            break
        queue[slot] = queue[child]
        slot, child = child, 2 * child + 1
    queue[slot] = queue[last]
    return first


@kernel_inline
def _dominates(a: Record, b: Record, charges: Array) -> bool:
    lighter = (a.stock >= b.stock) & (a.room >= b.room) & (a.pickups <= b.pickups) & is_no_later(a, b)
    if not lighter & (a.memory & ~b.memory == 0) & (a.store_set == b.store_set):
        return False
    # `a` must stay ahead even if it pays each subset-row charge that `b` may be spared.
    lead, exposed = b.cost - a.cost, a.odd & ~b.odd
    while exposed and lead >= 0:
        lead -= charges[lowest_bit(exposed)]
        exposed &= exposed - 1
    return lead >= 0


@kernel_part
def is_dominated(labels: Labels, charges: Array, number: int) -> bool:
    """Whether a settled label dominates this one.

    Labels settle by falling free space, so that need not be compared.
    """
    label = labels.all[number]
    front = labels.fronts[label.site]
    for rank in range(labels.front_sizes[label.site]):
        rival = front[rank]
        if rival.cost > label.cost:
            return False
        if _dominates(rival, label, charges):
            return True
    return False


@kernel_part
def settle(labels: Labels, charges: Array, number: int) -> None:
    """Put a label on its site's front, and take off those that it makes needless for later labels."""
    label = labels.all[number]
    front, size = labels.fronts[label.site], 0
    for rank in range(labels.front_sizes[label.site]):
        if label.cost > front[rank].cost or not _dominates(label, front[rank], charges):
            front[size] = front[rank]
            size += 1
    labels.front_sizes[label.site] = size + 1
    while size and front[size - 1].cost > label.cost:
        front[size] = front[size - 1]
        size -= 1
    entry = front[size]
    entry.cost, entry.memory, entry.odd = label.cost, label.memory, label.odd
    store_timing(entry, label)
    entry.stock, entry.room, entry.pickups = label.stock, label.room, label.pickups
    entry.store_set = label.store_set
    label.is_settled = True

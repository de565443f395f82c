"""Label setting over ng-routes.

Routes are built backwards from their end, by merging load segments. A forward pass that heeds only
the replenishment gives the completion bounds that prune the backward one.
"""

from typing import NamedTuple

from engine.exact.labels import (
    FINISHED,
    FULL,
    RUNNING,
    Labels,
    dequeue,
    enqueue,
    is_dominated,
    release,
    settle,
    spare_label,
)
from engine.fleet.segments import LoadSegment, load_at, merge_loads
from engine.jit import Array, Record, bundle, kernel, kernel_inline, lowest_bit


@bundle
class Pass(NamedTuple):
    """One run of label setting. Matrices are indexed by a label's site, then the site it moves to."""

    forward: bool
    base: int
    sites: Array
    capacity: int
    shift: float
    cost: Array
    """Reduced; infinite on arcs that may not be used."""
    minutes: Array
    """All zero while the shift is not enforced."""
    onward: Array
    """The sites to try from each site, ended by -1."""
    neighbours: Array
    """Each site's ng-neighbours, itself first."""
    bit_of: Array
    """The bit that stands for a site in the memory of a label at another, or 0."""
    memory_bits: int
    """-1; a heuristic pass sets 0, to ignore memory in dominance."""
    charges: Array
    member_of: Array
    """For each site, the subset rows that it is a member of, as bits."""
    remembered_by: Array
    obtainable: Array
    """The most stock that stores can give whose replenishment fits in each amount of room."""
    completion: Array
    """By site and replenishment: the least cost of a route's start. May be empty."""
    drop_shift: int
    """Replenishment is shifted right by this many bits to index `completion` and `obtainable`."""
    limit: float
    """Routes of this reduced cost or more are of no interest."""
    used: Array
    """Marks the arcs that a route under the limit may use."""


@kernel
def set_labels(run: Pass, labels: Labels, steps: int) -> int:
    """Settle up to `steps` labels. Call again while it answers RUNNING."""
    counts = labels.counts[0]
    if counts.labels == 0:
        _start(run, labels)
    for _ in range(steps):
        if counts.waiting == 0:
            return FINISHED
        number = dequeue(labels)
        label = labels.all[number]
        if is_dominated(labels, run.charges, number, run.memory_bits):
            release(labels, number)
            continue
        if labels.front_sizes[label.site] == labels.fronts.shape[1]:
            return FULL
        settle(labels, run.charges, number, run.memory_bits)
        if run.forward:
            room = label.drops >> run.drop_shift
            run.completion[label.site, room] = min(run.completion[label.site, room], label.cost)
        elif number:
            _close(run, labels, number)
        for site in run.onward[label.site]:
            if site < 0:
                break
            _extend(run, labels, number, site)
        if counts.labels >= len(labels.all) - 1:
            return FULL
    return RUNNING


@kernel_inline
def _start(run: Pass, labels: Labels) -> None:
    labels.counts[0].free, labels.counts[0].waiting = -1, 0
    label = labels.all[0]
    label.cost = label.minutes = label.memory = label.odd = label.drops = label.peak = 0
    label.site, label.need = run.base, 0
    enqueue(labels, -1, run.capacity)


@kernel_inline
def _close(run: Pass, labels: Labels, number: int) -> None:
    label = labels.all[number]
    cost = label.cost + run.cost[label.site, run.base]
    if (
        label.need == 0
        and cost < run.limit
        and label.minutes + run.minutes[label.site, run.base] <= run.shift
    ):
        run.used[label.site, run.base] = True
        labels.counts[0].least = min(labels.counts[0].least, cost)
        closing, worst = labels.closing[label.site], 0
        for rank in range(len(closing)):
            worst = rank if closing[rank].key > closing[worst].key else worst
        if cost < closing[worst].key:
            closing[worst].key, closing[worst].label = cost, number


@kernel_inline
def _extend(run: Pass, labels: Labels, parent: int, site: int) -> None:
    old = labels.all[parent]
    if old.memory & run.bit_of[old.site, site] or labels.counts[0].labels >= len(labels.all) - 1:
        return
    cost, minutes = old.cost + run.cost[old.site, site], old.minutes + run.minutes[old.site, site]
    if run.forward:
        drops, need, peak = old.drops + run.sites[site].drop, 0, 0
    elif _can_complete(run, old, site, cost):
        # A label ends a route, so it keeps nothing of its segment that only later stops would need.
        load = merge_loads(
            load_at(run.sites[site]), LoadSegment(int(old.drops), 0, 0, int(old.need), int(old.peak), 0)
        )
        drops, need, peak = load.drops, load.need, load.peak
    else:
        return
    if max(drops, peak) > run.capacity or minutes > run.shift:
        return
    if need > run.obtainable[(run.capacity - drops) >> run.drop_shift]:
        return
    odd, paired = (old.odd & run.remembered_by[site]) ^ run.member_of[site], old.odd & run.member_of[site]
    while paired:
        cost += run.charges[lowest_bit(paired)]
        paired &= paired - 1
    if not (run.forward or _can_complete(run, old, site, cost)):
        return
    run.used[old.site, site] = True
    memory, remembered = 1, old.memory
    while remembered:
        memory |= run.bit_of[site, run.neighbours[old.site, lowest_bit(remembered)]]
        remembered &= remembered - 1
    number = spare_label(labels)
    new = labels.all[number]
    new.cost, new.minutes, new.memory, new.odd = cost, minutes, memory, odd
    new.drops, new.need, new.peak, new.site = drops, need, peak, site
    if not is_dominated(labels, run.charges, number, run.memory_bits):
        enqueue(labels, parent, run.capacity)


@kernel_inline
def _can_complete(run: Pass, old: Record, site: int, cost: float) -> bool:
    """Whether some start that ends at `site` has room for `old`, and is cheap enough."""
    if not len(run.completion):
        return True
    start = run.completion[site, (run.capacity - old.drops) >> run.drop_shift]
    return cost + start < run.limit

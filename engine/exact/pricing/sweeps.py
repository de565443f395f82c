"""Bucket labelling over ng-routes, on replenishment and need alone.

Backwards, a label is a route's tail, with the replenishment that it takes and the order pieces that it must be
brought. The van is fullest at the start, which is why that direction loses little by leaving out the returns.
Forwards, a label is a head, whose `need` is how far its stock falls short of the most that a tail can need. That
direction does not see order pieces take up room, so it only serves to rule out arcs.
"""

from typing import NamedTuple

from engine.exact.pricing.buckets import (
    BEATEN,
    KEPT,
    NEW,
    Buckets,
    enter,
    has_room_for,
    is_beaten,
    lead,
    push,
)
from engine.exact.pricing.completion import Completion, can_complete, first_tail, levels_of
from engine.exact.pricing.subproblem import (
    FINISHED,
    FULL,
    RUNNING,
    Subproblem,
    charge_of,
    first_timing,
    memory_after,
    store_timing,
    subset_rows_after,
    timing_after,
)
from engine.fleet.segments import LoadSegment, load_at, merge_loads
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, lowest_bit

QUICK, BACKWARD, FORWARD = range(3)
"""A quick sweep goes backwards and keeps every rule, but dominates as loosely as the relaxed ones, and more so."""
ROUNDING = 1e-9


@bundle
class Sweep(NamedTuple):
    kind: int
    drop_step: int
    """In a relaxed sweep, the sites' amounts are multiples of the steps."""
    need_step: int
    most_need: int
    obtainable: Array
    """By level of room: the most stock of stores whose replenishment fits in it."""
    limit: float
    """Forwards: routes of this reduced cost or more are of no interest."""
    used: Array
    """Forwards: marks the arcs that a route under the limit may use."""


@kernel
def sweep(sub: Subproblem, run: Sweep, buckets: Buckets, completion: Completion, steps: int) -> int:
    if buckets.counts[0].labels == 0:
        _start(sub, run, buckets)
    elif buckets.counts[0].cycles and run.kind != QUICK:
        return FULL  # it will have to be run again
    for _ in range(steps):
        number = _pop(buckets)
        if number < 0:
            return FINISHED
        if not has_room_for(buckets, len(sub.sites)):
            return FULL
        label = buckets.labels[number]
        level, key = label.need // run.need_step, _key(sub, run, label)
        if label.state == NEW and is_beaten(buckets, label.site, key, level, label.cost - ROUNDING):
            label.state = BEATEN
            continue
        label.state = KEPT
        if label.drops // run.drop_step > buckets.counts[0].cursor // (buckets.levels + 1):
            push(buckets, number, label.drops // run.drop_step, level)
        elif run.kind == FORWARD:
            _extend_head(sub, run, buckets, completion, number)
        else:
            _extend_tail(sub, run, buckets, number)
    return RUNNING


@kernel_inline
def _start(sub: Subproblem, run: Sweep, buckets: Buckets) -> None:
    label = buckets.labels[0]
    label.cost = label.memory = label.odd = label.peak = label.drops = 0
    store_timing(label, first_timing(sub))
    label.site = sub.base
    label.need = run.most_need * (run.kind == FORWARD)
    label.parent = -1
    label.state = KEPT
    push(buckets, 0, 0, 0)
    buckets.counts[0].labels = 1


@kernel_inline
def _key(sub: Subproblem, run: Sweep, label: Record) -> int:
    """All that hinders a label, as bits. One with only a part of them may beat it."""
    if run.kind == QUICK:
        return 1
    key, odd = int(label.memory), label.odd
    while odd:
        key |= sub.row_bit[label.site, lowest_bit(odd)]
        odd &= odd - 1
    return key


@kernel_inline
def _pop(buckets: Buckets) -> int:
    counts = buckets.counts[0]
    while buckets.first[counts.cursor] < 0:
        if counts.cursor + 1 == len(buckets.first):
            return -1
        counts.cursor += 1
    number = int(buckets.first[counts.cursor])
    buckets.first[counts.cursor] = buckets.labels[number].next
    return number


@kernel_part
def _extend_tail(sub: Subproblem, run: Sweep, buckets: Buckets, parent: int) -> None:
    old = buckets.labels[parent]
    leader = buckets.leaders[old.site, old.need // run.need_step]
    # Behind a cheaper label, this one only gains where the other's memory still hinders it.
    is_behind = run.kind == BACKWARD and leader.cost + charge_of(sub, leader.odd & ~old.odd) <= old.cost
    hindrance = leader.memory & ~old.memory
    lead(buckets, old, old.need // run.need_step)
    for site in sub.onward[old.site]:
        if site < 0:
            break
        if is_behind and not sub.carried[old.site, site] & hindrance:
            continue
        stop, cost = sub.sites[site], old.cost + sub.cost[old.site, site]
        drops, need = old.drops + stop.drop, max(0, old.need + stop.order - stop.stock)
        if drops + need > sub.capacity or need > run.most_need or old.memory & sub.bit_of[old.site, site]:
            continue
        level = need if run.need_step == 1 else need // run.need_step
        if is_beaten(buckets, site, 1, level, cost + ROUNDING):
            continue
        if need > run.obtainable[(sub.capacity - drops) // run.drop_step]:
            continue
        new, rows = buckets.labels[buckets.counts[0].labels], -1 if run.kind == QUICK else sub.tracked[site]
        odd, charge = subset_rows_after(sub, old.odd & rows, site)
        new.cost, new.odd, new.memory = cost + charge, odd & rows, memory_after(sub, old, site)
        new.site, new.drops, new.need = site, drops, need
        if run.kind == QUICK:
            tail = LoadSegment(int(old.drops), 0, 0, int(old.need), int(old.peak), 0)
            new.peak = merge_loads(load_at(stop), tail).peak
            store_timing(new, timing_after(sub, old, old.site, site))
            if new.peak > sub.capacity or new.minutes > sub.shift:
                continue
        if not is_beaten(buckets, site, _key(sub, run, new), level, new.cost + ROUNDING):
            _add(sub, run, buckets, parent)


@kernel_part
def _extend_head(sub: Subproblem, run: Sweep, buckets: Buckets, completion: Completion, parent: int) -> None:
    old = buckets.labels[parent]
    stock, free = run.most_need - old.need, sub.capacity - old.drops
    levels = levels_of(completion, free, stock)
    run.used[old.site, sub.base] |= old.cost + sub.cost[old.site, sub.base] < run.limit
    for site in sub.onward[old.site]:
        if site < 0:
            break
        stop, cost = sub.sites[site], old.cost + sub.cost[old.site, site]
        first = first_tail(completion, site, levels, run.limit - cost)
        if first < 0:
            continue
        drops, left = old.drops + stop.drop, min(stock + stop.stock - stop.order, run.most_need)
        if left < 0 or drops > sub.capacity or old.memory & sub.bit_of[old.site, site]:
            continue
        memory, need = memory_after(sub, old, site), run.most_need - left
        is_needless = is_beaten(buckets, site, memory, need // run.need_step, cost + ROUNDING)
        if is_needless and run.used[old.site, site]:
            continue
        if can_complete(completion, site, first, memory, (stock, sub.capacity, free), run.limit - cost):
            run.used[old.site, site] = True
            if not is_needless:
                new = buckets.labels[buckets.counts[0].labels]
                new.cost, new.site, new.memory, new.odd = cost, site, memory, 0
                new.drops, new.need = drops, need
                _add(sub, run, buckets, parent)


@kernel_part
def _add(sub: Subproblem, run: Sweep, buckets: Buckets, parent: int) -> None:
    """Take in the label that was built in the next free place."""
    counts, labels = buckets.counts[0], buckets.labels
    number, new, drop_level = counts.labels, labels[counts.labels], labels[parent].drops // run.drop_step
    new.parent, new.state = parent, NEW
    if sub.sites[new.site].drop == sub.sites[new.site].order == 0 and _ends_free_circle(labels, number):
        if counts.cycles < len(buckets.cycles):
            buckets.cycles[counts.cycles], new.state = number, BEATEN
            counts.cycles, counts.labels = counts.cycles + 1, number + 1
        return
    counts.labels += 1
    level = new.need // run.need_step
    enter(buckets, new.site, _key(sub, run, new), level, new.cost)
    # A store's label waits until its parent's level ends, as the table may then hold labels with more drops.
    push(buckets, number, drop_level, level if new.drops // run.drop_step == drop_level else buckets.levels)


@kernel_inline
def _ends_free_circle(labels: Array, number: int) -> bool:
    """A circle that pays and uses up nothing might be driven for ever, so the sweep proves nothing."""
    new, earlier = labels[number], int(labels[number].parent)
    while earlier >= 0 and labels[earlier].drops == new.drops:
        before = labels[earlier]
        if before.site == new.site and before.need >= new.need and before.cost > new.cost:
            return True
        earlier = int(labels[earlier].parent)
    return False

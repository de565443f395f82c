"""Bucket labelling over ng-routes, on replenishment or the set of stores, on need, and on the time of day.

Backwards, a label is a route's tail, with the replenishment that it takes and the order pieces that it must be
brought. The van is fullest at the start, which is why that direction loses little by leaving out the returns.
Forwards, a label is a head, whose `need` is how far its stock falls short of the most that a tail can need. That
direction does not see order pieces take up room, so it only serves to rule out arcs.
"""

import math
from typing import NamedTuple

from engine.exact.pricing.buckets import (
    BEATEN,
    KEPT,
    NEW,
    Buckets,
    begin_set,
    enter,
    has_room_for,
    is_dominated,
    lead,
    push,
)
from engine.exact.pricing.completion import (
    Completion,
    can_complete,
    first_tail,
    group_of,
    levels_of,
    time_left,
)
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
from engine.exact.pricing.time_grid import TimeGrid, level_at
from engine.fleet.segments import LoadSegment, load_at, merge_loads
from engine.jit import Array, Record, bundle, kernel, kernel_inline, kernel_part, lowest_bit

QUICK, BACKWARD, FORWARD = range(3)
"""A quick sweep goes backwards and keeps every rule, but dominates as loosely as the relaxed ones, and more so."""
ROUNDING, RELATIVE_ROUNDING = 1e-9, 1e-15


@bundle
class Sweep(NamedTuple):
    kind: int
    drop_step: int
    """In a relaxed sweep, the sites' amounts are multiples of the steps."""
    need_step: int
    most_need: int
    obtainable: Array
    """By set of stores and level of room: the most stock of stores whose replenishment fits in it."""
    grid: TimeGrid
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
        cell, key = _cell(run, buckets, label.time, label.need), _key(sub, run, label)
        # The table holds this label too, so only a cost that is really lower may dominate it, however large they are.
        lower = label.cost - ROUNDING - RELATIVE_ROUNDING * abs(label.cost)
        if label.state == NEW and is_dominated(buckets, label.site, key, cell, lower):
            label.state = BEATEN
            continue
        label.state = KEPT
        if _stage(run, label) > buckets.counts[0].cursor // (buckets.cells + 1):
            push(buckets, number, _stage(run, label), cell)
            continue
        if label.store_set != buckets.counts[0].store_set:
            begin_set(buckets, label.store_set)
        if run.kind == FORWARD:
            _extend_head(sub, run, buckets, completion, number)
        else:
            _extend_tail(sub, run, buckets, number)
    return RUNNING


@kernel_inline
def _start(sub: Subproblem, run: Sweep, buckets: Buckets) -> None:
    """Make the labels at the base. A head has called at no store yet, whereas a tail may follow any set of them."""
    buckets.counts[0].labels = 1 if run.kind == FORWARD else len(sub.next_set)
    for number in range(buckets.counts[0].labels):
        label = buckets.labels[number]
        label.cost = label.memory = label.odd = label.peak = label.drops = label.time = 0
        store_timing(label, first_timing(sub))
        label.site, label.store_set = sub.base, number
        label.need = run.most_need * (run.kind == FORWARD)
        label.parent = -1
        label.state = KEPT
        push(buckets, number, _stage(run, label), 0)


@kernel_inline
def _stage(run: Sweep, label: Record) -> int:
    return label.store_set * run.obtainable.shape[1] + label.drops // run.drop_step


@kernel_inline
def _cell(run: Sweep, buckets: Buckets, time: int, need: int) -> int:
    return time * buckets.need_levels + (need if run.need_step == 1 else need // run.need_step)


@kernel_inline
def _clock(sub: Subproblem, run: Sweep, label: Record) -> float:
    """Return a time that is no later than the label's own. Only a quick sweep keeps that."""
    if not len(sub.windows):
        return -math.inf
    if run.kind == QUICK:
        return float(label.clock)
    return max(run.grid.times[label.time], sub.windows[label.site].earliest)


@kernel_inline
def _time_at(sub: Subproblem, run: Sweep, clock: float, last: int, site: int) -> int:
    """Return the level of the time at which a label reaches `site`, or -1 if it misses the window."""
    if not len(sub.windows):
        return 0
    window = sub.windows[site]
    clock = max(clock + sub.minutes[last, site], window.earliest)
    return level_at(run.grid, clock) if clock <= window.latest else -1


@kernel_inline
def _key(sub: Subproblem, run: Sweep, label: Record) -> int:
    """Return all that hinders a label, as bits. A label with only a part of them may dominate it."""
    if run.kind == QUICK:
        return 1
    key, odd = int(label.memory), label.odd
    while odd:
        key |= sub.rows.filed_under[label.site, lowest_bit(odd)]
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
    clock, own_cell = _clock(sub, run, old), _cell(run, buckets, old.time, old.need)
    leader = buckets.leaders[old.site, own_cell]
    # Behind a cheaper label, this one only gains where the other's memory still hinders it.
    is_behind = (
        run.kind == BACKWARD and leader.cost + charge_of(sub, old.site, leader.odd & ~old.odd) <= old.cost
    )
    hindrance = leader.memory & ~old.memory
    lead(buckets, old, own_cell)
    for site in sub.onward[old.site]:
        if site < 0:
            break
        if is_behind and not sub.carried[old.site, site] & hindrance:
            continue
        store_set = sub.next_set[old.store_set, site]
        if store_set < 0:
            continue
        stop, cost = sub.sites[site], old.cost + sub.cost[old.site, site]
        drops, need = old.drops + stop.drop, max(0, old.need + stop.order - stop.stock)
        if drops + need > sub.capacity or need > run.most_need or old.memory & sub.bit_of[old.site, site]:
            continue
        time = _time_at(sub, run, clock, old.site, site)
        cell = _cell(run, buckets, time, need)
        if time < 0 or is_dominated(buckets, site, 1, cell, cost + ROUNDING):
            continue
        if need > run.obtainable[store_set, (sub.capacity - drops) // run.drop_step]:
            continue
        new, rows = (
            buckets.labels[buckets.counts[0].labels],
            -1 if run.kind == QUICK else sub.rows.tracked[site],
        )
        odd, charge = subset_rows_after(sub, old.odd & rows, old.site, site)
        new.cost, new.odd, new.memory = cost + charge, odd & rows, memory_after(sub, old, site)
        new.site, new.drops, new.need, new.time = site, drops, need, time
        new.store_set = store_set
        if run.kind == QUICK:
            tail = LoadSegment(int(old.drops), 0, 0, int(old.need), int(old.peak), 0)
            new.peak = merge_loads(load_at(stop), tail).peak
            store_timing(new, timing_after(sub, old, old.site, site))
            if new.peak > sub.capacity or new.minutes > sub.shift:
                continue
        if not is_dominated(buckets, site, _key(sub, run, new), cell, new.cost + ROUNDING):
            _add(sub, run, buckets, parent)


@kernel_part
def _extend_head(sub: Subproblem, run: Sweep, buckets: Buckets, completion: Completion, parent: int) -> None:
    old = buckets.labels[parent]
    stock, free = run.most_need - old.need, sub.capacity - old.drops
    levels, clock = levels_of(completion, free, stock), _clock(sub, run, old)
    run.used[old.site, sub.base] |= old.cost + sub.cost[old.site, sub.base] < run.limit
    for site in sub.onward[old.site]:
        if site < 0:
            break
        store_set = sub.next_set[old.store_set, site]
        if store_set < 0:
            continue
        stop, cost = sub.sites[site], old.cost + sub.cost[old.site, site]
        tail_time, allowance = time_left(completion, sub, clock, old.site, site), run.limit - cost
        group = group_of(completion, old, site)
        first = first_tail(completion, group, levels, tail_time, allowance)
        if first < 0:
            continue
        drops, left = old.drops + stop.drop, min(stock + stop.stock - stop.order, run.most_need)
        time = _time_at(sub, run, clock, old.site, site)
        if min(left, time) < 0 or drops > sub.capacity or old.memory & sub.bit_of[old.site, site]:
            continue
        memory, need = memory_after(sub, old, site), run.most_need - left
        is_needless = is_dominated(buckets, site, memory, _cell(run, buckets, time, need), cost + ROUNDING)
        if is_needless and run.used[old.site, site]:
            continue
        if can_complete(completion, group, first, memory, (stock, sub.capacity, free), tail_time, allowance):
            run.used[old.site, site] = True
            if not is_needless:
                new = buckets.labels[buckets.counts[0].labels]
                new.cost, new.site, new.memory, new.odd = cost, site, memory, 0
                new.store_set, new.drops, new.need, new.time = store_set, drops, need, time
                _add(sub, run, buckets, parent)


@kernel_part
def _add(sub: Subproblem, run: Sweep, buckets: Buckets, parent: int) -> None:
    """Take in the label that was built in the next free place."""
    counts, labels = buckets.counts[0], buckets.labels
    number, new, stage = counts.labels, labels[counts.labels], _stage(run, labels[parent])
    new.parent, new.state = parent, NEW
    if sub.sites[new.site].drop == sub.sites[new.site].order == 0 and _ends_free_cycle(labels, number):
        if counts.cycles < len(buckets.cycles):
            buckets.cycles[counts.cycles], new.state = number, BEATEN
            counts.cycles, counts.labels = counts.cycles + 1, number + 1
        return
    counts.labels += 1
    cell = _cell(run, buckets, new.time, new.need)
    enter(buckets, new.site, _key(sub, run, new), cell, new.cost)
    # A store's label waits until its parent's stage ends, as the table may then hold labels with more drops.
    push(buckets, number, stage, cell if _stage(run, new) == stage else buckets.cells)


@kernel_inline
def _ends_free_cycle(labels: Array, number: int) -> bool:
    """Whether a label ends a cycle that pays and uses up nothing. That might be driven for ever, so it voids the sweep."""
    new, earlier = labels[number], int(labels[number].parent)
    while earlier >= 0 and labels[earlier].drops == new.drops and labels[earlier].time == new.time:
        before = labels[earlier]
        if before.store_set != new.store_set:
            break
        if before.site == new.site and before.need >= new.need and before.cost > new.cost:
            return True
        earlier = int(labels[earlier].parent)
    return False

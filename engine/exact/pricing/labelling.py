"""The exact forward pass over ng-routes. Only labels that some relaxed tail completes are kept, which is very few."""

from engine.exact.pricing.completion import Completion, can_complete, first_tail, levels_of
from engine.exact.pricing.labels import Labels, dequeue, enqueue, is_dominated, settle
from engine.exact.pricing.subproblem import (
    FINISHED,
    FULL,
    RUNNING,
    Head,
    Subproblem,
    first_timing,
    head_after,
    memory_after,
    step_to,
    store_head,
    store_timing,
    tail_allowance,
)
from engine.jit import kernel, kernel_inline


@kernel
def set_labels(sub: Subproblem, labels: Labels, completion: Completion, limit: float, steps: int) -> int:
    """Routes with a reduced cost of `limit` or more are of no interest."""
    counts = labels.counts[0]
    if counts.labels == 0:
        label = labels.all[0]
        label.cost = label.memory = label.odd = 0
        store_timing(label, first_timing(sub))
        label.site = sub.base
        store_head(label, Head(0, sub.capacity, sub.capacity, 0))
        enqueue(labels, -1, sub.capacity)
    for _ in range(steps):
        if counts.waiting == 0:
            return FINISHED
        number = dequeue(labels)
        if not is_dominated(labels, sub.charges, number):
            is_crowded = labels.front_sizes[labels.all[number].site] == labels.fronts.shape[1]
            if is_crowded or counts.labels + len(sub.sites) > len(labels.all):
                return FULL
            settle(labels, sub.charges, number)
            _extend(sub, labels, completion, limit, number)
    return RUNNING


@kernel_inline
def _extend(sub: Subproblem, labels: Labels, completion: Completion, limit: float, parent: int) -> None:
    old = labels.all[parent]
    levels, leaves = (
        levels_of(completion, old.free, old.stock),
        (int(old.stock), int(old.room), int(old.free)),
    )
    for site in sub.onward[old.site]:
        if site < 0:
            break
        allowance = tail_allowance(sub, old, site, limit)
        first = first_tail(completion, site, levels, allowance)
        if first < 0:
            continue
        cost, timing, odd = step_to(sub, old, site)
        if timing.minutes > sub.shift or old.memory & sub.bit_of[old.site, site]:
            continue
        head, memory = head_after(old, sub.sites[site], sub.capacity), memory_after(sub, old, site)
        if min(head.stock, head.free) >= 0 and can_complete(
            completion, site, first, memory, leaves, allowance
        ):
            new = labels.all[labels.counts[0].labels]
            new.cost, new.memory, new.odd, new.site = cost, memory, odd, site
            store_timing(new, timing)
            store_head(new, head)
            if not is_dominated(labels, sub.charges, labels.counts[0].labels):
                enqueue(labels, parent, sub.capacity)

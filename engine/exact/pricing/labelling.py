"""The exact forward pass over ng-routes. Only labels that some relaxed tail completes are kept, which is very few."""

from engine.exact.pricing.completion import (
    Completion,
    can_complete,
    first_tail,
    group_of,
    left_by,
    levels_of,
    time_left,
)
from engine.exact.pricing.labels import Labels, dequeue, enqueue, is_dominated, settle
from engine.exact.pricing.subproblem import (
    FINISHED,
    FULL,
    RUNNING,
    Subproblem,
    head_after,
    memory_after,
    start_at_base,
    step_to,
    store_head,
    store_timing,
    tail_allowance,
)
from engine.jit import kernel, kernel_inline


@kernel
def set_labels(sub: Subproblem, labels: Labels, completion: Completion, limit: float, steps: int) -> int:
    """Run the forward labelling for some `steps`. Routes with a reduced cost of `limit` or more are dropped."""
    counts = labels.counts[0]
    if counts.labels == 0:
        start_at_base(sub, labels.all[0])
        labels.all[0].memory = 0
        enqueue(labels, -1, sub.capacity)
    for _ in range(steps):
        if counts.waiting == 0:
            return FINISHED
        number = dequeue(labels)
        charges = sub.rows.charges[labels.all[number].site]
        if not is_dominated(labels, charges, number):
            is_crowded = labels.front_sizes[labels.all[number].site] == labels.fronts.shape[1]
            if is_crowded or counts.labels + len(sub.sites) > len(labels.all):
                return FULL
            settle(labels, charges, number)
            _extend(sub, labels, completion, limit, number)
    return RUNNING


@kernel_inline
def _extend(sub: Subproblem, labels: Labels, completion: Completion, limit: float, parent: int) -> None:
    old = labels.all[parent]
    levels, leaves = levels_of(completion, old.free, old.stock), left_by(old)
    for site in sub.onward[old.site]:
        if site < 0:
            break
        store_set = sub.next_set[old.store_set, site]
        if store_set < 0:
            continue
        group, allowance = group_of(completion, old, site), tail_allowance(sub, old, site, limit)
        time = time_left(completion, sub, old.clock, old.site, site)
        first = first_tail(completion, group, levels, time, allowance)
        if first < 0:
            continue
        cost, timing, odd = step_to(sub, old, site)
        if timing.minutes > sub.shift or old.memory & sub.bit_of[old.site, site]:
            continue
        head, memory = head_after(old, sub.sites[site], sub.capacity), memory_after(sub, old, site)
        fits = min(head.stock, head.free) >= 0
        if fits and can_complete(completion, group, first, memory, leaves, time, allowance):
            new = labels.all[labels.counts[0].labels]
            new.cost, new.memory, new.odd, new.site = cost, memory, odd, site
            store_timing(new, timing)
            store_head(new, head)
            new.store_set = store_set
            if not is_dominated(labels, sub.rows.charges[site], labels.counts[0].labels):
                enqueue(labels, parent, sub.capacity)

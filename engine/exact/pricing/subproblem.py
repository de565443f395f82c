"""What every pass of labelling works on, and the steps that they share."""

import math
from typing import NamedTuple

from engine.exact.pricing.row_bits import RowBits
from engine.jit import Array, Record, bundle, kernel_inline, lowest_bit

RUNNING, FINISHED, FULL = range(3)
"""What a pass answers. It is called again while it runs, so that the clock is heard."""


@bundle
class Subproblem(NamedTuple):
    """The pricing problem for one base and one direction.

    Matrices are indexed by a label's site, then the site that it moves to.
    """

    base: int
    sites: Array
    capacity: int
    shift: float
    cost: Array
    """Reduced; infinite on arcs that may not be used."""
    minutes: Array
    """All zero while the shift is not enforced."""
    windows: Array
    """By site, or empty. Backwards, time runs the other way: each is negated, and its ends change places."""
    onward: Array
    """The stops to try from each site, ended by -1."""
    next_set: Array
    """By a label's set of stores and the site that it moves to: its next set, or -1 if it may not go there."""
    neighbours: Array
    """Each site's ng-neighbours, itself first."""
    bit_of: Array
    """The bit that stands for a site in the memory of a label at another, or 0."""
    carried: Array
    """The bits of a label's memory that the next site goes on remembering."""
    rows: RowBits


class Head(NamedTuple):
    """What the start of a route leaves for its rest."""

    stock: int
    """Order pieces that it can hand on."""
    room: int
    """For the rest's replenishment and those pieces together."""
    free: int
    """For the rest's replenishment."""
    pickups: int


class Timing(NamedTuple):
    """The times of a partial route, on reaching its last site."""

    minutes: float
    """Without waiting."""
    clock: float
    """The soonest that service can start there."""
    last_start: float
    """Leaving the base any later misses a window."""


TIMING = [(name, "f8") for name in Timing._fields]


@kernel_inline
def first_timing(sub: Subproblem) -> Timing:
    if not len(sub.windows):
        return Timing(0.0, 0.0, 0.0)
    return Timing(0.0, sub.windows[sub.base].earliest, sub.windows[sub.base].latest)


@kernel_inline
def timing_after(sub: Subproblem, timing: Record, last: int, site: int) -> Timing:
    """Extend a timing to `site`. The minutes are infinite where a window, or waiting for one, rules that out."""
    minutes = timing.minutes + sub.minutes[last, site]
    if not len(sub.windows):
        return Timing(minutes, 0.0, 0.0)
    window = sub.windows[site]
    clock = max(timing.clock + sub.minutes[last, site], window.earliest)
    last_start = min(timing.last_start, window.latest - minutes)
    is_allowed = clock <= window.latest and clock - last_start <= sub.shift
    return Timing(minutes if is_allowed else math.inf, clock, last_start)


@kernel_inline
def store_timing(target: Record, timing: Record) -> None:
    target.minutes, target.clock, target.last_start = timing.minutes, timing.clock, timing.last_start


@kernel_inline
def is_no_later(a: Record, b: Record) -> bool:
    return (a.minutes <= b.minutes) & (a.clock <= b.clock) & (a.last_start >= b.last_start)


@kernel_inline
def head_after(head: Record, site: Record, capacity: int) -> Head:
    """Extend a load to `site`. The result is allowed if neither `stock` nor `free` is negative."""
    surplus, pickups = site.stock - site.order, head.pickups + site.pickup
    room = min(head.room - site.drop + surplus, capacity - pickups)
    return Head(min(head.stock + surplus, room), room, min(head.free - site.drop, room), pickups)


@kernel_inline
def store_head(target: Record, head: Head) -> None:
    target.stock, target.room, target.free, target.pickups = head.stock, head.room, head.free, head.pickups


@kernel_inline
def start_at_base(sub: Subproblem, label: Record) -> None:
    """Fill in the first label of a forward pass."""
    label.cost = label.odd = label.store_set = 0
    label.site = sub.base
    store_timing(label, first_timing(sub))
    store_head(label, Head(0, sub.capacity, sub.capacity, 0))


@kernel_inline
def memory_after(sub: Subproblem, label: Record, site: int) -> int:
    """Return the ng-neighbours of `site` that the label may then not visit again."""
    memory, remembered = 1, int(label.memory)
    while remembered:
        memory |= sub.bit_of[site, sub.neighbours[label.site, lowest_bit(remembered)]]
        remembered &= remembered - 1
    return memory


@kernel_inline
def charge_of(sub: Subproblem, site: int, rows: int) -> float:
    """Return the sum of the charges of the subset rows that these bits stand for at `site`."""
    charge = 0.0
    while rows:
        charge += sub.rows.charges[site, lowest_bit(rows)]
        rows &= rows - 1
    return charge


@kernel_inline
def subset_rows_after(sub: Subproblem, odd: int, last: int, site: int) -> tuple[int, float]:
    """Return the rows of which one member has been visited after this arc, and the charge for the pairs that it makes."""
    odd, member_of = odd & sub.rows.remembered[last, site], sub.rows.member_of[site]
    return odd ^ member_of, charge_of(sub, site, odd & member_of)


@kernel_inline
def tail_allowance(sub: Subproblem, label: Record, site: int, limit: float) -> float:
    """Return what a tail from `site` may cost. It counts that site's tracked rows itself, so the head does not."""
    _, charge = subset_rows_after(sub, label.odd & ~sub.rows.tracked[site], label.site, site)
    return limit - label.cost - sub.cost[label.site, site] - charge


@kernel_inline
def step_to(sub: Subproblem, label: Record, site: int) -> tuple[float, Timing, int]:
    """Return the label's cost, timing and odd subset rows, once it has gone on to `site`."""
    odd, charge = subset_rows_after(sub, label.odd, label.site, site)
    return (
        label.cost + sub.cost[label.site, site] + charge,
        timing_after(sub, label, label.site, site),
        odd,
    )

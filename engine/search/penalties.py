"""What a van pays, in metres, for a unit of each violation. Each van adapts its own."""

import numpy as np

from engine.fleet.network import Network, has_windows, picks_up_goods
from engine.fleet.rules import KINDS, OVERLOAD, OVERTIME, SHORTFALL, limits, usual_steps
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.params import PENALTIES


def least_penalties(net: Network, leg: float, trip: float) -> Array:
    """Return each kind's least penalty. `leg` is the metres between neighbours, and `trip` what one more van costs."""
    smallest_van = np.min([limits(van_type) for van_type in net.van_types], axis=0)
    for_a_stop = leg * np.array(PENALTIES.least_legs) / usual_steps(net, leg)
    least_trips = np.array(PENALTIES.least_trips)
    if picks_up_goods(net):
        for_a_stop[SHORTFALL] = leg * PENALTIES.short_line_legs
        least_trips[OVERLOAD] = PENALTIES.overload_with_products
    if has_windows(net):
        for_a_stop[SHORTFALL] *= 1 if picks_up_goods(net) else PENALTIES.shortfall_with_windows
        # A minute too late costs at least a minute of driving.
        for_a_stop[OVERTIME] = max(for_a_stop[OVERTIME], 1 / net.pace)
    return np.maximum(for_a_stop, trip * least_trips / smallest_van)


def least_against_prize(net: Network, leg: float, prize: float) -> Array:
    """Return penalties at which breaking a limit for a stop is not much cheaper than leaving it out."""
    return prize * np.array(PENALTIES.least_prizes) / usual_steps(net, leg)


@kernel_inline
def charge(violations: Record, penalties: Array, van: int) -> float:
    total = 0.0
    for kind in range(KINDS):
        total += violations[kind] * penalties[van, kind]
    return total


@kernel_part
def adapt_penalties(penalties: Array, vans: Array, least: Array, span: float, decay: float) -> None:
    for kind in range(KINDS):
        most, highest = least[kind] * span * PENALTIES.spans[kind], 0.0
        for number in range(len(vans)):
            if vans[number].size:
                # Short orders have weights of their own to raise.
                own = vans[number].violations[kind] - (vans[number].lacking if kind == SHORTFALL else 0)
                change = PENALTIES.step * (1.0 if own else -decay)
                penalties[number, kind] = min(max(penalties[number, kind] * (1 + change), least[kind]), most)
                highest = max(highest, penalties[number, kind])
        # An idle van must not be a cheap way around the others' penalties.
        for number in range(len(vans)):
            if vans[number].size == 0 and highest:
                penalties[number, kind] = highest

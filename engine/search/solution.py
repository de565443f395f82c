"""Routes as linked lists, with the running summaries that price an insertion in constant time.

Along a route let N be orders less stock so far, and L be returns less replenishment so far. With
pieces loaded as late as possible, the stock shortfall is the largest N, and the peak load is the
replenishment plus the largest (L - N) at one stop added to N at the same or a later one.
"""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, driving_minutes, metres_from
from engine.fleet.rules import YES, Packing, pack
from engine.jit import Array, Record, bundle, kernel_inline, kernel_part

ABSENT = -1
SEARCH_PACKING_STEPS = 3000

VISIT = np.dtype(
    [
        ("van", "i4"),
        ("previous", "u4"),
        ("next", "u4"),
        ("site", "u4"),
        ("next_site", "u4"),
        ("position", "i4"),
        ("leg", "i4"),  # metres to the next visit
        ("head_need", "i8"),  # largest N up to here
        ("head_rise", "i8"),  # largest L - N up to here
        ("head_peak", "i8"),  # peak load up to here, less the replenishment
        ("tail_need", "i8"),  # largest N from here on
        ("tail_peak", "i8"),  # peak load from here on, less the replenishment
    ],
    align=True,
)
VAN = np.dtype(
    [
        ("size", "i8"),
        ("metres", "i8"),
        ("minutes", "f8"),
        ("drops", "i8"),
        ("pickups", "i8"),
        ("overload", "i8"),
        ("shortfall", "i8"),
        ("overtime", "f8"),
    ],
    align=True,
)
# What a van pays, in metres, for a piece or a minute beyond each limit.
PRICE = np.dtype([("overload", "f8"), ("shortfall", "f8"), ("overtime", "f8")], align=True)


@bundle
class Solution(NamedTuple):
    visits: Array
    """One for each site, then one for each van's base, which closes that van's ring."""
    vans: Array
    drawn: Array
    """Pieces that each store's own vans take, in a store-based fleet."""


def empty_solution(net: Network) -> Solution:
    visits = np.zeros(len(net.sites) + net.vans, VISIT)
    numbers = np.arange(len(visits))
    visits["previous"] = visits["next"] = numbers
    visits["site"] = np.where(numbers < len(net.sites), numbers, 0)
    visits["van"] = np.maximum(numbers - len(net.sites), ABSENT)
    return Solution(visits, np.zeros(net.vans, VAN), np.zeros(net.stores + 1, np.int64))


@kernel_inline
def base_of(net: Network, van: int) -> int:
    return len(net.sites) + van


@kernel_inline
def rehome(visits: Array, base: int, site: int) -> None:
    """Move an idle van's base."""
    visits[base].site = visits[base].next_site = site


@kernel_inline
def join(net: Network, visits: Array, first: int, second: int) -> None:
    visit = visits[first]
    visit.next, visit.next_site, visits[second].previous = second, visits[second].site, first
    visit.leg = metres_from(net, visit.site, visit.next_site)


@kernel_inline
def is_broken(van: Record) -> bool:
    return van.overload > 0 or van.shortfall > 0 or van.overtime > 0


@kernel_inline
def penalty(van: Record, price: Record) -> float:
    return van.overload * price.overload + van.shortfall * price.shortfall + van.overtime * price.overtime


@kernel_inline
def plain_cost(net: Network, van: Record) -> float:
    return van.metres + net.van_metres if van.size else 0.0


@kernel_part
def refresh(net: Network, solution: Solution, number: int) -> None:
    """Recompute a van's totals and summaries from its links and legs."""
    visits, van, base = solution.visits, solution.vans[number], base_of(net, number)
    size = drops = rise = need = head_need = head_rise = head_peak = 0
    metres, minutes = visits[base].leg, net.sites[visits[base].site].service
    here = visits[base].next
    while here != base:
        site, visit = net.sites[here], visits[here]
        size += 1
        metres += visit.leg
        minutes += site.service
        drops += site.drop
        rise += site.pickup - site.drop
        need += site.order - site.stock
        head_need, head_rise = max(head_need, need), max(head_rise, rise - need)
        head_peak = max(head_peak, head_rise + need)
        visit.van, visit.position = number, size
        visit.head_need, visit.head_rise, visit.head_peak = head_need, head_rise, head_peak
        here = visit.next
    minutes += _driving(net, visits, base) if len(net.minutes) else metres * net.pace
    solution.drawn[visits[base].site] += drops - van.drops
    van.size, van.metres, van.minutes, van.drops, van.pickups = size, metres, minutes, drops, rise + drops
    van.overload = max(0, drops + head_peak - net.capacity)
    van.shortfall = head_need + (_repeated_calls(net, visits, number) if net.calls > 1 else 0)
    van.overtime = max(0.0, minutes - net.shift) if size else 0.0

    tail_need, tail_peak, here = need, rise, visits[base].previous
    while True:
        visit = visits[here]
        tail_need = max(tail_need, need)
        tail_peak = max(tail_peak, rise - need + tail_need)
        visit.tail_need, visit.tail_peak = tail_need, tail_peak
        if here == base:
            return
        site = net.sites[here]
        rise -= site.pickup - site.drop
        need -= site.order - site.stock
        here = visit.previous


@kernel_part
def _repeated_calls(net: Network, visits: Array, number: int) -> int:
    """Splicing can bring two shares of one store onto one van. Twins are numbered side by side."""
    repeats, here = 0, visits[base_of(net, number)].next
    while here < len(net.sites):
        twin = here - 1
        while net.sites[here].twins and net.sites[twin].twins == net.sites[here].twins:
            repeats += visits[twin].van == number
            twin -= 1
        here = visits[here].next
    return repeats


@kernel_part
def _driving(net: Network, visits: Array, base: int) -> float:
    minutes, here = 0.0, base
    while True:
        visit = visits[here]
        minutes += driving_minutes(net, visit.site, visit.next_site, visit.leg)
        here = visit.next
        if here == base:
            return minutes


@kernel_part
def insert(net: Network, solution: Solution, site: int, after: int) -> None:
    visits = solution.visits
    join(net, visits, site, visits[after].next)
    join(net, visits, after, site)
    refresh(net, solution, visits[after].van)


@kernel_part
def unlink(net: Network, visits: Array, site: int) -> None:
    """Take a site off its route, which then needs a `refresh`."""
    join(net, visits, visits[site].previous, visits[site].next)
    visits[site].van = ABSENT


@kernel_part
def copy_van(source: Solution, target: Solution, number: int) -> None:
    base = len(source.visits) - len(source.vans) + number
    target.drawn[target.visits[base].site] -= target.vans[number].drops
    target.drawn[source.visits[base].site] += source.vans[number].drops
    target.vans[number] = source.vans[number]
    here = base
    for _ in range(source.vans[number].size + 1):
        target.visits[here] = source.visits[here]
        here = source.visits[here].next


@kernel_part
def can_pack(net: Network, solution: Solution, number: int, work: Packing) -> bool:
    """Whether whole orders fit into the route's stores. A packing that is hard to find counts as none."""
    if net.sharing or net.store_based:
        return True
    here = base_of(net, number)
    for position in range(solution.vans[number].size):
        here = work.route[position] = solution.visits[here].next
    return pack(net, work, solution.vans[number].size, SEARCH_PACKING_STEPS) == YES

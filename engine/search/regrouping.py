"""The charges of `engine.fleet.regrouping`, on a solution's linked routes."""

from engine.fleet.network import Network
from engine.jit import Array, kernel_inline, kernel_part
from engine.search.visits import bases_of


@kernel_part
def van_charge(net: Network, visits: Array, number: int) -> float:
    total = 0.0
    for base in bases_of(net, number):
        here = int(base)
        while visits[here].tail_load.drops > 0:
            here = int(visits[here].next)
            if _has_usual_van(net, here):
                stores, mates = _count_stores(net, visits, number, net.sites[here].usual_van)
                total += 1 - mates / (stores + _group_size(net, net.sites[here].usual_van) - mates)
    return net.regrouping_metres * total


@kernel_part
def joining_charge(net: Network, visits: Array, site: int, number: int) -> float:
    """Return about what it costs to put a site on a van. It is a gain where the van has one of its usual stores."""
    if not _has_usual_van(net, site):
        return 0.0
    stores, mates = _count_stores(net, visits, number, net.sites[site].usual_van)
    return net.regrouping_metres * (-1 if mates else min(1, stores))


@kernel_inline
def _has_usual_van(net: Network, site: int) -> bool:
    return net.sites[site].usual_van > 0 and net.sites[site].drop > 0


@kernel_part
def _count_stores(net: Network, visits: Array, number: int, usual_van: int) -> tuple[int, int]:
    """Return how many of a van's stores have any usual van, and how many have this one."""
    stores = mates = 0
    for base in bases_of(net, number):
        here = int(base)
        while visits[here].tail_load.drops > 0:
            here = int(visits[here].next)
            if _has_usual_van(net, here):
                stores += 1
                mates += int(net.sites[here].usual_van == usual_van)
    return stores, mates


@kernel_inline
def _group_size(net: Network, usual_van: int) -> int:
    size = 0
    for store in range(net.bases, net.last_store + 1):
        size += int(net.sites[store].usual_van == usual_van and net.sites[store].drop > 0)
    return size

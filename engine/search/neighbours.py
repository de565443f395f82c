"""Which sites are worth trying next to each other."""

import numpy as np

from engine.fleet.legs import driving_minutes, metres_from, metres_into, metres_to, points
from engine.fleet.network import Network, has_windows
from engine.jit import Array, kernel, kernel_inline
from engine.search.params import STEPS

NEAR_SITES = 64
FARTHEST = 2**30
LEG_NEIGHBOURS, LEG_SAMPLES = 8, 200
"""A typical leg is the mean distance to so many nearest sites, from so many sites."""


def nearest_sites(net: Network) -> Array:
    """Return each site's nearest others, nearest first, without the warehouse. A lone site is its own."""
    size = len(net.sites)
    count = max(1, min(NEAR_SITES, size - net.van_type_count - 1))
    if not len(net.metres):
        from scipy.spatial import KDTree  # slow to import, and only the largest days need it

        tree = KDTree(points(net)[net.van_type_count :])
        found = tree.query(points(net), count + 1, workers=-1)[1] + net.van_type_count
        others = np.argsort(found == np.arange(size)[:, None], axis=1, kind="stable")[:, :count]
        return np.take_along_axis(found, others, 1).astype(np.uint32)
    keys = np.empty((size, size), np.int64)
    fill_keys(net, keys)
    keys[:, : net.van_type_count] = (FARTHEST + 2) << 32
    keys.partition(count - 1, axis=1)
    return np.sort(keys[:, :count], axis=1).astype(np.uint32)


def typical_leg(net: Network, near: Array) -> float:
    """Return the mean distance to a site's nearest few."""
    sample = range(1, len(net.sites), 1 + len(net.sites) // LEG_SAMPLES)
    legs = [metres_to(net, site, near[site, :LEG_NEIGHBOURS]) for site in sample]
    return 1 + float(np.clip(legs, 0, 10**7).mean())


@kernel
def fill_keys(net: Network, keys: Array) -> None:
    """Fill in how far apart each two sites are, in the better direction.

    The other site's number stands in the low bits, so plain sorting finds the nearest, which is quicker.
    """
    for site in range(len(keys)):
        for other in range(site + 1):
            outward, inward = metres_from(net, site, other), metres_into(net, site, other)
            apart = min(outward, inward, FARTHEST)
            if has_windows(net):
                apart = min(_with_windows(net, site, other, outward), _with_windows(net, other, site, inward))
            keys[site, other], keys[other, site] = apart << 32 | other, apart << 32 | site
        keys[site, site] = (FARTHEST + 1) << 32 | site


@kernel_inline
def _with_windows(net: Network, origin: int, destination: int, metres: int) -> int:
    """Return a leg's metres, with a charge for the least waiting and lateness (Vidal et al. 2013)."""
    first, second = net.windows[origin], net.windows[destination]
    minutes = net.sites[origin].service + driving_minutes(net, origin, destination, metres)
    waiting = max(0.0, second.earliest - minutes - first.latest)
    lateness = max(0.0, first.earliest + minutes - second.latest)
    charge = STEPS.lateness_weights[0] * waiting + STEPS.lateness_weights[1] * lateness
    return int(min(metres + charge / net.pace, FARTHEST))

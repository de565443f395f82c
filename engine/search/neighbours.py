"""Which sites are worth trying next to each other."""

import numpy as np

from engine.fleet.network import Network, has_windows, metres_to, minutes_matrix, points
from engine.jit import Array
from engine.search.params import WINDOWS

NEAR_SITES = 64
LEG_NEIGHBOURS, LEG_SAMPLES = 8, 200
"""A typical leg is the mean distance to so many nearest sites, from so many sites."""


def nearest_sites(net: Network) -> Array:
    """Each site's nearest others, nearest first, without the warehouse. A lone site is its own."""
    size = len(net.sites)
    count = max(1, min(NEAR_SITES, size - net.van_type_count - 1))
    if not len(net.metres):
        from scipy.spatial import KDTree  # slow to import, and only the largest days need it

        tree = KDTree(points(net)[net.van_type_count :])
        found = tree.query(points(net), count + 1, workers=-1)[1] + net.van_type_count
        others = np.argsort(found == np.arange(size)[:, None], axis=1, kind="stable")[:, :count]
        return np.take_along_axis(found, others, 1).astype(np.uint32)
    # With its site in the low bits of each distance, plain sorting does, which is quicker.
    keys = np.minimum(net.metres, net.metres_into, dtype=np.int64)
    if has_windows(net):
        keys = _with_windows(net)
    np.fill_diagonal(keys, np.iinfo(np.int32).max - 1)
    keys[:, : net.van_type_count] = np.iinfo(np.int32).max
    keys <<= 32
    keys |= np.arange(size)
    keys.partition(count - 1, axis=1)
    return np.sort(keys[:, :count], axis=1).astype(np.uint32)


def typical_leg(net: Network, near: Array) -> float:
    """The mean distance to a site's nearest few."""
    sample = range(1, len(net.sites), 1 + len(net.sites) // LEG_SAMPLES)
    legs = [metres_to(net, site, near[site, :LEG_NEIGHBOURS]) for site in sample]
    return 1 + float(np.clip(legs, 0, 10**7).mean())


def _with_windows(net: Network) -> Array:
    """Metres, with the least waiting and warp between two sites, in the better direction (Vidal et al. 2013)."""
    earliest, latest = (net.windows[end].astype(np.float32) for end in ("earliest", "latest"))
    minutes = minutes_matrix(net).astype(np.float32) + net.sites["service"].astype(np.float32)[:, None]
    waiting = np.maximum(0, earliest - minutes - latest[:, None])
    warp = np.maximum(0, earliest[:, None] + minutes - latest)
    metres = net.metres + (WINDOWS.waiting_weight * waiting + WINDOWS.warp_weight * warp) / net.pace
    return np.minimum(np.minimum(metres, metres.T), 2**30).astype(np.int64)

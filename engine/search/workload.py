"""Whether a fleet's vans run out of time or of space first, estimated before any route is built."""

import math

import numpy as np

from engine.fleet.legs import legs_at
from engine.fleet.network import Network, is_time_dependent
from engine.jit import Array
from engine.model.clock import DAY_MINUTES


def shifts_per_load(net: Network, leg: float) -> float:
    """Return the shifts of work that go with filling the smallest van once. From 1 up, it has no time to reload.

    The driving is Daganzo's estimate: a way out and back for each load, and half a typical leg for each stop.
    """
    sites, loads = net.sites[net.bases :], fewest_loads(net)
    driving = leg / 2 * len(sites) * net.pace / loads + 2 * legs_at(net, 0)[1].mean()
    return (
        float(minutes_at_stops(net) / loads + usual_slowdown(net) * driving + net.hours.break_minutes)
        / net.shift
    )


def minutes_at_stops(net: Network) -> float:
    """Return the service and the parking of all stops together."""
    return float(net.sites["service"][net.bases :].sum()) + net.parking * (
        len(net.sites) - net.last_store - 1
    )


def usual_slowdown(net: Network) -> float:
    """Return the mean factor on driving over a shift that starts first thing."""
    if not is_time_dependent(net):
        return 1.0
    periods, minutes = net.hours.periods, net.hours.starts[0] + np.arange(min(net.shift, DAY_MINUTES))
    return float(
        periods["factor"][np.searchsorted(periods["end"], minutes % DAY_MINUTES, side="right")].mean()
    )


def fewest_loads(net: Network) -> float:
    """Return a lower bound on the loads of the smallest van that the fleet's work fills."""
    sites, smallest_van = net.sites[net.bases :], int(net.van_types["capacity"].min())
    return max(1.0, *(_loads_for(sites[kind], smallest_van) for kind in ("drop", "order", "pickup")))


def _loads_for(pieces: Array, capacity: int) -> float:
    """Return the fewest loads for these stops, by their pieces in all or by how few of the largest fit one van."""
    largest_first = -np.sort(-pieces[pieces > 0])
    if (largest_first > capacity).any():
        return math.inf
    by_count = np.arange(1, len(largest_first) + 1) / (capacity // largest_first)
    return max(float(pieces.sum() / capacity), float(by_count.max(initial=0)))

"""How early and how late a van can be at each site on any route, and what that rules out."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network, has_windows
from engine.fleet.screening import ROUNDING_METRES, quickest
from engine.fleet.window_screening import first_arrivals
from engine.jit import Array


class TimeBounds(NamedTuple):
    """Bounds on each site's times, which allow for the rounding of legs."""

    earliest: Array
    latest: Array
    """Of the start of service."""
    outward: Array
    """The least minutes from the start of a route."""
    homeward: Array
    """The least from the start of service to its end."""


def time_bounds(net: Network) -> TimeBounds:
    sites, windows, rounding = net.sites, net.windows, ROUNDING_METRES * net.pace
    is_stop = np.arange(len(sites)) >= net.bases
    bases = net.van_types["base"][net.van_types["count"] > 0].tolist() or [0]

    def least_minutes(inward: bool) -> Array:
        minutes = np.min([quickest(net, base, inward) for base in bases], axis=0)
        return np.maximum(0, minutes - rounding) * is_stop

    outward, homeward = least_minutes(False), least_minutes(True) + sites["service"] * is_stop
    earliest = np.maximum(windows["earliest"], np.where(is_stop, first_arrivals(net).arrivals - rounding, 0))
    return TimeBounds(
        earliest, np.minimum(windows["latest"], windows["latest"][0] - homeward), outward, homeward
    )


def tightened_windows(net: Network) -> Array:
    """Return the windows, with each stop's cut to the times at which a van can come from its base and get back."""
    windows = net.windows.copy()
    if has_windows(net):
        bounds, stops = time_bounds(net), slice(net.bases, None)
        windows["earliest"][stops], windows["latest"][stops] = bounds.earliest[stops], bounds.latest[stops]
    return windows


def arcs_in_time(net: Network, minutes: Array) -> Array:
    """Return the arcs that can be driven within both windows, and with no more waiting than a shift holds."""
    earliest, latest, outward, homeward = time_bounds(net)
    is_in_time = (earliest[:, None] + minutes <= latest) & (earliest <= latest)
    return is_in_time & (outward[:, None] - latest[:, None] + earliest + homeward <= net.shift)

"""Cheap proofs that a stop's window cannot be kept, whatever the plan."""

import math
from typing import NamedTuple

import numpy as np

from engine.fleet.network import ORDER, STORE, Network, has_windows
from engine.fleet.screening import ROUNDING_METRES, can_supply, quickest
from engine.jit import Array
from engine.model.clock import time_text
from engine.model.message import Message
from engine.model.place import Place
from engine.model.plan import Unserved


class Arrivals(NamedTuple):
    """The earliest arrival at each site. By site. Orders are reached by way of a store that could supply them."""

    arrivals: Array
    """No van gets there sooner."""
    last_starts: Array
    """Nor sets out later."""
    is_supplied: Array


def first_arrivals(net: Network) -> Arrivals:
    outward, orders = quickest(net, 0), net.sites["kind"] == ORDER
    direct = Arrivals(net.windows["earliest"][0] + outward, net.windows["latest"] - outward, ~orders)
    by_stores = _by_way_of_stores(net, outward) if orders.any() else direct
    return Arrivals(*(np.where(orders, own, other) for own, other in zip(by_stores, direct, strict=True)))


def screen_windows(net: Network, places: list[Place], margin: float) -> dict[int, Unserved]:
    """Return the certain reason for each required site that a van could serve, but not within its window."""
    if not has_windows(net):
        return {}
    sites, windows, rounding = net.sites, net.windows, ROUNDING_METRES * net.pace
    arrivals, last_starts, is_supplied = first_arrivals(net)
    homeward = quickest(net, 0, inward=True) * (net.bases == 1)
    is_reached = is_supplied & (homeward <= net.shift)
    returns = np.maximum(arrivals, windows["earliest"]) + sites["service"] + homeward
    is_late = arrivals > windows["latest"] + rounding
    is_hopeless = is_late | np.isinf(arrivals) | (returns > windows["latest"][0] + rounding)
    is_hopeless |= (sites["kind"] == ORDER) & (
        windows["earliest"] + sites["service"] + homeward > last_starts + net.shift + rounding
    )
    excluded = {}
    for site in np.flatnonzero(is_hopeless & is_reached & (sites["required"] > 0)).tolist():
        place, reason = places[site], missed_window(net, site, arrivals[site], returns[site], margin)
        excluded[site] = Unserved(place.kind, place.id, reason, True, place.simulated)
    return excluded


def _by_way_of_stores(net: Network, outward: Array) -> Arrivals:
    sites, windows = net.sites, net.windows
    arrivals, last_starts = np.full(len(sites), math.inf), np.full(len(sites), -math.inf)
    is_supplied = np.zeros(len(sites), bool)
    for store in np.flatnonzero((sites["kind"] == STORE) & (sites["stock"] > 0)).tolist():
        able, way = can_supply(net, store), 0.0 if store < net.bases else outward[store]
        is_supplied |= able
        start = max(windows["earliest"][0] + way, windows["earliest"][store])
        if start <= windows["latest"][store] + ROUNDING_METRES * net.pace:
            leaving = start + sites["service"][store]
            if len(net.metres):  # it may hide a way that is quicker than the direct leg
                arrival = np.maximum(leaving, (windows["earliest"][0] + outward) * (store >= net.bases))
            else:
                arrival = leaving + quickest(net, store)
            arrivals = np.where(able, np.minimum(arrivals, arrival), arrivals)
            last_starts = np.where(able, np.maximum(last_starts, windows["latest"][store] - way), last_starts)
    return Arrivals(arrivals, last_starts, is_supplied)


def missed_window(net: Network, site: int, arrival: float, back: float, margin: float) -> Message:
    """Return why a site's window cannot be kept, given the earliest arrival there and the earliest return."""
    reason = _reason(net, site, arrival, back)
    if not margin:
        return reason
    return Message.counted(
        "{reason} That is with a safety margin of {margin:.0f} minute.",
        "{reason} That is with a safety margin of {margin:.0f} minutes.",
        margin=margin,
        reason=reason,
    )


def _reason(net: Network, site: int, arrival: float, back: float) -> Message:
    (earliest, latest), closing = net.windows[site].tolist(), net.windows["latest"][0]
    if arrival == math.inf:
        return Message(
            "Every store that could supply it closes before a van can get there. Start the shift earlier."
        )
    if arrival > latest + ROUNDING_METRES * net.pace:
        return Message(
            "The earliest arrival is {arrival}, and its window closes at {latest}.",
            arrival=time_text(math.ceil(arrival)),
            latest=time_text(latest),
        )
    if back > closing:
        return Message(
            "Its van would be back at {back} at the earliest, and the warehouse closes at {closing}.",
            back=time_text(math.ceil(back)),
            closing=time_text(closing),
        )
    return Message(
        "Its window opens at {earliest}, and the stores that could supply it close too long before for one shift.",
        earliest=time_text(earliest),
    )

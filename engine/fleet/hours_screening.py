"""Cheap proofs that a stop cannot be served at the hours when vans drive: in the rush, with a break, or by the last start."""

import math
from typing import NamedTuple

import numpy as np

from engine.fleet.legs import legs_at
from engine.fleet.network import ORDER, STORE, Network, has_windows, is_time_dependent
from engine.fleet.screening import ROUNDING_METRES, can_supply, quickest
from engine.fleet.window_screening import missed_window
from engine.jit import Array
from engine.model.clock import DAY_MINUTES, time_text
from engine.model.day import Day
from engine.model.message import Message
from engine.model.place import Place
from engine.model.plan import Unserved

TOO_LONG = Message(
    "Out of reach: at the times when vans may leave, even a trip for this stop alone is longer than the shift."
)


class Trips(NamedTuple):
    """The quickest trips for single stops, by start and stop. No route that serves such a stop is quicker."""

    arrivals: Array
    returns: Array


class _Screen:
    def __init__(self, net: Network, day: Day) -> None:
        self.net, self.day, self.rounding = net, day, 10 * ROUNDING_METRES * net.pace
        self.earliest = net.windows["earliest"] if has_windows(net) else np.zeros(len(net.sites))
        self.latest = net.windows["latest"] if has_windows(net) else np.full(len(net.sites), math.inf)
        sites = net.sites.copy()
        sites["service"] = 0
        driving = net._replace(sites=sites, parking=0.0)
        self.outward, self.homeward = quickest(driving, 0), quickest(driving, 0, inward=True)

    def trips(self, stops: Array, starts: Array, store: int) -> Trips:
        """Return the trips by way of this store, or with 0 straight from the warehouse."""
        net, arrival, service = self.net, self.day.traffic.arrival, self.net.sites["service"]
        onward, homeward, clock = self.outward[stops], self.homeward[stops], starts[:, None]
        if store:
            # A matrix may hide a way that is quicker than the direct leg.
            onward = 0.0 * onward if len(net.metres) else legs_at(net, store)[1][stops]
            if store < net.bases:
                homeward, is_too_late = onward, clock < self.earliest[store]
            else:
                clock = arrival(clock, self.outward[store])
                is_too_late = clock > self.latest[store] + self.rounding
            clock = np.where(is_too_late, math.inf, np.maximum(clock, self.earliest[store]) + service[store])
        arrivals = arrival(clock, onward)
        if store >= net.bases:
            arrivals = np.maximum(arrivals, arrival(starts[:, None], self.outward[stops]))
        if net.parking and not len(net.metres):
            arrivals += net.parking * ((onward > 0) & (self.outward[stops] > 0) & (stops > net.last_store))
        return Trips(arrivals, arrival(np.maximum(arrivals, self.earliest[stops]) + service[stops], homeward))

    def ways(self, stops: Array) -> list[tuple[int, Array]]:
        """Return each store, and 0 for none, with whether each of these stops may be reached by way of it."""
        sites, is_order = self.net.sites, self.net.sites["kind"][stops] == ORDER
        stores = np.flatnonzero((sites["kind"] == STORE) & (sites["stock"] > 0)).tolist()
        return [(0, ~is_order), *((store, is_order & can_supply(self.net, store)[stops]) for store in stores)]

    def first_start(self, store: int) -> float:
        return max(self.day.shift_start, self.earliest[store if store < self.net.bases else 0])

    def is_in_time(self, stops: Array, trips: Trips) -> Array:
        """Return whether each trip keeps its stop's window, and is back before the warehouse closes."""
        closing = self.latest[0] if self.net.bases == 1 else math.inf
        is_early_enough = trips.arrivals < self.latest[stops] + self.rounding
        return np.asarray(is_early_enough & (trips.returns < closing + self.rounding))

    def fits(self, stops: Array, starts: Array, trips: Trips, slack: float) -> Array:
        """Return, by stop, whether any of these trips may be in time and within the shift."""
        is_short_enough = trips.returns - starts[:, None] <= self.net.shift + slack
        return np.any(self.is_in_time(stops, trips) & is_short_enough, axis=0)


def screen_hours(net: Network, places: list[Place], day: Day) -> dict[int, Unserved]:
    """Return the certain reason for each required site that no van can serve at the hours when it may drive."""
    if not (is_time_dependent(net) or net.last_start < math.inf):
        return {}
    screen, stops = _Screen(net, day), np.flatnonzero(net.sites["required"])
    arrivals, returns = np.full((2, len(stops)), math.inf)
    is_supplied, has_a_van, fits = np.zeros((3, len(stops)), bool)
    ways = screen.ways(stops)
    for store, able in ways:
        is_supplied |= able
        if (start := screen.first_start(store)) <= day.last_start:
            own = screen.trips(stops[able], starts := np.array([start]), store)
            has_a_van |= able
            arrivals[able] = np.minimum(arrivals[able], own.arrivals[0])
            returns[able] = np.minimum(returns[able], own.returns[0])
            fits[able] |= screen.fits(stops[able], starts, own, screen.rounding)
    is_in_time = screen.is_in_time(stops, Trips(arrivals, returns))
    for store, able in ways:
        starts = np.arange(
            screen.first_start(store), min(day.last_start, day.latest_departure + DAY_MINUTES) + 1
        )
        if len(starts) > 1 and (doubted := able & is_in_time & ~fits).any():
            # A start between two whole minutes saves less than a minute.
            own = screen.trips(stops[doubted], starts, store)
            fits[doubted] = screen.fits(stops[doubted], starts, own, 1 + screen.rounding)
    excluded = {}
    for at in np.flatnonzero(is_supplied & ~fits).tolist():
        site, place = int(stops[at]), places[stops[at]]
        if not has_a_van[at]:
            reason = Message(
                "No van can set out for it: its base opens after {time}, the last start.",
                time=time_text(day.last_start),
            )
        elif has_windows(net) and not is_in_time[at]:
            reason = missed_window(net, site, arrivals[at], returns[at], day.settings.safety_minutes)
        else:
            reason = TOO_LONG
        excluded[site] = Unserved(place.kind, place.id, reason, True, place.simulated)
    return excluded

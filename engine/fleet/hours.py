"""A day's speeds, rush hours, break and rivers as a network's fields, and a network without their hold on the clock."""

import math
from collections.abc import Sequence

import numpy as np

from engine.fleet.legs import fastest_pace
from engine.fleet.network import (
    ANY_HOURS,
    NO_RIVERS,
    PERIOD,
    Hours,
    Network,
    Rivers,
    has_windows,
    is_time_dependent,
)
from engine.jit import Array
from engine.model import rivers
from engine.model.day import Day
from engine.model.place import Place
from engine.model.travel import SHIFT_TOLERANCE, points_of

TINY_FLEET_SITES = 12
"""Up to here a van's departure is tried at every minute, and each step is judged exactly."""
DOUBT_MINUTES = 3.0


def rivers_of(day: Day, places: Sequence[Place]) -> Rivers:
    if not day.has_rivers:
        return NO_RIVERS
    banks = rivers.banks_of(points := points_of(places))
    ways = rivers.ways_to_crossings(points, banks, day.settings.detour_factor)
    return Rivers(banks, np.ascontiguousarray(ways), rivers.FIRST_EXITS, rivers.SHORTEST_LEGS)


def hours_of(day: Day, opening: float, sites: int) -> Hours:
    """Return the hours of a fleet of so many sites, whose first van can leave at `opening`."""
    if not day.is_time_dependent:
        return ANY_HOURS
    first, last = opening, max(opening, day.latest_departure)
    periods, is_tiny = (
        np.array([tuple(each) for each in day.traffic.periods], PERIOD),
        sites <= TINY_FLEET_SITES,
    )
    # It can pay to wait until the roads clear, or until a van needs no break.
    clearing = periods["start"][periods["factor"] < np.roll(periods["factor"], 1)]
    likely = [first, last, *clearing, *([day.break_window.earliest] if day.settings.break_minutes else [])]
    starts = np.arange(first, last + 1) if is_tiny else np.unique(np.clip(likely, first, last))
    doubt = math.inf if is_tiny else DOUBT_MINUTES
    earliest, latest = map(float, day.break_window)
    return Hours(periods, day.settings.break_minutes, earliest, latest, starts.astype(float), doubt)


def at_any_hour(net: Network) -> Network:
    """Return a relaxation whose routes take the same time at any hour: no longer than at the best one, without a break."""
    if not is_time_dependent(net):
        return net._replace(last_start=math.inf)
    hours, van_types, changes = net.hours, net.van_types.copy(), net.pace_changes.copy()
    if not has_windows(net):  # or else the break could be taken while the van waits
        van_types["shift"] = working_minutes(net)
    factor = float(hours.periods["factor"].min())
    changes["change"] *= factor
    minutes = net.minutes if factor == 1 else net.minutes * factor
    return net._replace(
        van_types=van_types,
        pace=net.pace * factor,
        pace_changes=changes,
        minutes=minutes,
        hours=ANY_HOURS,
        last_start=math.inf,
    )


def working_minutes(net: Network) -> Array:
    """Return, by van type, the most minutes of driving, parking and service that a day can hold."""
    hours, shift = net.hours, net.van_types["shift"]
    if not hours.break_minutes or hours.starts[-1] >= hours.break_earliest:
        return shift
    # Each van takes a break, or is back before one is due.
    morning = hours.break_latest + SHIFT_TOLERANCE - hours.starts[0]
    return np.minimum(shift, np.maximum(shift - hours.break_minutes, morning))


def with_direct_legs_quickest(net: Network) -> Network:
    """Return a relaxation in which, without a matrix, no way round beats the direct leg.

    One could if long legs were slower than short ones, or if a van saved its parking by calling at a store next door.
    """
    if len(net.metres):
        return net
    if (net.pace_changes["change"] > 0).any():
        net = net._replace(pace=fastest_pace(net), pace_changes=net.pace_changes[:0])
    return net._replace(parking=float(net.sites["service"][1 : net.last_store + 1].min(initial=net.parking)))


def may_gain_by_a_call(net: Network) -> bool:
    """Whether calling at a store that has no work can make a route quicker, other than by a short cut in a matrix.

    As a place for the break it seldom can, so that is tried only in a tiny fleet.
    """
    direct = with_direct_legs_quickest(net)
    if is_time_dependent(net) and len(net.sites) <= TINY_FLEET_SITES:
        return True
    return direct.parking < net.parking or len(direct.pace_changes) < len(net.pace_changes)

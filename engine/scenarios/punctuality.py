"""Will a plan hold? It is driven many times over, with driving and service times that vary around the planned ones."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.model.checker import ROUNDED_MINUTES
from engine.model.day import Day
from engine.model.place import Key
from engine.model.plan import Plan, Trips
from engine.model.timeline import timeline

DAYS = 400
Draws = NDArray[np.float64]


@dataclass(frozen=True)
class Variation:
    """The standard deviations of delays, as shares of the planned time.

    Each factor is lognormal, with a mean of 1.
    """

    traffic: float = 0.1
    """Of a whole day's driving, for all vans alike."""
    legs: float = 0.2
    """Of each drive, on top of that."""
    service: float = 0.3
    """Of each stop, its parking, and each reload."""


@dataclass(frozen=True)
class Risk:
    chance: float
    minutes: float
    """Too late, on average, on the days when it is."""


@dataclass(frozen=True)
class Punctuality:
    stops: Mapping[tuple[int, Key], Risk]
    """By van and place, for each call whose window closes: that service starts after it."""
    vans: Mapping[int, Risk]
    """That it is back after its shift and all its overtime, or after the warehouse closes."""

    @property
    def on_time(self) -> float | None:
        """Return the share of the calls with a window that are on time."""
        return 1 - sum(risk.chance for risk in self.stops.values()) / len(self.stops) if self.stops else None

    @property
    def overruns(self) -> float:
        """Return how many vans overrun their day, on average."""
        return sum(risk.chance for risk in self.vans.values())


def simulate(day: Day, plan: Plan, variation: Variation, seed: int = 0) -> Punctuality:
    """Drive a plan on many days with random delays.

    Drivers keep to their routes, and leave no sooner than planned. All plans meet the same days of traffic.
    """
    random = np.random.default_rng(seed)
    traffic = _factors(random, variation.traffic)
    stops: dict[tuple[int, Key], Risk] = {}
    vans = {}
    for number, trips in plan.by_van.items():
        lateness, overrun = _drive(day, trips, variation, traffic, random)
        stops |= {(number, key): _risk(minutes) for key, minutes in lateness.items()}
        vans[number] = _risk(overrun)
    return Punctuality(stops, vans)


def _drive(
    day: Day, trips: Trips, variation: Variation, traffic: Draws, random: np.random.Generator
) -> tuple[dict[Key, Draws], Draws]:
    """Return a van's minutes beyond each window, and beyond its day.

    Plans that ignore windows are still judged by them.
    """
    activities, lateness, clock = timeline(day, trips), dict[Key, Draws](), np.zeros(DAYS)
    for activity in activities:
        place = activity.place
        if activity.kind == "load":
            clock = np.maximum(clock, activity.start)
        elif activity.kind == "serve":
            earliest, latest = day.hours(place)
            clock = np.maximum(clock, earliest)
            if latest < math.inf:
                lateness[place.key] = np.maximum(lateness.get(place.key, 0), clock - latest)
        if activity.kind == "drive":
            clock = day.traffic.arrival(
                clock, activity.free_minutes * traffic * _factors(random, variation.legs)
            )
        elif activity.kind == "break":
            clock = np.maximum(clock, day.break_window.earliest) + activity.minutes
        elif activity.kind != "wait":
            clock = clock + activity.minutes * _factors(random, variation.service)
    base, end_of_shift = activities[0].place, activities[0].start + day.van(trips[0].van_type).longest_day
    closing = day.hours(base).latest if base.kind == "warehouse" else math.inf
    return lateness, clock - min(end_of_shift, closing)


def _factors(random: np.random.Generator, deviation: float) -> Draws:
    variance = math.log1p(deviation**2)
    return np.exp(math.sqrt(variance) * random.standard_normal(DAYS) - variance / 2)


def _risk(minutes: Draws) -> Risk:
    late = minutes[minutes > ROUNDED_MINUTES]
    return Risk(len(late) / DAYS, float(late.mean()) if len(late) else 0.0)

"""A van's day as a list of activities. Departures, costs, the simulation, charts and sheets are all read from it."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from engine.model.day import Day
from engine.model.place import Key, Place
from engine.model.plan import Route
from engine.model.travel import leg, parking_minutes, service_minutes


class Activity(NamedTuple):
    kind: Literal["load", "drive", "park", "wait", "serve", "break", "reload"]
    """Each trip begins with "load", which takes time only at a store, and ends with a drive to its base."""
    place: Place
    """Where it ends."""
    start: float
    """Minutes after midnight."""
    minutes: float
    metres: int = 0
    free_minutes: float = 0.0
    """What a drive would take outside the rush hours."""

    @property
    def end(self) -> float:
        return self.start + self.minutes


def timeline(day: Day, trips: Sequence[Route], first_start: float | None = None) -> list[Activity]:
    """Return what one van does on these trips.

    They leave as planned. If `first_start` is given, the first leaves then, and the others as soon as they can.
    """
    activities: list[Activity] = []
    for route in trips:
        start = start_of(day, route) if first_start is None else first_start
        if activities:
            base, back = activities[-1].place, activities[-1].end
            activities.append(reload := Activity("reload", base, back, reload_minutes(day, route.base)))
            if first_start is not None:
                start = reload.end
            elif start > reload.end:
                activities.append(Activity("wait", base, reload.end, start - reload.end))
        activities += _trip(day, route, start)
    return activities


def _trip(day: Day, route: Route, start: float) -> list[Activity]:
    base, *stops, _ = (day.places[key] for key in route.places)
    activities = [Activity("load", base, start, service_minutes(day, base))]

    def wait_until(minute: float) -> float:
        """Return when the next activity starts, which is no sooner than `minute`."""
        last = activities[-1]
        if minute <= last.end:
            return last.end
        activities.append(Activity("wait", last.place, last.end, minute - last.end))
        return minute

    for served, (here, place) in enumerate(zip((base, *stops), (*stops, base), strict=True)):
        if served == route.break_after:
            begin = wait_until(day.break_window.earliest)
            activities.append(Activity("break", here, begin, day.settings.break_minutes))
        activities.append(drive := _drive(day, here, place, activities[-1].end))
        if parking := parking_minutes(day, place, drive.metres):
            activities.append(Activity("park", place, drive.end, parking))
        if served < len(stops):
            begin = wait_until(day.window(place).earliest)
            activities.append(Activity("serve", place, begin, service_minutes(day, place)))
    return activities


def _drive(day: Day, origin: Place, destination: Place, clock: float) -> Activity:
    metres, free_minutes = leg(day, origin, destination)
    is_slowed = day.traffic.rush_hours and clock + free_minutes < math.inf
    minutes = day.traffic.driving_minutes(clock, free_minutes) if is_slowed else free_minutes
    return Activity("drive", destination, clock, minutes, metres, free_minutes)


def start_of(day: Day, route: Route) -> float:
    return day.shift_start if route.start_minute is None else route.start_minute


def trip_minutes(day: Day, route: Route) -> float:
    return timeline(day, [route])[-1].end - start_of(day, route)


def van_minutes(day: Day, trips: Sequence[Route]) -> float:
    """Return a van's minutes from its first start to its last return."""
    return timeline(day, trips[-1:])[-1].end - start_of(day, trips[0])


def reload_minutes(day: Day, base: Key) -> float:
    """Return the minutes between two trips. A store's van loads within each of its trips."""
    return day.settings.reload_minutes if base[0] == "warehouse" else 0.0

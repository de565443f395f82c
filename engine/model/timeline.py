"""A van's day as a list of activities. Departures, costs, the simulation, charts and sheets are all read from it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from engine.model.day import Day, Key, Place
from engine.model.plan import Route
from engine.model.travel import leg, service_minutes


class Activity(NamedTuple):
    kind: Literal["load", "drive", "wait", "serve", "reload"]
    """Each trip begins with "load", which takes time only at a store, and ends with a drive to its base."""
    place: Place
    """Where it ends."""
    start: float
    """Minutes after midnight."""
    minutes: float
    metres: int = 0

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


def _trip(day: Day, route: Route, clock: float) -> list[Activity]:
    here = base = day.places[route.base]
    activities = [Activity("load", base, clock, service_minutes(day, base))]
    clock = activities[0].end
    for stop in route.stops:
        place = day.places[stop.key]
        metres, minutes = leg(day, here, place)
        activities.append(Activity("drive", place, clock, minutes, metres))
        here, clock = place, clock + minutes
        if (opening := day.window(place).earliest) > clock:
            activities.append(Activity("wait", place, clock, opening - clock))
            clock = opening
        activities.append(serve := Activity("serve", place, clock, service_minutes(day, place)))
        clock += serve.minutes
    metres, minutes = leg(day, here, base)
    return [*activities, Activity("drive", base, clock, minutes, metres)]


def start_of(day: Day, route: Route) -> float:
    return day.shift_start if route.start_minute is None else route.start_minute


def trip_minutes(day: Day, route: Route) -> float:
    return timeline(day, [route])[-1].end - start_of(day, route)


def reload_minutes(day: Day, base: Key) -> float:
    """Return the minutes between two trips. A store's van loads within each of its trips."""
    return day.settings.reload_minutes if base[0] == "warehouse" else 0.0

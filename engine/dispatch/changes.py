"""What differs between two plans, van by van."""

from dataclasses import replace
from typing import NamedTuple

from engine.model.day import Day
from engine.model.place import Key, Place
from engine.model.plan import Plan, Trips
from engine.model.timeline import start_of


class VanChange(NamedTuple):
    """How one van's work has changed.

    If no stop is added or removed, the change is in their order, the times, a store or a quantity.
    """

    van: int
    added: list[Key]
    removed: list[Key]
    is_new: bool
    is_gone: bool


def van_changes(day_before: Day, before: Plan, day: Day, plan: Plan) -> list[VanChange]:
    old, new, changes = before.by_van, plan.by_van, []
    for van in sorted(old.keys() | new.keys()):
        was, now = old.get(van, ()), new.get(van, ())
        if _as_driven(day_before, was) != _as_driven(day, now):
            had, has = stops_of(was), stops_of(now)
            added, removed = [k for k in has if k not in had], [k for k in had if k not in has]
            changes.append(VanChange(van, added, removed, not was, not now))
    return changes


def moved_stops(before: Plan, plan: Plan) -> set[Key]:
    """Return the stops that both plans serve, by other vans, or once by van and once by carrier."""
    old, new = (
        {(key, van) for van, t in each.by_van.items() for key in stops_of(t)}
        | {(s.key, 0) for s in each.by_carrier}
        for each in (before, plan)
    )
    return {key for key, _van in old - new} & {key for key, _van in new - old}


def van_of_each_stop(plan: Plan) -> dict[Key, int]:
    """Return each stop's van. A store at which several vans call gets the last of them."""
    return {key: van for van, trips in plan.by_van.items() for key in stops_of(trips)}


def stops_of(trips: Trips) -> dict[Key, None]:
    """Return the trips' stops as an ordered set."""
    return dict.fromkeys(stop.key for route in trips for stop in route.stops)


def _as_driven(day: Day, trips: Trips) -> list[object]:
    return [
        (
            route.van_type,
            start_of(day, route),
            route.stops,
            route.break_after,
            [_seen(day.places.get(key)) for key in route.places],
        )
        for route in trips
    ]


def _seen(place: Place | None) -> Place | None:
    """Return a place as the sheets show it, which is without a store's stock."""
    return replace(place, stock=0, goods={}) if place and place.kind == "store" else place

"""Vans that have left: their routes as they stand, and the day that remains for the others."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

from engine.fleet.problem import Problem
from engine.model.checker import broken_rules, van_faults
from engine.model.clock import time_text
from engine.model.day import Day
from engine.model.errors import Finding, InputError
from engine.model.measuring import Vans, measured, plan_of, routes_in
from engine.model.message import Message
from engine.model.place import Key
from engine.model.plan import Carried, Plan, Route, Stop, Trips, by_van
from engine.model.vans import VanOut
from engine.planner.carrier import fleet_problem
from engine.sourcing.stock import less_stock, taken_by

UNLOCK = Message("Unlock the van, or take the change back. A store's stock includes what locked vans take.")


class Locked(NamedTuple):
    day: Day
    """Without the stock that they took for the orders that they skip."""
    vans: Vans
    skipped: list[tuple[int, Key]]
    """Their stops that are cancelled or released."""


def lock(day: Day, earlier: Plan, numbers: Collection[int], released: Collection[Key] = ()) -> Locked:
    """Fix the routes of the vans that have left.

    The vans skip their `released` stops, as they do cancelled ones. Raises `InputError` if they break a rule.
    """
    vans, skipped = {}, []
    for number, trips in earlier.by_van.items():
        if number in numbers:
            customers = (stop for route in trips for stop in route.stops if stop.kind != "store")
            gone = [stop for stop in customers if stop.key not in day.places or stop.key in released]
            skipped += [(number, stop) for stop in gone]
            rest = [route.keeping(partial(_is_not_among, gone)) for route in trips]
            vans[number] = tuple(replace(route, van=number) for route in rest if route.stops)
    _refuse(_unknown(day, earlier, vans))
    day = less_stock(day, taken_by(day, (stop for _number, stop in skipped)))
    vans = {
        number: measured(day, number, _with_lunch_that_fits(day, trips, earlier.sharing))
        for number, trips in vans.items()
    }
    _refuse(_conflicts(day, earlier, routes_in(vans)))
    return Locked(day, vans, [(number, stop.key) for number, stop in skipped])


def _is_not_among(stops: Collection[Stop], stop: Stop) -> bool:
    return stop not in stops


def _with_lunch_that_fits(day: Day, trips: Trips, sharing: bool) -> Trips:
    """Return the trips as they are, unless skipped stops leave their break in a place where it no longer fits."""
    if not (trips and day.settings.break_minutes):
        return trips
    bare = tuple(replace(route, break_after=None) for route in trips)
    elsewhere = (
        (*bare[:at], replace(route, break_after=served), *bare[at + 1 :])
        for at, route in enumerate(bare)
        for served in range(len(route.stops), -1, -1)
    )
    return next(
        (each for each in chain([trips, bare], elsewhere) if not any(van_faults(day, each, sharing))), trips
    )


def _unknown(day: Day, earlier: Plan, vans: Vans) -> list[Message]:
    """Return the faults of routes that name unknown places.

    They are reported first, as such routes cannot be measured.
    """
    routes = routes_in(vans)
    is_known = all(key in day.places for route in routes for key in route.places)
    return [] if is_known else broken_rules(day, Plan(earlier.system, earlier.sharing, tuple(routes)))


def _conflicts(day: Day, earlier: Plan, routes: Sequence[Route]) -> list[Message]:
    """Return the rules that the locked routes break on today's data.

    Where other vans may still call at a store, they can bring the rest of its replenishment.
    """
    calls = Counter((route.fleet, s.id) for route in routes for s in route.stops if s.kind == "store")
    closed = {store for (_fleet, store), count in calls.items() if count >= day.settings.store_calls}
    dropped = _dropped(routes)
    stores = tuple(
        replace(s, replenishment=min(s.replenishment, dropped[s.id])) if s.id not in closed else s
        for s in day.stores
    )
    alone = replace(day, stores=stores)
    bare = Plan(earlier.system, earlier.sharing, (), locked=tuple(by_van(routes)))
    return broken_rules(alone, plan_of(alone, bare, routes, lambda place: UNLOCK))


def _dropped(routes: Sequence[Route]) -> Counter[str]:
    dropped: Counter[str] = Counter()
    for stop in (stop for route in routes for stop in route.stops if stop.drop):
        dropped[stop.id] += stop.drop
    return dropped


def _refuse(faults: Sequence[Message]) -> None:
    if faults:
        causes = (Message("The locked vans cannot drive as planned: {fault}.", fault=each) for each in faults)
        raise InputError(Finding("error", cause, UNLOCK) for cause in causes)


def what_remains(
    day: Day,
    fleet: str,
    sharing: bool,
    locked: Sequence[Route],
    away: Collection[VanOut],
    not_before: int | None,
    carried: Sequence[Carried] = (),
    keeps: bool = False,
) -> Problem:
    """Return one fleet's work, less that of its `locked` routes and what stays with the carrier.

    The vans `away` are the locked ones, and any that are out. With `keeps`, no order is given up beforehand for lack of stock.
    """
    stops = [stop for route in locked for stop in route.stops]
    served, dropped = {stop.key for stop in stops}, _dropped(locked)
    rest = less_stock(day, taken_by(day, stops))
    gone = Counter(van.van_type for van in away if van.fleet == fleet)
    rest = replace(
        rest,
        stores=tuple(replace(s, replenishment=s.replenishment - dropped[s.id]) for s in rest.stores),
        orders=tuple(place for place in day.orders if place.key not in served),
        returns=tuple(place for place in day.returns if place.key not in served),
        van_types=tuple(replace(t, count=max(0, day.van(t.name).most - gone[t.name])) for t in day.van_types),
        settings=replace(
            day.settings,
            vans=max(0, day.settings.vans - gone[None]),
            shift_start=time_text(max(day.shift_start, not_before or 0)),
        ),
    )
    calls = Counter(stop.id for stop in stops if stop.kind == "store")
    calls_left = {store: day.settings.store_calls - count for store, count in calls.items()}
    off_vans = [stop.key for stop in carried]
    return fleet_problem(
        beside_the_carrier(rest, fleet, carried), fleet, sharing, calls_left, off_vans, not keeps
    )


def beside_the_carrier(day: Day, fleet: str, carried: Sequence[Carried]) -> Day:
    """Return the day without these stops and their stock. Under the nearest-store rule they stay, as they have a turn."""
    if not carried or (fleet == "online" and day.settings.online_matching == "nearest"):
        return day
    keys, rest = {stop.key for stop in carried}, less_stock(day, taken_by(day, carried))
    orders, returns = (tuple(p for p in own if p.key not in keys) for own in (day.orders, day.returns))
    return replace(rest, orders=orders, returns=returns)

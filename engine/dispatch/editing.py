"""Move one stop by hand. The result may break rules, which the checker then names."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from engine.fleet.budget import Budget
from engine.model.checker import van_faults
from engine.model.day import Day
from engine.model.measuring import Vans, measured, plan_of, routes_in, timed
from engine.model.message import Message
from engine.model.place import Key
from engine.model.plan import CARRIER, DUTIES, FLEETS, Plan, Route, Stop, Trips, by_van
from engine.model.travel import leg
from engine.sourcing.given_routes import supplied
from engine.sourcing.leftovers import with_the_rest_carried
from engine.sourcing.stock import less_stock, taken_by

SOURCING_SECONDS = 1.0
PLACES_TRIED = 25
"""For the best place, the shortest detours first."""


class Slot(NamedTuple):
    """A stop's position in a plan. Position -1 is a trip's base."""

    van: int
    trip: int
    at: int


def moved(
    day: Day,
    plan: Plan,
    stop: Slot | Key,
    van: int | None,
    after: Slot | None = None,
    not_before: int | None = None,
) -> Plan:
    """Move a stop, or a place that is on no van, behind `after`, or else to its best place on `van`.

    A number that the plan does not have is a further van. With no van, the stop is left unserved.
    `CARRIER` stands for the carrier.
    """
    vans, touched = dict(plan.by_van), {van}
    plan = replace(plan, by_carrier=tuple(each for each in plan.by_carrier if each.key != stop), efforts=())
    whole_day, day = (
        day,
        less_stock(day, taken_by(day, plan.by_carrier)) if _may_hold_back(day, plan) else day,
    )
    if isinstance(stop, Slot):
        source, fleet = vans[stop.van][stop.trip], vans[stop.van][0].fleet
        lifted, vans[stop.van] = source.stops[stop.at], _spliced(vans[stop.van], stop, 1, ())
        touched.add(stop.van)
        if after and after[:2] == stop[:2] and after.at >= stop.at:
            after = after._replace(at=after.at - 1)
    else:
        lifted = Stop(*stop, simulated=day.places[stop].simulated)
        fleet = next(each for each in FLEETS[plan.system] if lifted.kind in DUTIES[each])
    if van is not None and van != CARRIER:
        vans.setdefault(van, (_new_route(day, vans, fleet, lifted),))
        places = [after] if after else list(islice(_by_detour(day, vans[van], van, lifted), PLACES_TRIED))
        trials = (
            vans | {van: _spliced(vans[van], place._replace(at=place.at + 1), 0, (lifted,))}
            for place in places
        )
        vans = _best(day, trials, van, plan, not_before)
    routes = routes_in(_driven(day, vans, touched, plan, not_before, SOURCING_SECONDS))
    plan = plan_of(whole_day, plan, routes, lambda place: Message("Taken off its van by hand."))
    return with_the_rest_carried(whole_day, plan, only=[lifted.key] if van == CARRIER else [])


def _may_hold_back(day: Day, plan: Plan) -> bool:
    """Whether the carrier's pieces are kept from the vans. The nearest-store rule gives a van's order its store regardless."""
    return plan.system == "integrated" or day.settings.online_matching != "nearest"


def _spliced(trips: Trips, slot: Slot, removed: int, added: tuple[Stop, ...]) -> Trips:
    stops = trips[slot.trip].stops
    changed = replace(trips[slot.trip], stops=(*stops[: slot.at], *added, *stops[slot.at + removed :]))
    return *trips[: slot.trip], changed, *trips[slot.trip + 1 :]


def _new_route(day: Day, vans: Vans, fleet: str, stop: Stop) -> Route:
    if fleet == "online" and day.settings.online_base == "stores" and day.stores:
        place = day.places[stop.key]
        nearest = min(day.stores, key=lambda store: (store.id not in stop.sources, leg(day, store, place)))
        return Route(fleet, nearest.key, (), 0, 0)
    used = [trips[0].van_type for trips in vans.values() if trips[0].fleet == fleet]
    spare = min(day.warehouse_vans, key=lambda each: (used.count(each.name) >= each.most, each.cost_per_van))
    return Route(fleet, day.warehouse.key, (), 0, 0, van_type=spare.name)


def _by_detour(day: Day, trips: Trips, van: int, stop: Stop) -> Iterator[Slot]:
    """Yield the positions for a stop, the least detour first.

    For an order, those with a store before them come first.
    """
    place, ranked = day.places[stop.key], []
    for trip, route in enumerate(trips):
        path, has_store = [day.places[key] for key in route.places], False
        for at, (before, behind) in enumerate(zip(path, path[1:], strict=False)):
            has_store |= before.kind == "store"
            detour = leg(day, before, place)[0] + leg(day, place, behind)[0] - leg(day, before, behind)[0]
            ranked.append((stop.kind == "order" and not has_store, detour, Slot(van, trip, at - 1)))
    return (slot for *_rank, slot in sorted(ranked))


def _best(
    day: Day, trials: Iterator[dict[int, Trips]], van: int, plan: Plan, not_before: int | None
) -> dict[int, Trips]:
    """Return the first trial in which the van breaks no rule, or else the one in which it breaks fewest."""
    judged = []
    for vans in trials:
        trips = _driven(day, vans, {van}, plan, not_before, 0)[van]
        judged.append((len(list(van_faults(day, trips, plan.sharing))), vans))
        if not judged[-1][0]:
            break
    return min(judged, key=lambda each: each[0])[1]


def _driven(
    day: Day, vans: Vans, touched: set[int | None], plan: Plan, not_before: int | None, seconds: float
) -> Vans:
    routes: list[Route] = []
    for number, trips in vans.items():
        if trips := tuple(route for route in trips if route.stops):
            if number in touched:
                routes += measured(day, number, timed(day, trips, not_before))
            else:
                routes += (replace(route, van=number) for route in trips)
    opened = {r for r, route in enumerate(routes) if route.van in touched}
    return by_van(
        supplied(day, routes, plan.sharing, lambda r, _stop: r in opened, Budget(seconds), plan.locked).routes
    )

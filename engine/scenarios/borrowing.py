"""Improve a plan with the routes of another, which may have been made for a related question."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.model.checker import check_plan
from engine.model.day import Day
from engine.model.measuring import driven_by, left_out, priced, states_departures
from engine.model.message import Message
from engine.model.place import Place
from engine.model.plan import (
    DUTIES,
    FLEETS,
    Carried,
    Plan,
    Rank,
    Route,
    Unserved,
    by_van,
    joined,
    rank_of,
    within_rounding,
)

LEAST_GAIN = 1e-4
"""Yuan. Less is only rounding."""
UNEXPLAINED = Message("{reason}", reason="?")
"""Reasons are slow to work out, so they wait until the checker has passed a plan."""


class Work(NamedTuple):
    """One fleet's part of a plan."""

    fleet: str
    routes: Sequence[Route]
    by_carrier: Sequence[Carried]

    def missing(self, day: Day) -> list[Place]:
        return [p for p in left_out(day, self.routes, self.by_carrier) if p.kind in DUTIES[self.fleet]]

    def rank(self, day: Day) -> Rank:
        cost = sum(route.cost for route in self.routes) + sum(stop.cost for stop in self.by_carrier)
        return rank_of(self.missing(day), len(self.by_carrier), cost, day.settings.carrier)


def with_better_fleets(day: Day, own: Plan, rival: Plan) -> Plan:
    """Return `own`, with the rival's routes for each fleet where those are better and keep this day's rules.

    The bound and the time spent stay those of `own`, as they are true of its question only.
    """
    if rival.distance_source != own.distance_source:
        return own
    for fleet in (fleet for fleet in FLEETS[own.system] if fleet in FLEETS[rival.system]):
        if rival.routes_of(fleet) == own.routes_of(fleet) and rival.carried_for(fleet) == own.carried_for(
            fleet
        ):
            continue
        carried = [stop for stop in rival.carried_for(fleet) if day.has_carrier and stop.key in day.places]
        work = Work(fleet, rival.routes_of(fleet), priced(day, carried))
        now = Work(fleet, own.routes_of(fleet), own.carried_for(fleet)).rank(day)
        if not _is_of_the_day(day, work) or not _is_better(_best_possible_rank(day, work), now):
            continue
        work = work._replace(routes=tuple(_refitted(day, work.routes)))
        if _is_better(work.rank(day), now):
            own = _with_fleet(day, own, work) or own
    return own


def _is_better(rank: Rank, other: Rank) -> bool:
    return rank._replace(cost=rank.cost + LEAST_GAIN) < other


def _is_of_the_day(day: Day, work: Work) -> bool:
    types = {van.name for van in day.warehouse_vans}
    if day.settings.carrier == "always" and any(s.kind != "store" for r in work.routes for s in r.stops):
        return False
    return all(r.base in day.places and (r.van_type in types or r.base[0] == "store") for r in work.routes)


def _best_possible_rank(day: Day, work: Work) -> Rank:
    """Rank another day's routes quickly: by the distances that they state, at this day's prices."""
    cost = sum(
        day.van(trips[0].van_type).cost(sum(route.distance_km for route in trips), minutes=0)
        for trips in by_van(work.routes).values()
    )
    return work.rank(day)._replace(cost=cost + sum(stop.cost for stop in work.by_carrier))


def _refitted(day: Day, routes: Sequence[Route]) -> Iterator[Route]:
    """Yield the routes without the stops that this day lacks, and with its distances, costs and departures."""
    is_timed = states_departures(day)
    for number, own in by_van(routes).items():
        kept = (route.keeping(lambda stop: stop.key in day.places) for route in own)
        trips = [route for route in kept if route.stops]
        for route in driven_by(day, number, trips) if trips else ():
            yield route if is_timed else replace(route, van=None, start_minute=None)


def _with_fleet(day: Day, plan: Plan, work: Work) -> Plan | None:
    """Return the plan with one fleet's work replaced, or None if it would then break a rule."""
    fleet, missing, known = work.fleet, work.missing(day), {item.key: item for item in plan.unserved}
    # With a carrier, the same customers stay unserved in every system, and their reasons do not depend on the routes.
    if day.has_carrier and any(place.key not in known for place in missing):
        return None
    others = [item for item in plan.unserved if item.kind not in DUTIES[fleet]]
    unexplained = (Unserved(place.kind, place.id, UNEXPLAINED, False, place.simulated) for place in missing)
    why_carried = {stop.key: stop.message for stop in plan.by_carrier}
    carried = [replace(stop, message=why_carried.get(stop.key)) for stop in work.by_carrier]
    carried += (stop for stop in plan.by_carrier if stop.kind not in DUTIES[fleet])
    changed = replace(
        plan,
        routes=joined(work.routes if each == fleet else plan.routes_of(each) for each in FLEETS[plan.system]),
        by_carrier=tuple(sorted(carried, key=lambda stop: stop.key)),
        unserved=(*others, *unexplained),
        lower_bound=None,
        efforts=tuple(replace(e, found_by="earlier plan") if e.fleet == fleet else e for e in plan.efforts),
    )
    if check_plan(day, changed):
        return None
    if day.has_carrier or not missing:
        unserved = [*others, *(known[place.key] for place in missing)]
    else:
        unserved = [*others, *_explained(day, plan.sharing, fleet, work.routes, missing)]
    bound = None if plan.lower_bound is None else within_rounding(plan.lower_bound, changed.cost)
    return replace(changed, unserved=tuple(sorted(unserved, key=lambda item: item.key)), lower_bound=bound)


def _explained(
    day: Day, sharing: bool, fleet: str, routes: Sequence[Route], missing: list[Place]
) -> list[Unserved]:
    """Say why these stops are unserved on this day.

    The rival's own reasons would blame limits that this day may not have.
    """
    from engine.fleet.problem import build_problem  # numba, which opening a scenario should not wait for
    from engine.fleet.reasons import explain

    problem = build_problem(day, fleet, sharing)
    keys = {place.key for place in missing}
    excluded = {item.key: item for item in problem.excluded if item.key in keys}
    rest = [place for place in missing if place.key not in excluded]
    return [*excluded.values(), *explain(problem, routes, rest, proven=False)]

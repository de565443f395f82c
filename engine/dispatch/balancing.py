"""Share the work more evenly among a plan's vans, where one has a far shorter day than the others."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from statistics import mean, median, pstdev
from typing import Any

from engine.fleet.budget import Progress
from engine.model.checker import checked_plan
from engine.model.day import Day
from engine.model.measuring import driven_by, left_out
from engine.model.plan import FLEETS, Plan, Route, Trips, by_van, joined, within_rounding
from engine.model.timeline import van_minutes
from engine.model.vans import Van, VanType

FAR_SHORTER = 0.6
"""Of the middle day among the fleet's other vans."""
EVENING_KM_PER_HOUR = 120
"""While days are evened out, an hour beyond the mean day costs as much as driving this far."""


def minutes_by_van(day: Day, routes: Sequence[Route]) -> dict[int, float]:
    return {number: van_minutes(day, trips) for number, trips in by_van(routes).items()}


def short_days(day: Day, plan: Plan) -> dict[str, int]:
    """Return, for each fleet that has one, the van whose day is far shorter than the others'."""
    minutes, vans, short = minutes_by_van(day, plan.routes), plan.by_van, {}
    for fleet in FLEETS[plan.system]:
        own = sorted((number for number in vans if vans[number][0].fleet == fleet), key=minutes.__getitem__)
        if len(own) > 1 and minutes[own[0]] < FAR_SHORTER * median(minutes[number] for number in own[1:]):
            short[fleet] = own[0]
    return short


def evened(
    day: Day, plan: Plan, on_progress: Callable[[Progress], None] | None = None, **options: Any
) -> Plan:
    """Return the plan with more even days in each fleet that has a short one. It serves the same stops, with no more vans.

    A fleet stays as it is if nothing more even is found. `options` are those of `solve`.
    """
    # These bring in numba, which only showing the days does without.
    from engine.dispatch.locking import beside_the_carrier
    from engine.fleet.problem import build_problem
    from engine.planner.store_calls import solve_fleet
    from engine.planner.systems import prepare, reporter
    from engine.planner.warmup import warm_up

    warm_up(exact=False)
    budget, approach = prepare(method="search", **options)
    approach = replace(approach, watch=reporter(on_progress, budget)) if on_progress else approach
    fleets, uneven = {fleet: plan.routes_of(fleet) for fleet in FLEETS[plan.system]}, short_days(day, plan)
    for done, fleet in enumerate(uneven):
        before = fleets[fleet]
        rest = _with_long_days_dear(beside_the_carrier(day, fleet, plan.by_carrier), by_van(before).values())
        off_vans = {place.key for place in left_out(day, before) if day.has_carrier and place.kind != "store"}
        problem = build_problem(rest, fleet, plan.sharing, off_vans=off_vans)
        found = solve_fleet(
            problem, budget.share(1 / (len(uneven) - done)), replace(approach, earlier=[before])
        )
        after = tuple(r for n, trips in by_van(found.routes).items() for r in _as_on(day, n, trips))
        fleets[fleet] = after if _is_more_even(day, after, before) else before
    changed = replace(plan, routes=joined(fleets.values()), lower_bound=None)
    bound = None if plan.lower_bound is None else within_rounding(plan.lower_bound, changed.cost)
    return checked_plan(day, replace(changed, lower_bound=bound))


def _with_long_days_dear(day: Day, vans: Collection[Trips]) -> Day:
    """Return the day with only these vans, whose shifts end at their mean day. The rest of their time is dear overtime."""
    middle, used = mean(van_minutes(day, trips) for trips in vans), Counter(t[0].van_type for t in vans)

    def figures(van: Van) -> dict[str, Any]:
        # More overtime than a day has is no setting, so a shift that never ends is cut.
        longest = min(van.longest_day, middle + 1440)
        shift = max(1.0, min(middle, longest))
        hourly = van.overtime_per_hour if shift > van.shift_minutes else van.cost_per_hour
        dear = max(hourly, van.overtime_per_hour) + EVENING_KM_PER_HOUR * (van.cost_per_km or 1.0)
        pay = {
            "cost_per_hour": hourly,
            "overtime_minutes": longest - shift,
            "overtime_per_hour": min(dear, 1e6),
        }
        return {"shift_minutes": shift, **pay}

    def limited(van_type: VanType) -> VanType:
        return replace(van_type, count=used[van_type.name], **figures(day.van(van_type.name)))

    typed = replace(day, van_types=tuple(map(limited, day.van_types)))
    return typed.with_settings(vans=len(vans), **figures(day.van(None)))


def _as_on(day: Day, number: int, trips: Trips) -> Trips:
    """Return the trips with the real day's departures and costs. They keep a van's number only if they had one."""
    routes = driven_by(day, number, trips)
    return routes if trips[0].van else tuple(replace(r, van=None, start_minute=None) for r in routes)


def _is_more_even(day: Day, after: Sequence[Route], before: Sequence[Route]) -> bool:
    new, old = (minutes_by_van(day, routes).values() for routes in (after, before))
    is_same_work = list(left_out(day, after)) == list(left_out(day, before))
    return is_same_work and len(new) <= len(old) and pstdev(new) < pstdev(old) - 1

"""The same driver in the same streets: number today's vans like yesterday's, and keep the stores together."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np

from engine.model.day import Day
from engine.model.measuring import routes_in
from engine.model.plan import Plan, Trips

UsualVans = Mapping[str, int]
"""By the id of each store, the number of its van."""
STORE_SHARE = 0.5
"""A store that changes its driver is charged this share of what the day costs for each store."""
FORBIDDEN = -1e9


def usual_vans_of(plan: Plan) -> dict[str, int]:
    """Return each store's van, which is the one that brings it most. A van that is based at a store counts too."""
    calls = [
        (drop, store, number)
        for number, trips in plan.by_van.items()
        for route in trips
        for (kind, store), drop in ((route.base, 0), *((stop.key, stop.drop) for stop in route.stops))
        if kind == "store"
    ]
    return {store: number for _drop, store, number in sorted(calls)}


def stores_kept(plan: Plan, usual: UsualVans) -> tuple[int, int]:
    """Return how many stores have their usual van, and how many of the plan's stores have one at all."""
    today = {store: van for store, van in usual_vans_of(plan).items() if store in usual}
    return sum(usual[store] == van for store, van in today.items()), len(today)


def renumbered(
    plan: Plan, usual: UsualVans, staffed: Mapping[int, str], barred: Collection[int] = ()
) -> Plan:
    """Return the plan with its vans numbered so that most have a driver, and then most stores their usual van.

    `staffed` are the numbers that have a driver, each with its van's type, or "" for any. `barred` ones are not used.
    """
    if not (vans := plan.by_van) or not (usual or staffed or barred):
        return plan
    from scipy.optimize import linear_sum_assignment  # slow to import

    spare = islice(
        (number for number in count(1) if number not in barred and number not in staffed), len(vans)
    )
    numbers = sorted({*staffed, *usual.values(), *spare}.difference(barred))
    shared = Counter((van, usual.get(store)) for store, van in usual_vans_of(plan).items())

    def merit(van: int, trips: Trips, number: int) -> float:
        if trips[0].van_type and staffed.get(number) not in (None, "", trips[0].van_type):
            return FORBIDDEN
        # What is left open is settled by the plan's own order, and by low numbers.
        tie = (abs(number - van) + number) / (4 * len(vans) * (numbers[-1] + max(vans)))
        return (len(usual) + 1) * (number in staffed) + shared[van, number] - tie

    merits = np.array([[merit(van, trips, number) for number in numbers] for van, trips in vans.items()])
    chosen = (numbers[at] for at in linear_sum_assignment(merits, maximize=True)[1])
    new = {
        n: tuple(replace(route, van=n) for route in trips)
        for n, trips in zip(chosen, vans.values(), strict=True)
    }
    return replace(plan, routes=tuple(routes_in(new)))


def with_stores_kept(day: Day, free: Plan, usual: UsualVans, **options: Any) -> Plan:
    """Return a plan that groups the stores as their usual vans did, wherever that costs little against the `free` one.

    Its vans are not renumbered yet. `options` are those of `solve`.
    """
    from engine.planner.systems import solve_with_usual_vans  # brings in numba

    yuan = STORE_SHARE * free.cost / max(1, len(day.stores))
    plan = solve_with_usual_vans(day, free.system, usual, yuan, sharing=free.sharing, **options)
    # No customer goes without for the sake of a driver's habits.
    return free if plan.rank_on(day)[:2] > free.rank_on(day)[:2] else plan

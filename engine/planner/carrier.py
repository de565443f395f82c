"""One fleet beside a carrier: what its vans leave goes by carrier, at a price that the search knows."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from engine.fleet.budget import Budget
from engine.fleet.problem import Problem, build_problem
from engine.fleet.reasons import explain
from engine.fleet.restating import with_prices
from engine.model.day import Day
from engine.model.measuring import left_out
from engine.model.message import Message
from engine.model.place import Key, Place
from engine.model.plan import DUTIES, Route, Unserved
from engine.planner.one_fleet import Approach, FleetPlan
from engine.planner.params import CARRIER
from engine.planner.store_calls import better_of, solve_fleet, with_calls_of
from engine.search.cooling_run import is_large
from engine.sourcing.allocation import allocation
from engine.sourcing.carrying import handed_over

NONE_LEFT = Message("The vans take the stock that the carrier would need for it.")


def fleet_problem(
    day: Day,
    fleet: str,
    sharing: bool,
    calls_left: Mapping[str, int] | None = None,
    off_vans: Collection[Key] = (),
    knows_unfilled: bool = True,
) -> Problem:
    """Return the vans' part of a fleet's work, with the carrier's prices.

    With `knows_unfilled`, the orders that the stock cannot fill are chosen beforehand, and are no part of it.
    """
    if not day.has_carrier:
        return build_problem(day, fleet, sharing, calls_left, frozenset(off_vans))
    customers, carrier = _customers_of(day, fleet), day.settings.carrier
    barred = {*off_vans, *(place.key for place in customers if carrier == "always")}
    barred.update(item.key for item in (_unfilled(day, fleet, sharing) if knows_unfilled else ()))
    problem = build_problem(day, fleet, sharing, calls_left, barred)
    prices = {p.key: _least_price(day, sharing, p) for p in problem.places if p.kind in ("order", "return")}
    return with_prices(problem, prices, is_optional=carrier == "where-cheaper")


def _customers_of(day: Day, fleet: str) -> list[Place]:
    return [place for place in (*day.orders, *day.returns) if place.kind in DUTIES[fleet]]


def _unfilled(day: Day, fleet: str, sharing: bool) -> list[Unserved]:
    return allocation(day, sharing).unfilled if "order" in DUTIES[fleet] else []


def _least_price(day: Day, sharing: bool, place: Place, most_parcels: float = math.inf) -> float:
    parcels = allocation(day, sharing).fewest_parcels[place.id] if place.kind == "order" and sharing else 1
    return day.carrier_price(place, int(min(parcels, most_parcels)))


def solve_with_carrier(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """Plan a fleet's vans, and give the carrier the rest if the day has one."""
    if not problem.day.has_carrier:
        return solve_fleet(problem, budget, approach)
    if not problem.net.has_optional_customers:
        return _settled(problem, solve_fleet(problem, budget, approach), budget, approach)
    approach = _with_a_full_start(problem, replace(approach, method="search"))
    stores_only = _stores_only(problem, budget.share(CARRIER.stores_only_share), approach)
    mixed = _settled(problem, _mixed(problem, budget.share(CARRIER.search_share), approach), budget, approach)
    # The stores' choice takes time, so it is made for the other plan only if that may be better.
    if stores_only.rank < mixed.rank:
        stores_only = _settled(problem, stores_only, budget.share(1, at_most=0), approach)
    return replace(better_of(stores_only, mixed), bound=None)


def _with_a_full_start(problem: Problem, approach: Approach) -> Approach:
    def served(routes: Sequence[Route]) -> int:
        own = (route for route in routes if route.fleet == problem.fleet)
        return sum(stop.key in problem.prices for route in own for stop in route.stops)

    fullest = max(approach.earlier, key=served, default=())
    is_full = served(fullest) >= CARRIER.full_start * len(problem.prices)
    return replace(approach, earlier=[fullest] if is_full else [], rough=())


def _stores_only(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """Return the plan in which every customer goes by carrier."""
    keys = {place.key for place in _customers_of(problem.day, problem.fleet)}
    rest = build_problem(problem.day, problem.fleet, problem.sharing, problem.calls_left, keys)
    own = solve_fleet(rest, budget, replace(approach, earlier=[]))
    return replace(own, carrier_cost=sum(problem.prices.values()), effort=replace(own.effort, history=()))


def _mixed(problem: Problem, budget: Budget, approach: Approach) -> FleetPlan:
    """Search with the customers optional. Further calls at a store are found only for customers who must be served."""
    net = problem.net
    if not (net.calls > 1 and net.calls_at_stores):
        return solve_fleet(problem, budget, approach)
    by_van = with_prices(problem, problem.prices, is_optional=False)
    full = solve_fleet(by_van, budget.share(CARRIER.calls_share), approach)
    stores = [place for place in full.missing if place.kind == "store"]
    return better_of(
        replace(full, missing=stores), with_calls_of(full.routes, problem, budget.share(1), approach)
    )


def _settled(problem: Problem, own: FleetPlan, budget: Budget, approach: Approach) -> FleetPlan:
    """Hand the rest to the carrier. Where scarce stock makes that dearer than the search thought, search again."""
    best, surcharges = _with_carrier(problem, own, budget)
    latest, prices = best, dict(problem.prices)
    for _ in range(0 if is_large(problem.net) else CARRIER.corrections):
        if not surcharges.keys() & prices.keys() or budget.expired():
            break
        prices = {key: price + surcharges.get(key, 0.0) for key, price in prices.items()}
        dearer = with_prices(problem, prices, problem.net.has_optional_customers)
        again = replace(approach, method="search", earlier=[latest.routes], rough=())
        latest, surcharges = _with_carrier(problem, solve_fleet(dearer, budget.share(0.4), again), budget)
        best = better_of(latest, best)
    return best


def _with_carrier(problem: Problem, own: FleetPlan, budget: Budget) -> tuple[FleetPlan, dict[Key, float]]:
    """Return the plan with the carrier's stops, and the `Handover`'s surcharges."""
    day, unfilled = problem.day, {item.key for item in _unfilled(problem.day, problem.fleet, problem.sharing)}
    customers = [
        p for p in left_out(day, own.routes) if p.kind in DUTIES[problem.fleet] and p.kind != "store"
    ]
    customers = [place for place in customers if place.key not in unfilled]
    seconds = max(budget.remaining, CARRIER.least_sourcing_seconds)
    part = replace(budget, seconds=seconds, start=budget.now())
    routes, carried, surcharges = handed_over(day, problem.sharing, own.routes, customers, part)
    lost = {place.key: place for place in customers}
    for stop in carried:
        lost.pop(stop.key, None)
    missing = [*(place for place in own.missing if place.kind == "store"), *lost.values()]
    bound = own.bound
    if bound is not None and bound < math.inf and carried:
        # The vans' bound is for serving all that they may serve. Two parcels are proven where no one store has an order.
        is_all_by_van = not own.missing and len(carried) == len(customers)
        bound = (
            bound + sum(_least_price(day, problem.sharing, p, 2) for p in customers)
            if is_all_by_van
            else None
        )
    cost = sum(stop.cost for stop in carried)
    return FleetPlan(routes, missing, bound, own.effort, cost, carried, day.settings.carrier), surcharges


def with_reasons(problem: Problem, own: FleetPlan) -> tuple[FleetPlan, list[Unserved]]:
    """Return a fleet's unserved stops, and its plan with the reason for each last resort to the carrier."""
    day, is_proven = problem.day, own.bound == math.inf
    if not day.has_carrier:
        return own, [*problem.excluded, *explain(problem, own.routes, own.missing, is_proven)]
    carried, excluded = (
        {stop.key: stop for stop in own.by_carrier},
        {item.key: item for item in problem.excluded},
    )
    asked = [place for place in own.missing if place.kind == "store"]
    if day.settings.carrier == "last-resort":
        asked += (day.places[key] for key in carried if key not in excluded)
    reasons = excluded | {item.key: item for item in explain(problem, own.routes, asked, is_proven)}
    lost = (Unserved(p.kind, p.id, NONE_LEFT, False, p.simulated) for p in own.missing if p.kind != "store")
    unserved = [item for item in reasons.values() if item.kind == "store"]
    explained = [
        replace(s, message=reasons[key].message) if key in reasons else s for key, s in carried.items()
    ]
    return replace(own, by_carrier=explained), [
        *unserved,
        *lost,
        *_unfilled(day, problem.fleet, problem.sharing),
    ]

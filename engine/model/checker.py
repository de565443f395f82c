"""Judge a plan by the rules, from the day and the plan alone. Shares no logic with the solvers."""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.model.day import Day, Key
from engine.model.nearest_rule import nearest_rule_faults
from engine.model.plan import DUTIES, FLEETS, Plan, Route
from engine.model.schedule import Call, schedule
from engine.model.travel import SHIFT_TOLERANCE


def check_plan(day: Day, plan: Plan) -> list[str]:
    """Every rule that the plan breaks on this day; empty for a valid plan."""
    if faults := list(_unknown_names(day, plan)):
        return faults
    metres = 0
    for number, route in enumerate(plan.routes, 1):
        calls = schedule(day, route)
        metres += sum(call.metres for call in calls)
        for rule in (
            _shape_faults(day, route),
            _sourcing_faults(day, route, plan.sharing),
            _limit_faults(day, calls),
        ):
            faults += [f"van {number}: {fault}" for fault in rule]
    return [
        *faults,
        *_coverage_faults(day, plan),
        *_fleet_faults(day, plan),
        *nearest_rule_faults(day, plan),
        *_figure_faults(day, plan, metres / 1000),
    ]


def _name(key: Key) -> str:
    return " ".join(key)


def _unknown_names(day: Day, plan: Plan) -> Iterator[str]:
    keys = [item.key for item in plan.unserved]
    for route in plan.routes:
        if route.fleet not in FLEETS.get(plan.system, ()):
            yield f"the {plan.system} system has no {route.fleet} fleet"
        keys += [route.base, *(stop.key for stop in route.stops)]
        keys += [("store", store) for stop in route.stops for store in stop.sources]
    yield from (f"{_name(key)} is not part of the day" for key in keys if key not in day.places)


def _shape_faults(day: Day, route: Route) -> Iterator[str]:
    keys = [stop.key for stop in route.stops]
    if not keys or len(set(keys)) < len(keys):
        yield "a route needs at least one stop and none twice"
    store_based = route.fleet == "online" and day.settings.online_base == "stores"
    if route.base[0] != ("store" if store_based else "warehouse"):
        yield f"it cannot be based at {_name(route.base)}"
    duties = DUTIES[route.fleet]
    for stop in route.stops:
        if stop.kind not in duties and (stop.kind != "store" or store_based):
            yield f"{_name(stop.key)} is not this fleet's work"
        if stop.drop < 0 or (stop.drop and (stop.kind != "store" or "store" not in duties)):
            yield f"it cannot drop {stop.drop} at {_name(stop.key)}"


def _sourcing_faults(day: Day, route: Route, sharing: bool) -> Iterator[str]:
    passed = {route.base}
    for stop in route.stops:
        due = day.places[stop.key].quantity if stop.kind == "order" else 0
        if sum(stop.sources.values()) != due:
            yield f"{_name(stop.key)} does not get its {due} pieces"
        if len(stop.sources) > 1 and not sharing:
            yield f"{_name(stop.key)} is split, but sharing is off"
        for store, pieces in stop.sources.items():
            if ("store", store) not in passed:
                yield f"{_name(stop.key)} takes from {store} before the van has been there"
            if pieces < 1 or pieces % 1:
                yield f"{_name(stop.key)} takes {pieces} pieces from {store}"
        passed.add(stop.key)


def _limit_faults(day: Day, calls: Sequence[Call]) -> Iterator[str]:
    if (peak := max(call.load for call in calls)) > day.settings.van_capacity:
        yield f"a load of {peak} is over capacity"
    if calls[-1].arrival > day.settings.shift_minutes + 2 * SHIFT_TOLERANCE:
        yield f"{calls[-1].arrival:.2f} minutes is over the shift"


def _coverage_faults(day: Day, plan: Plan) -> Iterator[str]:
    served: Counter[Key] = Counter()
    given: Counter[str] = Counter()
    for stop in (stop for route in plan.routes for stop in route.stops):
        served[stop.key] += stop.drop if stop.kind == "store" else 1
        given.update(stop.sources)
    listed = Counter(item.key for item in plan.unserved)
    for place in (*day.stores, *day.orders, *day.returns):
        due = place.replenishment if place.kind == "store" else 1
        if (served[place.key], listed[place.key]) not in ((due, 0), (0, 1)):
            yield f"{_name(place.key)} is neither served exactly nor listed once as unserved"
    yield from (f"store {s.id} gives more than its stock" for s in day.stores if given[s.id] > s.stock)
    yield from (f"{_name(item.key)} is unserved with no reason" for item in plan.unserved if not item.reason)


def _fleet_faults(day: Day, plan: Plan) -> Iterator[str]:
    vans = Counter(route.fleet for route in plan.routes if route.base[0] == "warehouse")
    yield from (f"the {fleet} fleet uses {n} vans" for fleet, n in vans.items() if n > day.settings.vans)
    calls = Counter((r.fleet, stop.id) for r in plan.routes for stop in r.stops if stop.kind == "store")
    for (fleet, store), count in calls.items():
        if count > day.settings.store_calls:
            yield f"the {fleet} fleet calls {count} times at store {store}"


def _figure_faults(day: Day, plan: Plan, km: float) -> Iterator[str]:
    cost = km * day.settings.cost_per_km + plan.vans * day.settings.cost_per_van
    if abs(km - plan.distance_km) > 0.005 or abs(cost - plan.cost) > 0.005 + 1e-9 * cost:
        yield f"the routes come to {km:.3f} km and cost {cost:.3f}, not what the plan states"
    if plan.lower_bound is not None and plan.lower_bound > plan.cost + 1e-5:
        yield "the lower bound is above the plan's cost"

"""Judge a plan by the rules, from the day and the plan alone. Shares no logic with the solvers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.model.day import Day, Key
from engine.model.errors import PlanError
from engine.model.nearest_rule import nearest_rule_faults
from engine.model.plan import DUTIES, FLEETS, Plan, Route, Trips
from engine.model.schedule import Call, schedule
from engine.model.travel import SHIFT_TOLERANCE
from engine.model.vans import Van

ROUNDED_MINUTES = 1e-3
"""A departure in a file may be rounded."""


def checked_plan(day: Day, plan: Plan) -> Plan:
    """For plans of our own making, in which a fault is a bug."""
    if faults := check_plan(day, plan):
        raise PlanError(f"The {plan.system} plan failed its check: " + "; ".join(faults[:5]))
    return plan


def check_plan(day: Day, plan: Plan) -> list[str]:
    """Every rule that the plan breaks on this day; empty for a valid plan."""
    if faults := list(_unknown_names(day, plan)):
        return faults
    metres, cost = 0, 0.0
    for number, trips in plan.by_van.items():
        van, schedules = day.van(trips[0].van_type), [schedule(day, route) for route in trips]
        own_metres = sum(call.metres for calls in schedules for call in calls)
        metres, cost = metres + own_metres, cost + own_metres / 1000 * van.cost_per_km + van.cost_per_van
        own = [*_van_faults(day, trips), *_limit_faults(day, van, schedules), *_window_faults(day, schedules)]
        for route in trips:
            own += [*_shape_faults(day, route), *_sourcing_faults(day, route, plan.sharing)]
        faults += [f"van {number}: {fault}" for fault in own]
    return [
        *faults,
        *_coverage_faults(day, plan),
        *_product_faults(day, plan),
        *_fleet_faults(day, plan),
        *nearest_rule_faults(day, plan),
        *_figure_faults(plan, metres / 1000, cost),
    ]


def _name(key: Key) -> str:
    return " ".join(key)


def _unknown_names(day: Day, plan: Plan) -> Iterator[str]:
    keys = [item.key for item in plan.unserved]
    for route in plan.routes:
        if route.fleet not in FLEETS.get(plan.system, ()):
            yield f"the {plan.system} system has no {route.fleet} fleet"
        types = [van.name for van in day.warehouse_vans] if route.base[0] == "warehouse" else [None]
        if route.van_type not in types:
            yield f"no van based at {_name(route.base)} is of the type {route.van_type}"
        keys += [route.base, *(stop.key for stop in route.stops)]
        keys += [("store", store) for stop in route.stops for store in stop.sources]
        keys += [("store", line.store) for stop in route.stops for line in stop.lines]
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


def _van_faults(day: Day, trips: Trips) -> Iterator[str]:
    if len({(route.fleet, route.base, route.van_type) for route in trips}) > 1:
        yield "it changes its fleet, base or type between trips"
    if len(trips) > day.settings.trips:
        yield f"it makes {len(trips)} trips"


def _window_faults(day: Day, schedules: Sequence[Sequence[Call]]) -> Iterator[str]:
    for first, *stops, last in schedules:
        if not first.arrival >= day.shift_start:
            yield "it leaves before the shift starts"
        elif first.arrival < day.window(first.place).earliest:
            yield f"it leaves before {_name(first.place.key)} opens"
        for call in (*stops, last) if last.place.kind == "warehouse" else stops:
            if (late := call.start - day.safe_window(call.place).latest) > ROUNDED_MINUTES:
                yield f"it reaches {_name(call.place.key)} {late:.2f} minutes late"


def _limit_faults(day: Day, van: Van, schedules: Sequence[Sequence[Call]]) -> Iterator[str]:
    if (peak := max(call.load for calls in schedules for call in calls)) > van.capacity:
        yield f"a load of {peak} is over capacity"
    reload = day.settings.reload_minutes if schedules[0][0].place.kind == "warehouse" else 0
    for earlier, later in pairwise(schedules):
        if later[0].arrival < earlier[-1].arrival + reload - ROUNDED_MINUTES:
            yield "it leaves before it is back and has reloaded"
    minutes = schedules[-1][-1].arrival - schedules[0][0].arrival
    if not minutes <= day.safe_shift(van) + 4 * SHIFT_TOLERANCE:
        yield f"{minutes:.2f} minutes is over the shift"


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


def _product_faults(day: Day, plan: Plan) -> Iterator[str]:
    given: Counter[tuple[str, str]] = Counter()
    for stop in (stop for route in plan.routes for stop in route.stops if day.by_product):
        products: Counter[str] = Counter()
        stores: Counter[str] = Counter()
        for line in stop.lines:
            products[line.product] += line.quantity
            stores[line.store] += line.quantity
            given[line.store, line.product] += line.quantity
        due = day.places[stop.key].goods if stop.kind == "order" else {}
        is_whole = all(line.quantity >= 1 and line.quantity % 1 == 0 for line in stop.lines)
        if not is_whole or dict(products) != dict(due) or dict(stores) != dict(stop.sources):
            yield f"{_name(stop.key)} does not get its products from the stores that are named"
    for (store, product), pieces in given.items():
        if pieces > day.places["store", store].goods.get(product, 0):
            yield f"store {store} gives more of {product} than it has"


def _fleet_faults(day: Day, plan: Plan) -> Iterator[str]:
    firsts = (trips[0] for trips in plan.by_van.values())
    vans = Counter((route.fleet, route.van_type) for route in firsts if route.base[0] == "warehouse")
    for (fleet, name), count in vans.items():
        if count > day.van(name).most:
            yield f"the {fleet} fleet uses {count} vans" + (f" of the type {name}" if name else "")
    calls = Counter((r.fleet, stop.id) for r in plan.routes for stop in r.stops if stop.kind == "store")
    for (fleet, store), count in calls.items():
        if count > day.settings.store_calls:
            yield f"the {fleet} fleet calls {count} times at store {store}"


def _figure_faults(plan: Plan, km: float, cost: float) -> Iterator[str]:
    if abs(km - plan.distance_km) > 0.005 or abs(cost - plan.cost) > 0.005 + 1e-9 * cost:
        yield f"the routes come to {km:.3f} km and cost {cost:.3f}, not what the plan states"
    if plan.lower_bound is not None and plan.lower_bound > plan.cost + 1e-5:
        yield "the lower bound is above the plan's cost"

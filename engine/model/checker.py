"""Judge a plan by the rules, from the day and the plan alone. Shares no logic with the solvers."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise

from engine.model.clock import time_text
from engine.model.day import Day
from engine.model.errors import PlanError
from engine.model.matrix import NO_ROAD
from engine.model.message import Message
from engine.model.nearest_rule import nearest_rule_faults
from engine.model.place import Key, named
from engine.model.plan import DUTIES, FLEET_NAMES, FLEETS, Plan, Route, Stop, Trips, pieces_given
from engine.model.replay import Arrival, replay
from engine.model.travel import SHIFT_TOLERANCE
from engine.model.vans import Van, VanOut

ROUNDED_MINUTES = 1e-3
"""A departure in a file may be rounded."""

Faults = Iterator[Message]
Replays = Sequence[Sequence[Arrival]]
"""One for each of a van's trips."""


def checked_plan(day: Day, plan: Plan, out: Collection[VanOut] = ()) -> Plan:
    """Return a plan of our own making, or raise `PlanError` if it breaks a rule, which would be a bug."""
    if faults := broken_rules(day, plan, out=out):
        raise PlanError(f"The {plan.system} plan failed its check: " + "; ".join(map(str, faults[:5])))
    return plan


def check_plan(day: Day, plan: Plan) -> list[str]:
    """Return every rule that the plan breaks on this day. The list is empty for a valid plan."""
    return list(map(str, broken_rules(day, plan)))


def broken_rules(
    day: Day, plan: Plan, labels: Mapping[int, str] | None = None, out: Collection[VanOut] = ()
) -> list[Message]:
    """Return a message for each rule that the plan breaks.

    `labels` are what the user calls the vans. Those that are `out` are missing from their fleets.
    """
    if faults := list(_unknown_names(day, plan)):
        return faults
    metres, cost = 0, 0.0
    for number, trips in plan.by_van.items():
        van, replays = day.van(trips[0].van_type), [replay(day, route) for route in trips]
        own_metres = sum(call.metres for calls in replays for call in calls)
        minutes = replays[-1][-1].minute - replays[0][0].minute
        metres, cost = metres + own_metres, cost + van.cost(own_metres / 1000, minutes)
        own = van_faults(day, trips, plan.sharing, replays)
        label = (labels or {}).get(number, number)
        faults += [Message("van {van}: {fault}", van=label, fault=fault) for fault in own]
    cost += sum(day.carrier_price(day.places[stop.key], len(stop.sources)) for stop in plan.by_carrier)
    return [
        *faults,
        *_carrier_faults(day, plan),
        *_coverage_faults(day, plan),
        *_product_faults(day, plan),
        *_fleet_faults(day, plan, out),
        *nearest_rule_faults(day, plan),
        *_figure_faults(plan, metres / 1000, cost),
    ]


def van_faults(day: Day, trips: Trips, sharing: bool, replays: Replays = ()) -> Faults:
    """Yield the faults that a van has by itself. Its `replays` may be known already."""
    replays = replays or [replay(day, route) for route in trips]
    yield from _trip_faults(day, trips)
    van = day.van(trips[0].van_type)
    yield from _load_faults(van, replays)
    if missing_roads := list(_road_faults(replays)):
        yield from missing_roads  # the van never arrives, so its times mean nothing
    else:
        yield from _shift_faults(day, van, replays)
        yield from _window_faults(day, replays)
        yield from _break_faults(day, trips, replays)
    for route in trips:
        yield from _shape_faults(day, route)
        yield from _sourcing_faults(day, route.stops, {route.base}, sharing)


def _unknown_names(day: Day, plan: Plan) -> Faults:
    keys: list[Key] = [item.key for item in plan.unserved]
    for route in plan.routes:
        if route.fleet not in FLEETS.get(plan.system, ()):
            yield Message("the {system} system has no {fleet} fleet", system=plan.system, fleet=route.fleet)
        types = [van.name for van in day.warehouse_vans] if route.base[0] == "warehouse" else [None]
        if route.van_type not in types:
            yield Message(
                "no van based at {place} is of the type {name}", place=named(route.base), name=route.van_type
            )
        keys.append(route.base)
    for stop in plan.stops:
        keys += [stop.key, *(("store", store) for store in stop.sources)]
        keys += [("store", line.store) for line in stop.lines]
    yield from (
        Message("{place} is not part of the day", place=named(key)) for key in keys if key not in day.places
    )


def _shape_faults(day: Day, route: Route) -> Faults:
    if not route.stops:
        yield Message("a route needs at least one stop")
    for key, count in Counter(stop.key for stop in route.stops).items():
        if count > 1:
            yield Message("it calls more than once at {place} on one trip", place=named(key))
    store_based = route.fleet == "online" and day.settings.online_base == "stores"
    if route.base[0] != ("store" if store_based else "warehouse"):
        yield Message("it cannot be based at {place}", place=named(route.base))
    duties = DUTIES[route.fleet]
    for stop in route.stops:
        if stop.kind not in duties and (stop.kind != "store" or store_based):
            yield Message("{place} is not this fleet's work", place=named(stop.key))
        if stop.drop < 0 or (stop.drop and (stop.kind != "store" or "store" not in duties)):
            yield Message("it cannot drop {count} at {place}", count=stop.drop, place=named(stop.key))


def _carrier_faults(day: Day, plan: Plan) -> Faults:
    for stop in plan.by_carrier:
        if not day.has_carrier or stop.kind not in ("order", "return") or stop.drop:
            yield Message("{place} may not go by carrier", place=named(stop.key))
    yield from _sourcing_faults(day, plan.by_carrier, {store.key for store in day.stores}, plan.sharing)
    if day.settings.carrier == "always":
        for key in (stop.key for route in plan.routes for stop in route.stops if stop.kind != "store"):
            yield Message("a van serves {place}, though all customers go by carrier", place=named(key))


def _sourcing_faults(day: Day, stops: Sequence[Stop], passed: set[Key], sharing: bool) -> Faults:
    """Yield the faults in where the orders get their pieces.

    `passed` are the places that may give before the first of the stops.
    """
    for stop in stops:
        due = day.places[stop.key].quantity if stop.kind == "order" else 0
        if sum(stop.sources.values()) != due:
            yield Message.counted(
                "{place} does not get its {count} piece from the stores before it",
                "{place} does not get its {count} pieces from the stores before it",
                count=due,
                place=named(stop.key),
            )
        if len(stop.sources) > 1 and not sharing:
            yield Message("{place} is split, but sharing is off", place=named(stop.key))
        for store, pieces in stop.sources.items():
            if ("store", store) not in passed:
                yield Message(
                    "{place} takes from {store} before the van has been there",
                    place=named(stop.key),
                    store=store,
                )
            if pieces < 1 or pieces % 1:
                yield Message.counted(
                    "{place} takes {count} piece from {store}",
                    "{place} takes {count} pieces from {store}",
                    count=pieces,
                    place=named(stop.key),
                    store=store,
                )
        passed.add(stop.key)


def _trip_faults(day: Day, trips: Trips) -> Faults:
    if len({(route.fleet, route.base, route.van_type) for route in trips}) > 1:
        yield Message("it changes its fleet, base or type between trips")
    if len(trips) > day.settings.trips:
        yield Message.counted(
            "it makes {count} trip, and may make {most}",
            "it makes {count} trips, and may make {most}",
            count=len(trips),
            most=day.settings.trips,
        )


def _window_faults(day: Day, replays: Replays) -> Faults:
    for first, *stops, last in replays:
        if not first.minute >= day.shift_start:
            yield Message("it leaves before the shift starts")
        elif first.minute < day.window(first.place).earliest:
            yield Message("it leaves before {place} opens", place=named(first.place.key))
        if not day.has_windows:
            continue
        for call in (*stops, last) if last.place.kind == "warehouse" else stops:
            if (late := call.service_start - day.safe_window(call.place).latest) > ROUNDED_MINUTES:
                yield Message(
                    "it reaches {place} {late:.2f} minutes late", place=named(call.place.key), late=late
                )


def _break_faults(day: Day, trips: Trips, replays: Replays) -> Faults:
    (earliest, latest), has_breaks = day.break_window, day.settings.break_minutes > 0
    starts = [call.break_start for calls in replays for call in calls if call.break_start is not None]
    if len(starts) < sum(route.break_after is not None for route in trips):
        yield Message("its break follows a stop that it does not have")
        return
    if len(starts) > has_breaks:
        yield Message("it takes more breaks than the day allows")
    elif starts and starts[0] > latest + ROUNDED_MINUTES:
        yield Message("its break starts after {time}", time=time_text(latest))
    is_out_over_lunch = replays[0][0].minute < earliest and replays[-1][-1].minute > latest + ROUNDED_MINUTES
    if has_breaks and is_out_over_lunch and not starts:
        yield Message("it is out over lunchtime and takes no break")


def _road_faults(replays: Replays) -> Faults:
    for earlier, later in (pair for calls in replays for pair in pairwise(calls)):
        if later.metres >= NO_ROAD:
            yield Message(
                "there is no road from {origin} to {destination}",
                origin=named(earlier.place.key),
                destination=named(later.place.key),
            )


def _load_faults(van: Van, replays: Replays) -> Faults:
    if (peak := max(call.load for calls in replays for call in calls)) > van.capacity:
        yield Message("a load of {load} is over capacity, which is {most}", load=peak, most=van.capacity)


def _shift_faults(day: Day, van: Van, replays: Replays) -> Faults:
    reload = day.settings.reload_minutes if replays[0][0].place.kind == "warehouse" else 0
    for earlier, later in pairwise(replays):
        if later[0].minute < earlier[-1].minute + reload - ROUNDED_MINUTES:
            yield Message("it leaves before it is back and has reloaded")
    minutes, shift = replays[-1][-1].minute - replays[0][0].minute, day.safe_shift(van)
    if not minutes <= shift + 4 * SHIFT_TOLERANCE:
        if van.overtime_minutes:
            template = Message(
                "{minutes:.2f} minutes is over the shift and its overtime, which are {shift:.0f}"
            )
        else:
            template = Message("{minutes:.2f} minutes is over the shift of {shift:.0f}")
        yield Message(template.template, minutes=minutes, shift=shift)
    if replays[0][0].minute > day.last_start + ROUNDED_MINUTES:
        yield Message("it leaves after {time}, the last start", time=time_text(day.last_start))


def _coverage_faults(day: Day, plan: Plan) -> Faults:
    stops = plan.stops
    served, given = Counter(stop.key for stop in stops if stop.kind != "store"), pieces_given(stops)
    for stop in (stop for stop in stops if stop.kind == "store"):
        served[stop.key] += stop.drop
    listed = Counter(item.key for item in plan.unserved)
    for place in (*day.stores, *day.orders, *day.returns):
        due, done = place.replenishment if place.kind == "store" else 1, served[place.key]
        if (done, listed[place.key]) in ((due, 0), (0, 1)):
            continue
        if listed[place.key] or not done:
            yield Message(
                "{place} is neither served exactly nor listed once as unserved", place=named(place.key)
            )
        elif place.kind == "store":
            yield Message.counted(
                "{place} gets {count} piece, and is due {due}",
                "{place} gets {count} pieces, and is due {due}",
                count=done,
                place=named(place.key),
                due=due,
            )
        else:
            yield Message("{place} is visited {count} times", place=named(place.key), count=done)
    for store in (store for store in day.stores if given[store.id] > store.stock):
        yield Message(
            "store {id} gives more than its stock: {count} of {stock}",
            id=store.id,
            count=given[store.id],
            stock=store.stock,
        )
    for item in (item for item in plan.unserved if not item.reason):
        yield Message("{place} is unserved with no reason", place=named(item.key))


def _product_faults(day: Day, plan: Plan) -> Faults:
    given: Counter[tuple[str, str]] = Counter()
    for stop in plan.stops if day.by_product else ():
        products: Counter[str] = Counter()
        stores: Counter[str] = Counter()
        for line in stop.lines:
            products[line.product] += line.quantity
            stores[line.store] += line.quantity
            given[line.store, line.product] += line.quantity
        # An order that gets nothing at all has its fault already.
        due = day.places[stop.key].goods if stop.kind == "order" and stop.sources else {}
        is_whole = all(line.quantity >= 1 and line.quantity % 1 == 0 for line in stop.lines)
        if not is_whole or dict(products) != dict(due) or dict(stores) != dict(stop.sources):
            yield Message(
                "{place} does not get its products from the stores that are named", place=named(stop.key)
            )
    for (store, product), pieces in given.items():
        if pieces > day.places["store", store].goods.get(product, 0):
            yield Message("store {id} gives more of {product} than it has", id=store, product=product)


def _fleet_faults(day: Day, plan: Plan, out: Collection[VanOut]) -> Faults:
    for number in sorted({van.number for van in out} & plan.by_van.keys()):
        yield Message("van {van} drives, and is out of use", van=number)
    gone = Counter((van.fleet, van.van_type) for van in out)
    firsts = (trips[0] for trips in plan.by_van.values())
    vans = Counter((route.fleet, route.van_type) for route in firsts if route.base[0] == "warehouse")
    for (fleet, name), count in vans.items():
        most = max(0, day.van(name).most - gone[fleet, name])
        values = {"count": count, "fleet": FLEET_NAMES[fleet], "most": most}
        if count > most and name:
            yield Message.counted(
                "{fleet} uses {count} van of the type {name}, and has {most}",
                "{fleet} uses {count} vans of the type {name}, and has {most}",
                **values,
                name=name,
            )
        elif count > most:
            yield Message.counted(
                "{fleet} uses {count} van, and has {most}",
                "{fleet} uses {count} vans, and has {most}",
                **values,
            )
    calls = Counter((r.fleet, stop.id) for r in plan.routes for stop in r.stops if stop.kind == "store")
    for (fleet, store), count in calls.items():
        if count > day.settings.store_calls:
            yield Message(
                "{fleet} calls {count} times at store {id}", fleet=FLEET_NAMES[fleet], count=count, id=store
            )


def _figure_faults(plan: Plan, km: float, cost: float) -> Faults:
    if abs(km - plan.distance_km) > 0.005 or abs(cost - plan.cost) > 0.005 + 1e-9 * cost:
        yield Message(
            "the routes come to {km:.3f} km and cost {cost:.3f}, not what the plan states", km=km, cost=cost
        )
    if plan.lower_bound is not None and plan.lower_bound > plan.cost + 1e-5:
        yield Message("the lower bound is above the plan's cost")

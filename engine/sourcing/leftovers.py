"""Give the carrier customers whom given routes leave out, from the stock that those routes leave."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.model.day import Day
from engine.model.measuring import left_out, priced
from engine.model.message import Message
from engine.model.place import Key, Place
from engine.model.plan import Carried, Line, Plan, Route, Unserved
from engine.sourcing.allocation import allocation
from engine.sourcing.shelves import Shelves
from engine.sourcing.stock import less_stock, lines_of, taken_by, wanted_by, with_lines


def carried_stop(day: Day, place: Place, lines: Iterable[Line] = ()) -> Carried:
    stop = with_lines(day, Carried(*place.key, simulated=place.simulated), lines)
    return replace(stop, cost=day.carrier_price(place, len(stop.sources)))


def fills(day: Day, stop: Carried, sharing: bool) -> bool:
    """Whether a carried stop's parcels hold just what its customer wants on this day, from stores that it has."""
    if stop.key not in day.places or stop.kind != "order":
        return stop.key in day.places and stop.kind == "return"
    given: Counter[str] = Counter()
    for line in lines_of(day, stop):
        given[line.product] += line.quantity
    is_allowed = all(("store", store) in day.places for store in stop.sources) and (
        sharing or len(stop.sources) == 1
    )
    return is_allowed and given == Counter(wanted_by(day, day.places[stop.key]))


def from_what_is_left(
    day: Day, sharing: bool, routes: Sequence[Route], orders: Sequence[Place], wishes: Iterable[Carried] = ()
) -> tuple[list[Carried], list[Unserved]]:
    """Return the orders that the stock beside the routes can fill, and the others. `wishes` keep their stores if they can."""
    shelves = Shelves(
        rest := less_stock(day, taken_by(day, (stop for route in routes for stop in route.stops)))
    )
    waiting, kept = {order.key: order for order in orders}, []
    for stop in wishes:
        if stop.key in waiting and fills(day, stop, sharing) and shelves.has(lines := lines_of(day, stop)):
            shelves.take(lines)
            kept.append(stop)
            del waiting[stop.key]
    known = allocation(
        replace(less_stock(rest, taken_by(day, kept)), orders=tuple(waiting.values())), sharing
    )
    further = (
        carried_stop(day, order, known.lines[order.id])
        for order in waiting.values()
        if order.id in known.lines
    )
    return [*priced(day, kept), *further], known.unfilled


def with_the_rest_carried(day: Day, plan: Plan, only: Iterable[Key] | None = None) -> Plan:
    """Return the plan with the customers that its routes leave out, or `only` these, given to the carrier.

    The routes stay as they are, and so do the carrier's earlier parcels wherever the stock allows.
    """
    if not day.has_carrier:
        return plan
    wanted = day.places.keys() if only is None else {*only, *(stop.key for stop in plan.by_carrier)}
    customers = {p.key: p for p in left_out(day, plan.routes) if p.kind != "store" and p.key in wanted}
    orders, returns = ([p for p in customers.values() if p.kind == kind] for kind in ("order", "return"))
    carried, unfilled = from_what_is_left(day, plan.sharing, plan.routes, orders, plan.by_carrier)
    carried += (carried_stop(day, place) for place in returns)
    is_last_resort = day.settings.carrier == "last-resort"
    why_no_van = {each.key: each.message for each in plan.off_the_vans if is_last_resort}
    explained = (replace(stop, message=why_no_van.get(stop.key)) for stop in carried)
    unserved = [item for item in plan.unserved if item.key not in customers]
    whatever_the_routes = (
        {item.key: item for item in allocation(day, plan.sharing).unfilled} if unfilled else {}
    )
    for item in unfilled:
        message = Message("Beside what the other orders take: {reason}", reason=item.message)
        unserved.append(whatever_the_routes.get(item.key) or replace(item, message=message, certain=False))
    return replace(
        plan,
        by_carrier=tuple(sorted(explained, key=lambda stop: stop.key)),
        unserved=tuple(sorted(unserved, key=lambda item: item.key)),
    )

"""When a van reaches each stop and what it then carries."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from engine.model.day import Day, Key, Place
from engine.model.plan import SHIFT_START, Route, Stop
from engine.model.travel import leg, service_minutes


@dataclass(frozen=True)
class Call:
    """Times are minutes into the shift; loads are pieces on board on leaving."""

    place: Place
    stop: Stop | None
    """None at the base."""
    metres: int
    arrival: float
    departure: float
    picked_up: int
    replenishment: int
    orders: int
    returns: int

    @property
    def load(self) -> int:
        return self.replenishment + self.orders + self.returns


def schedule(day: Day, route: Route) -> list[Call]:
    """The base, every stop, and the base again."""
    pickups: Counter[str] = Counter()
    for stop in route.stops:
        pickups.update(stop.sources)
    base = day.places[route.base]
    replenishment = sum(stop.drop for stop in route.stops)
    orders, returns = (pickups[base.id] if base.kind == "store" else 0), 0
    calls = [
        Call(
            base,
            None,
            0,
            route.delay,
            route.delay + service_minutes(day, base),
            orders,
            replenishment,
            orders,
            0,
        )
    ]
    for stop in route.stops:
        place = day.places[stop.key]
        picked_up = pickups[place.id] if place.kind == "store" else 0
        replenishment -= stop.drop
        orders += picked_up - (place.quantity if place.kind == "order" else 0)
        returns += place.quantity if place.kind == "return" else 0
        metres, minutes = leg(day, calls[-1].place, place)
        arrival = calls[-1].departure + minutes
        departure = arrival + service_minutes(day, place)
        calls.append(Call(place, stop, metres, arrival, departure, picked_up, replenishment, orders, returns))
    metres, minutes = leg(day, calls[-1].place, base)
    home = calls[-1].departure + minutes
    return [*calls, Call(base, None, metres, home, home, 0, replenishment, orders, returns)]


def trip_minutes(day: Day, route: Route) -> float:
    return schedule(day, route)[-1].arrival - route.delay


def reload_minutes(day: Day, base: Key) -> float:
    """Between two trips. A store's van loads within each of its trips."""
    return day.settings.reload_minutes if base[0] == "warehouse" else 0.0


def driven_by(day: Day, number: int, trips: Iterable[Route]) -> Iterator[Route]:
    """The routes as one van's, each leaving as soon as it can, and with the van paid for once."""
    start = float(SHIFT_START)
    for order, route in enumerate(trips):
        van = day.van(route.van_type)
        cost = route.distance_km * van.cost_per_km + (0 if order else van.cost_per_van)
        yield replace(route, cost=round(cost, 9), van=number, start_minute=start)
        start += trip_minutes(day, route) + reload_minutes(day, route.base)

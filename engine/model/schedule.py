"""When a van reaches each stop and what it then carries."""

from collections import Counter
from dataclasses import dataclass

from engine.model.day import Day, Place
from engine.model.plan import Route, Stop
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
    calls = [Call(base, None, 0, 0.0, service_minutes(day, base), orders, replenishment, orders, 0)]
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

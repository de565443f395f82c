"""When a van reaches each stop and what it then carries."""

from typing import NamedTuple

from engine.model.day import Day, Key, Place
from engine.model.plan import Route, Stop, pieces_given
from engine.model.travel import leg, service_minutes


class Call(NamedTuple):
    """Times are minutes after midnight; loads are pieces on board on leaving."""

    place: Place
    stop: Stop | None
    """None at the base."""
    metres: int
    arrival: float
    start: float
    """Of its service. Until then the van waits."""
    departure: float
    picked_up: int
    replenishment: int
    orders: int
    returns: int

    @property
    def load(self) -> int:
        return self.replenishment + self.orders + self.returns


def start_of(day: Day, route: Route) -> float:
    return day.shift_start if route.start_minute is None else route.start_minute


def schedule(day: Day, route: Route) -> list[Call]:
    """The base, every stop, and the base again."""
    pickups = pieces_given(route.stops)
    base = day.places[route.base]
    replenishment = sum(stop.drop for stop in route.stops)
    orders, returns = (pickups[base.id] if base.kind == "store" else 0), 0
    start = start_of(day, route)
    calls = [
        Call(
            base, None, 0, start, start, start + service_minutes(day, base), orders, replenishment, orders, 0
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
        start = max(arrival, day.window(place).earliest)
        times = arrival, start, start + service_minutes(day, place)
        calls.append(Call(place, stop, metres, *times, picked_up, replenishment, orders, returns))
    metres, minutes = leg(day, calls[-1].place, base)
    home = calls[-1].departure + minutes
    return [*calls, Call(base, None, metres, home, home, home, 0, replenishment, orders, returns)]


def trip_minutes(day: Day, route: Route) -> float:
    return schedule(day, route)[-1].arrival - start_of(day, route)


def reload_minutes(day: Day, base: Key) -> float:
    """Between two trips. A store's van loads within each of its trips."""
    return day.settings.reload_minutes if base[0] == "warehouse" else 0.0

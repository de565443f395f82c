"""When a van reaches each stop and what it then carries."""

from typing import NamedTuple

from engine.model.day import Day
from engine.model.place import Place
from engine.model.plan import Route, Stop, pieces_given
from engine.model.timeline import Activity, timeline
from engine.model.travel import parking_minutes


class Call(NamedTuple):
    """A van's call at one place. Times are minutes after midnight; loads are pieces on board on leaving."""

    place: Place
    stop: Stop | None
    """None at the base."""
    metres: int
    arrival: float
    """Once the van has parked."""
    start: float
    """Of its service. Until then the van waits."""
    departure: float
    """The end of its service. The van's break may follow."""
    picked_up: int
    replenishment: int
    orders: int
    returns: int
    lunch: Activity | None = None
    """The van's break, if it follows this call."""

    @property
    def load(self) -> int:
        return self.replenishment + self.orders + self.returns


def schedule(day: Day, route: Route) -> list[Call]:
    """Return the calls at the base, at every stop, and at the base again."""
    pickups, (load, *activities, home) = pieces_given(route.stops), timeline(day, [route])
    replenishment = sum(stop.drop for stop in route.stops)
    orders, returns = (pickups[load.place.id] if load.place.kind == "store" else 0), 0
    calls = [Call(load.place, None, 0, load.start, load.start, load.end, orders, replenishment, orders, 0)]
    drives = (each for each in activities if each.kind == "drive")
    services = (each for each in activities if each.kind == "serve")
    for stop, drive, serve in zip(route.stops, drives, services, strict=True):
        place = serve.place
        picked_up = pickups[place.id] if place.kind == "store" else 0
        replenishment -= stop.drop
        orders += picked_up - (place.quantity if place.kind == "order" else 0)
        returns += place.quantity if place.kind == "return" else 0
        times = drive.end + parking_minutes(day, place, drive.metres), serve.start, serve.end
        calls.append(Call(place, stop, drive.metres, *times, picked_up, replenishment, orders, returns))
    if lunch := next((each for each in activities if each.kind == "break"), None):
        calls[route.break_after or 0] = calls[route.break_after or 0]._replace(lunch=lunch)
    back = home.end
    return [*calls, Call(home.place, None, home.metres, back, back, back, 0, replenishment, orders, returns)]

"""A plan: routes, what they cost, and what they leave unserved."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from engine.model.day import Day
from engine.model.errors import PlanError
from engine.model.message import Message
from engine.model.place import Key, Kind, Place

FLEETS: dict[str, tuple[str, ...]] = {
    "integrated": ("integrated",),
    "two-stage": ("replenishment+returns", "online"),
    "three-stage": ("replenishment", "online", "returns"),
}
SYSTEMS = tuple(FLEETS)
DUTIES: dict[str, tuple[Kind, ...]] = {
    "integrated": ("store", "order", "return"),
    "replenishment+returns": ("store", "return"),
    "replenishment": ("store",),
    "online": ("order",),
    "returns": ("return",),
}
"""Whom each fleet serves. To serve a store is to replenish it."""
FLEET_NAMES = {
    "integrated": Message("the integrated fleet"),
    "replenishment+returns": Message("the replenishment+returns fleet"),
    "replenishment": Message("the replenishment fleet"),
    "online": Message("the online fleet"),
    "returns": Message("the returns fleet"),
}
CARRIER = -1
"""Stands for the carrier, in place of the number of a van or a route."""
ROUNDING = 1e-5
"""Of the cost, and of ten yuan."""


def within_rounding(bound: float, cost: float) -> float:
    """Return the bound, cut back to the cost by no more than rounding. One further above is false, and raises."""
    if bound > cost + ROUNDING * (10 + cost):
        raise PlanError(f"The lower bound {bound} is above the cost of a plan, {cost}")
    return min(bound, cost)


@dataclass(frozen=True)
class Line:
    """Pieces of one product that one store gives for an order."""

    product: str
    store: str
    quantity: int


@dataclass(frozen=True)
class Stop:
    kind: Kind
    id: str
    drop: int = 0
    """Replenishment left at a store."""
    sources: Mapping[str, int] = field(default_factory=dict)
    """An order's pieces by the id of the store that gives them."""
    simulated: bool = False
    lines: tuple[Line, ...] = ()
    """`sources` by product, on a day that has products."""

    @property
    def key(self) -> Key:
        return self.kind, self.id


@dataclass(frozen=True)
class Carried(Stop):
    """An order or a return that goes by carrier. Each store that gives is one parcel."""

    cost: float = 0.0
    message: Message | None = field(default=None, compare=False)
    """Why no van serves it, where the carrier is the last resort."""


def pieces_given(stops: Iterable[Stop]) -> Counter[str]:
    """Return the pieces that each store gives to these stops' orders."""
    given: Counter[str] = Counter()
    for stop in stops:
        for store, pieces in stop.sources.items():
            given[store] += pieces
    return given


@dataclass(frozen=True)
class Route:
    fleet: str
    base: Key
    stops: tuple[Stop, ...]
    distance_km: float
    cost: float
    """A van is paid for on its first trip."""
    van: int | None = None
    """Routes with one number are one van's trips. Without a number, a route has a van of its own."""
    van_type: str | None = None
    start_minute: float | None = None
    """After midnight. Without it, the route starts with the shift."""
    break_after: int | None = None
    """On the route with its van's break, how many stops come before that."""

    @property
    def places(self) -> tuple[Key, ...]:
        return self.base, *(stop.key for stop in self.stops), self.base

    def keeping(self, is_kept: Callable[[Stop], object]) -> "Route":
        """Return the route with only some of its stops. Its break stays between the same ones."""
        served = self.break_after and sum(bool(is_kept(stop)) for stop in self.stops[: self.break_after])
        return replace(self, stops=tuple(filter(is_kept, self.stops)), break_after=served)


Trips = tuple[Route, ...]
"""One van's routes, in the order in which it drives them."""


def by_van(routes: Sequence[Route]) -> dict[int, Trips]:
    """Group routes by their van's number. Routes without a number take the lowest that are free."""
    taken = {route.van for route in routes}
    free = (number for number in count(1) if number not in taken)
    vans: dict[int, list[Route]] = {}
    for route in routes:
        vans.setdefault(next(free) if route.van is None else route.van, []).append(route)
    return {
        number: tuple(sorted(own, key=lambda route: route.start_minute or 0))
        for number, own in sorted(vans.items())
    }


def joined(fleets: Iterable[Sequence[Route]]) -> tuple[Route, ...]:
    """Join several fleets' routes, with the vans numbered through."""
    vans = (trips for routes in fleets for trips in by_van(routes).values())
    return tuple(
        route if route.van is None else replace(route, van=number)
        for number, trips in enumerate(vans, 1)
        for route in trips
    )


@dataclass(frozen=True)
class Unserved:
    kind: Kind
    id: str
    message: Message
    certain: bool = False
    """Whether the reason is proven, as opposed to the search having found no place."""
    simulated: bool = False

    @property
    def key(self) -> Key:
        return self.kind, self.id

    @property
    def reason(self) -> str:
        return str(self.message)


class Rank(NamedTuple):
    """How good a plan is. Less is better, in this order."""

    stores_unserved: int
    others_unserved: int
    """By their `unserved_weight`."""
    last_resorts: int
    """The stops that go by carrier, if that is the last resort."""
    cost: float


def rank_of(unserved: Collection[Place], carried: int, cost: float, carrier: str) -> Rank:
    stores = sum(place.kind == "store" for place in unserved)
    others = sum(place.unserved_weight for place in unserved if place.kind != "store")
    return Rank(stores, others, carried if carrier == "last-resort" else 0, round(cost, 6))


@dataclass(frozen=True)
class Effort:
    """How one fleet's routes were found."""

    fleet: str
    seconds: float = 0.0
    iterations: int = 0
    columns: int = 0
    cuts: int = 0
    nodes: int = 0
    found_by: str = "search"
    stopped: bool = False
    history: tuple[tuple[float, float | None, float | None], ...] = ()
    """Seconds, best cost and lower bound, each time one of them improved."""
    open_tree: object = field(default=None, compare=False, repr=False)
    """An unfinished proof, which a solve that starts from this plan goes on with. It is never saved."""


@dataclass(frozen=True)
class Plan:
    system: str
    sharing: bool
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...] = ()
    lower_bound: float | None = None
    """No plan that serves everything costs less. None if nothing is proven or the plan is partial."""
    distance_source: str = "straight-line"
    efforts: tuple[Effort, ...] = field(default=(), compare=False)
    locked: tuple[int, ...] = ()
    """The vans that had left when it was made. Their orders keep their stores, whatever the nearest-store rule says now."""
    by_carrier: tuple[Carried, ...] = ()

    @property
    def cost(self) -> float:
        return round(sum(route.cost for route in self.routes) + self.carrier_cost, 6)

    @property
    def carrier_cost(self) -> float:
        return round(sum(stop.cost for stop in self.by_carrier), 6)

    @property
    def stops(self) -> list[Stop]:
        """Return the stops of the vans, and then those of the carrier."""
        return [*(stop for route in self.routes for stop in route.stops), *self.by_carrier]

    @property
    def off_the_vans(self) -> list[Carried | Unserved]:
        return [*self.by_carrier, *self.unserved]

    @property
    def distance_km(self) -> float:
        return round(sum(route.distance_km for route in self.routes), 3)

    @property
    def by_van(self) -> dict[int, Trips]:
        return by_van(self.routes)

    @property
    def vans(self) -> int:
        return len(self.by_van)

    def routes_of(self, fleet: str) -> tuple[Route, ...]:
        return tuple(route for route in self.routes if route.fleet == fleet)

    def carried_for(self, fleet: str) -> tuple[Carried, ...]:
        """Return the part of a fleet's work that goes by carrier."""
        return tuple(stop for stop in self.by_carrier if stop.kind in DUTIES[fleet])

    @property
    def seconds(self) -> float:
        return sum(effort.seconds for effort in self.efforts)

    @property
    def stopped(self) -> bool:
        return any(effort.stopped for effort in self.efforts)

    @property
    def rank(self) -> tuple[int, int, float]:
        """Return the stores left out, the other stops left out, and the cost. Less is better."""
        stores = sum(item.kind == "store" for item in self.unserved)
        return stores, len(self.unserved) - stores, self.cost

    def rank_on(self, day: Day) -> Rank:
        """Return the rank on the plan's day, which says who is overdue and whether the carrier is a last resort."""
        unserved = [day.places[item.key] for item in self.unserved]
        return rank_of(unserved, len(self.by_carrier), self.cost, day.settings.carrier)

    @property
    def status(self) -> str:
        if self.unserved:
            return "partial"
        proven = self.lower_bound is not None and self.lower_bound >= self.cost - 1e-5
        return "optimal" if proven else "feasible"

    @property
    def gap(self) -> float | None:
        """Return the most by which the cost can exceed the best possible, as a share of the lower bound."""
        if self.status == "optimal":
            return 0.0
        return self.cost / self.lower_bound - 1 if self.lower_bound else None

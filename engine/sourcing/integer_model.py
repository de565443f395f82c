"""The integer program that supplies given routes where first fit fails, so that no rule is said to be broken in vain."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import pulp

from engine.exact.highs import OPTIMAL, has_solution
from engine.exact.pulp_model import solve_model, solved_values
from engine.fleet.budget import Budget
from engine.model.day import Day
from engine.model.plan import Line, Route
from engine.sourcing.stock import Taken, held, lines_of, total

Position = tuple[int, int]
"""A route's place in the list, and a stop's on that route."""

OVERLOAD_WEIGHT = 100
"""Of a piece too many, in orders that change their store. An order that gets nothing weighs a van's load of those."""


class Want(NamedTuple):
    position: Position
    goods: Mapping[str, int]
    stores: list[str]
    """That may supply it, the latest first."""
    wish: tuple[Line, ...]
    may_split: bool


class Drops(NamedTuple):
    calls: list[Position]
    due: int


class Choice(NamedTuple):
    lines: dict[Position, tuple[Line, ...]]
    drops: dict[Position, int]


def solve_sourcing(
    day: Day,
    routes: Mapping[int, Route],
    wants: Sequence[Want],
    drops: Mapping[str, Drops],
    fixed: Taken,
    budget: Budget,
) -> tuple[Choice | None, bool]:
    """Return the best choice that was found, and whether it is proven. `fixed` is taken by other orders."""
    model = SourcingModel(day, fixed)
    for want in wants:
        model.add_order(want)
    model.limit_stock()
    for each in drops.values():
        model.add_drops(each)
    for number, route in routes.items():
        model.add_loads(number, route)
    return model.solve(budget)


class SourcingModel:
    def __init__(self, day: Day, fixed: Taken) -> None:
        self.day, self.fixed = day, fixed
        self.model, self._names = pulp.LpProblem("sourcing", pulp.LpMinimize), count()
        self.parcels: dict[Position, dict[tuple[Line, ...], Any]] = {}
        """By order, how many times it takes each parcel: one piece of a product, or all that it wants."""
        self.drops: dict[Position, Any] = {}
        self.costs: list[Any] = []

    def _variable(self, most: int | None = None, kind: str = "Integer") -> Any:
        return self.model.add_variable(f"v{next(self._names)}", 0, most, kind)

    def _left(self, store: str, product: str) -> int:
        return max(0, held(self.day, store, product) - self.fixed[store, product])

    def add_order(self, want: Want) -> None:
        unsupplied, wished = self._variable(1), total(want.wish)
        own = self.add_parcels(want, 1 - unsupplied)
        self.costs.append(
            OVERLOAD_WEIGHT * (self.day.largest_capacity + sum(want.goods.values())) * unsupplied
        )
        if wished:
            self.costs += [
                taken for parcel, taken in own.items() if not total(parcel).keys() <= wished.keys()
            ]

    def add_parcels(self, want: Want, is_supplied: Any) -> dict[tuple[Line, ...], Any]:
        """Add the ways of supplying an order, which make up all of it if `is_supplied` is 1, and else nothing."""
        own = self.parcels.setdefault(want.position, {})
        if want.may_split:
            for product, pieces in want.goods.items():
                able = (store for store in want.stores if self._left(store, product))
                parts = {(Line(product, store, 1),): self._variable(pieces) for store in able}
                self.model += pulp.lpSum(parts.values()) == pieces * is_supplied
                own.update(parts.items())
        else:
            for store in want.stores:
                if all(self._left(store, product) >= pieces for product, pieces in want.goods.items()):
                    own[tuple(Line(p, store, int(n)) for p, n in want.goods.items())] = self._variable(1)
            self.model += pulp.lpSum(own.values()) == is_supplied
        return own

    def limit_stock(self) -> None:
        given = defaultdict(list)
        for parcel, taken in (each for own in self.parcels.values() for each in own.items()):
            for line in parcel:
                given[line.store, line.product].append(line.quantity * taken)
        for cell, pieces in given.items():
            self.model += pulp.lpSum(pieces) <= self._left(*cell)

    def add_drops(self, drops: Drops) -> None:
        own = {position: self._variable(drops.due) for position in drops.calls}
        self.model += pulp.lpSum(own.values()) == drops.due
        self.drops.update(own)

    def add_loads(self, number: int, route: Route, most_overload: int | None = None) -> None:
        picked_up, delivered = defaultdict(list), defaultdict(list)
        for at, stop in enumerate(route.stops):
            given = {lines_of(self.day, stop): 1}
            for parcel, taken in self.parcels.get((number, at), given).items():
                for line in parcel:
                    picked_up[line.store].append(line.quantity * taken)
                    delivered[at].append(line.quantity * taken)
        drops = [self.drops.get((number, at), stop.drop) for at, stop in enumerate(route.stops)]
        at_base = picked_up.pop(route.base[1], []) if route.base[0] == "store" else []
        overload, capacity = (
            self._variable(most_overload, "Continuous"),
            self.day.van(route.van_type).capacity,
        )
        load = pulp.lpSum([*drops, *at_base])
        self.model += load <= capacity + overload
        for at, stop in enumerate(route.stops):
            if stop.kind == "store":
                load = load + pulp.lpSum(picked_up.pop(stop.id, [])) - drops[at]
            elif stop.kind == "return":
                load = load + self.day.places[stop.key].quantity
            else:
                load = load - pulp.lpSum(delivered[at])
            if stop.kind != "order":
                self.model += load <= capacity + overload
        self.costs.append(OVERLOAD_WEIGHT * overload)

    def solve(self, budget: Budget, most_nodes: int | None = None) -> tuple[Choice | None, bool]:
        self.model += pulp.lpSum(self.costs)
        highs = solve_model(self.model, budget, most_nodes=most_nodes)
        if not has_solution(highs):
            return None, False
        variables = {(at, parcel): taken for at, own in self.parcels.items() for parcel, taken in own.items()}
        lines: dict[Position, tuple[Line, ...]] = defaultdict(tuple)
        for (position, parcel), times in solved_values(highs, variables).items():
            if times:
                lines[position] += tuple(Line(x.product, x.store, x.quantity * times) for x in parcel)
        return Choice(dict(lines), solved_values(highs, self.drops)), highs.getModelStatus() == OPTIMAL

"""Orders that compete for the stores' stock, and an integer program that settles a few of them at a time.

An order may be on a van, which limits it to the stores that the van has passed, or with the carrier, or unsupplied.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pulp

from engine.fleet.budget import Budget
from engine.model.place import Place
from engine.model.plan import CARRIER, Route
from engine.sourcing.integer_model import SourcingModel, Want
from engine.sourcing.shelves import Lines, Shelves, parcels_in
from engine.sourcing.stock import with_lines

MOST_NODES = 300
"""In one integer program. It is limited by nodes and not by time, so that it repeats exactly."""


@dataclass(eq=False)
class Claim:
    order: Place
    goods: Mapping[str, int]
    price: float
    """Of each of its parcels."""
    lines: Lines = ()
    seat: Want | None = None
    """Its place on a van, while it has one."""
    leaving_cost: float = 0.0
    """What it costs, beyond its parcels, to take it off that van. It is negative where the van saves a detour."""

    @property
    def cost(self) -> float:
        """Return what it costs as it is supplied now, against staying on its van."""
        return 0.0 if self.seat else self.leaving_cost + self.price * parcels_in(self.lines)


class Contest:
    """The claims on one day's stock. `shelves` holds what they leave, and `routes` the lines of those on vans."""

    def __init__(
        self, shelves: Shelves, claims: Sequence[Claim], routes: Sequence[Route], sharing: bool
    ) -> None:
        self.shelves, self.claims, self.routes, self.sharing = shelves, claims, list(routes), sharing
        self.claimants: dict[str, list[Claim]] = defaultdict(list)
        for claim in claims:
            for product in claim.goods:
                self.claimants[product].append(claim)
        self._random = random.Random(0)

    def give(self, claim: Claim, lines: Lines, stays_on_van: bool = False) -> None:
        """Supply a claim with these lines in place of those that it has."""
        self.shelves.take(claim.lines, -1)
        self.shelves.take(lines)
        claim.lines = lines
        if claim.seat:
            number, at = claim.seat.position
            stops = list(self.routes[number].stops)
            stops[at] = with_lines(self.shelves.day, stops[at], lines if stays_on_van else ())
            self.routes[number] = replace(self.routes[number], stops=tuple(stops))
            claim.seat = claim.seat if stays_on_van else None

    def rivals_of(self, claim: Claim, most: int) -> list[Claim]:
        """Return the claim with those that want its products, those that want theirs, and so on, the rarest first."""
        group, waiting, seen = {claim: None}, set(claim.goods), set[str]()
        while waiting and len(group) < most:
            product = min(
                waiting, key=lambda each: (each not in claim.goods, len(self.claimants[each]), each)
            )
            others = [other for other in self.claimants[product] if other not in group]
            room = most - len(group)
            for other in others if len(others) <= room else self._random.sample(others, room):
                group[other] = None
                waiting.update(other.goods)
            seen.add(product)
            waiting -= seen
        return list(group)

    def settle(self, group: Sequence[Claim], budget: Budget) -> bool:
        """Supply as many of these claims as can be, at the least cost, and return whether that is proven.

        All others keep what they have.
        """
        for claim in group:
            self.shelves.take(claim.lines, -1)
        model = _ContestModel(self.shelves, group, self.sharing)
        for number in sorted({claim.seat.position[0] for claim in group if claim.seat}):
            model.add_loads(number, self.routes[number], most_overload=0)
        choice, is_proven = model.solve(budget, MOST_NODES)
        for claim in group:
            self.shelves.take(claim.lines)
        if choice is None:
            return False
        found = [
            replace(claim, lines=on_van)
            if claim.seat and (on_van := choice.lines.get(claim.seat.position))
            else replace(claim, lines=choice.lines.get((CARRIER, at), ()), seat=None)
            for at, claim in enumerate(group)
        ]
        if _rank(found) < _rank(group):
            for claim, new in zip(group, found, strict=True):
                self.give(claim, new.lines, stays_on_van=new.seat is not None)
        return is_proven


def unsupplied_weight(claims: Sequence[Claim]) -> int:
    return sum(claim.order.unserved_weight for claim in claims if not claim.lines)


def _rank(claims: Sequence[Claim]) -> tuple[int, float]:
    return unsupplied_weight(claims), round(sum(claim.cost for claim in claims), 6)


class _ContestModel(SourcingModel):
    def __init__(self, shelves: Shelves, claims: Sequence[Claim], sharing: bool) -> None:
        super().__init__(shelves.day, Counter())
        self.shelves = shelves
        unsupplied_cost = 1 + sum(abs(c.leaving_cost) + c.price * c.order.quantity for c in claims)
        for number, claim in enumerate(claims):
            is_on_van, is_carried = self._variable(1 if claim.seat else 0), self._variable(1)
            self.model += is_on_van + is_carried <= 1
            weight = len(claims) if claim.order.overdue_days else 1
            self.costs.append(
                weight * unsupplied_cost * (1 - is_on_van - is_carried) + claim.leaving_cost * (1 - is_on_van)
            )
            if claim.seat:
                self.add_parcels(claim.seat, is_on_van)
            self._add_carrier(number, claim, is_carried, sharing and claim.order.quantity > 1)
        self.limit_stock()

    def _left(self, store: str, product: str) -> int:
        return self.shelves.left(store, product)

    def _add_carrier(self, number: int, claim: Claim, is_carried: pulp.LpVariable, may_split: bool) -> None:
        stores = [store.id for store in self.shelves.stores]
        parcels = self.add_parcels(Want((CARRIER, number), claim.goods, stores, (), may_split), is_carried)
        if not may_split:
            self.costs.append(claim.price * is_carried)
            return
        gives = {store: self._variable(1) for store in dict.fromkeys(line.store for (line,) in parcels)}
        for (line,), pieces in parcels.items():
            self.model += (
                pieces
                <= min(claim.goods[line.product], self._left(line.store, line.product)) * gives[line.store]
            )
        self.costs.append(claim.price * pulp.lpSum(gives.values()))

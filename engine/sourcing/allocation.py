"""Which orders the stores' stock can fill at all, if any store may give.

The answer depends on the stock alone, and not on vans, prices or time. So with a carrier, every system leaves the same orders unserved.
"""

import math
from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.fleet import stock_reasons
from engine.fleet.budget import Budget
from engine.model.day import Day
from engine.model.message import Message
from engine.model.place import Place
from engine.model.plan import Unserved
from engine.model.sphere import great_circle_table
from engine.model.travel import points_of
from engine.sourcing.claims import Claim, Contest, unsupplied_weight
from engine.sourcing.shelves import Lines, Shelves, parcels_in
from engine.sourcing.stock import wanted_by

PROGRAMS = ((40, 20), (200, 3))
"""For the orders that first fit leaves without: how many orders an integer program takes, and how many such are solved."""


class Allocation(NamedTuple):
    lines: Mapping[str, Lines]
    """By the id of each order that is filled. All of them fit the stock together."""
    fewest_parcels: Mapping[str, int]
    """By id, those that an order would need if it were the only one."""
    unfilled: list[Unserved]


_recent: deque[tuple[object, Allocation]] = deque(maxlen=4)


def allocation(day: Day, sharing: bool) -> Allocation:
    """Fill as many of the day's orders as can be. The last few answers are kept, as each fleet of each system asks."""
    question = day.by_product, sharing, day.orders, day.stores
    if (known := next((answer for asked, answer in list(_recent) if asked == question), None)) is None:
        _recent.append((question, known := _allocate(day, sharing)))
    return known


def _allocate(day: Day, sharing: bool) -> Allocation:
    full, orders = Shelves(day), sorted(day.orders, key=lambda order: order.id_order)
    fewest = {order.id: parcels_in(full.pick(wanted_by(day, order), sharing)) for order in orders}
    claims = [Claim(order, wanted_by(day, order), price=1.0) for order in orders if fewest[order.id]]
    demand: Counter[str] = Counter()
    for claim in claims:
        demand.update(claim.goods)
    # An order of one piece finds it somewhere, as long as there are enough in all. So such orders can wait.
    easy = {
        c for c in claims if c.order.quantity == 1 and all(demand[p] <= full.of(p).sum() for p in c.goods)
    }
    contest, proven = _contested(full, [claim for claim in claims if claim not in easy], sharing)
    lines = {claim.order.id: claim.lines for claim in contest.claims if claim.lines}
    for claim in (claim for claim in claims if claim in easy):
        lines[claim.order.id] = contest.shelves.pick(claim.goods, sharing, _distances(full, claim.order))
        contest.shelves.take(lines[claim.order.id])
    unfilled = (order for order in orders if order.id not in lines)
    reasons = (
        (order, _reason(full, order, demand, fewest[order.id] > 0, order.id in proven)) for order in unfilled
    )
    return Allocation(lines, fewest, [Unserved(o.kind, o.id, *reason, o.simulated) for o, reason in reasons])


def _contested(full: Shelves, claims: Sequence[Claim], sharing: bool) -> tuple[Contest, set[str]]:
    """Fill these orders by first fit, and the rest by integer programs over ever more of their rivals.

    Also return the ids of the orders that were settled with all their rivals, and provably as well as can be.
    """
    proven = set[str]()
    if unsupplied_weight((contest := _first_fit(full, claims, sharing, is_tight=False)).claims):
        tight = _first_fit(full, claims, sharing, is_tight=True)
        contest = min(contest, tight, key=lambda each: unsupplied_weight(each.claims))
    for most_claims, most_programs in PROGRAMS:
        tried = {claim for claim in contest.claims if claim.order.id in proven}
        for claim in islice(
            (each for each in _unexplained(full, contest) if each not in tried), most_programs
        ):
            tried.update(group := contest.rivals_of(claim, most_claims))
            if contest.settle(group, Budget(math.inf)) and len(group) < most_claims:
                proven.update(each.order.id for each in group)
    return contest, proven


def _distances(shelves: Shelves, order: Place) -> NDArray[np.float64]:
    return np.asarray(great_circle_table(points_of([order]), shelves.points)[0])


def _first_fit(full: Shelves, wanted: Sequence[Claim], sharing: bool, is_tight: bool) -> Contest:
    """Fill the overdue orders first and then those with the least choice, each from its nearest store or, if `is_tight`, its emptiest."""
    claims = [Claim(claim.order, claim.goods, claim.price) for claim in wanted]
    contest, surplus = (
        Contest(shelves := Shelves(full.day), claims, (), sharing),
        _beyond_the_totals(full, claims),
    )

    def turn(claim: Claim) -> tuple[bool, bool, bool, int, int]:
        pieces, can_wait = claim.order.quantity, not claim.order.overdue_days
        return can_wait, claim in surplus, pieces == 1, int(full.holders(claim.goods).sum()), -pieces

    for claim in sorted(claims, key=turn):
        dislike = (
            np.sum([shelves.of(p) for p in claim.goods], axis=0)
            if is_tight
            else _distances(full, claim.order)
        )
        contest.give(claim, shelves.pick(claim.goods, sharing, dislike))
    return contest


def _beyond_the_totals(full: Shelves, claims: Sequence[Claim]) -> set[Claim]:
    """Return the orders that must stay out if each product goes to the overdue and then the smallest ones, wherever it lies."""
    taken, surplus = Counter[str](), set()
    for claim in sorted(claims, key=lambda claim: (not claim.order.overdue_days, claim.order.quantity)):
        if all(taken[product] + pieces <= full.of(product).sum() for product, pieces in claim.goods.items()):
            taken.update(claim.goods)
        else:
            surplus.add(claim)
    return surplus


def _unexplained(full: Shelves, contest: Contest) -> Iterator[Claim]:
    """Yield each order that is unfilled when its turn comes, unless one of its products fills as many as it can."""

    def is_used_best(product: str) -> bool:
        rivals = contest.claimants[product]
        sums, stock = accumulate(sorted(rival.goods[product] for rival in rivals)), full.of(product).sum()
        return bool(sum(pieces <= stock for pieces in sums) == sum(bool(rival.lines) for rival in rivals))

    for claim in contest.claims:
        if not claim.lines and (claim.order.overdue_days or not any(map(is_used_best, claim.goods))):
            yield claim


def _reason(
    full: Shelves, order: Place, demand: Mapping[str, int], fits_alone: bool, is_proven: bool
) -> tuple[Message, bool]:
    """Return why an order is not filled, and whether that is certain."""
    goods = wanted_by(full.day, order)
    stock = {product: int(full.of(product).sum()) for product in goods}
    if not fits_alone:
        return _never_filled(full, order, stock), True
    if short := [product for product in goods if demand[product] > stock[product]]:
        return stock_reasons.oversold(short[0], demand[short[0]], stock[short[0]]), True
    hint = Message("Other orders take the stock of each store that could fill it: try turning sharing on.")
    return (
        Message("It is proven that no plan serves every stop. {hint}", hint=hint) if is_proven else hint
    ), is_proven


def _never_filled(full: Shelves, order: Place, stock: dict[str, int]) -> Message:
    if full.day.by_product:
        return stock_reasons.lacking_products(order, stock) or stock_reasons.products_apart(order)
    if order.quantity > stock[""]:
        return stock_reasons.lacking_pieces(order.quantity, stock[""])
    return stock_reasons.pieces_apart(order.quantity, int(full.of("").max()))

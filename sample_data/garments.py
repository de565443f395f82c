"""Generated products for a day: best sellers nearly everywhere, and a long tail in a few stores."""

import random
from collections import Counter
from dataclasses import replace

from engine import Day

COLOURS, SIZES = ("BLK", "WHT", "RED"), ("S", "M", "L")
ORDERS_PER_PRODUCT = 2.5
MOST_LINES = 3
EVERYWHERE, LONG_TAIL = 0.9, 0.33
"""The share of the stores that have the best seller, and that have the slowest."""


def with_garments(day: Day, draw: random.Random, held_whole: bool) -> Day:
    """Give a day products.

    Every product that is ordered is in stock. With `held_whole`, some one store has all of each order.
    """
    count = max(MOST_LINES, round(len(day.orders) / ORDERS_PER_PRODUCT))
    styles = range(101, 101 + count)
    names = draw.sample(
        [f"G{s}-{colour}-{size}" for s in styles for colour in COLOURS for size in SIZES], count
    )
    sales = [1 / (rank + 5) for rank in range(count)]
    wanted = [Counter(draw.choices(names, sales, k=min(order.quantity, MOST_LINES))) for order in day.orders]
    shelves = [Counter[str]() for _ in day.stores]
    for name, share in zip(names, sales, strict=True):
        spread = LONG_TAIL + (EVERYWHERE - LONG_TAIL) * share / sales[0]
        for shelf in draw.sample(shelves, max(1, round(spread * len(shelves)))):
            shelf[name] = draw.randint(1, 4)
    _top_up(shelves, wanted, draw, held_whole)
    stores = (
        replace(store, stock=shelf.total(), goods=dict(sorted(shelf.items())))
        for store, shelf in zip(day.stores, shelves, strict=True)
    )
    orders = (
        replace(o, quantity=own.total(), goods=dict(own)) for o, own in zip(day.orders, wanted, strict=True)
    )
    return replace(day, stores=tuple(stores), orders=tuple(orders))


def _top_up(
    shelves: list[Counter[str]], wanted: list[Counter[str]], draw: random.Random, whole: bool
) -> None:
    """Add stock until every order can be filled.

    Each order, or else each of its lines, is promised to the store that lacks least of it.
    """
    promised = [Counter[str]() for _ in shelves]
    parts = wanted if whole else [Counter({name: pieces}) for own in wanted for name, pieces in own.items()]
    for part in parts:
        stores = draw.sample(range(len(shelves)), len(shelves))
        store = min(
            stores, key=lambda at: sum(max(0, n + promised[at][p] - shelves[at][p]) for p, n in part.items())
        )
        promised[store].update(part)
        for name in part:
            shelves[store][name] = max(shelves[store][name], promised[store][name])

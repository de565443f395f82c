"""Days small enough to work by hand, and seeded random ones."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np

from engine import Day, Place, Settings, VanType
from engine.model.clock import minute_of, time_text
from engine.model.matrix import Matrix

PLAIN = Settings(
    van_capacity=100, vans=5, shift_minutes=480, speed_kmh=60, store_minutes=10, customer_minutes=5,
    detour_factor=1, cost_per_km=1, cost_per_van=0,
)  # fmt: skip


def with_km(day, km):
    """The day with a matrix, `km(a, b)` for each two places."""
    places = list(day.places.values())
    metres = np.array([[0 if a is b else round(1000 * km(a, b)) for b in places] for a in places], np.int32)
    matrix = Matrix(tuple(place.label for place in places), metres)
    return Day(day.warehouse, day.stores, day.orders, day.returns, day.settings, matrix)


def on_a_line(stores=(), orders=(), returns=(), **settings):
    """Places on one road from the warehouse: stores as (km, replenishment, stock), others as (km, pieces)."""
    day = Day(
        Place("warehouse", "W", 31, 121),
        tuple(
            Place("store", f"S{n}", 31, 121 + km / 100, replenishment=d, stock=s)
            for n, (km, d, s) in enumerate(stores, 1)
        ),
        tuple(Place("order", f"C{n}", 31, 121 + km / 100, quantity=q) for n, (km, q) in enumerate(orders, 1)),
        tuple(
            Place("return", f"R{n}", 31, 121 + km / 100, quantity=q) for n, (km, q) in enumerate(returns, 1)
        ),
        PLAIN,
    )
    return with_km(day.with_settings(**settings), lambda a, b: abs(a.lon - b.lon) * 100)


def two_stores(**settings):
    """Stocks of 10 and 10 for orders of 9 and 11: only sharing serves both."""
    return on_a_line([(1, 20, 10), (2, 20, 10)], [(3, 9), (4, 11)], [(5, 3)], **settings)


def random_day(seed, most_stops=8):
    """Any limit may bind; some days have a lopsided matrix, and some have stops at one address."""
    draw = random.Random(seed)
    spots = [
        (31.1 + 0.2 * draw.random(), 121.3 + 0.2 * draw.random()) for _ in range(draw.choice([4, 30, 30]))
    ]
    stops = draw.randint(most_stops - 3, most_stops)
    stores = draw.randint(2, 3)
    orders = draw.randint(1, max(1, stops - stores))
    sizes = [draw.randint(1, 6) for _ in range(orders)]
    stock = -(-sum(sizes) // stores)

    def store(number):
        drop = draw.choice([0, 3, 5, 7])
        return Place(
            "store",
            f"S{number}",
            *draw.choice(spots),
            replenishment=drop,
            stock=stock + draw.choice([0, 1, 1, 4]),
        )

    day = Day(
        Place("warehouse", "W", 31.2, 121.3),
        tuple(map(store, range(stores))),
        tuple(Place("order", f"C{n}", *draw.choice(spots), quantity=size) for n, size in enumerate(sizes)),
        tuple(
            Place("return", f"R{n}", *draw.choice(spots), quantity=draw.randint(2, 7))
            for n in range(stops - stores - orders)
        ),
        PLAIN,
    ).with_settings(
        van_capacity=draw.choice([9, 12, 15, 40]),
        vans=draw.choice([1, 2, 3, 5, 5]),
        shift_minutes=draw.choice([80, 110, 480]),
        cost_per_van=draw.choice([0, 0, 12.5]),
        customer_minutes=draw.choice([0, 5]),
    )
    return with_km(day, lambda a, b: round(draw.uniform(1, 25), 1)) if draw.random() < 0.35 else day


def with_random_vans(day, seed):
    """Reloading, van types, or both."""
    draw = random.Random(f"vans {seed}")
    types = tuple(
        VanType(
            name,
            draw.choice([0, 1, 1, 2, None]),
            draw.choice(capacities),
            draw.choice([0, 8, 30]),
            draw.choice([0, 0.6, 1, 1.7, None]),
            draw.choice([70, 200, None]),
        )
        for name, capacities in (("small", [7, 8]), ("usual", [None]), ("lorry", [14, 30]))
    )
    return replace(day, van_types=types[draw.randint(0, 1) :] if seed % 3 else ()).with_settings(
        trips=1 if seed % 3 == 1 else draw.choice([2, 3]),
        reload_minutes=draw.choice([0, 20]),
        van_capacity=draw.choice([7, 9, 12]),
        cost_per_van=draw.choice([0, 40]),
        shift_minutes=draw.choice([110, 170, 480]),
    )


def with_goods(day, stores, orders):
    """Each store's and order's pieces, as a string with a letter for each."""
    return replace(
        day,
        stores=tuple(
            replace(s, stock=len(own), goods=dict(Counter(own)))
            for s, own in zip(day.stores, stores, strict=True)
        ),
        orders=tuple(
            replace(o, quantity=len(own), goods=dict(Counter(own)))
            for o, own in zip(day.orders, orders, strict=True)
        ),
    )


def shops(stores, orders, **settings):
    """On one road: a store at each kilometre, and the orders beyond them."""
    places = [(km, 5, 0) for km in range(1, len(stores) + 1)]
    customers = [(km, 1) for km in range(len(stores) + 1, len(stores) + len(orders) + 1)]
    return with_goods(on_a_line(places, customers, **settings), stores, orders)


def random_product_day(seed, most_stops=7):
    """Most orders are held whole somewhere, some only between stores, and a few pieces are spare."""
    draw, day = random.Random(f"goods {seed}"), random_day(seed, most_stops)
    orders = ["".join(draw.choices("ABC", k=draw.randint(1, 3))) for _ in day.orders]
    stores = [draw.choice(["", "A", "B", "BC"]) for _ in day.stores]
    for order in orders:
        for parcel in order if draw.random() < 0.6 else [order]:
            stores[draw.randrange(len(stores))] += parcel
    return with_goods(day, stores, orders)


def with_windows(day, **windows):
    """By id, each as "9:00-12:00". Either end may be left out."""

    def timed(place):
        ends = (minute_of(end) if end else None for end in windows.get(place.id, "-").split("-"))
        return replace(place, **dict(zip(("earliest", "latest"), ends, strict=True)))

    kinds = {kind: tuple(map(timed, getattr(day, kind))) for kind in ("stores", "orders", "returns")}
    return replace(day, warehouse=timed(day.warehouse), **kinds)


def with_random_windows(day, seed):
    """Narrow enough to force waiting and extra vans, and now and then to leave no plan."""
    draw = random.Random(f"windows {seed}")

    def window(place):
        if place.kind == "warehouse":
            return draw.choice(["-", "8:10-", "-12:00"])
        opening = 8 * 60 + draw.choice([0, 0, 30] if place.kind == "store" else [40, 60, 90, 130])
        ends = time_text(opening), time_text(opening + draw.choice([30, 45, 90]))
        return draw.choice(["-", "{}-{}", "{}-{}", "{}-{}", "{}-", "-{1}"]).format(*ends)

    settings = {"vans": day.settings.vans + 1, "shift_minutes": draw.choice([110, 150, 480])}
    day = day.with_settings(**settings, safety_minutes=draw.choice([0, 0, 5]))
    return with_windows(day, **{place.id: window(place) for place in day.places.values()})

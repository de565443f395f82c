"""Generated windows for a day: malls that take goods before they open, and customers who chose a slot."""

import random
from dataclasses import replace

from engine import Day, Place

MALLS, MALL_HOURS = 1 / 3, (8, 10)
CHOSE_A_SLOT, SLOTS = 0.4, ((9, 12), (12, 15), (15, 18))
WAREHOUSE_CLOSES = 21


def with_slots(day: Day, draw: random.Random) -> Day:
    def timed(place: Place, share: float, *choices: tuple[int, int]) -> Place:
        opening, closing = draw.choice(choices)
        return replace(place, earliest=60 * opening, latest=60 * closing) if draw.random() < share else place

    return replace(
        day,
        warehouse=replace(day.warehouse, latest=60 * WAREHOUSE_CLOSES),
        stores=tuple(timed(store, MALLS, MALL_HOURS) for store in day.stores),
        orders=tuple(timed(order, CHOSE_A_SLOT, *SLOTS) for order in day.orders),
        returns=tuple(timed(item, CHOSE_A_SLOT, *SLOTS) for item in day.returns),
    )

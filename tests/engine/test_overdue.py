import random
from dataclasses import replace
from itertools import combinations

import pytest

from engine import InputError, solve
from engine.model.plan import SYSTEMS
from sample_data.generator import generate
from tests.support.days import on_a_line, random_product_day, shops


def with_overdue(day, *ids):
    def marked(places):
        return tuple(replace(place, overdue_days=int(place.id in ids)) for place in places)

    return replace(day, orders=marked(day.orders), returns=marked(day.returns))


def unserved(day, system="integrated", **options):
    return [
        item.id for item in solve(day, system, **{"iterations": 3000, "method": "search"} | options).unserved
    ]


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("carrier", ["none", "last-resort", "where-cheaper", "always"])
def test_an_overdue_order_gets_the_last_pieces_before_two_others(system, carrier):
    day = shops(["AA"], ["A", "A", "AA"], carrier=carrier)
    assert unserved(day, system) == ["C3"]
    assert unserved(with_overdue(day, "C3"), system) == ["C1", "C2"]


def test_an_overdue_return_gets_the_vans_time_before_three_others():
    day = on_a_line(returns=[(-25, 1), (10, 1), (11, 1), (12, 1)], vans=1, shift_minutes=60)
    assert unserved(day) == ["R1"]
    assert unserved(with_overdue(day, "R1")) == ["R2", "R3", "R4"]


def test_a_store_still_comes_before_an_overdue_customer():
    day = on_a_line([(20, 5, 0)], returns=[(-20, 1)], vans=1, shift_minutes=60)
    assert unserved(with_overdue(day, "R1")) == ["R1"]


@pytest.mark.parametrize("seed", range(12))
def test_as_many_overdue_orders_are_served_as_could_be_without_the_others(seed):
    day = random_product_day(seed).with_settings(vans=1)
    overdue = day.orders[::2]
    best = next(
        size
        for size in range(len(overdue), -1, -1)
        for chosen in combinations(overdue, size)
        if not any(name.startswith("C") for name in unserved(replace(day, orders=chosen, returns=())))
    )
    ids = {order.id for order in overdue}
    assert len(ids - set(unserved(with_overdue(day, *ids)))) == best


def test_a_city_with_too_few_vans_leaves_out_no_overdue_stop():
    day = replace(generate("full"), van_types=()).with_settings(vans=14, carrier="none")
    ids = {place.id for place in random.Random(0).sample((*day.orders, *day.returns), 100)}
    left = unserved(with_overdue(day, *ids), iterations=20_000)
    assert len(left) > 300 and ids.isdisjoint(left)


def test_only_a_customer_can_be_overdue():
    day = shops(["A"], ["A"])
    with pytest.raises(InputError, match="overdue_days"):
        replace(day, stores=(replace(day.stores[0], overdue_days=1),))

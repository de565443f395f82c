"""Today's manual rule, as the checker knows it and as the solvers keep it."""

from dataclasses import replace
from itertools import product

import pytest

from engine import check_plan, solve
from engine.model.travel import leg, metres_between
from tests.support.days import on_a_line, random_day


def sources(plan):
    return {s.id: dict(s.sources) for route in plan.routes for s in route.stops if s.kind == "order"}


def by_the_rule(day):
    left, chosen = {store.id: store.stock for store in day.stores}, {}
    for order in sorted(day.orders, key=lambda order: int(order.id[1:])):
        if able := [store for store in day.stores if left[store.id] >= order.quantity]:
            store = min(able, key=lambda store: (leg(day, store, order)[0], store.map_order))
            left[store.id] -= order.quantity
            chosen[order.id] = {store.id: order.quantity}
    return chosen


def test_the_checker_names_each_order_that_breaks_the_rule():
    # C1 comes first and empties the near store, which the best plan keeps for C2.
    day = on_a_line([(1, 1, 4), (9, 1, 4)], [(4, 4), (0.5, 4)], van_capacity=4, online_base="stores")
    best, manual = solve(day, "two-stage"), day.with_settings(online_matching="nearest")
    assert sources(best) == {"C1": {"S2": 4}, "C2": {"S1": 4}}
    assert check_plan(manual, best) == [
        f"order {name} does not come from the nearest store that has enough" for name in ("C1", "C2")
    ]
    assert check_plan(manual, solve(day)) == []


@pytest.mark.parametrize(("base", "calls"), product(("warehouse", "stores"), (1, 2, 3)))
def test_every_plan_keeps_the_rule_whatever_it_starts_from(base, calls):
    served = 0
    for seed in range(5):
        free = random_day(seed, most_stops=18).with_settings(online_base=base, store_calls=calls)
        day = free.with_settings(online_matching="nearest")
        options = {"sharing": seed % 2 == 0, "iterations": 200, "cores": 1}
        other_stock = replace(day, stores=tuple(replace(store, stock=99) for store in day.stores))
        for start in ((), solve(free, "two-stage", **options), solve(other_stock, "two-stage", **options)):
            found = sources(solve(day, "two-stage", start=start, **options))
            assert found.items() <= by_the_rule(day).items()
            served += len(found)
    assert served > 30


def test_distances_in_bulk_are_those_of_single_legs():
    for day in map(random_day, range(8)):
        legs = [[leg(day, store, order)[0] for order in day.orders] for store in day.stores]
        assert metres_between(day, day.stores, day.orders).tolist() == legs

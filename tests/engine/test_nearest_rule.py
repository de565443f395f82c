"""Today's manual rule, as the checker knows it and as the solvers keep it."""

from dataclasses import replace
from itertools import product

import pytest

from engine import check_plan, solve
from engine.fleet.problem import build_problem
from engine.model.timeline import trip_minutes
from engine.model.travel import leg, metres_between
from engine.search.crowding import with_crowded_stores_apart
from sample_data.generator import generate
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


@pytest.mark.parametrize(("base", "calls"), list(product(("warehouse", "stores"), (1, 2, 3))))
def test_every_plan_keeps_the_rule_whatever_it_starts_from(base, calls, few_rounds):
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


@pytest.mark.parametrize("seed", range(2))
def test_a_large_fleet_whose_shifts_bind_is_complete_and_its_vans_are_well_filled(seed):
    day = generate("city-abundant-S16-D480-R0").with_settings(online_matching="nearest", shift_minutes=700)
    plan = solve(day, "two-stage", iterations=100_000, seed=seed)
    routes = plan.routes_of("online")
    assert not plan.unserved
    assert sum(trip_minutes(day, route) for route in routes) > 0.7 * 700 * len(routes)


def test_a_store_whose_orders_are_left_out_gets_an_idle_van():
    day = on_a_line([(10, 0, 5), (20, 0, 5)], [(11, 5), (21, 5)], online_matching="nearest")
    problem = build_problem(day, "online", sharing=False)
    site = {place.id: number for number, place in enumerate(problem.places)}
    crowded = [(0, site["S1"], site["C1"], site["S2"])]
    assert with_crowded_stores_apart(problem.net, crowded) == [crowded[0][:3], (0, site["S2"])]
    assert with_crowded_stores_apart(problem.net._replace(vans=1), crowded) == crowded

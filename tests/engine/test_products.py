"""Planning by product: the rules, the reasons, and the search against brute force."""

import json
import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from engine import (
    InputError,
    check_plan,
    compare,
    plan_from_json,
    plan_to_json,
    solve,
    with_return_rate,
    with_stock_level,
)
from engine.exact.tree import branch_and_price
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import trips_of
from engine.fleet.packing import YES, new_packing
from engine.fleet.problem import build_problem
from engine.fleet.rules import judge
from engine.model.place import total_goods
from engine.model.plan import Line
from engine.scenarios.whatif import with_order_volume
from engine.search.annealer import Annealer
from engine.search.neighbours import nearest_sites
from sample_data.generator import generate
from tests.support.brute_force import best_cost, fewest_unserved
from tests.support.days import on_a_line, random_product_day, shops, with_goods, with_random_vans
from tests.support.shuffled_routes import agreed_verdicts

STEPS = {"iterations": 20_000}


def lines(plan):
    return {stop.id: set(stop.lines) for route in plan.routes for stop in route.stops if stop.lines}


def reasons(plan):
    return {item.id: (str(item.reason), item.certain) for item in plan.unserved}


def test_a_van_goes_to_the_store_that_has_the_garment():
    day = with_goods(on_a_line([(1, 0, 0), (9, 0, 0)], [(2, 1)]), ["AAA", "B"], ["B"])
    plan = solve(day)
    assert (plan.cost, plan.status, lines(plan)) == (18, "optimal", {"C1": {Line("B", "S2", 1)}})
    by_pieces = solve(day.with_settings(use_products=False))
    assert (by_pieces.cost, lines(by_pieces)) == (4, {})


def test_sharing_rescues_an_order_that_no_one_store_holds():
    day = shops(["AB", "CC"], ["ACC", "B"])
    assert reasons(solve(day)) == {"C1": ("No one store has all of A, C ×2: turn sharing on.", True)}
    assert lines(solve(day, sharing=True))["C1"] == {Line("A", "S1", 1), Line("C", "S2", 2)}


def test_with_sharing_an_order_stays_whole_where_it_can():
    assert lines(solve(shops(["AB", "A"], ["AB"]), sharing=True)) == {
        "C1": {Line("A", "S1", 1), Line("B", "S1", 1)}
    }


@pytest.mark.parametrize(
    ("orders", "reason"),
    [
        (["AZ"], "No store has Z."),
        (["AAA"], "Needs 3 of A, and all stores together hold 2."),
        (["B", "B"], "The orders need 2 of B and the stores hold 1, so some must stay out."),
    ],
)
def test_a_reason_names_the_product(orders, reason):
    assert list(reasons(solve(shops(["AB", "AC"], orders), sharing=True, **STEPS)).values()) == [
        (reason, True)
    ]


@pytest.mark.parametrize(
    ("wrong", "fault"),
    [
        ((), "does not get its products"),
        ((Line("B", "S1", 1),), "does not get its products"),
        ((Line("A", "S2", 1),), "does not get its products"),
        ((Line("A", "S1", 2), Line("A", "S1", -1)), "does not get its products"),
        ((Line("A", "S9", 1),), "is not part of the day"),
    ],
)
def test_the_checker_holds_lines_against_the_order(wrong, fault):
    plan = solve(day := shops(["AB", "C"], ["A"]))
    (route,) = plan.routes
    stops = tuple(replace(stop, lines=wrong) if stop.lines else stop for stop in route.stops)
    assert fault in " ".join(check_plan(day, replace(plan, routes=(replace(route, stops=stops),))))


def test_the_checker_holds_lines_against_the_shelf():
    plan = solve(shops(["AA"], ["A", "A"]))
    assert check_plan(shops(["AB"], ["A", "A"]), plan) == ["store S1 gives more of A than it has"]


def test_lines_survive_json():
    plan = solve(day := shops(["AB", "C"], ["AC"]), sharing=True)
    data = json.loads(json.dumps(plan_to_json(plan)))
    (order,) = (stop for stop in data["routes"][0]["stops"] if stop["kind"] == "order")
    assert {"product": "C", "store": "S2", "quantity": 1} in order["lines"]
    assert check_plan(day, plan_from_json(data)) == []


@pytest.mark.parametrize("goods", [{"A": 2}, {"A": 0.5, "B": 0.5}, {"A": 2, "B": -1}, {1: 1}, {}])
def test_an_orders_products_must_add_up(goods):
    day = shops(["AB"], ["A", "B"])
    with pytest.raises(InputError, match="C1"):
        replace(day, orders=(replace(day.orders[0], goods=goods), day.orders[1]))


@pytest.mark.parametrize("sharing", [False, True])
def test_a_route_is_allowed_exactly_when_some_picks_work(sharing):
    draw, verdicts = random.Random(2), []
    for _ in range(80):
        day = on_a_line(
            [(0, draw.randint(1, 3), 0) for _ in range(3)],
            [(0, 1)] * 5,
            [(0, 3)],
            van_capacity=draw.randint(8, 14),
        )
        orders = ["".join(draw.choices("ABCD", k=draw.randint(1, 2))) for _ in day.orders]
        day = with_goods(day, ["".join(draw.choices("ABCD", k=6)) for _ in day.stores], orders)
        verdicts += agreed_verdicts(day, sharing, draw, routes=20, stores_lead=0.6)
    assert 0.1 < np.mean(verdicts) < 0.9


@pytest.mark.parametrize("seed", range(36))
def test_the_search_finds_what_brute_force_finds(seed):
    day, sharing = random_product_day(seed, 6), bool(seed % 2)
    day = with_random_vans(day, seed) if seed % 4 > 1 else day
    plan, optimum = solve(day, sharing=sharing, method="search", iterations=60_000), best_cost(day, sharing)
    if optimum < math.inf:
        assert (plan.cost, plan.unserved) == (pytest.approx(optimum), ())
    else:
        kinds = Counter(item.kind == "store" for item in plan.unserved)
        assert (kinds[True], kinds[False]) == fewest_unserved(day, sharing)


def test_the_random_days_are_ones_where_products_and_sharing_matter():
    days = [random_product_day(seed, 6) for seed in range(30)]
    bare = (
        replace(d, **{k: tuple(replace(p, goods={}) for p in getattr(d, k)) for k in ("stores", "orders")})
        for d in days
    )
    costs = [
        (best_cost(day, False), best_cost(day, True), best_cost(plain, True))
        for day, plain in zip(days, bare, strict=True)
    ]
    assert sum(on < off for off, on, _ in costs) >= 2
    assert sum(pieces < on for _, on, pieces in costs) >= 5


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"online_base": "stores"},
        {"online_matching": "nearest", "store_calls": 2},
        {"store_calls": 2},
        {"trips": 3},
    ],
)
def test_every_system_gives_each_order_its_products(settings, sharing):
    day = generate("products-S6-D40-R8").with_settings(**settings)
    for system, plan in compare(day, sharing=sharing, iterations=20_000).plans.items():
        assert not plan.unserved or (system != "integrated" and "online_matching" in settings)
        given = Counter()
        for line in (line for own in lines(plan).values() for line in own):
            given[line.product] += line.quantity
        assert given == total_goods(order for order in day.orders if order.id in lines(plan))


def test_a_busy_store_shares_its_products_among_vans():
    day = shops(["AABBCC"], ["AB", "BC", "AC"], van_capacity=5, shift_minutes=25, store_calls=3)
    plan = solve(day, **STEPS)
    assert (plan.vans, plan.unserved) == (3, ())


def test_a_large_day_is_planned_by_product_in_districts():
    plan = solve(generate("products-S16-D420-R60"), sharing=True, iterations=150_000)
    assert (len(lines(plan)), plan.unserved) == (420, ())


def test_product_cuts_prove_a_small_day():
    day = generate("products-S4-D9-R2")
    branch_and_price(incumbent := Incumbent(build_problem(day, "integrated", False)), Budget(60))
    assert incumbent.is_settled
    assert incumbent.counts["product cut"]
    assert incumbent.cost == pytest.approx(solve(day, iterations=100_000).cost)


@pytest.mark.parametrize("level", ["tight", "relaxed", "abundant"])
def test_a_stock_level_covers_each_product(level):
    day = with_stock_level(generate("products-S6-D40-R8"), level)
    ordered, held = total_goods(day.orders), total_goods(day.stores)
    assert ordered <= held
    assert held.keys() == ordered.keys()
    assert (held.total() <= 1.2 * ordered.total()) == (level == "tight")


def test_more_orders_bring_their_products_and_returns_have_none():
    day = with_order_volume(generate("products-S6-D40-R8"), 1.5)
    assert len(day.orders) == 60
    assert total_goods(day.orders) <= total_goods(day.stores)
    assert not total_goods(with_return_rate(day, 0.8).returns)


def test_a_repair_can_be_packed_even_where_picking_gave_up_on_the_way():
    net = build_problem(generate("products"), "online", sharing=False).net
    annealer, work, draw = Annealer(net, nearest_sites(net), seed=0), new_packing(net), random.Random(0)
    crowded = [0, 4, 10, 68, 61, 8, 52, 25, 42, 40, 35, 17, 1, 11, 13, 12, 16, 22, 23, 28, 30, 33, 34]
    crowded += [47, 46, 48, 49, 58, 57, 56, 55, 44, 43, 38]
    for _ in range(1000):
        tour = tuple(site for site in crowded if site <= net.last_store or draw.random() > 0.2)
        trips = [trip for own in annealer.complete([tour]) for trip in trips_of(own)]
        assert all(judge(net, trip, work) == YES for trip in trips)

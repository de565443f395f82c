"""Each cut and branching rule must fire, with no plan to start from, and still leave the true optimum."""

import math
import pickle
import random
from collections import Counter
from functools import cache

import pytest

from engine import Day, Place, solve
from engine.exact import cutting, finishing, generation, tree
from engine.exact.cuts import Separator
from engine.exact.graph import build_graph
from engine.exact.params import ENUMERATION, PRICING
from engine.exact.pricing import buckets, pricer, relaxation
from engine.exact.tree import branch_and_price
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import build_problem
from sample_data.generator import generate
from tests.support.brute_force import best_cost, best_replenishment_km
from tests.support.days import PLAIN, with_km


def spot(draw):
    return 31.1 + 0.2 * draw.random(), 121.3 + 0.2 * draw.random()


@cache
def stores_only(seed):
    draw = random.Random(seed)
    stores = tuple(
        Place("store", f"S{n}", *spot(draw), replenishment=draw.randint(15, 45)) for n in range(12)
    )
    day = Day(Place("warehouse", "W", 31.2, 121.3), stores, settings=PLAIN).with_settings(vans=12)
    day = with_km(day, lambda a, b: draw.randint(5, 25)) if seed % 3 == 0 else day
    return day, best_replenishment_km(day)


@cache
def hard_to_pack(seed):
    """Stock with next to nothing to spare, and returns that crowd the van."""
    draw = random.Random(seed)
    sizes = [draw.randint(2, 7) for _ in range(4)]
    first = sum(draw.sample(sizes, 2))
    stocks = [first + seed % 2, sum(sizes) - first, draw.choice([1, 3])]
    day = Day(
        Place("warehouse", "W", 31.2, 121.3),
        tuple(
            Place("store", f"S{n}", *spot(draw), replenishment=draw.randint(3, 8), stock=s)
            for n, s in enumerate(stocks)
        ),
        tuple(Place("order", f"C{n}", *spot(draw), quantity=size) for n, size in enumerate(sizes)),
        (Place("return", "R", *spot(draw), quantity=7),),
        PLAIN,
    ).with_settings(van_capacity=draw.choice([16, 20, 40]), shift_minutes=draw.choice([100, 480]))
    return day, best_cost(day, sharing=False)


def fired(cases):
    counts = Counter()
    for day, optimum in cases:
        incumbent = Incumbent(build_problem(day, "integrated", False))
        branch_and_price(incumbent, Budget(60))
        assert (incumbent.cost or math.inf, incumbent.bound) == pytest.approx((optimum, optimum), abs=1e-6)
        counts += incumbent.counts
    return counts


@pytest.fixture
def always_priced(monkeypatch):
    monkeypatch.setattr(tree, "pricing_pays", lambda graph: True)


@pytest.fixture
def never_listed(monkeypatch):
    monkeypatch.setattr(generation, "ENUMERATION", ENUMERATION._replace(widest_gap=0))


def test_pricing_and_its_cuts(always_priced, never_listed):
    counts = fired([*map(stores_only, range(14)), *map(hard_to_pack, range(12))])
    assert {"columns", "capacity cut", "subset-row cut", "arc fixing", "shift labels"} <= counts.keys()


def test_enumeration_and_the_integer_master(always_priced, monkeypatch):
    monkeypatch.setattr(generation, "ENUMERATION", ENUMERATION._replace(widest_gap=1))
    counts = fired([*map(stores_only, range(14)), *map(hard_to_pack, range(12))])
    assert counts["enumeration"] >= 10
    assert counts["integer finish"]


def test_branching_among_listed_routes(always_priced, monkeypatch):
    params = ENUMERATION._replace(widest_gap=1, few_routes=10**6, integer_routes=3, core_routes=5)
    for module in (generation, finishing):
        monkeypatch.setattr(module, "ENUMERATION", params)
    assert fired([*map(stores_only, range(14)), *map(hard_to_pack, range(12))])["listed branch"] >= 5


def test_cuts_and_branching_over_arcs(monkeypatch, never_listed):
    monkeypatch.setattr(tree, "pricing_pays", lambda graph: False)
    counts = fired([*map(stores_only, (1, 2, 4)), *map(hard_to_pack, range(8))])
    cuts = {
        f"{kind} cut" for kind in ("capacity", "stock", "packing", "load chain", "packing chain", "shift")
    }
    assert cuts | {f"{rule} branch" for rule in ("vans", "set", "pair", "arc", "route")} <= counts.keys()


def test_branching_with_pricing(monkeypatch, never_listed):
    monkeypatch.setattr(cutting, "separate_subset_rows", lambda *arguments: [])
    monkeypatch.setattr(Separator, "separate", lambda *arguments: [])
    monkeypatch.setattr(relaxation, "PRICING", PRICING._replace(first_neighbours=2))
    counts = fired(map(stores_only, range(6)))
    assert counts["ng growth"]
    assert sum(count for kind, count in counts.items() if kind.endswith("branch")) >= 5


def test_the_optimum_is_still_proven_when_every_store_of_labels_fills(always_priced, monkeypatch):
    counts, cases = Counter(), [*map(stores_only, (1, 2, 4, 5, 7)), *map(hard_to_pack, range(3))]
    few = ENUMERATION._replace(widest_gap=1, most_labels=20)
    monkeypatch.setattr(generation, "ENUMERATION", few)
    for relaxed_labels, exact_labels in ((60, 20), (10**5, 15), (10**5, 25), (10**5, 40)):
        small = PRICING._replace(relaxed_labels=relaxed_labels, exact_labels=exact_labels, slack=0)
        for module in (buckets, pricer, generation):
            monkeypatch.setattr(module, "PRICING", small)
        counts += fired(cases)
    assert {"label overflow", "coarser scale", "dropped cuts", "arcs alone"} <= counts.keys()


def test_a_tree_goes_on_from_where_it_ended_but_only_for_the_same_problem(never_listed):
    day, optimum = stores_only(1)
    problem, tours, earlier, solves = build_problem(day, "integrated", False), [], None, 0
    for solves in range(1, 200):
        incumbent, clock = Incumbent(problem), iter(range(40 + 5 * solves))
        incumbent.offer(tours, "earlier plan")
        budget = Budget(math.inf, is_done=lambda clock=clock: next(clock, None) is None)
        branch_and_price(incumbent, budget, earlier=[earlier])
        assert incumbent.bound <= optimum + 1e-6
        if incumbent.is_settled:
            break
        assert not earlier or min(incumbent.open_tree.nodes).bound >= min(earlier.nodes).bound
        tours, earlier = incumbent.tours, incumbent.open_tree
    assert solves > 1
    assert incumbent.cost == pytest.approx(optimum)
    assert earlier.suits(build_graph(problem), earlier.cutoff)
    assert not earlier.suits(build_graph(problem), earlier.cutoff + 1)
    assert not earlier.suits(
        build_graph(build_problem(day.with_settings(van_capacity=101), "integrated", False)), 0
    )
    assert pickle.loads(pickle.dumps(earlier)) is None


@pytest.mark.parametrize("looks", [3, 10, 30, 60, 100, 200])
def test_a_bound_holds_wherever_the_time_runs_out(looks):
    for day, optimum in map(stores_only, range(1, 3)):
        incumbent, clock = Incumbent(build_problem(day, "integrated", False)), iter(range(looks))
        branch_and_price(incumbent, Budget(math.inf, is_done=lambda clock=clock: next(clock, None) is None))
        assert (incumbent.bound or 0) <= optimum + 1e-6


@pytest.mark.parametrize(
    ("name", "sharing", "optimum"),
    [
        ("tight-S3-D9-R3", False, 107.128),
        ("tight-S3-D9-R3", True, 106.225),
        ("relaxed-S4-D12-R4", False, 117.936),
        ("relaxed-S4-D12-R4", True, 117.936),
        ("tight-S4-D12-R4", False, 119.21),
        ("tight-S4-D12-R4", True, 119.21),
        ("scarce-S3-D9-R3", False, 106.225),
        ("scarce-S3-D9-R3", True, 106.225),
        ("abundant-S5-D15-R5", False, 130.706),
        ("abundant-S5-D15-R5", True, 130.706),
    ],
)
def test_proven_optima_of_generated_days(name, sharing, optimum):
    plan = solve(generate(name), sharing=sharing, method="exact", seconds=120)
    assert (plan.status, plan.cost) == ("optimal", pytest.approx(optimum))

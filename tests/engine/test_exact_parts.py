"""Each cut and branching rule must fire, with no plan to start from, and still leave the true optimum."""

import math
import random
from collections import Counter
from functools import cache

import pytest

from engine import Day, Place, solve
from engine.exact import generation, pricing
from engine.exact.cuts import Separator
from engine.exact.params import PRICING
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


def test_pricing_and_its_cuts():
    counts = fired([*map(stores_only, range(14)), *map(hard_to_pack, range(12))])
    assert {"columns", "capacity cut", "subset-row cut", "arc fixing", "shift labels"} <= counts.keys()


def test_cuts_and_branching_over_arcs(monkeypatch):
    monkeypatch.setattr(generation, "has_short_routes", lambda graph: False)
    counts = fired([*map(stores_only, (1, 2, 4)), *map(hard_to_pack, range(5))])
    cuts = {f"{kind} cut" for kind in ("capacity", "stock", "packing", "load chain", "packing chain")}
    assert cuts | {f"{rule} branch" for rule in ("vans", "set", "pair", "arc", "route")} <= counts.keys()


def test_branching_with_pricing(monkeypatch):
    monkeypatch.setattr(generation, "separate_subset_rows", lambda *arguments: [])
    monkeypatch.setattr(Separator, "separate", lambda *arguments: [])
    monkeypatch.setattr("engine.exact.relaxation.PRICING", PRICING._replace(first_neighbours=2))
    counts = fired(map(stores_only, range(6)))
    assert counts["ng growth"]
    assert sum(count for kind, count in counts.items() if kind.endswith("branch")) >= 5


def test_a_bound_holds_when_the_label_store_fills(monkeypatch):
    monkeypatch.setattr(pricing, "PRICING", PRICING._replace(most_labels=30))
    for day, optimum in map(stores_only, range(3)):
        incumbent = Incumbent(build_problem(day, "integrated", False))
        branch_and_price(incumbent, Budget(math.inf, is_done=lambda own=incumbent: own.counts["nodes"] > 20))
        assert incumbent.counts["label overflow"]
        assert incumbent.bound <= optimum + 1e-6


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

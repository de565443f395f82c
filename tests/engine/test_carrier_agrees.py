"""With a carrier, the planner against brute force on tiny days."""

import math
from dataclasses import replace

import pytest

from engine import compare, solve
from engine.model.plan import FLEETS
from tests.support.carrier import best_with_carrier, most_orders_filled, with_random_carrier
from tests.support.days import random_day, random_product_day, with_random_vans, with_random_windows
from tests.support.drivers_day import with_random_streets

SEARCH = {"iterations": 24_000, "method": "search"}


def tiny_day(seed):
    day = (random_product_day if seed % 2 else random_day)(seed, 6)
    day = with_random_vans(day, seed) if seed % 5 == 1 else day
    day = with_random_windows(day, seed) if seed % 7 == 2 else day
    day = with_random_streets(day, seed) if seed % 7 == 3 else day
    return with_random_carrier(day, seed).with_settings(
        online_base="stores" if seed % 4 == 3 else "warehouse"
    )


def found_and_best(seed, system):
    day, sharing = tiny_day(seed), seed % 3 == 0
    plan = solve(day, system, sharing=sharing, **SEARCH)
    unserved = {item.key for item in plan.unserved}
    served = replace(day, orders=tuple(order for order in day.orders if order.key not in unserved))
    assert len(served.orders) == most_orders_filled(day, sharing)
    if day.last_start > served.last_start:
        served = served.with_settings(last_start="23:59")
    counts, costs = zip(*(best_with_carrier(served, sharing, fleet) for fleet in FLEETS[system]), strict=True)
    return plan, plan.rank_on(day), (sum(counts), sum(costs))


@pytest.mark.parametrize(
    ("seed", "system"), [(seed, ("integrated", "two-stage")[seed % 4 > 1]) for seed in range(48)]
)
def test_the_search_finds_the_best_mix(seed, system):
    _plan, rank, best = found_and_best(seed, system)
    assert bool(rank.stores_unserved) == (best[1] == math.inf)
    assert rank.stores_unserved or rank[2:] == pytest.approx(best)


@pytest.mark.parametrize("seed", range(100, 116))
def test_a_bound_holds_for_the_problem_with_the_carrier(seed):
    day, sharing = tiny_day(seed), seed % 3 == 0
    day = day.with_settings(carrier=("always", "last-resort")[seed % 4 > 1])
    plan = solve(day, sharing=sharing, seconds=2)
    assert plan.lower_bound is None or plan.lower_bound <= best_with_carrier(day, sharing)[1] + 1e-5
    assert (
        solve(day.with_settings(carrier="where-cheaper"), sharing=sharing, iterations=200).lower_bound is None
    )


@pytest.mark.parametrize("seed", range(200, 224))
def test_every_system_leaves_the_same_customers_unserved(seed):
    day = tiny_day(seed).with_settings(
        online_matching="nearest" if seed % 3 else "optimised", store_calls=1 + seed % 2
    )
    day = replace(day, stores=(replace(day.stores[0], stock=0, goods={}), *day.stores[1:]))
    plans = compare(day, sharing=seed % 5 < 2, iterations=3000).plans.values()
    assert len({frozenset(item.key for item in plan.unserved if item.kind != "store") for plan in plans}) == 1

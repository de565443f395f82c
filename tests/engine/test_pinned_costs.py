"""One large solve of fixed iterations for each family of rules. A search that stops cooling or merging fails these."""

import random
from dataclasses import replace

import pytest

from engine import solve
from sample_data.generator import LORRY_AND_SMALL, generate
from sample_data.slots import with_slots

PIECES = generate("city-relaxed-S20-D600-R180", seed=7).with_settings(vans=30)
DAYS = {
    "pieces": PIECES,
    "types and trips": replace(PIECES, van_types=LORRY_AND_SMALL).with_settings(trips=5),
    "windows": with_slots(PIECES, random.Random(7)),
    "products": generate("products-S20-D600-R180", seed=7).with_settings(vans=30),
    "nearest store": PIECES.with_settings(online_matching="nearest"),
    "several calls": PIECES.with_settings(store_calls=3),
}
COSTS = {
    "pieces": 5345,
    "types and trips": 5357,
    "windows": 6722,
    "products": 8878,
    "nearest store": 10868,
    "several calls": 5332,
}


@pytest.mark.parametrize("family", DAYS)
def test_the_cost_of_a_large_solve(family):
    system = "three-stage" if family == "nearest store" else "integrated"
    plan = solve(DAYS[family], system, iterations=100_000, method="search")
    assert not plan.unserved and plan.cost == pytest.approx(COSTS[family], rel=0.02)

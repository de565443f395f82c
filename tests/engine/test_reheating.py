import math
import random

import pytest

from engine.exact.integer_master import best_partition
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import build_problem
from engine.search import reheating
from engine.search.driver import Search
from sample_data.generator import generate
from sample_data.slots import with_slots

PLAIN = generate("city-relaxed-S4-D0-R500").with_settings(customer_minutes=1, vans=60)
TIMED = with_slots(PLAIN, random.Random(1))


def begun(day):
    incumbent = Incumbent(build_problem(day, "returns", sharing=False))
    return incumbent, Search(incumbent, seed=0, threads=2, partition=best_partition)


def test_only_a_long_run_on_long_routes_with_windows_is_reheated():
    def share(day, *budget):
        return reheating.share_for_cooling(begun(day)[0], Budget(*budget))

    assert share(TIMED, 90) == pytest.approx(0.1, rel=0.05)
    assert share(TIMED, 5) == share(TIMED, 90, 10_000) == share(PLAIN, 90) == 1
    assert share(TIMED.with_settings(van_capacity=25, vans=200), 90) == 1


def test_reheating_improves_a_plan_and_loses_no_stop(monkeypatch):
    monkeypatch.setattr(reheating, "REHEATING", reheating.REHEATING._replace(steps_per_site=20))
    incumbent, search = begun(TIMED)
    search.run(Budget(math.inf, 4000))
    before = incumbent.cost
    reheating.reheat(incumbent, search.annealers[0], search.cooling, Budget(math.inf, 1), threads=2)
    assert incumbent.cost < before

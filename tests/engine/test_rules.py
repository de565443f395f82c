"""The kernels' rules against the plain statement of them."""

import os
import random
import subprocess
import sys
from functools import reduce

import numpy as np
import pytest

from engine.fleet.network import SITE
from engine.fleet.packing import YES, new_packing
from engine.fleet.problem import build_problem
from engine.fleet.rules import judge
from engine.fleet.segments import load_at, merge_loads
from tests.support.days import on_a_line, two_stores
from tests.support.shuffled_routes import agreed_verdicts


@pytest.mark.parametrize("sharing", [False, True])
def test_a_route_is_allowed_exactly_when_some_pickups_work(sharing):
    draw, verdicts = random.Random(1), []
    for _ in range(60):
        day = on_a_line(
            [(0, draw.randint(1, 4), draw.randint(5, 9)) for _ in range(3)],
            [(0, draw.randint(2, 5)) for _ in range(5)],
            [(0, draw.randint(1, 5)) for _ in range(2)],
            van_capacity=draw.randint(12, 20),
        )
        verdicts += agreed_verdicts(day, sharing, draw, routes=25, stores_lead=0.5)
    assert 0.1 < np.mean(verdicts) < 0.9


def test_packing_backtracks_where_largest_first_fails():
    # The later store can only be filled by 3 + 3; taking the 5 first strands a piece.
    day = on_a_line([(1, 1, 5), (2, 1, 6)], [(3, 5), (4, 3), (5, 3)])
    net = build_problem(day, "integrated", False).net
    assert judge(net, (0, 1, 2, 3, 4, 5), new_packing(net)) == YES


def test_segments_merge_in_any_grouping_and_give_the_true_peak():
    draw = random.Random(2)
    for _ in range(300):
        sites = np.zeros(count := draw.randint(2, 7), SITE).view(np.recarray)
        for site in sites:
            for field in draw.choice([("drop", "stock"), ("order",), ("pickup",)]):
                site[field] = draw.randint(1, 9)
        loads = [load_at(site) for site in sites]
        cut = draw.randint(1, count - 1)
        whole = reduce(merge_loads, loads)
        assert whole == merge_loads(reduce(merge_loads, loads[:cut]), reduce(merge_loads, loads[cut:]))
        needs = [0]
        for site in sites[::-1]:
            needs.insert(0, max(0, needs[0] + site.order - site.stock))
        on_board = [sites.drop[at:].sum() + sites.pickup[:at].sum() + needs[at] for at in range(count + 1)]
        assert (whole.need, whole.peak) == (needs[0], max(on_board))


def test_the_kernels_run_as_plain_python():
    script = (
        "from engine import solve; from tests.support.days import two_stores\n"
        "for method in 'search', 'exact': print(solve(two_stores(), sharing=True, method=method, iterations=50, seconds=60).cost)"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment).split() == [b"10.0"] * 2


@pytest.mark.parametrize(("shift", "is_allowed"), [(45, True), (44.99, False)])
def test_a_route_is_allowed_up_to_the_end_of_the_shift(shift, is_allowed):
    net = build_problem(two_stores(shift_minutes=shift), "integrated", True).net
    assert (judge(net, (0, 1, 2, 3, 4, 5), new_packing(net)) == YES) == is_allowed

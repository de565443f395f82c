"""The number of vans follows the hours of work."""

import numpy as np
import pytest

from engine.fleet.problem import build_problem
from engine.search.fleet_size import Routes, review
from engine.search.moves import BRING_STORE, CHANGE_TYPE, EXCHANGE, MOVE_TRIP, OTHER_SITE, move_table
from tests.support.days import on_a_line


def four_stores(replenishment=10, **settings):
    """Each is a minute from the warehouse, and has a van of its own."""
    day = on_a_line(
        [(1, replenishment, 0)] * 4, **{"vans": 9, "shift_minutes": 100, "cost_per_van": 50} | settings
    )
    return build_problem(day, "replenishment", sharing=False).net


def reviewed(net, minutes, progress):
    return review(
        net, Routes([(0, store) for store in range(1, 5)], np.ones((4, 3)), np.full(4, minutes / 4)), progress
    )


@pytest.mark.parametrize(
    ("minutes", "progress", "vans", "limit"),
    [
        (280, 0.3, 3, 3),
        (380, 0.3, 4, 4),
        (460, 0.3, 4, 5),
        (280, 0.05, 4, 5),
        (280, 0.7, 4, 4),
        (380, 0.9, 4, 4),
        (380, 0.95, 4, 5),
    ],
)
def test_a_van_goes_when_the_work_fits_fewer_and_comes_back_when_it_does_not(minutes, progress, vans, limit):
    size = reviewed(four_stores(), minutes, progress)
    assert (len(size.routes.tours), len(size.routes.penalties), size.limit) == (vans, vans, limit)
    assert sorted(site for tour in size.routes.tours for site in tour if site) == [1, 2, 3, 4]


def test_full_vans_are_merged_only_as_further_trips_and_free_vans_never():
    assert len(reviewed(four_stores(90), 100, 0.3).routes.tours) == 4
    assert sorted(map(len, reviewed(four_stores(90, trips=2), 100, 0.3).routes.tours)) == [2, 2, 4]
    assert len(reviewed(four_stores(cost_per_van=0), 100, 0.3).routes.tours) == 4


def test_a_day_gets_only_the_moves_that_it_has_use_for():
    plain, reloading = (np.diff(move_table(four_stores(trips=n))[OTHER_SITE], prepend=0) for n in (1, 2))
    assert plain[[BRING_STORE, CHANGE_TYPE, MOVE_TRIP]].sum() == 0 < reloading[MOVE_TRIP]
    assert (plain[EXCHANGE], plain.sum()) == pytest.approx((0.4, 1))

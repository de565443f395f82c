"""A day built in Python is held to the same limits as one read from files."""

from dataclasses import replace

import numpy as np
import pytest

from engine import Day, InputError, Place, solve
from engine.model.matrix import Matrix
from tests.support.days import two_stores

WAREHOUSE = Place("warehouse", "W", 31, 121)
STORE = Place("store", "S", 31, 121.1, replenishment=1, stock=5)
RETURN = Place("return", "R", 31, 121.2, quantity=2)


@pytest.mark.parametrize(
    ("stores", "returns", "words"),
    [
        ([], [replace(RETURN, quantity=-50)], "The quantity of return:R cannot be “-50”"),
        ([], [replace(RETURN, quantity=0)], "quantity of return:R"),
        ([], [replace(RETURN, quantity=1.5)], "quantity of return:R"),
        ([], [replace(RETURN, quantity="2")], "quantity of return:R"),
        ([], [replace(RETURN, lat=float("nan"))], "lat of return:R"),
        ([], [replace(RETURN, lat=121.2, lon=31)], "lat of return:R"),
        ([], [replace(RETURN, lon=181)], "lon of return:R"),
        ([], [replace(RETURN, id="")], "id of return:"),
        ([], [replace(RETURN, kind="order")], "kind of return:R"),
        ([], [RETURN, RETURN], "return:R stands 2 times"),
        ([replace(STORE, stock=-1)], [], "stock of store:S"),
        ([replace(STORE, replenishment=10**6 + 1)], [], "replenishment of store:S"),
        (
            [replace(STORE, id=str(n), replenishment=10**6) for n in range(1001)],
            [],
            "more than 1,000,000,000",
        ),
    ],
)
def test_a_bad_place_is_refused(stores, returns, words):
    with pytest.raises(InputError, match=words):
        Day(WAREHOUSE, tuple(stores), (), tuple(returns))


def test_numbers_from_a_data_frame_and_one_id_in_two_kinds_are_fine():
    order = Place("order", "S", np.float64(31), np.float32(121.2), quantity=np.int64(2))
    assert not solve(Day(WAREHOUSE, (STORE,), (order,)), iterations=10).unserved


def test_a_matrix_must_fit():
    day = two_stores()
    labels, metres = day.matrix.labels, day.matrix.metres
    with pytest.raises(InputError, match="lacks 1 of the day's places, first return:R"):
        replace(day, returns=(RETURN,))
    for wrong in ((labels, metres[1:]), (labels[:1] * len(labels), metres), (labels, metres, metres[1:])):
        with pytest.raises(InputError, match="one row and one column"):
            Matrix(*wrong)
    for wrong in ((labels, -metres), (labels, metres, metres * np.nan)):
        with pytest.raises(InputError, match="negative, or no number"):
            Matrix(*wrong)

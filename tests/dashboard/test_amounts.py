"""Figures that stand together add up as they are shown."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.reporting.amounts import money, money_between, rounded_parts

AMOUNTS = st.floats(0, 20_000)


def read(text):
    return float(text.replace("¥", "").replace(",", ""))


@pytest.mark.parametrize(
    ("before", "after", "shown"),
    [(5680.6, 3706.4, "¥1,975"), (1000, 1005, "¥5"), (250, 99.5, "¥150.50"), (14, 10, "¥4.00")],
)
def test_a_difference_is_that_of_the_rounded_amounts(before, after, shown):
    assert money_between(before, after) == shown


@settings(derandomize=True, max_examples=200)
@given(AMOUNTS, AMOUNTS)
def test_a_reader_who_subtracts_gets_the_difference_that_is_shown(before, after):
    assert read(money_between(before, after)) == pytest.approx(abs(read(money(before)) - read(money(after))))


@settings(derandomize=True, max_examples=200)
@given(st.lists(AMOUNTS, min_size=1, max_size=4))
def test_rounded_parts_add_up_to_their_total_and_none_moves_by_a_yuan(parts):
    rounded = rounded_parts(parts, sum(parts))
    assert sum(rounded) == pytest.approx(read(money(sum(parts))))
    assert rounded == pytest.approx(parts, abs=1)

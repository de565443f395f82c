from dataclasses import replace

import numpy as np
import pytest

from engine import InputError, with_return_rate, with_stock_level
from engine.geo.land import is_land
from engine.model.travel import leg
from sample_data.generator import generate
from tests.support.days import two_stores

DAY = generate("tight-S10-D30-R9")


def test_the_files_own_rate_changes_nothing():
    assert with_return_rate(DAY, 0.3) is DAY


def test_a_higher_rate_contains_a_lower_one():
    days = [with_return_rate(DAY, tenths / 10) for tenths in range(11)]
    assert [len(day.returns) for day in days] == list(range(0, 31, 3))
    for lower, higher in zip(days, days[1:], strict=False):
        assert all(item in higher.returns for item in lower.returns)


def test_simulated_returns_are_marked_and_lie_at_their_orders():
    simulated = [item for item in with_return_rate(DAY, 0.8).returns if item not in DAY.returns]
    assert len(simulated) == 15
    for item in simulated:
        order = DAY.places["order", item.simulated_at]
        assert (item.lat, item.lon) == (order.lat, order.lon)
        assert 1 <= item.quantity <= order.quantity


@pytest.mark.parametrize("rate", [0.1, 0.5])
def test_row_order_does_not_change_the_choice(rate):
    turned = replace(DAY, orders=DAY.orders[::-1], returns=DAY.returns[::-1])
    assert with_return_rate(turned, rate).places == with_return_rate(DAY, rate).places


@pytest.mark.parametrize(
    ("level", "low", "high"), [("tight", 1.1, 1.2), ("relaxed", 1.5, 2), ("abundant", 10, 10)]
)
@pytest.mark.parametrize("seed", range(5))
def test_stock_levels(level, low, high, seed):
    stock = sum(store.stock for store in with_stock_level(DAY, level, seed).stores)
    assert low <= stock / sum(order.quantity for order in DAY.orders) <= high


def test_a_percentage_given_for_a_share_is_refused():
    with pytest.raises(InputError, match="0.3 for 30%"):
        with_return_rate(DAY, 30)


def apart(first, second):
    return leg(DAY, first, second)[0]


@pytest.mark.parametrize("where", [None, (31.2400, 121.4900), (31.38, 121.52), (39.9, 116.4)])
def test_nearby_returns_lie_on_land_near_their_orders(where):
    """Also for orders on the Bund, at the river's mouth, and in Beijing, where no land is known."""
    orders = tuple(replace(o, lat=where[0], lon=where[1]) if where else o for o in DAY.orders)
    day = replace(DAY, orders=orders, returns=()).with_settings(return_places="nearby")
    returns = with_return_rate(day, 1).returns
    assert all(300 <= apart(item, day.places["order", item.simulated_at]) <= 1500 for item in returns)
    assert len({(item.lat, item.lon) for item in returns}) == 30
    assert is_land(np.array([(item.lat, item.lon) for item in returns])).all() == (where != (39.9, 116.4))
    assert set(map(repr, with_return_rate(day, 0.4).returns)) < set(map(repr, returns))


def test_the_river_and_the_sea_are_no_land():
    points = np.array([(31.2400, 121.4900), (31.1, 122.1), (31.2305, 121.4530)])
    assert is_land(points).tolist() == [False, False, True]


def test_with_a_matrix_returns_stay_at_their_orders():
    day = two_stores(return_places="nearby")
    item = with_return_rate(day, 1).returns[-1]
    order = day.places["order", item.simulated_at]
    assert (item.lat, item.lon) == (order.lat, order.lon)

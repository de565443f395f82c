import numpy as np
import pytest

from engine.fleet.store_choice import from_few_stores, from_one_store, from_the_first_stores

STORES = ("near", "middle", "far")
STOCK = {"coat": np.array([1, 0, 2]), "hat": np.array([0, 3, 1])}


def test_a_whole_order_comes_from_the_first_store_that_has_all_of_it():
    assert from_one_store({"coat": 1}, STORES, STOCK.get) == [("coat", "near", 1)]
    assert from_one_store({"coat": 1, "hat": 1}, STORES, STOCK.get) == [("coat", "far", 1), ("hat", "far", 1)]
    assert from_one_store({"coat": 1, "hat": 2}, STORES, STOCK.get) == []


def test_a_van_takes_each_piece_from_the_first_store_that_has_it():
    picks = from_the_first_stores({"coat": 2, "hat": 2}, STORES, STOCK.get)
    assert picks == [("coat", "near", 1), ("coat", "far", 1), ("hat", "middle", 2)]


def test_a_carrier_gets_the_same_order_in_fewer_parcels():
    picks = from_few_stores({"coat": 2, "hat": 2}, STORES, STOCK.get)
    assert picks == [("coat", "far", 2), ("hat", "far", 1), ("hat", "middle", 1)]


@pytest.mark.parametrize("choose", [from_one_store, from_the_first_stores, from_few_stores])
def test_nothing_is_picked_unless_the_whole_order_can_be(choose):
    assert choose({"coat": 4, "hat": 1}, STORES, STOCK.get) == []
    assert choose({"coat": 1}, (), lambda product: np.zeros(0, int)) == []

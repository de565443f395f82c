"""Legs across the Huangpu and the Yangtze."""

import random
from dataclasses import replace

import numpy as np
import pytest

from engine import Day, Place, Settings, solve
from engine.fleet import legs, subnetwork
from engine.fleet.problem import build_problem
from engine.geo.districts import rings
from engine.model import rivers
from engine.model.river_lines import HUANGPU_CROSSINGS, YANGTZE_BRIDGE, YANGTZE_TUNNEL
from engine.model.travel import leg, metres_between
from tests.support.days import with_km

BUND, LUJIAZUI, JINGAN = (31.240, 121.485), (31.240, 121.497), (31.224, 121.445)
NANMEN, HENGSHA, JINSHAN, QINGPU = (31.62, 121.40), (31.34, 121.85), (30.90, 121.10), (31.02, 121.08)


def day_at(*points, **settings):
    returns = tuple(Place("return", f"R{n}", *point, quantity=1) for n, point in enumerate(points[1:]))
    return Day(Place("warehouse", "W", *points[0]), (), (), returns, Settings(**{"rivers": True} | settings))


def km(*points, **settings):
    day = day_at(*points, **settings)
    return leg(day, day.warehouse, day.returns[0])[0] / 1000


def test_a_leg_on_one_bank_does_not_change():
    assert km(BUND, JINGAN) == km(BUND, JINGAN, rivers=False)


def test_facing_each_other_across_the_huangpu_is_far_by_road():
    assert (km(BUND, LUJIAZUI, rivers=False), km(BUND, LUJIAZUI)) == (pytest.approx(1.48, abs=0.01), 5)
    assert set(rivers.waypoints(BUND, LUJIAZUI, 1.3)) < set(HUANGPU_CROSSINGS)


def test_the_way_to_chongming_is_by_pudong_and_changxing():
    assert km(JINGAN, NANMEN) > 1.6 * km(JINGAN, NANMEN, rivers=False)
    way = rivers.waypoints(JINGAN, NANMEN, 1.3)
    assert way[1:] == [*YANGTZE_TUNNEL, YANGTZE_BRIDGE[0]]
    assert rivers.waypoints(NANMEN, JINGAN, 1.3) == way[::-1]


def test_west_of_the_huangpu_its_banks_meet():
    assert km(QINGPU, JINSHAN) == pytest.approx(km(QINGPU, JINSHAN, rivers=False), rel=0.01)


def test_each_district_lies_on_its_bank():
    for district, bank in (("静安", rivers.PUXI), ("嘉定", rivers.PUXI), ("金山", rivers.PUDONG)):
        assert set(rivers.banks_of(rings(district)[0])) == {bank}
    islands = [set(rivers.banks_of(ring)) for ring in rings("崇明")]
    assert islands == [{rivers.HENGSHA}, {rivers.CHANGXING}, {rivers.CHANGXING}, {rivers.CHONGMING}]


def test_a_table_and_another_city_have_no_use_for_them():
    assert not with_km(day_at(BUND, LUJIAZUI), lambda a, b: 1).has_rivers
    hefei = (31.8, 117.2), (30.5, 117.0)
    assert km(*hefei) == km(*hefei, rivers=False)


@pytest.mark.parametrize("limit", [3000, 5])
def test_every_part_measures_alike_and_no_way_round_is_shorter(monkeypatch, limit):
    monkeypatch.setattr(subnetwork, "MATRIX_LIMIT", limit)
    draw = random.Random(0)
    points = [(draw.uniform(30.8, 31.7), draw.uniform(121.0, 121.95)) for _ in range(60)]
    day = day_at(BUND, LUJIAZUI, NANMEN, HENGSHA, *points, shift_minutes=5000)
    problem = build_problem(day, "returns", False)
    table = metres_between(day, problem.places, problem.places)
    assert table.tolist() == [[leg(day, a, b)[0] for b in problem.places] for a in problem.places]
    assert table.tolist() == [legs.legs_at(problem.net, site)[0].tolist() for site in range(len(table))]
    assert (table <= np.min(table[:, :, None] + table, axis=1) + 2).all()
    assert not solve(replace(day, returns=day.returns[:20]), iterations=500).unserved

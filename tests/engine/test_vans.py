"""Reloading and van types."""

import math
from dataclasses import replace

import numpy as np
import pytest

from engine import InputError, VanType, check_plan, compare, plan_from_json, plan_to_json, solve
from engine.fleet.budget import Budget
from engine.fleet.problem import build_problem
from engine.model.plan import FLEETS
from engine.model.shifts import pack_shifts
from engine.model.timeline import trip_minutes
from engine.planner.one_fleet import Approach, solve_problem
from engine.search.restrictions import without_larger_types
from sample_data.generator import generate
from tests.support.brute_force import best_cost, fewest_unserved
from tests.support.days import on_a_line, random_day, with_random_vans

ONLINE = [{}, {"online_base": "stores"}, {"online_matching": "nearest"}]
LORRY, SMALL = VanType("lorry", 1, 200, 80, 2), VanType("small", 5, 100, 50)


def two_loads(**settings):
    """A van holds one store's load. The trips take 30 and 50 minutes."""
    return on_a_line([(10, 100, 0), (20, 100, 0)], **{"cost_per_van": 50, "trips": 2} | settings)


@pytest.mark.parametrize(("shift", "vans", "cost"), [(100, 1, 110), (99.9, 2, 160)])
def test_a_van_reloads_if_its_shift_has_room_and_is_paid_once(shift, vans, cost):
    plan = solve(two_loads(shift_minutes=shift), seconds=5)
    assert (plan.vans, len(plan.routes), plan.cost, plan.status) == (vans, 2, cost, "optimal")
    assert plan_from_json(plan_to_json(plan)) == plan


def test_the_second_trip_leaves_after_the_reload():
    first, second = plan_to_json(solve(two_loads(), iterations=500))["routes"]
    minutes = {"S1": 30, "S2": 50}[first["stops"][0]["id"]]
    assert (first["van"], first["start_minute"], second["van"]) == (1, 480, 1)
    assert second["start_minute"] == 480 + minutes + 20


def test_a_stores_van_loads_for_each_trip_and_needs_no_reload():
    day = on_a_line([(10, 0, 200)], [(11, 100), (12, 100)], online_base="stores", trips=2, shift_minutes=36)
    plan = solve(day.with_settings(cost_per_van=50), "two-stage", iterations=500)
    assert (plan.vans, plan.cost) == (1, 56)


def test_one_van_may_bring_a_store_two_loads():
    day = on_a_line([(10, 200, 0)], trips=2, store_calls=2, vans=1)
    assert [route.van for route in solve(day, iterations=500).routes] == [1, 1]


@pytest.mark.parametrize(
    ("lorry", "types", "cost"),
    [
        (replace(LORRY, cost_per_van=79), ["lorry"], 159),
        (replace(LORRY, cost_per_van=81), ["small"] * 2, 160),
        (replace(LORRY, cost_per_van=0, count=0), ["small"] * 2, 160),
        (replace(LORRY, cost_per_van=0, shift_minutes=59), ["lorry", "small"], 130),
    ],
)
def test_a_fleet_chooses_its_mix(lorry, types, cost):
    plan = solve(replace(two_loads(trips=1), van_types=(lorry, SMALL)), iterations=20_000)
    assert (sorted(route.van_type for route in plan.routes), plan.cost) == (types, cost)


@pytest.mark.parametrize("seed", range(45))
def test_brute_force_agrees_and_no_bound_is_above_it(seed):
    day, sharing = with_random_vans(random_day(seed, most_stops=7), seed), bool(seed % 2)
    plan, best = (
        solve(day, sharing=sharing, method="exact", iterations=60_000, seconds=20),
        best_cost(day, sharing),
    )
    assert plan.rank[:2] == fewest_unserved(day, sharing)
    assert (math.inf if plan.unserved else plan.cost) == pytest.approx(best)
    assert plan.unserved or best == 0 or plan.lower_bound <= best + 1e-6


@pytest.mark.parametrize("seed", range(100, 136))
def test_brute_force_agrees_on_the_staged_fleets(seed):
    day = with_random_vans(random_day(seed, most_stops=7), seed).with_settings(**ONLINE[seed // 3 % 3])
    system = ("two-stage", "three-stage")[seed % 2]
    plan = solve(day, system, iterations=60_000)
    best = sum(best_cost(day, False, fleet) for fleet in FLEETS[system])
    assert (math.inf if plan.unserved else plan.cost) == pytest.approx(best)


@pytest.mark.parametrize("online", [*ONLINE, {"store_calls": 2}])
def test_a_large_day_with_both_in_every_system(online, few_rounds):
    types = VanType("lorry", 2, 1000, 500, 4), VanType("van", 12), VanType("small", 3, 120, 250, 2, 400)
    day = replace(generate("city-abundant-S16-D480-R100"), van_types=types).with_settings(
        trips=3, shift_minutes=700, **online
    )
    for plan in compare(day, iterations=25_000).plans.values():
        assert not plan.unserved
        assert list(plan.by_van) == list(range(1, plan.vans + 1))


def test_a_plan_of_single_trips_is_packed_at_once():
    day = generate("city-relaxed-S16-D0-R0")
    single = solve(day, iterations=20_000)
    packed = solve(day.with_settings(trips=5), start=single, iterations=1)
    assert packed.vans <= single.vans / 2
    assert packed.cost <= single.cost - 300 * (single.vans - packed.vans) + 1e-6


def test_an_earlier_plan_is_mended_to_fewer_trips_and_other_types():
    day = generate("relaxed-S10-D30-R9").with_settings(cost_per_van=50)
    before = solve(replace(day, van_types=(SMALL, LORRY)).with_settings(trips=3), iterations=5000)
    other = replace(day, van_types=(VanType("a", 2, 120), VanType("b", 9, 60)))
    assert not solve(other, start=before, iterations=10_000).unserved


def test_a_run_from_scratch_may_go_without_the_larger_types_where_the_rest_will_do():
    def counts_tried(day):
        net = build_problem(replace(day, van_types=(LORRY, SMALL)), "integrated", sharing=False).net
        random = np.random.default_rng(0)
        return {
            tuple(without_larger_types(net, [(0, 2), (1, 3)], random)["count"].tolist()) for _ in range(20)
        }

    assert counts_tried(two_loads()) == {(1, 5), (0, 5)}
    assert counts_tried(on_a_line([(10, 150, 0), (20, 100, 0)])) == {(1, 5)}


def test_packing_beats_first_fit():
    assert len(pack_shifts([50, 40, 30, 30, 30, 20], 100, 0, 5)) == 2
    assert len(pack_shifts([10] * 6, 100, 35, 5)) == 2
    assert len(pack_shifts([10] * 6, 100, 0, 2)) == 3


def second_trip(**changes):
    return lambda day, routes: (day, (routes[0], replace(routes[1], **changes)))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda day, routes: (day.with_settings(trips=1), routes), "makes 2 trips"),
        (lambda day, routes: (day.with_settings(reload_minutes=21), routes), "has reloaded"),
        (lambda day, routes: (day.with_settings(shift_minutes=99), routes), "over the shift"),
        (
            lambda day, routes: (replace(day, van_types=(replace(SMALL, capacity=99),)), routes),
            "over capacity",
        ),
        (
            lambda day, routes: (replace(day, van_types=(replace(SMALL, count=0),)), routes),
            "of the type small",
        ),
        (lambda day, routes: (replace(day, van_types=(replace(SMALL, cost_per_km=2),)), routes), "cost 170"),
        (lambda day, routes: (replace(day, van_types=()), routes), "is of the type small"),
        (second_trip(start_minute=None), "has reloaded"),
        (second_trip(start_minute=1000), "over the shift"),
        (second_trip(start_minute=300), "before the shift"),
        (second_trip(van=2), "cost 160"),
        (second_trip(van_type="lorry"), "changes its"),
        (second_trip(van_type=None), "is of the type None"),
    ],
)
def test_the_checker_knows(change, fault):
    day = replace(two_loads(), van_types=(SMALL, replace(LORRY, count=0)))
    plan = solve(day, iterations=500)
    day, routes = change(day, plan.routes)
    assert any(fault in each for each in check_plan(day, replace(plan, routes=routes)))


def test_reasons_name_reloading_and_the_types():
    (left,) = solve(two_loads(trips=1, vans=1), iterations=500).unserved
    assert "let them reload" in left.reason
    day = replace(on_a_line([(20, 150, 0)]), van_types=(SMALL, replace(LORRY, shift_minutes=49)))
    (left,) = solve(day, iterations=1).unserved
    assert left.certain
    assert "too short a shift" in left.reason


@pytest.mark.parametrize(
    "types", [(SMALL, SMALL), (VanType(" "),), (VanType("a", capacity=0),), (VanType("a", 1.5),)]
)
def test_bad_types_are_refused(types):
    with pytest.raises(InputError):
        replace(two_loads(), van_types=types)


def test_a_large_fleet_of_short_trips_is_no_dearer_than_its_single_trips_packed():
    day = generate("city-relaxed-S24-D400-R120").with_settings(van_capacity=200, trips=5)
    single, several = (
        solve_problem(
            build_problem(own, "replenishment+returns", False), Budget(math.inf, steps), Approach("search")
        )
        for own, steps in ((day.with_settings(trips=1, vans=100), 12_000), (day, 20_000))
    )
    vans = len(pack_shifts([trip_minutes(day, route) for route in single.routes], 540, 20, 5))
    assert several.effort.iterations == 20_000
    assert several.rank.cost <= single.rank.cost - 300 * (len(single.routes) - vans) + 1e-6 < single.rank.cost

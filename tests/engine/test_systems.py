"""The public API, on days that can be worked by hand."""

from dataclasses import replace
from threading import Event

import pytest

from engine import Day, InputError, Place, check_plan, compare, read_day, solve, with_return_rate
from engine.fleet.budget import Budget
from engine.model.matrix import NO_ROAD
from engine.planner import systems
from engine.planner.carrier import solve_with_carrier
from engine.planner.systems import reporter
from engine.scenarios.assumptions import days_to_try, solve_cases
from engine.search.loop_params import ROUNDS
from sample_data import FOLDER
from sample_data.generator import generate
from tests.support.days import on_a_line, two_stores, with_km


@pytest.mark.parametrize("method", ["auto", "exact", "compact"])
def test_sharing_serves_what_no_single_store_can(method):
    on = solve(two_stores(), sharing=True, method=method)
    assert (on.status, on.cost, on.lower_bound) == ("optimal", 10, 10)
    off = solve(two_stores(), sharing=False, method=method)
    (item,) = off.unserved
    assert (off.status, off.lower_bound, item.id, item.certain) == ("partial", None, "C2", True)
    assert "turn sharing on" in item.reason


def test_the_search_alone_claims_nothing():
    plan = solve(two_stores(), sharing=True, method="search", iterations=500)
    assert (plan.status, plan.cost, plan.lower_bound) == ("feasible", 10, None)


def test_the_three_systems_by_hand():
    # It ends with the proofs. The default limit leaves each fleet too little for one on a busy machine.
    comparison = compare(two_stores(), sharing=True, seconds=120)
    assert {s: (p.cost, p.vans) for s, p in comparison.plans.items()} == {
        "integrated": (10, 1),
        "two-stage": (10 + 8, 2),
        "three-stage": (4 + 8 + 10, 3),
    }
    assert (
        comparison.saving("three-stage")
        == comparison.guaranteed_saving("three-stage")
        == pytest.approx(12 / 22)
    )


def test_no_saving_is_claimed_for_different_work():
    comparison = compare(two_stores(online_base="stores"), sharing=True)
    assert not comparison.plans["integrated"].unserved
    assert [item.id for item in comparison.plans["two-stage"].unserved] == ["C2"]
    assert comparison.saving("two-stage") is None


def test_store_based_vans_start_at_their_store():
    plan = solve(
        on_a_line([(10, 5, 9)], [(11, 4), (9, 4)], online_base="stores", van_capacity=5), "three-stage"
    )
    online = [route for route in plan.routes if route.fleet == "online"]
    assert [(route.base, route.distance_km) for route in online] == [(("store", "S1"), 2)] * 2


def test_the_nearest_rule_takes_orders_in_turn():
    day = on_a_line([(1, 1, 5), (9, 1, 5)], [(2, 4), (1, 3)], online_matching="nearest")
    stops = [stop for route in solve(day, "two-stage").routes for stop in route.stops if stop.kind == "order"]
    assert {stop.id: dict(stop.sources) for stop in stops} == {"C1": {"S1": 4}, "C2": {"S2": 3}}


def test_an_idle_store_is_visited_only_if_it_pays():
    plan = solve(on_a_line([(1, 0, 5), (50, 0, 5)], [(2, 4)]))
    assert [stop.id for stop in plan.routes[0].stops] == ["S1", "C1"]


@pytest.mark.parametrize(
    ("day", "words"),
    [
        (on_a_line([(1, 101, 0)]), "a van holds 100"),
        (on_a_line([(1, 1, 2)], [(2, 3)]), "all stores together hold 2"),
        (on_a_line([(1, 1, 2)], returns=[(300, 1)]), "Out of reach"),
        (on_a_line([(1, 1, 2)], vans=0), "no vans"),
        (on_a_line([(1, 1, 5)], [(2, 3), (3, 3)]), "orders need 6 pieces and the stores hold 5"),
        (on_a_line([(1, 1, 3), (2, 1, 3)], [(3, 2)] * 3), "proven that no plan serves every stop"),
    ],
)
def test_certain_reasons(day, words):
    (item,) = solve(day, seconds=3).unserved
    assert item.certain
    assert words in item.reason


def test_a_reason_without_proof_is_not_certain():
    day = on_a_line([(1, 1, 3), (2, 1, 3)], [(3, 2)] * 3)
    (item,) = solve(day, method="search", iterations=500).unserved
    assert not item.certain
    assert "within the time limit" in item.reason


def test_a_store_too_big_to_replenish_still_gives_its_stock():
    plan = solve(on_a_line([(1, 101, 5)], [(2, 3)]), seconds=1)
    assert [item.id for item in plan.unserved] == ["S1"]


def test_a_day_without_work_costs_nothing():
    plan = solve(Day(Place("warehouse", "W", 31, 121)))
    assert (plan.status, plan.cost, plan.routes) == ("optimal", 0, ())


@pytest.mark.parametrize("method", ["auto", "search", "exact", "compact"])
def test_stop_gives_the_best_plan_so_far(method):
    day, stop, reports = generate("tight-S20-D60-R18"), Event(), []

    def watch(progress):
        reports.append(progress)
        if len(reports) > 8:
            stop.set()

    plan = solve(day, method=method, seconds=3600, stop=stop, on_progress=watch)
    assert plan.routes
    assert check_plan(day, plan) == []
    assert 0 < reports[-1].fraction < 1


@pytest.mark.parametrize(
    "wrong", [{"system": "four"}, {"method": "magic"}, {"seconds": 0}, {"seconds": float("nan")}]
)
def test_bad_arguments(wrong):
    with pytest.raises(InputError):
        solve(two_stores(), **wrong)


def test_sharing_rescues_orders_in_the_scarce_sample():
    day = read_day(FOLDER / "scarce")
    unserved = solve(day, iterations=20_000).unserved
    assert len(unserved) >= 2
    assert all(item.certain and "sharing" in item.reason for item in unserved)
    assert not solve(day, sharing=True, iterations=20_000).unserved


def test_a_fleet_whose_time_is_gone_is_still_searched():
    day = generate("relaxed-S10-D30-R9")
    assert solve(day, seconds=1e-9).cost < 1.1 * solve(day, iterations=30_000).cost


@pytest.mark.parametrize("seed", range(4))
def test_no_system_is_left_with_a_van_for_each_store_when_its_time_is_gone(seed):
    day = with_return_rate(generate("tight-S20-D60-R30"), 0.3)
    plans = compare(day, seconds=1e-9, method="search", seed=seed).plans.values()
    assert all(not plan.unserved and plan.vans <= 13 for plan in plans)


def test_a_day_that_cannot_be_served_in_full_is_owed_no_further_runs():
    plan = solve(read_day(FOLDER / "products"), seconds=1e-9, method="search", cores=1)
    # A second search follows the first, as a store is left out.
    assert plan.unserved and plan.efforts[0].iterations <= 2 * ROUNDS.fewest_steps


def test_seeds_agree_on_a_day_that_cannot_be_served_in_full():
    day = read_day(FOLDER / "scarce")
    plans = [solve(day, "two-stage", iterations=40_000, seed=seed) for seed in range(4)]
    assert len({len(plan.unserved) for plan in plans}) == 1
    assert max(plan.cost for plan in plans) < 1.01 * min(plan.cost for plan in plans)


def test_a_stop_with_no_road_is_not_called_too_far():
    day = with_km(two_stores(), lambda a, b: NO_ROAD / 1000 if b.kind == "return" else 1)
    (item,) = solve(day, sharing=True).unserved
    assert "no road joins it" in item.reason


@pytest.mark.parametrize("sample", ["quick", "full"])
def test_a_range_that_is_stopped_between_two_cases_still_reports_and_ends(sample):
    day, seen = read_day(FOLDER / sample), []
    (stop := Event()).set()
    first = compare(day, stop=stop)
    cases = list(solve_cases(first, sharing=False, stop=stop, on_progress=seen.append))
    assert len(cases) == len(days_to_try(day)) and all(0 <= each.fraction <= 1 for each in seen)


def test_a_budget_of_no_seconds_is_reported_as_used_up():
    reporter((seen := []).append, Budget(0.0))("online", None, None)
    assert [each.fraction for each in seen] == [1]


@pytest.mark.parametrize("seed", range(3))
def test_a_small_day_whose_first_plan_is_partial_is_completed_when_its_time_is_gone(seed):
    plans = compare(read_day(FOLDER / "products"), sharing=True, seconds=1e-9, cores=1, seed=seed).plans
    assert not any(plan.unserved for plan in plans.values())


def test_a_later_pass_goes_on_from_the_glimpse_unless_a_start_was_given(monkeypatch):
    day, given, stop = generate("quick"), [], Event()

    def recording(problem, budget, approach):
        given.append(bool(approach.rough))
        if len(given) == 10:
            stop.set()
        return solve_with_carrier(problem, replace(budget, iterations=50), approach)

    monkeypatch.setattr(systems, "solve_with_carrier", recording)
    options = {"sharing": False, "seconds": 5, "method": "search", "stop": stop}
    first = systems.compare_in_view(day, lambda so_far: None, **options)
    assert given == [False] * 5 + [True] * 5
    given.clear()
    stop.clear()
    systems.compare_in_view(day, lambda so_far: None, start=first.plans.values(), **options)
    assert given == [False] * 10

"""What the search promises apart from speed, which the benchmarks measure."""

import math
import random
from dataclasses import replace

import pytest

from engine import plan_to_json, solve, with_return_rate, with_stock_level
from engine.fleet import subnetwork
from engine.fleet.budget import Budget
from engine.fleet.problem import build_problem
from engine.model.plan import SYSTEMS
from engine.search.annealer import Annealer
from engine.search.cooling import cooling_for
from engine.search.neighbours import nearest_sites, typical_leg
from sample_data.generator import generate
from tests.support.brute_force import best_cost, fewest_unserved
from tests.support.days import on_a_line, random_day

MIDDLING, LARGE = "tight-S10-D30-R9", "city-relaxed-S16-D480-R100"


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize("seed", range(100, 140))
def test_as_many_are_served_as_brute_force_serves(seed, sharing):
    day = random_day(seed, most_stops=7).with_settings(vans=1 + seed % 2)
    plan = solve(day, sharing=sharing, method="search", iterations=12_000)
    stores = sum(item.kind == "store" for item in plan.unserved)
    assert (stores, len(plan.unserved) - stores) == fewest_unserved(day, sharing)
    assert (math.inf if plan.unserved else plan.cost) == pytest.approx(best_cost(day, sharing))


@pytest.mark.parametrize("name", [MIDDLING, LARGE])
def test_a_run_repeats_exactly_whatever_the_order_of_rows(name):
    day = generate(name)
    shuffled = {
        rows: tuple(random.Random(1).sample(getattr(day, rows), len(getattr(day, rows))))
        for rows in ("stores", "orders", "returns")
    }
    first, second = (
        plan_to_json(solve(each, iterations=40_000, seed=7)) for each in (day, replace(day, **shuffled))
    )
    assert first == second
    assert first["status"] == "feasible"


@pytest.mark.parametrize("name", [MIDDLING, LARGE])
def test_loosening_a_rule_never_costs_more(name):
    day = generate(name)
    before = solve(day, iterations=30_000)
    looser = [(day, True), (with_stock_level(day, "abundant"), False), (day.with_settings(vans=99), False)]
    for other, sharing in looser:
        assert solve(other, sharing=sharing, start=before, iterations=1).cost <= before.cost


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("online", [{}, {"online_base": "stores"}, {"online_matching": "nearest"}])
def test_an_earlier_plan_is_mended_to_fit(system, online):
    day = generate("relaxed-S10-D30-R9")
    before = solve(day.with_settings(**online), system, iterations=2000)
    harder = with_return_rate(replace(day, stores=day.stores[1:]), 0.5).with_settings(
        van_capacity=70, **online
    )
    assert not solve(harder, system, start=before, iterations=6000).unserved


@pytest.mark.parametrize(
    "settings",
    [
        {"online_base": "stores"},
        {"online_matching": "nearest"},
        {"online_base": "stores", "online_matching": "nearest"},
    ],
)
def test_a_large_day_under_each_online_rule(settings):
    day = with_stock_level(generate(LARGE), "abundant").with_settings(shift_minutes=700, **settings)
    assert not solve(day, "two-stage", iterations=30_000).unserved


def test_too_few_vans_keep_the_stores_and_most_of_the_rest():
    day = generate(LARGE).with_settings(vans=7)
    plan = solve(day, iterations=60_000)
    assert plan.vans == 7
    assert 0 < len(plan.unserved) < len(day.places) / 4
    assert all(item.kind != "store" for item in plan.unserved)


def test_a_van_that_can_almost_be_saved_does_not_spoil_the_plan():
    """With reloading, one van misses the scarce sample's work by a minute, which holds a chain for a whole run."""
    day = generate("scarce")
    one_trip = solve(day.with_settings(trips=1), iterations=200_000)
    for seed in range(2):
        plan = solve(day, iterations=200_000, seed=seed)
        assert len(plan.unserved) == len(one_trip.unserved)
        assert plan.cost < 1.025 * one_trip.cost


def test_a_repair_keeps_the_stores_where_orders_have_used_up_the_shifts():
    day = on_a_line([(1, 60, 9), (2, 80, 0), (3, 30, 0)], [(1, 1)] * 8, vans=2, shift_minutes=56)
    problem = build_problem(day, "integrated", False)
    first, second, third = ([place.id for place in problem.places].index(f"S{n}") for n in (1, 2, 3))
    annealer = Annealer(problem.net, nearest_sites(problem.net), seed=0)
    tours = annealer.complete([(0, first, *range(4, 12)), (0, second)])
    assert problem.rank(tours)[:2] == (0, 2)
    assert any({first, third} <= set(tour) for tour in tours)


def test_a_day_too_large_for_a_matrix(monkeypatch):
    monkeypatch.setattr(subnetwork, "MATRIX_LIMIT", 100)
    day = generate(LARGE)
    assert build_problem(day, "integrated", False).net.metres.size == 0
    assert not solve(day, iterations=20_000).unserved


def annealed(net):
    annealer = Annealer(net, near := nearest_sites(net), seed=0)
    cooling = cooling_for(net, typical_leg(net, near))
    outcome = annealer.run(annealer.first_plan(), None, cooling, Budget(math.inf, 4000))
    predicted = annealer.chain.state[0]["best_cost"]
    assert annealer.rank(outcome.best) == (0, pytest.approx(predicted))
    return outcome.best


@pytest.mark.parametrize("trips", [1, 3])
@pytest.mark.parametrize(("minute_cost", "vans"), [(0, 1), (500, 2)])
def test_a_cost_for_minutes_is_weighed_against_another_van(minute_cost, vans, trips):
    """One van would wait four hours between the two stores. A second van drives 2 km more."""
    day = on_a_line([(1, 5, 0), (2, 5, 0)], vans=2, trips=trips, shift_minutes=600)
    early, late = day.stores
    day = replace(day, stores=(replace(early, latest=500), replace(late, earliest=760)))
    net = build_problem(day, "replenishment", False).net
    net.van_types["minute_cost"] = minute_cost
    assert len(annealed(net)) == vans


@pytest.mark.parametrize(("price", "served"), [(1500, 0), (5000, 2), (30_000, 3)])
def test_a_stop_stays_off_the_vans_where_its_price_is_lower(price, served):
    """Two returns lie 2 km beyond the store, and one 12 km."""
    problem = build_problem(on_a_line([(1, 5, 0)], [], [(3, 1), (3, 1), (13, 1)]), "integrated", False)
    net = problem.net
    net.sites["required"][2:], net.prices[2:] = 0, price
    assert sum(site >= 2 for tour in annealed(net) for site in tour) == served

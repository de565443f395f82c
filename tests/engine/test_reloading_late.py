"""Allowing reloading must not harm a fleet that has no use for it."""

from dataclasses import replace

import pytest

from engine import VanType, solve
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import build_problem
from engine.search.annealer import Annealer
from engine.search.cooling import Objective
from engine.search.neighbours import nearest_sites, typical_leg
from engine.search.restrictions import restricted, without_extra_room
from engine.search.rounds import HOT, Round
from engine.search.workload import shifts_per_load
from sample_data.generator import generate

BUSY = generate("city-relaxed-S16-D500-R100")


def work_of(day, fleet):
    net = build_problem(day, fleet, sharing=False).net
    return shifts_per_load(net, typical_leg(net, nearest_sites(net)))


def test_homes_fill_a_shift_and_stores_fill_a_van():
    assert work_of(BUSY, "online") > work_of(BUSY, "integrated") > 1 > 0.5 > work_of(BUSY, "replenishment")


def test_stores_that_cannot_share_a_van_each_count_as_a_load():
    def with_replenishment(pieces):
        return replace(BUSY, stores=tuple(replace(store, replenishment=pieces) for store in BUSY.stores))

    assert work_of(with_replenishment(201), "integrated") < 0.7 * work_of(
        with_replenishment(200), "integrated"
    )


def test_a_large_fleet_that_fills_its_shifts_starts_without_reloading():
    first = solve(BUSY.with_settings(trips=5), iterations=1)
    assert not first.unserved
    assert len(first.routes) == first.vans


@pytest.mark.parametrize("steps", [2000, 9000])
def test_its_runs_without_and_with_reloading_together_make_the_steps_asked_for(steps):
    plan = solve(BUSY.with_settings(trips=5), iterations=steps, method="search")
    assert plan.efforts[0].iterations == pytest.approx(steps, rel=0.02)


def test_too_few_vans_reload_to_serve_the_stores():
    plan = solve(BUSY.with_settings(trips=5, vans=4), iterations=1)
    assert len(plan.routes) > 4
    assert not [item for item in plan.unserved if item.kind == "store"]


@pytest.mark.parametrize(
    ("merit", "lorries"),
    [({}, 0), ({"shift_minutes": 600}, 3), ({"cost_per_van": 250}, 3), ({"cost_per_km": 2}, 3)],
)
def test_a_fleet_that_fills_its_shifts_goes_without_a_type_that_is_only_larger(merit, lorries):
    types = replace(VanType("lorry", 3, 1200, 500, 4), **merit), VanType("small", 20, 400, 300, 2.5)
    net = build_problem(replace(BUSY, van_types=types), "integrated", sharing=False).net
    lean = without_extra_room(Annealer(net, nearest_sites(net), seed=0)).net.van_types
    assert lean["count"][lean["capacity"].argmax()] == lorries


def test_every_other_chain_of_a_small_fleet_begins_without_reloading_however_many_trips_the_first_plan_has():
    problem = build_problem(generate("typical"), "integrated", sharing=False)
    annealer = Annealer(problem.net, nearest_sites(problem.net), seed=0)
    best = Incumbent(problem)
    best.tours = [(0, store, 0, store) for store in range(1, problem.net.last_store + 1)]
    first_round = Round(0, Objective.SERVE_ALL, HOT, Budget(1))
    assert [restricted(annealer, first_round, chain, best, 0.8).net.trips for chain in (0, 1)] == [5, 1]

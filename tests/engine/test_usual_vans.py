from dataclasses import replace

import pytest

from engine import VanType, check_plan, read_day, solve
from engine.dispatch.usual_vans import renumbered, stores_kept, usual_vans_of, with_stores_kept
from engine.fleet.problem import build_problem
from engine.fleet.restating import with_usual_vans
from engine.model.plan import SYSTEMS
from engine.search.annealer import Annealer
from engine.search.neighbours import nearest_sites
from sample_data import FOLDER
from tests.support.days import on_a_line

# Two stores fill a van, and the cheapest pairs are the near ones and the far ones.
FOUR = on_a_line([(10, 50, 0), (11, 50, 0), (12, 50, 0), (13, 50, 0)])
CROSSED = {"S1": 7, "S3": 7, "S2": 4, "S4": 4}


def planned(day, system="integrated"):
    return solve(day, system, iterations=2000, method="search")


def test_vans_take_the_numbers_of_yesterdays_stores():
    usual = {"S1": 7, "S2": 7, "S3": 4, "S4": 9}
    plan = renumbered(planned(FOUR), usual, {})
    assert (stores_kept(plan, usual), usual_vans_of(plan)["S1"], check_plan(FOUR, plan)) == ((3, 4), 7, [])


def test_a_driver_who_is_off_hands_the_stores_to_one_who_is_idle():
    usual = {"S1": 7, "S2": 7, "S3": 4, "S4": 4}
    plan = renumbered(planned(FOUR), usual, {4: "", 12: ""}, barred={7})
    assert usual_vans_of(plan) == {"S1": 12, "S2": 12, "S3": 4, "S4": 4}


def test_a_number_goes_only_to_a_van_of_its_type():
    day = replace(on_a_line([(10, 150, 0)]), van_types=(VanType("small"), VanType("lorry", capacity=200)))
    assert list(renumbered(planned(day), {"S1": 1}, {1: "small", 2: "lorry"}).by_van) == [2]
    assert list(renumbered(planned(day), {"S1": 1}, {1: "small"}).by_van) == [2]


@pytest.mark.parametrize("system", SYSTEMS)
def test_stores_stay_together_where_that_costs_little(system):
    free = planned(FOUR, system)
    kept = renumbered(with_stores_kept(FOUR, free, CROSSED, iterations=2000), CROSSED, {})
    assert (free.cost, kept.cost, usual_vans_of(kept), kept.lower_bound) == (48, 50, CROSSED, None)


def test_stores_part_where_staying_together_would_cost_much():
    day = on_a_line([(50, 50, 0), (51, 50, 0), (-50, 50, 0), (-51, 50, 0)])
    assert with_stores_kept(day, free := planned(day), CROSSED, iterations=2000).cost == free.cost


@pytest.mark.parametrize("settings", [{}, {"store_calls": 2}, {"carrier": "where-cheaper"}])
def test_keeping_holds_more_stores_on_a_day_with_products_and_reloading(settings, few_rounds):
    day = read_day(FOLDER / "typical").with_settings(**settings)
    yesterday, free = (solve(day, iterations=4000, method="search", seed=seed) for seed in (1, 2))
    usual = usual_vans_of(yesterday)
    kept = with_stores_kept(day, free, usual, iterations=4000)
    assert stores_kept(renumbered(kept, usual, {}), usual) > stores_kept(renumbered(free, usual, {}), usual)


def test_the_search_charges_what_the_rank_does():
    net = with_usual_vans(build_problem(FOUR, "integrated", False), CROSSED, 3).net
    annealer, tours = Annealer(net, nearest_sites(net), 0), [(0, 1, 2), (0, 3), (0, 4)]
    annealer._lay(tours, repair=False)
    charged = annealer.draft.solution.vans["cost"].sum()
    assert (
        charged
        == pytest.approx(annealer.rank(tours)[1])
        == pytest.approx(72_000 + 3000 * (2 * 2 / 3 + 2 / 2))
    )

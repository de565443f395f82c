"""Pricing, arc fixing and enumeration against every route of a tiny graph, under random duals."""

import math
import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest

from engine.exact import store_sets
from engine.exact.columns import Columns
from engine.exact.graph import build_graph
from engine.exact.master import Duals
from engine.exact.params import ENUMERATION, PRICING
from engine.exact.pricing import enumeration
from engine.exact.pricing import pricer as pricing
from engine.exact.pricing import relaxation as relaxing
from engine.exact.pricing.pricer import Pricer
from engine.exact.pricing.relaxation import Relaxation
from engine.exact.pricing.row_bits import BITS, row_bits
from engine.exact.pricing.time_grid import level_at, time_grid
from engine.exact.route_list import RouteList
from engine.exact.rows import SubsetRow, only
from engine.fleet.budget import Budget
from engine.fleet.network import WINDOW
from engine.fleet.packing import YES, new_packing
from engine.fleet.problem import build_problem
from engine.fleet.products import wanted_by
from engine.fleet.rules import judge, tour_metres
from sample_data.generator import generate
from tests.support.days import random_day, with_goods, with_random_vans, with_random_windows

FLEETS = ["integrated"] * 4 + ["online", "replenishment+returns"]
SEEDS, UNTIMED = range(54), 36
"""The days after so many have windows."""


@cache
def case(seed):
    """The graph, duals, arcs left by branching, and each route's reduced cost if orders may be split."""
    day = random_day(seed, 7) if seed < UNTIMED else with_random_windows(random_day(seed, 7), seed)
    graph = build_graph(build_problem(day, FLEETS[seed % len(FLEETS)], sharing=False))
    draw, size, stops = np.random.default_rng(seed), graph.size, np.flatnonzero(graph.is_stop).tolist()
    allowed = graph.allowed & (draw.random((size, size)) < 0.85)
    subsets = [
        (SubsetRow(members, members | (draw.random(size) < 0.5) & graph.is_stop), 8 * draw.random())
        for _ in range(4 * (len(stops) > 2))
        for members in [only(size, *draw.choice(stops, 3, replace=False))]
    ]
    duals = Duals(0.0, graph.cost - draw.uniform(0, 25, size) + draw.normal(0, 3, (size, size)), {}, subsets)
    splitting, work = graph.net._replace(whole_orders=False), new_packing(graph.net)
    paths = ((0, *order, 0) for count in range(len(stops)) for order in permutations(stops, count + 1))
    paths = (path for path in paths if all(allowed[arc] for arc in pairwise(path)))
    return (
        graph,
        duals,
        allowed,
        {p: reduced(p, duals) for p in paths if judge(splitting, p[:-1], work) == YES},
    )


def reduced(path, duals):
    cost = sum(duals.arcs[arc] for arc in pairwise(path))
    for row, charge in duals.subsets:
        visits = 0
        for site in path[1:]:
            visits = visits + int(row.members[site]) if row.memory[site] else 0
            cost += charge * (row.members[site] and visits % 2 == 0)
    return cost


def pricer_for(graph, keeps_shift=True):
    relaxation = Relaxation(graph, Counter())
    relaxation.keeps_shift |= keeps_shift
    return Pricer(graph, relaxation, Budget(math.inf))


def test_the_cases_have_long_routes_that_pay():
    best = [min(costs, key=costs.get) for *_, costs in map(case, SEEDS) if costs and min(costs.values()) < 0]
    assert len(best) > 25
    assert sum(len(path) >= 6 for path in best) >= 8


@pytest.mark.parametrize(("levels", "rows"), [(128, 4), (128, 1), (3, 2)])
@pytest.mark.parametrize("seed", SEEDS)
def test_pricing_finds_the_cheapest_route_at_any_scale(seed, levels, rows, monkeypatch):
    params = PRICING._replace(drop_levels=levels, need_levels=levels, time_levels=levels, tracked_rows=rows)
    monkeypatch.setattr(relaxing, "PRICING", params)
    graph, duals, allowed, costs = case(seed)
    pricer = pricer_for(graph)
    priced = pricer.exact(duals, allowed)
    assert priced.is_exact
    assert priced.least == pytest.approx(min([0, *costs.values()]), abs=1e-6)
    assert min([0, *(costs[path] for path in priced.routes)]) == pytest.approx(priced.least, abs=1e-6)
    assert all(costs[path] == pytest.approx(cost) for cost, path in pricer.quick(duals, allowed, 0))
    limit = priced.least + 15
    used = pricer.arcs_under(priced, limit)
    assert all(used[arc] for path, cost in costs.items() if cost < limit for arc in pairwise(path))


@pytest.mark.parametrize("seed", SEEDS)
def test_small_ng_sets_only_lower_the_bound(seed, monkeypatch):
    monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(first_neighbours=1))
    graph, duals, allowed, costs = case(seed)
    priced = pricer_for(graph, keeps_shift=False).exact(duals, allowed)
    assert -math.inf < priced.least <= min([0, *costs.values()]) + 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_labels_behind_a_leader_lose_nothing_by_their_few_extensions(seed, monkeypatch):
    monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(first_neighbours=4))
    graph = build_graph(build_problem(generate("tight-S6-D18-R0", seed), "integrated", sharing=True))
    duals = Duals(0.0, graph.cost - np.random.default_rng(seed).uniform(0, 12, graph.size), {}, [])
    sparing, thorough = pricer_for(graph), pricer_for(graph)
    thorough.relaxation.carried[:] = -1
    floors = [pricer.exact(duals, graph.allowed).bases[0].floor for pricer in (sparing, thorough)]
    assert floors[0] == pytest.approx(floors[1])
    assert floors[0] < 0


def test_cycles_that_full_ng_sets_cannot_forbid_cost_the_duals_their_gain(monkeypatch):
    monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(most_neighbours=1))
    lowered = 0
    for graph, duals, allowed, costs in map(case, SEEDS):
        priced = pricer_for(graph).exact(duals, allowed)
        lost, raised = duals.value - priced.duals.value, priced.duals.arcs - duals.arcs
        assert raised == pytest.approx(np.tile(raised[0], (graph.size, 1)))
        assert raised.min() > -1e-9
        assert lost == pytest.approx(raised[0][graph.is_stop].sum())
        assert -math.inf < priced.least <= min([0, *(reduced(path, priced.duals) for path in costs)]) + 1e-6
        lowered += lost > 0
    assert lowered >= 5


def test_a_hopeless_route_loses_one_cycle_and_a_stores_comes_first(monkeypatch):
    monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(first_neighbours=0, most_neighbours=2))
    graph = build_graph(build_problem(generate("tight-S3-D9-R0"), "integrated", sharing=False))
    relaxation = Relaxation(graph, Counter())
    by_a_store, by_an_order = (0, 1, 4, 5, 1, 0), (0, 2, 6, 7, 6, 0)
    both = (0, 1, 4, 5, 1, 6, 7, 6, 0)

    assert relaxation.forbid_one_cycle_each([both])
    assert relaxation.forbids(by_a_store) and not relaxation.forbids(by_an_order)
    assert not relaxation.forbid_one_cycle_each([both])
    # The set of site 4 is now full, so no room is spent on a cycle through it.
    assert not relaxation.forbid_one_cycle_each([(0, 2, 8, 4, 2, 0)])


def test_repeating_the_relaxed_pass_raises_its_bound_with_windows(monkeypatch):
    monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(first_neighbours=0))
    floors = {}
    for passes in (1, 6):
        monkeypatch.setattr(pricing, "PRICING", PRICING._replace(relaxed_passes=passes, hopeless_routes=1))
        cases = map(case, SEEDS[UNTIMED:])
        floors[passes] = sum(
            each.floor
            for graph, duals, allowed, _ in cases
            for each in pricer_for(graph).exact(duals, allowed).bases
        )
    assert floors[6] > floors[1] + 1


def test_tracking_subset_rows_raises_the_relaxed_bound(monkeypatch):
    floors = []
    for rows in (0, 4):
        monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(tracked_rows=rows))
        cases = map(case, SEEDS)
        floors.append([pricer_for(graph).exact(*rest[:2]).bases[0].floor for graph, *rest in cases])
    gains = np.diff(floors, axis=0)
    assert gains.min() > -1e-6
    assert (gains > 1).sum() > len(SEEDS) / 2


def test_the_time_of_day_raises_the_relaxed_bound_and_never_above_a_route(monkeypatch):
    floors, cases = [], [case(seed) for seed in SEEDS[UNTIMED:]]
    for levels in (1, 3, 128):
        monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(time_levels=levels))
        floors.append([pricer_for(graph).exact(*rest[:2]).bases[0].floor for graph, *rest in cases])
    assert (np.max(floors, axis=0) <= [min([0, *costs.values()]) + 1e-6 for *_, costs in cases]).all()
    assert (np.subtract(floors[2], floors[0]) > 1).sum() >= 2


def test_a_time_grid_follows_the_clock_where_it_can_and_else_the_windows():
    windows = np.array([(540, 720), (720, 900), (720, 900), (900, 1080), (0, math.inf)], WINDOW)
    fine, coarse = time_grid(windows, 128, usual_leg=12), time_grid(windows, 2, usual_leg=12)
    assert np.diff(fine.times[1:]) == pytest.approx(9)
    assert coarse.times.round().tolist() == [-math.inf, 720]
    for grid in (fine, coarse):
        for clock in (-5, 0, 8.9, 9, 719.5, 720 - 1e-6, 1080, 1e12):
            assert level_at(grid, clock) == np.searchsorted(grid.times, clock, side="right") - 1


def test_ng_sets_grow_by_the_cycles_of_relaxed_routes_that_the_master_never_sees(monkeypatch):
    monkeypatch.setattr(relaxing, "PRICING", PRICING._replace(first_neighbours=1))
    monkeypatch.setattr(pricing, "PRICING", PRICING._replace(relaxed_passes=1))
    rises = 0
    for graph, duals, allowed, costs in map(case, SEEDS[UNTIMED:]):
        pricer = pricer_for(graph)
        first, second = (pricer.exact(duals, allowed).bases[0].floor for _ in range(2))
        assert first - 1e-6 <= second <= min([0, *costs.values()]) + 1e-6
        rises += second > first + 1
    assert rises


@pytest.mark.parametrize("seed", range(1, 60, 3))
def test_each_van_type_is_priced_with_its_own_rate_capacity_and_shift(seed):
    problem = build_problem(with_random_vans(random_day(seed, 6), seed), "integrated", sharing=True)
    graph, work = build_graph(problem), new_packing(problem.net)
    prizes, stops = (
        np.random.default_rng(seed).uniform(0, 40, graph.size),
        np.flatnonzero(graph.is_stop).tolist(),
    )
    orders = [order for count in range(len(stops)) for order in permutations(stops, count + 1)]
    tours = [(base, *order) for base in graph.bases for order in orders]
    costs = [
        problem.cost([tour]) / graph.unit - prizes[list(tour)].sum()
        for tour in tours
        if judge(graph.net, tour, work) == YES
    ]
    priced = pricer_for(graph).exact(Duals(0.0, graph.cost - prizes, {}, []), graph.allowed)
    assert priced.least == pytest.approx(min([0, *costs]), abs=1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_huge_potentials_hide_no_route(seed):
    graph, duals, allowed, costs = case(seed)
    potentials = 1e9 * graph.is_stop
    priced = pricer_for(graph).exact(
        replace(duals, arcs=duals.arcs + potentials[:, None] - potentials), allowed
    )
    assert priced.least == pytest.approx(min([0, *costs.values()]), abs=1e-4)


def test_arc_fixing_rules_arcs_out():
    kept = total = 0
    for graph, duals, allowed, _ in map(case, SEEDS):
        priced = (pricer := pricer_for(graph)).exact(duals, allowed)
        kept, total = kept + pricer.arcs_under(priced, priced.least + 1).sum(), total + allowed.sum()
    assert kept < total / 2


def test_a_list_that_is_too_long_is_given_up_before_it_is_traced(monkeypatch):
    graph, duals, allowed, _ = next(each for each in map(case, SEEDS) if len(each[3]) > 10)
    priced = (pricer := pricer_for(graph)).exact(duals, allowed)

    def listed(most_routes):
        monkeypatch.setattr(pricing, "ENUMERATION", ENUMERATION._replace(most_routes=most_routes))
        return pricer.routes_under(priced, allowed, 1e9, 10**5)

    count = len(listed(10**5).lengths)
    assert len(listed(count).lengths) == count > 1
    assert listed(count - 1) is None
    monkeypatch.setattr(pricing, "traced", lambda *_: pytest.fail("traced"))
    assert listed(0) is None


@pytest.mark.parametrize("whole_orders", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_enumeration_lists_the_shortest_route_of_every_set_under_its_limit(seed, whole_orders):
    graph, duals, allowed, costs = case(seed)
    net, limit = graph.net._replace(whole_orders=whole_orders), min([0, *costs.values()]) + 40
    pricer, work = pricer_for(replace(graph, net=net), keeps_shift=False), new_packing(net)
    listed = pricer.routes_under(pricer.exact(duals, allowed), allowed, limit, 10**5).paths()
    valid = [path for path in costs if judge(net, path[:-1], work) == YES]
    shortest = {}
    for path in sorted(valid, key=lambda path: tour_metres(net, path[:-1])):
        shortest.setdefault(frozenset(path), []).append(path)
    metres = {frozenset(path): tour_metres(net, path[:-1]) for path in listed}
    assert len(metres) == len(listed)
    assert all(path in valid and costs[path] < limit for path in listed)
    for stops, paths in shortest.items():
        least = tour_metres(net, paths[0][:-1])
        if all(costs[path] < limit for path in paths if tour_metres(net, path[:-1]) == least):
            assert metres[stops] == least


def test_a_list_is_the_same_however_little_room_its_waiting_paths_have(monkeypatch):
    monkeypatch.setattr(enumeration, "ENUMERATION", ENUMERATION._replace(paths_per_waiting=100))
    graph, duals, allowed, _ = max(map(case, SEEDS), key=lambda each: len(each[3]))
    priced = (pricer := pricer_for(graph)).exact(duals, allowed)
    lists = [
        pricer.routes_under(priced, allowed, 1e9, most)
        for most in (0, *(int(1.5**n) for n in range(8, 24)), 10**5)
    ]
    assert lists[0] is None
    assert lists[-2] is not None
    assert all(routes is None or routes.paths() == lists[-1].paths() for routes in lists)


@pytest.mark.parametrize("seed", range(8))
def test_a_list_is_priced_with_subset_rows_that_remember_everything(seed):
    graph, duals, _, costs = case(seed)
    rows = [(replace(row, memory=graph.is_stop), charge / 20) for row, charge in duals.subsets] * 20
    duals, routes = replace(duals, subsets=rows), RouteList.of(Columns.of(list(costs)))
    assert routes.paths() == list(costs)
    assert routes.reduced_costs(graph, duals) == pytest.approx([reduced(path, duals) for path in costs])


def test_more_subset_rows_than_a_label_has_bits_are_all_charged_where_they_remember_different_stops():
    checked = 0
    for graph, duals, allowed, costs in map(case, SEEDS):
        if len(stops := np.flatnonzero(graph.is_stop)) >= 6 and costs:
            halves = [only(graph.size, *half) for half in (stops[:6:2], stops[1:6:2])]
            duals = replace(duals, subsets=[(SubsetRow(half, half), 0.2) for half in halves] * BITS)
            least = min([0, *(reduced(path, duals) for path in costs)])
            assert pricer_for(graph).exact(duals, allowed).least == pytest.approx(least, abs=1e-6)
            checked += 1
    assert checked >= 10


def test_where_the_bits_run_out_the_cheapest_subset_rows_go_uncharged():
    row, none = SubsetRow(only(4, 1, 2, 3), only(4, 1, 2, 3)), np.zeros(4, np.int64)
    bits = row_bits([(row, float(charge)) for charge in range(BITS + 5)], none, none)
    assert sorted(bits.charges[1]) == list(range(5, BITS + 5))


def product_case(seed, sharing):
    """A graph by product, duals, and the reduced cost of each route on which every order, taken alone, can be supplied."""
    draw, day = random.Random(seed), generate("abundant-S3-D4-R0", seed)
    wanted = [draw.choice(["A", "B", "C", "AB", "AA", "BC"]) for _ in day.orders]
    day = with_goods(day, draw.sample(["AAB", "ABBC", "CCC", "BC"], 3), wanted)
    graph = build_graph(build_problem(day, "integrated", sharing))
    net, stops, work = graph.net, np.flatnonzero(graph.is_stop).tolist(), new_packing(graph.net)
    duals = Duals(0.0, graph.cost - np.random.default_rng(seed).uniform(0, 25, graph.size), {}, [])
    by_pieces = net._replace(lines=net.lines[:0], whole_orders=False)
    orders = [site for site in stops if net.sites["order"][site]]

    def has_its_products(order, earlier):
        goods = net.goods[:, [site for site in earlier if site <= net.last_store]]
        offers = [goods.sum(axis=1)] if sharing else goods.T
        return any(all(offer[each] >= pieces for each, pieces in wanted_by(net, order)) for offer in offers)

    paths = ((0, *order, 0) for count in range(len(stops)) for order in permutations(stops, count + 1))
    paths = (path for path in paths if all(graph.allowed[arc] for arc in pairwise(path)))
    paths = (path for path in paths if judge(by_pieces, path[:-1], work) == YES)
    paths = (p for p in paths if all(has_its_products(s, p[1:at]) for at, s in enumerate(p) if s in orders))
    return graph, duals, {path: reduced(path, duals) for path in paths}


@pytest.mark.parametrize("sharing", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_pricing_visits_an_order_only_after_stores_that_have_its_products(seed, sharing):
    graph, duals, costs = product_case(seed, sharing)
    priced = (pricer := pricer_for(graph)).exact(duals, graph.allowed)
    assert priced.least == pytest.approx(min([0, *costs.values()]), abs=1e-6)
    assert all(costs[path] == pytest.approx(cost) for cost, path in pricer.quick(duals, graph.allowed, 0))
    used = pricer.arcs_under(priced, limit := priced.least + 15)
    assert all(used[arc] for path, cost in costs.items() if cost < limit for arc in pairwise(path))


def test_with_too_many_sets_of_stores_pricing_counts_pieces_and_its_bound_is_lower(monkeypatch):
    leasts = []
    for most in (200, 1):
        monkeypatch.setattr(store_sets, "PRICING", PRICING._replace(most_store_sets=most))
        cases = (product_case(seed, False) for seed in range(12))
        leasts.append([pricer_for(graph).exact(duals, graph.allowed).least for graph, duals, _ in cases])
    gains = np.subtract(*leasts)
    assert gains.min() > -1e-6
    assert (gains > 1).sum() >= 3

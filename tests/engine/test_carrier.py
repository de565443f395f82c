"""A carrier beside the vans, on days that can be worked by hand."""

import json
import random
from dataclasses import replace

import pytest

from engine import InputError, Place, check_plan, compare, plan_from_json, plan_to_json, solve
from engine.dispatch.amending import Amendments, amended
from engine.dispatch.changes import moved_stops
from engine.dispatch.editing import Slot, moved
from engine.fleet.problem import build_problem
from engine.fleet.reasons import blames_call_limit
from engine.fleet.restating import with_prices
from engine.model.plan import CARRIER, SYSTEMS, Carried, Line
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.saved_forms import whole_plan_from_json, whole_plan_to_json
from engine.search.thinning import paying_part
from sample_data.generator import generate
from tests.engine.test_own_routes import faults, priced, route
from tests.engine.test_replanning import QUICK, again, any_day, two_roads, vans_of
from tests.support.carrier import with_random_carrier
from tests.support.days import on_a_line, shops, with_goods, with_windows

NEAR_AND_FAR = on_a_line([(1, 5, 10)], [(2, 1), (30, 1)], [(3, 1)])
"""The van drives 6 km for the near customers, and 54 km more for the far one."""


def carried(plan):
    return [stop.id for stop in plan.by_carrier]


@pytest.mark.parametrize(
    ("carrier", "by_carrier", "cost"),
    [
        ("none", [], 60),
        ("last-resort", [], 60),
        ("where-cheaper", ["C2"], 13.5),
        ("always", ["C1", "C2", "R1"], 24.5),
    ],
)
def test_each_setting_has_its_plan(carrier, by_carrier, cost):
    plan = solve(NEAR_AND_FAR.with_settings(carrier=carrier), **QUICK)
    assert (carried(plan), plan.cost, plan.unserved) == (by_carrier, cost, ())


def test_the_last_resort_takes_what_no_van_can_reach_and_says_why():
    plan = solve(NEAR_AND_FAR.with_settings(carrier="last-resort", shift_minutes=60), seconds=5)
    assert (carried(plan), plan.status, plan.cost) == (["C2"], "optimal", 13.5)
    assert "Out of reach" in str(plan.by_carrier[0].message)


def test_a_limit_on_calls_that_sends_orders_by_carrier_is_still_named():
    day = on_a_line([(1, 0, 200)], [(2, 60), (2, 60), (20, 60)], carrier="last-resort")
    assert any(map(blames_call_limit, solve(day, **QUICK).by_carrier))


def test_a_window_and_a_row_have_their_own_prices_and_each_store_is_a_parcel():
    day = with_windows(
        on_a_line([(1, 1, 10), (1, 1, 10)], [(2, 11), (2, 1), (2, 1)], [(2, 1)]), C2="9:00-12:00"
    )
    day = replace(day, orders=(*day.orders[:2], replace(day.orders[2], carrier_price=2)))
    plan = solve(day.with_settings(carrier="always", pickup_price=5), sharing=True, **QUICK)
    assert [stop.cost for stop in plan.by_carrier] == [15, 15, 2, 5]


def test_a_van_leaves_the_last_unit_to_the_carriers_order():
    """Only the second store has both of the far order's products, and the van would take its A from there."""
    day = with_goods(on_a_line([(1, 5, 0), (2, 5, 0)], [(2, 1), (90, 1)]), ["A", "AB"], ["A", "AB"])
    plan = solve(day.with_settings(carrier="where-cheaper"), **QUICK)
    assert [(stop.id, dict(stop.sources)) for stop in plan.stops if stop.sources] == [
        ("C1", {"S1": 1}),
        ("C2", {"S2": 2}),
    ]


def test_what_nobody_can_serve_is_the_same_in_each_system_so_the_saving_stands():
    day = on_a_line(
        [(1, 5, 3), (-1, 5, 3)], [(2, 2), (-2, 2), (3, 2), (300, 1)], [(2, 1)], carrier="last-resort"
    )
    comparison = compare(day, **QUICK)
    assert [len(plan.unserved) for plan in comparison.plans.values()] == [1, 1, 1]
    assert comparison.saving("three-stage") > 0
    assert comparison.plans["integrated"].unserved[0].certain


@pytest.mark.parametrize(("price", "vans"), [(7.5, 0), (12, 1)])
def test_a_whole_van_is_given_up_or_kept_though_no_single_stop_would_pay(price, vans):
    day = on_a_line([], [], [(50, 1)] * 40, carrier="where-cheaper", pickup_price=price, cost_per_van=300)
    plan = solve(day, **QUICK)
    assert (plan.vans, plan.cost) == (vans, min(400, 40 * price))


def test_a_far_district_is_cut_from_a_route_as_a_whole():
    problem = build_problem(on_a_line([], [], [(1, 1)] * 3 + [(100, 1)] * 20), "returns", False)
    net = with_prices(problem, {place.key: 7.5 for place in problem.places[1:]}, is_optional=True).net
    assert paying_part(net, tuple(range(24)), 0.0, 1.0) == (0, 1, 2, 3)
    assert paying_part(net, tuple(range(24)), 2000.0, 1.0) == ()


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"sources": {"S1": 2}}, "does not get its 1 piece"),
        ({"sources": {"S9": 1}}, "not part of the day"),
        ({"cost": 0}, "not what the plan states"),
        ({"id": "C1"}, "visited 2 times"),
        ({"kind": "store", "id": "S1", "sources": {}}, "may not go by carrier"),
    ],
)
def test_the_checker_knows_the_carriers_rules(change, fault):
    plan = solve(day := NEAR_AND_FAR.with_settings(carrier="where-cheaper"), **QUICK)
    assert fault in " ".join(
        check_plan(day, replace(plan, by_carrier=(replace(plan.by_carrier[0], **change),)))
    )
    assert "may not go by carrier" in check_plan(NEAR_AND_FAR, plan)[0]
    assert "all customers go by carrier" in check_plan(day.with_settings(carrier="always"), plan)[0]


def test_the_checker_counts_the_carriers_pieces_by_product():
    plan = solve(day := shops(["A", "AB"], ["A", "A"], carrier="always"), **QUICK)
    same = tuple(replace(stop, sources={"S2": 1}, lines=(Line("A", "S2", 1),)) for stop in plan.by_carrier)
    assert check_plan(day, replace(plan, by_carrier=same)) == ["store S2 gives more of A than it has"]


def test_a_plan_survives_json_also_in_the_minimal_form():
    plan = solve(day := NEAR_AND_FAR.with_settings(carrier="last-resort", shift_minutes=60), **QUICK)
    data = json.loads(json.dumps(plan_to_json(plan)))
    assert data["by_carrier"] == [{"kind": "order", "id": "C2", "from": {"S1": 1}, "cost": 7.5}]
    assert plan_from_json(data) == plan
    assert whole_plan_from_json(whole_plan_to_json(plan)).by_carrier[0].message == plan.by_carrier[0].message
    del data["by_carrier"][0]["cost"], data["routes"][0]["cost"]
    assert check_plan(day, plan_from_json(data)) == []
    assert "by_carrier" not in plan_to_json(solve(NEAR_AND_FAR, **QUICK))


def test_a_bad_price_is_refused():
    with pytest.raises(InputError):
        replace(NEAR_AND_FAR, orders=(Place("order", "C1", 31, 121, quantity=1, carrier_price=-1),))


def test_plans_are_shared_so_that_a_freer_or_cheaper_carrier_never_costs_more():
    day, best = generate("tight-S6-D40-R10").with_settings(cost_per_van=100), BestPlans()
    days = [
        day.with_settings(carrier="where-cheaper", parcel_price=p, pickup_price=p) for p in (2, 5, 8, 12, 400)
    ]
    for each in (*days, day, days[2].with_settings(carrier="always")):
        answer = best.keep(each, [solve(each, iterations=300)])
    costs = [best.answer(each, False).plans["integrated"].cost for each in (*days, day)]
    assert costs == sorted(costs)
    assert costs[2] <= answer.plans["integrated"].cost


def test_the_result_is_no_worse_than_a_valid_start():
    day = generate("tight-S6-D40-R10").with_settings(carrier="where-cheaper")
    start = solve(day, iterations=20_000)
    assert solve(day, iterations=1, start=start).cost <= start.cost


@pytest.mark.parametrize("carrier", ["last-resort", "where-cheaper"])
def test_a_late_order_goes_by_carrier_once_every_van_has_left(carrier):
    first = solve(two_roads(carrier=carrier), **QUICK)
    plan = again(two_roads([(3, 4), (-3, 4), (3, 1)], carrier=carrier), first, locked=[1, 2], keeps=True).plan
    assert (carried(plan), plan.unserved, plan.routes) == (
        ["C3"],
        (),
        tuple(replace(r, van=n) for n, r in enumerate(first.routes, 1)),
    )


def test_a_parcel_stays_with_the_carrier_and_keeps_its_stock():
    first = solve(day := two_roads([(30, 9)], (10, 0), carrier="where-cheaper"), **QUICK)
    late = two_roads([(30, 9), (2, 2)], (10, 0), carrier="where-cheaper")
    plan = again(late, first, keeps=True).plan
    assert (plan.by_carrier, [item.id for item in plan.unserved]) == (first.by_carrier, ["C2"])
    assert again(replace(day, orders=()), first, keeps=True).plan.by_carrier == ()


@pytest.mark.parametrize("seed", range(24))
def test_any_amendment_gives_a_valid_plan(seed):
    day, draw = with_random_carrier(any_day(seed), seed), random.Random(seed)
    morning = replace(
        day, returns=day.returns[1:], orders=tuple(sorted(day.orders, key=lambda o: o.id_order))[:-1]
    )
    first, store = (
        solve(morning, SYSTEMS[seed % 7 % 3], sharing=seed % 2 == 1, **QUICK),
        draw.choice(day.stores),
    )
    locked = [van for van in first.by_van if draw.random() < 0.4]
    kept = again(day, first, locked=locked, keeps=True, makes_room=False).plan
    assert not moved_stops(first, kept)
    assert not {item.kind for item in kept.unserved} & {"return"}
    assert check_plan(day, again(day, first, locked=locked).plan) == []
    stock = {(store.id, next(iter(store.goods), "A") if day.by_product else ""): 0}
    later = amended(day, Amendments(stock=stock))
    assert all(check_plan(later, again(later, first, keeps=keeps).plan) == [] for keeps in (False, True))


def test_a_stop_is_moved_to_the_carrier_and_back_by_hand():
    plan = solve(day := two_roads(carrier="last-resort"), **QUICK)
    sent = moved(day, plan, Slot(van := vans_of(plan)["C1"], 0, 1), CARRIER)
    assert sent.by_carrier == (Carried("order", "C1", sources=sent.by_carrier[0].sources, cost=7.5),)
    assert (check_plan(day, sent), sent.unserved, sent.cost) == ([], (), plan.cost - 2 + 7.5)
    back = moved(day, sent, ("order", "C1"), van)
    assert (check_plan(day, back), back.by_carrier, back.cost) == ([], (), plan.cost)


def test_own_routes_leave_their_other_customers_to_the_carrier_and_say_so():
    own = priced(NEAR_AND_FAR.with_settings(carrier="last-resort"), route("S1 C1 R1"))
    assert (faults(own), carried(own.plan), own.plan.cost) == ([], ["C2"], 13.5)
    assert "priced as the carrier's: 1" in str(own.remarks[-1])

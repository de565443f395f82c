import random
from dataclasses import replace

import pytest

from engine import InputError, Place, VanType, check_plan, plan_from_json, plan_to_json, read_day, solve
from engine.dispatch.amending import Amendments, amended
from engine.dispatch.changes import moved_stops, van_changes
from engine.dispatch.editing import Slot, moved
from engine.dispatch.replanning import Terms, replan, vans_out
from engine.model.matrix import NO_ROAD
from engine.model.plan import SYSTEMS, Plan, Route, Stop
from engine.model.timeline import start_of, trip_minutes
from sample_data import FOLDER
from sample_data.generator import generate
from tests.support.days import (
    on_a_line,
    random_day,
    random_product_day,
    with_km,
    with_random_vans,
    with_random_windows,
)

QUICK = {"iterations": 1500, "method": "search"}


def two_roads(orders=((3, 4), (-3, 4)), stocks=(10, 10), returns=(), **settings):
    """A store to either side of the warehouse, each with a van's load."""
    return on_a_line([(2, 80, stocks[0]), (-2, 80, stocks[1])], orders, returns, **settings)


def again(day, plan, **terms):
    return replan(day, plan, Terms(**terms), sharing=plan.sharing, **QUICK)


def vans_of(plan):
    return {stop.id: van for van, trips in plan.by_van.items() for route in trips for stop in route.stops}


def driving(day, trips):
    return [(route.stops, start_of(day, route), route.van_type) for route in trips]


def test_a_locked_van_takes_no_late_order_however_near():
    first = solve(two_roads(), **QUICK)
    day = two_roads([(3, 4), (-3, 4), (3, 1)])
    plan = again(day, first, locked=[east := vans_of(first)["S1"]]).plan
    assert driving(day, plan.by_van[east]) == driving(day, first.by_van[east])
    assert vans_of(plan)["C3"] == vans_of(first)["S2"]
    assert (plan.cost, plan.lower_bound) == (6 + 12, None)


def test_a_locked_van_keeps_the_stock_of_a_cancelled_order():
    first = solve(two_roads([(3, 9)], (10, 0), store_calls=2), **QUICK)
    day = two_roads([(3, 9), (3, 2)], (10, 0), store_calls=2)
    day = replace(day, orders=day.orders[1:])
    result = again(day, first, locked=[van := vans_of(first)["C1"]])
    assert result.skipped == [(van, ("order", "C1"))]
    assert result.day.stores[0].stock == 1
    assert [item.id for item in result.plan.unserved] == ["C2"]


def test_other_vans_share_what_a_locked_one_leaves_at_its_store():
    first = solve(two_roads([(3, 9)], (10, 0), store_calls=2), **QUICK)
    plan = again(
        two_roads([(3, 9), (3, 1)], (10, 0), store_calls=2), first, locked=[vans_of(first)["C1"]], keeps=True
    ).plan
    assert not plan.unserved
    assert vans_of(plan)["C2"] != vans_of(plan)["C1"]


@pytest.mark.parametrize(
    ("day", "terms", "cause"),
    [
        (two_roads(stocks=(3, 3)), {"locked": [1]}, "gives more than its stock: 4 of 3"),
        (two_roads([(3, 5), (-3, 5)]), {"locked": [1]}, "does not get its 5 pieces"),
        (on_a_line([], [(3, 4), (-3, 4)]), {"locked": [1]}, "is not part of the day"),
        (two_roads(), {"locked": [9]}, "no van 9. Its vans are: 1, 2"),
    ],
)
def test_a_lock_that_cannot_hold_is_refused(day, terms, cause):
    with pytest.raises(InputError, match=cause):
        again(day, solve(two_roads(), **QUICK), **terms)


def crossed():
    """Each van serves the order on the far side, which no search would choose."""
    routes = (
        Route(
            "integrated", ("warehouse", "W"), (Stop("store", s, 80), Stop("order", c, sources={s: 4})), 10, 10
        )
        for s, c in (("S1", "C2"), ("S2", "C1"))
    )
    return Plan("integrated", False, tuple(routes))


def test_kept_stops_stay_where_a_free_replan_moves_them():
    day = two_roads([(3, 4), (-3, 4), (1, 1)])
    kept, free = (again(day, crossed(), keeps=keeps).plan for keeps in (True, False))
    assert (moved_stops(crossed(), kept), kept.unserved, kept.cost) == (set(), (), 20)
    assert (len(moved_stops(crossed(), free)), free.cost) == (2, 12)
    assert [change.added for change in van_changes(day, crossed(), day, kept)] == [[("order", "C3")]]


def test_only_the_stop_that_lost_its_stock_moves():
    plan = again(two_roads(stocks=(3, 10)), crossed(), keeps=True).plan
    assert moved_stops(crossed(), plan) == {("order", "C2")}


def test_a_stop_moves_to_make_room_unless_that_is_forbidden():
    day = two_roads([(3, 4), (-3, 4), (1, 9)])
    strict, yielding = (again(day, crossed(), keeps=True, makes_room=room).plan for room in (False, True))
    assert ([item.id for item in strict.unserved], moved_stops(crossed(), strict)) == (["C3"], set())
    assert (yielding.unserved, len(moved_stops(crossed(), yielding))) == ((), 1)


def test_a_van_that_is_out_gives_up_its_number_and_its_place_in_the_fleet():
    terms = {"keeps": True, "out": vans_out(crossed(), [1])}
    assert list(again(two_roads(), crossed(), **terms).plan.by_van) == [2, 3]
    short = again(two_roads(vans=2), crossed(), **terms).plan
    assert (list(short.by_van), [item.id for item in short.unserved]) == ([2], ["S1"])


def test_a_kept_van_keeps_its_type_though_a_cheaper_would_do():
    day = replace(two_roads(), van_types=(VanType("lorry", 2, 200, 50), VanType("van", 2, 100, 5)))
    first = Plan("integrated", False, tuple(replace(route, van_type="lorry") for route in crossed().routes))
    day = replace(two_roads([(3, 4), (-3, 4), (1, 1)]), van_types=day.van_types)
    assert [(r.van, r.van_type) for r in again(day, first, keeps=True).plan.routes] == [
        (1, "lorry"),
        (2, "lorry"),
    ]


def test_vans_that_are_still_here_cannot_leave_in_the_past():
    plan = again(two_roads(), crossed(), keeps=True, locked=[1], not_before=600).plan
    assert [start_of(two_roads(), route) for route in plan.routes] == [480, 600]


def any_day(seed):
    draw = random.Random(seed)
    day = (random_product_day if seed % 3 == 0 else random_day)(seed, 12)
    day = with_random_vans(day, seed) if seed % 4 == 1 else day
    day = with_random_windows(day, seed) if seed % 5 == 2 else day
    return day.with_settings(
        store_calls=draw.choice([1, 1, 2]),
        online_base=draw.choice(["warehouse", "warehouse", "stores"]),
        online_matching=draw.choice(["optimised", "optimised", "nearest"]),
    )


@pytest.mark.parametrize("seed", range(42))
def test_late_work_changes_no_locked_van_and_moves_no_kept_stop(seed):
    day, draw = any_day(seed), random.Random(seed)
    morning = replace(
        day,
        orders=tuple(sorted(day.orders, key=lambda o: o.id_order))[:-1] or day.orders,
        returns=day.returns[1:],
    )
    first = solve(morning, SYSTEMS[seed % 7 % 3], sharing=seed % 2 == 1, **QUICK)
    locked = [van for van in first.by_van if draw.random() < 0.4]
    for keeps in (True, False):
        plan = again(day, first, locked=locked, keeps=keeps, makes_room=False).plan
        assert check_plan(day, plan) == []
        assert all(driving(day, plan.by_van[van]) == driving(day, first.by_van[van]) for van in locked)
        assert not keeps or (not moved_stops(first, plan) and vans_of(first).keys() <= vans_of(plan).keys())


@pytest.mark.parametrize("seed", range(20))
def test_with_every_van_and_minute_used_late_orders_stay_out_rather_than_move_a_stop(seed):
    day = generate("tight-S6-D40-R10")
    late = {order.id for order in random.Random(seed).sample(day.orders, 6)}
    first = solve(replace(day, orders=tuple(o for o in day.orders if o.id not in late)), seed=seed, **QUICK)
    longest = max(trip_minutes(day, route) for route in first.routes)
    day = day.with_settings(vans=first.vans, shift_minutes=longest + 1)
    plan = again(day, first, keeps=True, makes_room=False).plan
    assert moved_stops(first, plan) == set()
    assert {item.id for item in plan.unserved} <= late


@pytest.mark.parametrize("seed", range(100, 121))
def test_any_amendment_gives_a_valid_plan(seed):
    day, draw = any_day(seed), random.Random(seed)
    first = solve(day, SYSTEMS[seed % 7 % 3], sharing=seed % 2 == 1, **QUICK)
    store = draw.choice(day.stores)
    stock = {(store.id, next(iter(store.goods), "A") if day.by_product else ""): draw.choice([0, 2])}
    later = amended(day, Amendments(None, frozenset(p.key for p in day.returns[:1]), stock))
    out = vans_out(first, list(first.by_van)[:1])
    for terms in ({}, {"keeps": True, "makes_room": False}, {"keeps": True, "not_before": 500}):
        plan = again(later, first, out=out, **terms).plan
        assert check_plan(later, plan) == []
        assert not {van.number for van in out} & plan.by_van.keys()


def test_with_no_change_no_sheet_changes():
    day = read_day(FOLDER / "windows")
    first = solve(day, "two-stage", **QUICK)
    assert van_changes(day, first, day, again(day, first, keeps=True).plan) == []


def test_a_late_file_may_repeat_the_morning():
    day = replace(two_roads(), matrix=None)
    late = replace(
        day,
        orders=(day.orders[0], replace(day.orders[1], quantity=6), Place("order", "C9", 31, 121, quantity=1)),
    )
    orders = amended(day, Amendments(late, frozenset({("order", "C1")}))).orders
    assert [(order.id, order.quantity) for order in orders] == [("C2", 6), ("C9", 1)]


@pytest.mark.parametrize(
    ("details", "is_taken"),
    [
        ({"address": "南京西路1号502室", "phone": "13800000001"}, True),
        ({"address": "南京西路1号501室", "phone": "13800000002"}, True),
        ({"address": "南京西路1号501室", "phone": "138****0001"}, False),
        ({"address": "南京西路1号501室", "phone": "13800000001", "price": "99"}, False),
        ({}, False),
    ],
)
def test_a_late_file_corrects_a_room_or_a_phone_and_that_sheet_is_reprinted(details, is_taken):
    def reached_by(contact):
        day = two_roads()
        return replace(day, orders=(replace(day.orders[0], details=contact), day.orders[1]))

    day = reached_by(morning := {"address": "南京西路1号501室", "phone": "13800000001"})
    later, plan = amended(day, Amendments(reached_by(details))), solve(day, **QUICK)
    assert later.orders[0].details == (details if is_taken else morning)
    assert len(van_changes(day, plan, later, plan)) == is_taken


def test_a_stop_moved_by_hand_takes_its_new_vans_stock():
    day = two_roads()
    plan = moved(day, crossed(), Slot(1, 0, 1), 2)
    assert (plan.cost, check_plan(day, plan)) == (4 + 12, [])
    assert {stop.id: stop.sources for stop in plan.by_van[2][0].stops[1:]} == {
        "C1": {"S2": 4},
        "C2": {"S2": 4},
    }


def test_a_move_by_hand_that_breaks_a_rule_says_so():
    day = two_roads()
    assert check_plan(day, moved(day, crossed(), Slot(1, 0, 1), 1, Slot(1, 0, -1))) == [
        "van 1: order C2 does not get its 4 pieces from the stores before it"
    ]
    assert "van 2: a load of 160 is over capacity, which is 100" in check_plan(
        day, moved(day, crossed(), Slot(1, 0, 0), 2)
    )


def test_a_stop_is_taken_off_and_put_on_a_further_van():
    day = two_roads(returns=[(1, 2)])
    first = solve(day, **QUICK)
    van = vans_of(first)["R1"]
    without = moved(day, first, Slot(van, 0, [s.id for s in first.by_van[van][0].stops].index("R1")), None)
    assert ([item.id for item in without.unserved], check_plan(day, without)) == (["R1"], [])
    plan = moved(day, without, ("return", "R1"), 3)
    assert (vans_of(plan)["R1"], plan.cost, check_plan(day, plan)) == (3, first.cost + 2, [])


def test_a_locked_van_that_cannot_skip_a_cancelled_stop_names_the_missing_road():
    def km(a, b):
        return NO_ROAD / 1000 if (a.id, b.id) == ("C1", "C3") or (b.lon < a.lon and b.id != "W") else 1

    day = with_km(on_a_line([(1, 10, 9)], [(2, 1), (3, 1), (4, 1)]), km)
    later = amended(day, Amendments(cancelled=frozenset({("order", "C2")})))
    with pytest.raises(InputError) as refusal:
        again(later, solve(day, **QUICK), locked=[1])
    (finding,) = refusal.value.findings
    assert "van 1: there is no road from order C1 to order C3" in str(finding)


def test_a_locked_vans_order_keeps_its_store_when_a_cancellation_frees_a_nearer_one():
    """C1 empties S1, so C2 and C3 come from S2. With C1 cancelled, the rule would give C2 the stock of S1."""
    stores, orders = [(2, 0, 4), (-9, 0, 8)], [(3, 4), (1, 4), (0.5, 4)]
    day = on_a_line(stores, orders, online_matching="nearest", online_base="stores", van_capacity=4)
    first = solve(day, "three-stage", **QUICK)
    later = amended(day, Amendments(cancelled=frozenset({("order", "C1")})))
    plan = again(later, first, locked=[van := vans_of(first)["C2"]]).plan
    sources = {stop.id: stop.sources for route in plan.routes for stop in route.stops if stop.sources}
    assert sources == {"C2": {"S2": 4}, "C3": {"S1": 4}}
    assert check_plan(later, plan_from_json(plan_to_json(plan))) == []
    assert "order C2 does not come from the nearest" in check_plan(later, replace(plan, locked=()))[0]
    assert again(later, plan, locked=[van], keeps=True).plan.cost == plan.cost
    off = moved(later, plan, Slot(vans_of(plan)["C3"], 0, 0), None)
    assert check_plan(later, off) == []


@pytest.mark.parametrize("seed", range(12))
def test_under_the_nearest_store_rule_any_cancellation_leaves_the_locks_standing(seed):
    day, draw = any_day(seed).with_settings(online_matching="nearest"), random.Random(seed)
    plan = solve(day, "two-stage", **QUICK)
    locked = [van for van in plan.by_van if draw.random() < 0.5]
    for order in day.orders[:2]:
        day = amended(day, Amendments(cancelled=frozenset({order.key})))
        day, plan, _ = again(day, plan, locked=set(locked) & plan.by_van.keys(), keeps=seed % 2 == 0)
        assert check_plan(day, plan) == []


@pytest.mark.parametrize(
    ("change", "is_taken"),
    [
        ({"earliest": 840}, True),
        ({"latest": 960}, True),
        ({"name": "李雷"}, True),
        ({"name": "韩**"}, False),
        ({"details": {"买家留言": "改到下午送"}}, True),
        ({"details": {"订单状态": "已发货"}}, False),
    ],
)
def test_a_late_file_changes_a_window_a_name_or_a_note(change, is_taken):
    day = two_roads()
    day = replace(day, orders=(known := replace(day.orders[0], name="韩梅"), day.orders[1]))
    late = replace(day, orders=(changed := replace(known, **change),))
    assert amended(day, Amendments(late)).orders == (changed if is_taken else known, day.orders[1])


def test_more_pieces_in_a_masked_export_keep_the_mornings_phone_and_address():
    day, contact = two_roads(), {"address": "南京西路1号501室", "phone": "13800000001"}
    day = replace(day, orders=(known := replace(day.orders[0], details=contact),))
    masked = replace(known, quantity=5, details={"address": "南京西路***", "phone": "138****0001"})
    assert amended(day, Amendments(replace(day, orders=(masked,)))).orders == (replace(known, quantity=5),)

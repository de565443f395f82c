from dataclasses import replace

import pytest

from engine import InputError, Plan, check_plan, plan_from_json, plan_to_json
from engine.model.message import Message
from engine.model.plan import Route, Stop, Unserved
from tests.support.days import two_stores

STOPS = (
    Stop("store", "S1", drop=20),
    Stop("store", "S2", drop=20),
    Stop("order", "C1", sources={"S1": 9}),
    Stop("order", "C2", sources={"S1": 1, "S2": 10}),
    Stop("return", "R1"),
)


def plan(stops=STOPS, km=10, fleet="integrated", **changes):
    return replace(
        Plan("integrated", True, (Route(fleet, ("warehouse", "W"), tuple(stops), km, km),)), **changes
    )


def test_a_valid_plan_passes():
    assert check_plan(two_stores(), plan()) == []


@pytest.mark.parametrize(
    ("settings", "broken", "fault"),
    [
        ({}, plan(sharing=False), "sharing is off"),
        ({"van_capacity": 39}, plan(), "over capacity"),
        ({"shift_minutes": 44}, plan(), "over the shift"),
        ({"vans": 0}, plan(), "uses 1 van,"),
        ({}, plan(STOPS[:-1], km=8), "return R1 is neither served"),
        (
            {},
            plan([STOPS[0], STOPS[3], STOPS[1], STOPS[2], STOPS[4]], km=14),
            "before the van has been there",
        ),
        ({}, plan([*STOPS[:3], Stop("order", "C2", sources={"S2": 11}), STOPS[4]]), "more than its stock"),
        ({}, plan([*STOPS[:3], Stop("order", "C2", sources={"S2": 10}), STOPS[4]]), "does not get its 11"),
        ({}, plan([*STOPS, STOPS[4]]), "more than once at return R1"),
        ({}, plan([*STOPS, Stop("return", "R9")]), "not part of the day"),
        ({}, plan(fleet="online"), "has no online fleet"),
        ({}, plan(fleet="returns", system="three-stage"), "not this fleet's work"),
        ({}, plan(km=9), "not what the plan states"),
        ({}, plan(lower_bound=11), "lower bound is above"),
    ],
)
def test_each_broken_rule_is_named(settings, broken, fault):
    assert fault in "; ".join(check_plan(two_stores(**settings), broken))


def test_a_plan_survives_json():
    assert plan_from_json(plan_to_json(plan(lower_bound=10))) == plan(lower_bound=10)


@pytest.mark.parametrize(
    ("data", "words"), [({"format": 2}, "newer version"), ([], "damaged"), ({"format": 1}, "damaged")]
)
def test_what_is_no_plan_is_refused(data, words):
    with pytest.raises(InputError, match=words):
        plan_from_json(data)


def van(fleet, stops, km, base=("warehouse", "W")):
    return Route(fleet, base, tuple(stops), km, km)


def swapped(number, **changes):
    return plan([replace(stop, **changes) if at == number else stop for at, stop in enumerate(STOPS)])


def staged(*routes):
    return Plan("three-stage", True, routes)


def left_out(name, reason="No room."):
    return (Unserved("return", name, Message("{reason}", reason=reason)),)


@pytest.mark.parametrize(
    ("settings", "broken", "fault"),
    [
        ({}, plan([]), "at least one stop"),
        ({}, plan(routes=(van("integrated", STOPS[1:], 8, ("store", "S1")),)), "cannot be based at store S1"),
        ({"online_base": "stores"}, staged(van("online", STOPS[2:3], 6)), "cannot be based at warehouse"),
        (
            {"online_base": "stores"},
            staged(van("online", [Stop("store", "S2")], 2, ("store", "S1"))),
            "store S2 is not this fleet's work",
        ),
        ({}, swapped(0, drop=-1), "cannot drop -1"),
        ({}, swapped(4, drop=1), "cannot drop 1 at return R1"),
        ({}, staged(van("online", STOPS[:1], 2)), "cannot drop 20 at store S1"),
        ({}, swapped(2, sources={"S1": 9, "S2": 0}), "takes 0 pieces"),
        ({}, swapped(2, sources={"S1": 7.5, "S2": 1.5}), "takes 7.5 pieces"),
        ({"van_capacity": 2}, staged(van("returns", STOPS[4:], 10)), "a load of 3 is over capacity"),
        ({"shift_minutes": 44.99}, plan(), "45.00 minutes is over the shift"),
        ({}, plan(unserved=left_out("R1")), "return R1 is neither served exactly nor listed once"),
        ({}, plan(STOPS[:-1], km=8, unserved=left_out("R1", "")), "with no reason"),
        ({}, plan(unserved=left_out("R9")), "return R9 is not part of the day"),
        ({}, staged(*[van("replenishment", [Stop("store", "S1", 10)], 2)] * 2), "calls 2 times at store S1"),
        (
            {"cost_per_km": 0},
            plan(routes=(replace(van("integrated", STOPS, 9), cost=0),)),
            "come to 10.000 km",
        ),
        ({"cost_per_van": 5}, plan(), "cost 15.000, not what the plan states"),
    ],
)
def test_each_finer_point_is_named(settings, broken, fault):
    assert fault in "; ".join(check_plan(two_stores(**settings), broken))


def test_a_plan_exactly_at_every_limit_passes():
    assert check_plan(two_stores(van_capacity=40, shift_minutes=45, vans=1), plan()) == []

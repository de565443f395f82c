from dataclasses import replace

import pytest

from engine import InputError, Plan, check_plan, plan_from_json, plan_to_json
from engine.model.plan import Route, Stop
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
        ({"vans": 0}, plan(), "uses 1 vans"),
        ({}, plan(STOPS[:-1], km=8), "return R1 is neither served"),
        (
            {},
            plan([STOPS[0], STOPS[3], STOPS[1], STOPS[2], STOPS[4]], km=14),
            "before the van has been there",
        ),
        ({}, plan([*STOPS[:3], Stop("order", "C2", sources={"S2": 11}), STOPS[4]]), "more than its stock"),
        ({}, plan([*STOPS[:3], Stop("order", "C2", sources={"S2": 10}), STOPS[4]]), "does not get its 11"),
        ({}, plan([*STOPS, STOPS[4]]), "none twice"),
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

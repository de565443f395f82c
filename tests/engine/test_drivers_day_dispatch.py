"""A driver's day in replans, moves by hand, own routes, the simulation, and evening out."""

from dataclasses import replace

import pytest

from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.text_files import routes_csv
from engine import RushHour, check_plan, compare, solve
from engine.dispatch.balancing import evened, minutes_by_van, short_days
from engine.dispatch.editing import Slot, moved
from engine.scenarios.punctuality import Variation, simulate
from engine.scenarios.scenario import Question, Scenario
from tests.engine.test_own_routes import faults, priced, route
from tests.engine.test_replanning import QUICK, again, any_day, two_roads, vans_of
from tests.support.days import on_a_line, with_windows
from tests.support.drivers_day import with_random_streets

EARLY_LUNCH = {"break_minutes": 30, "break_earliest": "08:40", "break_latest": "08:55"}


@pytest.mark.parametrize("keeps", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_replan_keeps_the_rules_and_the_locked_vans_lunch(seed, keeps):
    day = with_random_streets(any_day(seed), seed)
    first = solve(replace(day, returns=()), **QUICK)
    locked = list(first.by_van)[:1]
    result = again(day, first, locked=locked, keeps=keeps)
    assert check_plan(result.day, result.plan) == []
    for van in locked:
        before, after = ([(r.stops, r.break_after) for r in p.by_van[van]] for p in (first, result.plan))
        assert after == before


def test_vans_that_cannot_leave_by_the_last_start_get_a_later_one():
    day = two_roads(**EARLY_LUNCH)
    result = again(day, solve(day, **QUICK), not_before=600)
    assert [each.start_minute for each in result.plan.routes] == [600, 600]
    assert (result.day.settings.last_start, result.plan.unserved) == ("10:00", ())


def test_a_locked_van_takes_no_lunch_once_a_cancellation_brings_it_home_in_time():
    day = on_a_line([(10, 5, 5)], [(40, 1)], **EARLY_LUNCH)
    first = solve(day, **QUICK)
    assert first.routes[0].break_after is not None
    result = again(replace(day, orders=()), first, locked=[1])
    assert [stop.id for stop in result.plan.routes[0].stops] == ["S1"]
    assert check_plan(result.day, result.plan) == []


def test_a_move_by_hand_gives_the_van_the_lunch_that_it_now_needs():
    day = two_roads([(3, 4), (-25, 4)], **EARLY_LUNCH, cost_per_hour=60)
    plan = solve(day, **QUICK)
    east, west = vans_of(plan)["S1"], vans_of(plan)["S2"]
    assert [plan.by_van[van][0].break_after is None for van in (east, west)] == [True, False]
    after = moved(day, plan, Slot(west, 0, 1), east)
    assert [after.by_van[van][0].break_after is None for van in (east, west)] == [False, True]
    assert check_plan(day, after) == []


@pytest.mark.parametrize("seed", range(12))
def test_exported_routes_come_back_at_their_cost(seed):
    day = with_random_streets(any_day(seed), seed)
    comparison = compare(day, **QUICK)
    for system, plan in comparison.plans.items():
        if plan.routes:
            own = priced(day, routes_csv(Handout(Scenario("", Question(day), comparison), system)))
            assert own.plan.cost == pytest.approx(plan.cost)
            assert faults(own) == [f"{item.kind} {item.id} is not served" for item in plan.unserved]


def test_own_routes_are_paid_for_their_lunch_and_their_overtime():
    pay = {"shift_minutes": 90, "overtime_minutes": 60, "overtime_per_hour": 120}
    own = priced(on_a_line([(40, 5, 0)], **EARLY_LUNCH, **pay), route("S1"))
    assert (faults(own), own.plan.cost) == ([], 80 + 2 * 30)


def test_the_simulation_varies_its_times_around_the_rush_and_the_lunch():
    day = with_windows(on_a_line([(20, 5, 0)], [], [(30, 1)], **EARLY_LUNCH), S1="-8:40", R1="-9:30")
    day = replace(day, rush_hours=(RushHour(480, 520, 2.0),)).with_settings(last_start="08:00")
    plan = solve(day, **QUICK)
    assert simulate(day, plan, Variation(0, 0, 0)).on_time == 1
    # Both windows close just as the van is due. At a flat speed, it would have 20 minutes in hand.
    assert 0.3 < simulate(day, plan, Variation()).on_time < 0.7


def test_a_far_shorter_day_is_evened_out_with_the_same_vans_and_stops():
    returns = [(10, 1)] * 12
    day = on_a_line([(10, 80, 0), (10, 80, 0)], [], returns, customer_minutes=15)
    uneven = priced(day, route("S1 " + " ".join(f"R{n}" for n in range(1, 13)), "S2")).plan
    assert short_days(day, uneven) == {"integrated": 2}
    even = evened(day, uneven, iterations=3000)
    assert list(minutes_by_van(day, even.routes).values()) == [120, 120]
    assert (even.unserved, even.cost, short_days(day, even)) == ((), uneven.cost, {})

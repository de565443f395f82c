"""Speeds, rush hours, parking, lunch, the last start and pay, on days that can be worked by hand."""

import json
from dataclasses import replace

import pytest

from engine import (
    Day,
    InputError,
    Settings,
    VanType,
    check_plan,
    compare,
    plan_from_json,
    plan_to_json,
    solve,
)
from engine.model.measuring import driven_by, measured
from engine.model.plan import Plan, Route, Stop
from engine.model.replay import replay
from engine.model.schedule import schedule
from engine.model.timeline import timeline
from engine.model.traffic import SHANGHAI_RUSH_HOURS, SHANGHAI_SPEEDS, RushHour, Speed, Traffic
from engine.scenarios.reloading import with_reloading
from engine.scenarios.saved_forms import day_from_json, day_to_json
from sample_data.generator import generate
from tests.support.days import on_a_line, with_windows

SHANGHAI = Traffic(SHANGHAI_SPEEDS, SHANGHAI_RUSH_HOURS)
SLOW_UNTIL_NINE = (RushHour(480, 540, 2.0),)


def by_hand(day, *stores, **route):
    stops = tuple(Stop("store", id_, day.places["store", id_].replenishment) for id_ in stores)
    routes = measured(day, 1, [Route("integrated", day.warehouse.key, stops, 0, 0, **route)])
    return Plan("integrated", False, routes)


def test_each_stretch_of_a_leg_has_its_speed():
    assert SHANGHAI.free_minutes(2000) == pytest.approx(60 * 2 / 19)
    assert SHANGHAI.free_minutes(25_000) == pytest.approx(60 * (3 / 19 + 7 / 26 + 15 / 58))


@pytest.mark.parametrize(
    ("departure", "free_minutes", "arrival"),
    [(480, 10, 494), (586, 20, 610), (410, 20, 434), (1440 + 586, 20, 1440 + 610), (1430, 440, 1440 + 434)],
)
def test_a_leg_is_driven_piece_by_piece_across_a_change(departure, free_minutes, arrival):
    assert SHANGHAI.arrival(departure, free_minutes) == pytest.approx(arrival)
    assert SHANGHAI.driving_minutes(departure, free_minutes) == pytest.approx(arrival - departure)


def test_own_tables_replace_shanghais_one_by_one():
    day = replace(on_a_line(traffic="shanghai"), speeds=(Speed(0, 40),))
    assert day.traffic == Traffic((Speed(0, 40),), SHANGHAI_RUSH_HOURS)
    assert on_a_line().traffic == Traffic((Speed(0, 60),))


def test_a_table_of_times_is_slowed_by_the_rush_and_not_by_the_speeds():
    day = on_a_line([(10, 5, 0)], traffic="shanghai")
    day = replace(day, matrix=replace(day.matrix, minutes=day.matrix.metres / 2000))
    assert [each.minutes for each in timeline(day, solve(day).routes) if each.kind == "drive"] == [7, 7]


def test_a_day_activity_by_activity():
    day = on_a_line([(30, 5, 0)], [], [(40, 1), (40, 1)], parking_minutes=3, break_minutes=30)
    day = replace(day, rush_hours=SLOW_UNTIL_NINE, stores=(replace(day.stores[0], service_minutes=25),))
    day = day.with_settings(break_earliest="09:30", break_latest="10:00")
    stops = Stop("store", "S1", 5), Stop("return", "R1"), Stop("return", "R2")
    route = Route("integrated", day.warehouse.key, stops, 0, 0, break_after=1)
    assert [(each.kind, each.start, each.minutes) for each in timeline(day, [route])] == [
        ("load", 480, 0), ("drive", 480, 60), ("serve", 540, 25), ("wait", 565, 5), ("break", 570, 30),
        ("drive", 600, 10), ("park", 610, 3), ("serve", 613, 5), ("drive", 618, 0), ("serve", 618, 5),
        ("drive", 623, 40),
    ]  # fmt: skip
    calls = schedule(day, route)
    assert [call.arrival for call in calls] == [each.minute for each in replay(day, route)]
    assert [call.lunch and call.lunch.start for call in calls] == [None, 570, None, None, None]


@pytest.mark.parametrize(
    ("route", "fault"),
    [
        ({"break_after": 1}, None),
        ({"break_after": 0}, None),
        ({}, "takes no break"),
        ({"break_after": 2}, "break starts after 10:00"),
        ({"break_after": 3}, "follows a stop that it does not have"),
        ({"break_after": 1, "start_minute": 481}, "leaves after 08:00, the last start"),
    ],
)
def test_the_checker_knows_lunch_and_the_last_start(route, fault):
    day = on_a_line([(60, 5, 0), (120, 5, 0)], break_minutes=30, break_earliest="09:00", break_latest="10:00")
    faults = check_plan(day, by_hand(day, "S1", "S2", **route))
    assert [fault in each for each in faults] == ([True] if fault else [])


def test_a_break_that_the_day_does_not_have_is_a_fault():
    day = on_a_line([(60, 5, 0)])
    assert "more breaks" in check_plan(day, by_hand(day, "S1", break_after=0))[0]


def test_overtime_is_allowed_up_to_its_limit_and_paid_at_its_rate():
    day = on_a_line(
        [(60, 5, 0)], shift_minutes=100, overtime_minutes=30, cost_per_hour=6, overtime_per_hour=60
    )
    assert solve(day).cost == 120 + 10 + 30
    tighter = day.with_settings(overtime_minutes=29)
    assert "over the shift and its overtime, which are 129" in check_plan(tighter, by_hand(tighter, "S1"))[0]


@pytest.mark.parametrize(("rate", "vans"), [(60, 1), (180, 2)])
def test_overtime_is_weighed_against_another_van(rate, vans):
    """One van works 40 minutes over. A second costs 100, and drives no further."""
    day = on_a_line([(40, 5, 0), (-20, 5, 0)], shift_minutes=100, overtime_minutes=60, cost_per_van=100)
    assert solve(day.with_settings(overtime_per_hour=rate), iterations=4000).vans == vans


def test_each_van_type_has_its_own_pay():
    types = VanType("own", cost_per_hour=60), VanType("hired", cost_per_van=10, cost_per_hour=30)
    short, long = (replace(on_a_line([(km, 5, 0)]), van_types=types) for km in (2, 20))
    assert [solve(day, iterations=2000).routes[0].van_type for day in (short, long)] == ["own", "hired"]


def test_a_van_that_is_paid_by_the_hour_waits_for_the_rush_to_end():
    day = replace(on_a_line([(30, 5, 0)], last_start="10:00"), rush_hours=SLOW_UNTIL_NINE)
    starts = [solve(day.with_settings(cost_per_hour=rate)).routes[0].start_minute for rate in (0, 30)]
    assert starts == [480, 540]


def test_the_long_leg_is_kept_out_of_the_rush():
    """Either way round is 60 km. The van that begins with the near store's long service drives after the rush."""
    day = replace(on_a_line([(1, 5, 0), (30, 5, 0)], cost_per_hour=60), rush_hours=SLOW_UNTIL_NINE)
    day = replace(day, stores=(replace(day.stores[0], service_minutes=58), day.stores[1]))
    (route,) = solve(day, iterations=2000).routes
    assert ([stop.id for stop in route.stops], route.cost) == (["S1", "S2"], 60 + 129)


def test_lunch_is_taken_where_the_van_would_wait():
    day = on_a_line([(10, 5, 0), (20, 5, 0), (30, 5, 0)], break_minutes=45, last_start="08:00")
    day = with_windows(day, S1="-9:00", S2="11:20-11:40", S3="12:30-12:31").with_settings(
        break_latest="12:45"
    )
    (route,) = driven_by(day, 1, by_hand(day, "S1", "S2", "S3").routes)
    assert (route.break_after, timeline(day, [route])[-1].end) == (2, 790)


def test_a_van_that_is_back_in_time_takes_no_break():
    assert solve(on_a_line([(100, 5, 0)], break_minutes=45)).routes[0].break_after is None


@pytest.mark.parametrize(
    ("windows", "settings", "reason"),
    [
        ({"S1": "-8:50"}, {}, "The earliest arrival is 09:00, and its window closes at 08:50."),
        ({}, {"shift_minutes": 95}, "even a trip for this stop alone is longer than the shift"),
        ({"S1": "17:00-"}, {"last_start": "09:00"}, "at the times when vans may leave"),
        ({"W": "9:30-"}, {"last_start": "09:00"}, "its base opens after 09:00, the last start"),
        (
            {},
            {"shift_minutes": 80, "break_minutes": 20, "break_earliest": "08:10", "break_latest": "08:50"},
            "reach",
        ),
    ],
)
def test_the_reasons_know_the_hours(windows, settings, reason):
    day = with_windows(replace(on_a_line([(30, 5, 0)], **settings), rush_hours=SLOW_UNTIL_NINE), **windows)
    (item,) = solve(day).unserved
    assert item.certain
    assert reason in item.reason


@pytest.mark.parametrize(
    "changes",
    [
        {"speeds": (Speed(1, 30),)},
        {"speeds": (Speed(0, 30), Speed(0, 40))},
        {"speeds": (Speed(0, 0),)},
        {"rush_hours": (RushHour(600, 500, 1.2),)},
        {"rush_hours": (RushHour(400, 500, 1.2), RushHour(499, 600, 1.2))},
        {"rush_hours": (RushHour(400, 500, float("nan")),)},
    ],
)
def test_bad_tables_are_refused(changes):
    with pytest.raises(InputError):
        Day(on_a_line().warehouse, **changes)


@pytest.mark.parametrize(
    "values", [{"last_start": "07:00"}, {"break_latest": "11:00"}, {"traffic": "beijing"}]
)
def test_bad_settings_are_refused(values):
    with pytest.raises(InputError, match=next(iter(values))):
        Settings(**values)


def test_a_day_and_its_plan_survive_saving():
    day = on_a_line([(200, 5, 0)], break_minutes=30, shift_minutes=600)
    day = replace(day, rush_hours=SLOW_UNTIL_NINE, speeds=(Speed(0, 50), Speed(5, 70)), matrix=None)
    day = replace(
        day, stores=(replace(day.stores[0], service_minutes=7.5),), van_types=(VanType("a", cost_per_hour=9),)
    )
    assert day_from_json(json.loads(json.dumps(day_to_json(day)))) == day
    plan = solve(day)
    assert plan.routes[0].break_after == 1
    assert plan_from_json(json.loads(json.dumps(plan_to_json(plan)))) == plan


def test_trips_are_packed_into_shifts_only_where_the_overtime_costs_less_than_the_van():
    day = on_a_line([(30, 60, 0), (-30, 60, 0)], shift_minutes=100, overtime_minutes=60, cost_per_van=100)
    cheap, dear = (compare(day.with_settings(overtime_per_hour=rate), iterations=2000) for rate in (60, 120))
    assert with_reloading(cheap).plans["integrated"].cost == 120 + 100 + 60
    assert with_reloading(dear) is None


@pytest.mark.parametrize(
    "online", [{}, {"online_base": "stores"}, {"online_matching": "nearest"}, {"store_calls": 2}]
)
def test_every_system_keeps_every_rule_at_once(online):
    streets = {"traffic": "shanghai", "rivers": True, "parking_minutes": 2, "break_minutes": 45}
    pay = {"cost_per_hour": 10, "overtime_minutes": 60, "overtime_per_hour": 56, "last_start": "10:00"}
    plans = compare(generate("windows").with_settings(**streets, **pay, **online), iterations=20_000).plans
    assert not plans["integrated"].unserved
    assert all(any(route.break_after is not None for route in plan.routes) for plan in plans.values())

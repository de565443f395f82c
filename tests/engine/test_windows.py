import math
import random
from collections import Counter
from dataclasses import replace
from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, check_plan, compare, plan_from_json, plan_to_json, solve, with_return_rate
from engine.fleet.segments import TimeSegment, merge_times
from engine.model.schedule import schedule
from engine.scenarios.punctuality import Variation, simulate
from engine.scenarios.reloading import with_reloading
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from engine.scenarios.shift_start import started_at
from sample_data.generator import generate
from sample_data.slots import with_slots
from tests.support.brute_force import best_cost, fewest_unserved
from tests.support.days import on_a_line, random_day, with_random_vans, with_random_windows, with_windows

EXACTLY = Variation(0, 0, 0)


def errand(shift_minutes=480, safety_minutes=0, **windows):
    """A store 30 minutes out, and an order 20 minutes beyond it: 115 minutes there and back."""
    day = on_a_line([(30, 5, 5)], [(50, 1)], shift_minutes=shift_minutes, safety_minutes=safety_minutes)
    return with_windows(day, **windows)


def planned(day, system="integrated"):
    return solve(day, system, iterations=2000)


@given(
    st.lists(st.tuples(st.integers(0, 60), st.integers(0, 20), st.integers(0, 15)), min_size=2, max_size=6)
)
def test_a_time_segment_is_the_best_of_all_departures(stops):
    def drive(start):
        clock, warp = start, 0
        for opening, width, minutes in stops:
            warp += max(0, clock - opening - width)
            clock = min(max(clock, opening), opening + width) + minutes
        return warp, clock + warp - start

    segments = [TimeSegment(float(minutes), 0.0, float(a), float(a + width)) for a, width, minutes in stops]
    forwards = reduce(lambda first, second: merge_times(first, 0.0, second), segments)
    backwards = reduce(lambda second, first: merge_times(first, 0.0, second), reversed(segments))
    assert (
        (forwards.warp, forwards.minutes) == (backwards.warp, backwards.minutes) == min(map(drive, range(81)))
    )
    assert drive(forwards.earliest) == drive(forwards.latest) == (forwards.warp, forwards.minutes)


@pytest.mark.parametrize(
    ("options", "leaves", "waits"),
    [
        ({"C1": "14:00-16:00"}, 13 * 60, 0),
        ({"C1": "14:00-14:10"}, 12 * 60 + 40, 20),
        ({"S1": "-10:00", "C1": "14:00-"}, 9 * 60, 240),
        ({"S1": "-10:00", "C1": "14:00-", "shift_minutes": 345}, 9 * 60 + 20, 220),
        ({"W": "8:45-"}, 8 * 60 + 45, 0),
    ],
)
def test_a_van_leaves_late_rather_than_wait_but_not_at_the_last_minute(options, leaves, waits):
    day = errand(**options)
    (route,) = planned(day).routes
    assert (route.start_minute, sum(call.start - call.arrival for call in schedule(day, route))) == (
        leaves,
        waits,
    )


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"C1": "-8:50"}, "The earliest arrival is 09:00, and its window closes at 08:50."),
        ({"S1": "10:10-", "C1": "-10:00"}, "The earliest arrival is 10:40, and its window closes at 10:00."),
        (
            {"C1": "-9:05", "safety_minutes": 10},
            "closes at 08:55. That is with a safety margin of 10 minutes.",
        ),
        (
            {"W": "-15:00", "C1": "14:30-"},
            "back at 15:25 at the earliest, and the warehouse closes at 15:00.",
        ),
        ({"S1": "-8:20"}, "Every store that could supply it closes before a van can get there."),
        ({"S1": "-9:00", "C1": "18:00-"}, "close too long before for one shift."),
    ],
)
def test_reasons_say_what_to_change(options, reason):
    day = replace(errand(**options), matrix=None)
    day = replace(
        day,
        **{
            kind: tuple(replace(p, lon=121 + (p.lon - 121) * 1.0491) for p in getattr(day, kind))
            for kind in ("stores", "orders")
        },
    )
    (order,) = (item for item in planned(day).unserved if item.kind == "order")
    assert order.certain
    assert reason in order.reason
    assert not planned(day.with_settings(use_windows=False)).unserved


@pytest.mark.parametrize(
    ("options", "start", "fault"),
    [
        ({"C1": "-8:59"}, 480, "reaches order C1 1.00 minutes late"),
        ({"S1": "9:00-", "C1": "-9:25"}, 480, "reaches order C1 5.00 minutes late"),
        ({"C1": "-9:05", "safety_minutes": 10}, 480, "reaches order C1 5.00 minutes late"),
        ({"W": "-9:50"}, 480, "reaches warehouse W 5.00 minutes late"),
        ({"W": "8:30-"}, 500, "before warehouse W opens"),
        ({"C1": "15:30-"}, 480, "505.00 minutes is over the shift"),
        ({"shift_minutes": 120, "safety_minutes": 10}, 480, "115.00 minutes is over the shift"),
        ({}, 470, "before the shift starts"),
    ],
)
def test_the_checker_knows_windows_waiting_and_the_margin(options, start, fault):
    plan = planned(errand())
    plan = replace(plan, routes=(replace(plan.routes[0], start_minute=start),))
    (found,) = check_plan(errand(**options), plan)
    assert fault in found


def test_hours_for_all_stores_give_way_to_a_stores_own():
    day = with_windows(on_a_line([(10, 5, 0), (20, 5, 0)], store_earliest="10:00"), S2="-8:30")
    assert [call.start for call in schedule(day, planned(day).routes[0])[1:3]] == [500, 600]


@pytest.mark.parametrize(
    "ends", [{"earliest": -1}, {"latest": 9.5}, {"earliest": 600, "latest": 599}, {"latest": "9"}]
)
def test_a_day_refuses_an_impossible_window(ends):
    with pytest.raises(InputError, match="of order:C1"):
        replace(errand(), orders=(replace(errand().orders[0], **ends),))


@pytest.mark.parametrize("seed", range(33))
def test_the_search_finds_the_optimum_with_trips_and_types(seed):
    day = with_random_windows(with_random_vans(random_day(seed, 6), seed), seed)
    plan, optimum = solve(day, sharing=True, iterations=40_000, method="search"), best_cost(day, True)
    if optimum < math.inf:
        assert (plan.cost, plan.unserved) == (pytest.approx(optimum), ())
    else:
        kinds = Counter(item.kind == "store" for item in plan.unserved)
        assert (kinds[True], kinds[False]) == fewest_unserved(day, True)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"trips": 1},
        {"store_calls": 2},
        {"online_base": "stores"},
        {"online_matching": "nearest", "safety_minutes": 15},
    ],
)
def test_every_system_keeps_the_windows_of_the_sample(settings):
    day = generate("windows").with_settings(**settings)
    for plan in compare(day, iterations=20_000).plans.values():
        assert all("nearest-store rule" in item.reason for item in plan.unserved)
        assert check_plan(day, plan_from_json(plan_to_json(plan))) == []
        assert simulate(day, plan, EXACTLY).on_time == 1


def test_a_large_day_keeps_its_windows_in_districts():
    day = with_slots(generate("city-relaxed-S20-D500-R100"), random.Random(0))
    assert not solve(day, iterations=60_000).unserved


def test_trips_share_a_van_only_in_an_order_that_keeps_their_windows():
    day = on_a_line([(10, 100, 0), (20, 100, 0), (30, 100, 0)], cost_per_van=50)
    day = with_windows(day, S1="11:00-11:30", S2="-8:30", S3="-8:40")
    packed = with_reloading(compare(day, iterations=3000)).plans["integrated"]
    for plan in (packed, planned(day.with_settings(trips=5))):
        stores = sorted([route.stops[0].id for route in trips] for trips in plan.by_van.values())
        assert stores in ([["S2", "S1"], ["S3"]], [["S2"], ["S3", "S1"]])


def test_simulated_returns_take_no_window_from_their_order():
    assert with_return_rate(errand(C1="9:00-12:00"), 1).returns[0].latest is None


def scenario_of(day):
    return Scenario("", Question(day), compare(day, iterations=3000))


def test_a_scenario_keeps_its_windows_and_so_its_time():
    scenario, _ = open_scenario(save_scenario(scenario_of(day := errand(C1="14:00-16:00"))))
    assert scenario.day.places == day.places
    assert started_at(scenario, "8:00") is scenario
    with pytest.raises(InputError, match="shift from 08:00"):
        started_at(scenario, "09:00")


def test_without_windows_the_shift_moves_with_its_routes():
    scenario = scenario_of(on_a_line([(10, 100, 0), (20, 100, 0)], cost_per_van=50, trips=2))
    starts = (
        [r.start_minute for r in each.plans["integrated"].routes]
        for each in (scenario, started_at(scenario, "6:30"))
    )
    assert [late - early for late, early in zip(*starts, strict=True)] == [90, 90]


def test_a_stop_reached_on_the_last_minute_is_late_about_half_the_time():
    day = errand(C1="-9:00", shift_minutes=115)
    result = simulate(day, plan := planned(day), Variation())
    assert (result.on_time, result.overruns) == pytest.approx((0.53, 0.47), abs=0.08)
    assert result == simulate(day, plan, Variation())
    assert (simulate(day, plan, EXACTLY).on_time, simulate(day, plan, EXACTLY).overruns) == (1, 0)


def test_the_simulation_matches_the_lognormal_by_hand():
    day = with_windows(on_a_line([(50, 5, 0)]), S1="-9:00")
    sigma = math.sqrt(math.log(1 + 0.2**2))
    by_hand = 0.5 * (1 + math.erf((math.log(60 / 50) + sigma**2 / 2) / sigma / math.sqrt(2)))
    assert simulate(day, planned(day), Variation(0, 0.2, 0)).on_time == pytest.approx(by_hand, abs=0.04)


def test_waiting_absorbs_a_delay_and_a_late_trip_holds_up_the_next():
    waits = errand(S1="-10:00", C1="14:00-14:01")
    assert simulate(waits, planned(waits), Variation()).stops[1, ("order", "C1")].chance == 0
    day = with_windows(on_a_line([(60, 100, 0), (1, 100, 0)], vans=1, trips=2), S1="-9:00", S2="-10:35")
    assert simulate(day, planned(day), Variation()).stops[1, ("store", "S2")].chance > 0.25


def test_a_margin_buys_punctuality():
    days = [generate("windows").with_settings(safety_minutes=minutes) for minutes in (0, 40)]
    tight, safe = (simulate(day, solve(day, iterations=60_000), Variation()) for day in days)
    assert safe.on_time > max(0.98, tight.on_time)
    assert safe.overruns < 0.05 * len(safe.vans)

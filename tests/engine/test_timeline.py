"""One timeline, from which departures, costs and sheets are read."""

from dataclasses import replace

import pytest

from engine import solve
from engine.model.measuring import measured
from engine.model.plan import Route, Stop
from engine.model.replay import replay
from engine.model.schedule import schedule
from engine.model.timeline import timeline
from engine.model.vans import Van
from sample_data.generator import generate
from tests.support.days import on_a_line


def two_trips():
    day = on_a_line([(10, 60, 0), (20, 60, 0)], trips=2, reload_minutes=15, cost_per_van=100)
    day = replace(day, stores=(replace(day.stores[0], earliest=500), day.stores[1]))
    return day, [
        Route("integrated", day.warehouse.key, (Stop("store", store, 60),), 0, 0, start_minute=start)
        for store, start in (("S1", 480), ("S2", 540))
    ]


def test_a_day_of_two_trips_activity_by_activity():
    assert [(each.kind, each.start, each.minutes) for each in timeline(*two_trips())] == [
        ("load", 480, 0), ("drive", 480, 10), ("wait", 490, 10), ("serve", 500, 10), ("drive", 510, 10),
        ("reload", 520, 15), ("wait", 535, 5),
        ("load", 540, 0), ("drive", 540, 20), ("serve", 560, 10), ("drive", 570, 20),
    ]  # fmt: skip


def test_with_a_first_start_each_trip_leaves_as_soon_as_it_can():
    activities = timeline(*two_trips(), first_start=600)
    assert [each.start for each in activities if each.kind == "load"] == [600, 645]
    assert "wait" not in {each.kind for each in activities}


def test_a_van_is_paid_for_on_its_first_trip():
    day, trips = two_trips()
    assert [(route.distance_km, route.cost) for route in measured(day, 1, trips)] == [(20, 120), (40, 40)]
    assert Van(None, 1, 10, 300, 2.5, 540, cost_per_hour=30).cost(km=10, minutes=60) == 355


@pytest.mark.parametrize("base", ["warehouse", "stores"])
def test_the_checker_and_the_timeline_agree(base):
    day = generate("windows").with_settings(online_base=base)
    for route in solve(day, "two-stage", iterations=2000).routes:
        for call, arrival in zip(schedule(day, route), replay(day, route), strict=True):
            assert (call.place, call.metres, call.load) == (arrival.place, arrival.metres, arrival.load)
            assert (call.arrival, call.start) == pytest.approx(
                (arrival.minute, arrival.service_start), abs=1e-9
            )

import io
import json
import re
import zipfile
from dataclasses import replace
from datetime import date, datetime
from urllib.parse import parse_qs, urlsplit

import pytest

from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.phone_pages import navigation_link, number_to_dial
from dashboard.reporting.figures.trends import trend_charts
from dashboard.reporting.history import PastDay
from dashboard.reporting.origin import Origin, stock_dates
from dashboard.reporting.savings import about_real_days
from dashboard.state import controls, replanning
from dashboard.state.accepted import accept, accepted_from_json, accepted_to_json
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.dispatch_session import DispatchSession
from dashboard.state.jobs import Queue
from dashboard.state.late_orders import LateOrders
from dashboard.state.remembered_files import (
    remembered_files_from_json,
    remembered_files_like,
    remembered_files_to_json,
)
from dashboard.state.uploads import Uploads
from dashboard.state.workspace import Workspace
from engine import Place, VanType, solve
from engine.dispatch.amending import late_stops
from engine.dispatch.editing import Slot
from engine.geo.datum import to_wgs84
from engine.geo.roads.table import with_roads
from engine.intake.folder import sources_at
from engine.intake.sheet import Source
from sample_data import FOLDER
from tests.support.osrm import grid_day, road_server
from tests.support.stored import morning
from tests.support.uploads import CUSTOMERS, STORES

MONDAY = datetime(2026, 12, 21, 7, 30)


def uploaded(files, remembered_files=None, time=MONDAY):
    (uploads := Uploads()).add(
        [Source(name, text.encode(), None, time) for name, text in files.items()], remembered_files
    )
    return uploads


def accepted_for(day, plan):
    return accept(date(2026, 12, 21), Origin(), day, plan)


@pytest.fixture
def dispatch():
    day = morning().day.with_settings(trips=1, van_capacity=200)
    day = replace(day, orders=tuple(replace(order, name=f"Name of {order.id}.") for order in day.orders))
    return DispatchSession(accepted_for(day, solve(day, iterations=3000, method="search")), LateOrders())


def replanned(dispatch, monkeypatch, locked=()):
    monkeypatch.setattr(replanning, "KEEPING_SECONDS", 0.5)
    queue = Queue(0)
    replanning.start(Workspace("t"), queue, dispatch, dispatch.day_changes(frozenset(locked)), 0.5)
    dispatch.job.step(dispatch.job)
    return dispatch.drafts[-1] if dispatch.drafts else None


def test_the_next_morning_needs_only_the_orders_and_shows_the_stocks_date():
    stored = remembered_files_to_json(
        uploaded({"shops.csv": STORES, "monday.csv": CUSTOMERS}).dataset.remembered_files
    )
    assert [file[0] for file in stored["stores"]] == ["shops.csv"]
    tuesday = uploaded(
        {"tuesday.csv": CUSTOMERS.replace("C2", "C3")},
        remembered_files_from_json(stored),
        datetime(2026, 12, 22),
    )
    assert [place.id for place in (*tuesday.dataset.day.stores, *tuesday.dataset.day.orders)] == [
        "S1",
        "S2",
        "00123",
        "C3",
    ]
    assert stock_dates(tuesday.dataset.origin) == "Stock and replenishment as of 2026-12-21 07:30"


@pytest.mark.parametrize("sample", ["quick", "export", "products", "windows"])
def test_the_whole_export_again_brings_nothing_new(sample):
    (first := Uploads()).add(sources := sources_at(FOLDER / sample)[0])
    daily = {
        file.name
        for file in first.reading.files
        if {"orders", "items", "returns", "addresses"} & set(file.uses)
    }
    for remembered_files in (first.dataset.remembered_files, remembered_files_like(first.dataset.day)):
        (late := Uploads()).add([source for source in sources if source.name in daily], remembered_files)
        assert late.reading.errors == []
        assert late_stops(first.dataset.day, late.reading.day) == []


def test_a_late_file_may_hold_only_returns():
    first = uploaded({"shops.csv": STORES, "orders.csv": CUSTOMERS}).dataset
    late = uploaded({"returns.csv": "id,lat,lon,quantity\nR9,31.2,121.4,1\n"}, first.remembered_files)
    assert [place.key for place in late_stops(first.day, late.reading.day)] == [("return", "R9")]


def test_settings_changed_by_hand_hold_until_the_files_say_otherwise():
    brought = controls.brought_by(morning().day)
    changes = controls.changes(
        brought, brought | {"vans": 7, "speed_kmh": 20, "van_types": (VanType("small"),)}
    )
    now = controls.with_changes(brought | {"speed_kmh": 45}, changes)
    assert (now["vans"], now["speed_kmh"], now["van_types"]) == (7, 45, (VanType("small"),))


def test_a_van_out_has_its_sheet_called_back_and_a_locked_one_keeps_its_version(dispatch, monkeypatch):
    first, dispatch.out = dispatch.accepted, frozenset({2})
    draft = replanned(dispatch, monkeypatch, locked=[1])
    assert (dispatch.problems, draft.faults, dispatch.choices[-1].way) == ([], [], "free")
    second = accept(first.date, first.origin, draft.day, draft.plan, first, draft.out)
    assert (second.edition.vans[1].number, second.edition.vans[2].number) == (1, 2)
    third = accept(first.date, first.origin, draft.day, draft.plan, second, draft.out)
    sheets = {n: EXPORTS["drivers.html"](replace(third.handout, changed_since=n)).decode() for n in (1, 2)}
    assert "no longer drives" in sheets[1] and not re.search(r"<h1>Van 1\b", sheets[1])
    assert "<h1>" not in sheets[2]


def test_a_late_start_holds_for_the_next_version_too(dispatch, monkeypatch):
    first, dispatch.not_before = dispatch.accepted, 600
    draft = replanned(dispatch, monkeypatch)
    second = accept(
        first.date, first.origin, draft.day, draft.plan, first, draft.out, draft.day_changes.not_before
    )
    later = DispatchSession(
        accepted_from_json(json.loads(json.dumps(accepted_to_json(second)))), LateOrders()
    )
    assert not later.is_in_use
    later.cancelled = frozenset({first.day.orders[0].key})
    assert min(route.start_minute for route in replanned(later, monkeypatch).plan.routes) == 600


def test_a_further_van_by_hand_cannot_be_the_one_that_is_out(dispatch, monkeypatch):
    day = dispatch.accepted.day.with_settings(vans=dispatch.accepted.plan.vans + 1)
    dispatch.accepted, dispatch.out = replace(dispatch.accepted, day=day), frozenset({2})
    draft = replanned(dispatch, monkeypatch)
    van, route = next(
        (van, trips[0])
        for van, trips in draft.plan.by_van.items()
        if any(s.kind == "return" for s in trips[0].stops)
    )
    at = [stop.kind for stop in route.stops].index("return")
    replanning.move(dispatch, draft.day_changes, Slot(van, 0, at), 99, None)
    assert f"vans, and has {dispatch.accepted.plan.vans}" in str(dispatch.drafts[-1].faults[0])


def test_a_day_on_real_roads_is_stored_thin_and_replanned_on_roads_or_not_at_all(tmp_path, monkeypatch):
    with road_server(tmp_path) as server:
        day = with_roads(grid_day(), server)
        days.store(
            archive := Archive(),
            first := accepted_for(day, solve(day, iterations=500, method="search")),
            morning(),
        )
        dispatch = DispatchSession(
            days.load(archive, days.key_of(first), 1), LateOrders(), cancelled=frozenset({day.orders[0].key})
        )
        assert replanned(dispatch, monkeypatch) is None and "no road server" in str(
            dispatch.problems[0].cause
        )
        monkeypatch.setenv("STOREROUTE_OSRM", server)
        assert replanned(dispatch, monkeypatch).plan.distance_source == "osrm"


def test_no_vans_page_holds_another_vans_customers(dispatch):
    pages = zipfile.ZipFile(io.BytesIO(EXPORTS["phones.zip"](dispatch.accepted.handout)))
    assert len(pages.namelist()) == dispatch.accepted.plan.vans > 1
    for van, trips in dispatch.accepted.plan.by_van.items():
        text = pages.read(f"van-{van}-v1.html").decode()
        own = [stop.id for route in trips for stop in route.stops if stop.kind == "order"]
        assert re.findall(r"Name of (\w+)\.", text) == own
        assert not re.search(r"src=|<link|url\(|@import|fetch|XMLHttp|Beacon|WebSocket", text)


def test_navigation_is_in_gcj02_longitude_first():
    link = navigation_link(Place("order", "C", 31.2304, 121.4737), "1 & 2")
    lon, lat, name = parse_qs(urlsplit(link).query)["to"][0].split(",")
    assert (float(lat), float(lon), name) == (
        pytest.approx(31.22846, abs=1e-4),
        pytest.approx(121.47822, abs=1e-4),
        "1 & 2",
    )
    assert to_wgs84(float(lat), float(lon), "gcj02") == pytest.approx((31.2304, 121.4737), abs=1e-5)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("138 0000 0000", "13800000000"),
        ("+86-13800000000", "+8613800000000"),
        ("021-6234 5678", "02162345678"),
        ("17012345678转1234", "17012345678,1234"),
        ("138****0000", ""),
        ("javascript:1", ""),
    ],
)
def test_what_is_dialled(text, number):
    assert number_to_dial(text) == number


def test_the_yearly_figure_is_the_mean_of_real_days_with_their_spread():
    text = about_real_days([100, 200, 600], 300)
    assert "¥300 a day, which is ¥90,000" in text and "from ¥100 to ¥600" in text


def test_the_dates_under_the_trends_are_evenly_spaced_however_the_days_lie():
    dates = ["11-02", "11-03", "11-04", "11-05", "12-07", "12-08", "12-21", "12-22"]
    past = [PastDay(f"2026-{each}", False, 1, "integrated", 900, 2, 80, 30, 0, 100, 1000) for each in dates]
    labelled = [each[5:] for each in trend_charts(past).layout.xaxis.tickvals]
    assert labelled == ["11-02", "11-12", "11-22", "12-02", "12-12", "12-22"]


def test_a_van_out_gets_a_phone_page_that_calls_the_earlier_one_back(dispatch, monkeypatch):
    first, dispatch.out = dispatch.accepted, frozenset({2})
    draft = replanned(dispatch, monkeypatch)
    second = accept(first.date, first.origin, draft.day, draft.plan, first, draft.out)
    pages = zipfile.ZipFile(io.BytesIO(EXPORTS["phones.zip"](replace(second.handout, changed_since=1))))
    text = pages.read("van-2-v2.html").decode()
    assert "This van no longer drives" in text and "2026-12-21 · Version 2" in text and "<article" not in text


@pytest.mark.parametrize(
    ("header", "said"), [("下单时间", "Ordered: 2026-12-19"), ("配送日期", "Day: 2026-12-19")]
)
def test_the_date_of_ordering_is_never_given_as_the_day(header, said):
    dataset = uploaded(
        {"shops.csv": STORES, "orders.csv": f"id,lat,lon,quantity,{header}\nA,31.2,121.4,1,2026-12-19"}
    ).dataset
    handout = Handout(morning(), origin=dataset.origin)
    assert handout.stamp.startswith(said)
    assert replace(handout, origin=dataset.origin.driven_on(date(2026, 12, 21))).stamp.startswith(
        "Day: 2026-12-21"
    )

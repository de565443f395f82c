"""The files beside this one were written by the release with database version 2."""

import gzip
from datetime import date
from pathlib import Path

import pytest

from dashboard.state.archive import days, scenarios, setup
from dashboard.state.archive.backlog import backlog_of
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey
from dashboard.state.archive.restoring import restore

KEY = DayKey("2026-12-20", False)


@pytest.mark.parametrize("kind", ["sqlite", "backup"])
def test_it_opens_whole_and_its_unserved_order_is_offered_the_next_morning(kind):
    content = gzip.decompress(Path(__file__).with_name(f"version-2.{kind}.gz").read_bytes())
    if kind == "sqlite":
        (archive := Archive()).path.write_bytes(content)
    else:
        assert restore(archive := Archive(), content, "old.backup").gaps == []
    (past,) = days.past_days(archive)
    assert (past.versions, past.vans, past.orders, past.unserved, past.done) == (2, 1, 1, 1, None)
    assert 0 < past.saved < past.three_stage_cost
    for number in (1, 2):
        order = (accepted := days.load(archive, KEY, number)).day.orders[0]
        assert (order.name, order.details, order.goods, order.latest) == (
            "王小明",
            {"phone": "13912345678"},
            {"A": 2},
            720,
        )
        assert accepted.plan.routes[0].van_type == "small"
    assert days.morning_of(archive, KEY).plans == scenarios.load(archive, "Kept")[0].plans
    assert days.remembered_files_of(archive, KEY) == setup.recall_remembered_files(archive)
    assert setup.recall(archive, "controls") == {"vans": [45, 7]}
    (stop,) = backlog_of(archive, DayKey("2026-12-21", False)).stops
    assert (stop.left_on, stop.customer.name, stop.reason) == (date(2026, 12, 20), "李四", "unserved")

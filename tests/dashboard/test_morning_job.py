from dataclasses import replace
from datetime import date

import pytest

from dashboard.reporting.exports.handout import Handout
from dashboard.state import dispatching, later_comparison, morning, planning
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.datasets import sample
from dashboard.state.first_result import first_request
from dashboard.state.jobs import Queue
from dashboard.state.morning import Morning
from dashboard.state.workspace import Request, Workspace
from engine.model.plan import SYSTEMS


@pytest.fixture
def request_():
    dataset = sample("quick")
    return Request(dataset, dataset.day.settings, False, None, "uploaded", 0.3)


def run(job, queue):
    job.step(job)
    queue.withdraw(job)


def test_the_morning_plans_one_system_before_a_waiting_comparison(request_):
    workspace, queue = Workspace("t"), Queue(0)
    planning.ensure_planned(workspace, queue, request_)
    job = morning.ensure_planned(workspace, queue, key := Morning(request_, "two-stage"))
    comparing, _ = workspace.active_jobs()
    assert job.place_in_line < comparing.place_in_line
    run(job, queue)
    assert list(morning.result_of(workspace, key).scenario.plans) == ["two-stage"]
    assert (morning.ensure_planned(workspace, queue, key), workspace.results) == (None, {})
    planning.ensure_planned(workspace, queue, request_)
    assert not comparing.background


def test_a_plan_that_was_cut_short_for_other_settings_is_not_kept(request_):
    workspace, queue = Workspace("t"), Queue(0)
    job = morning.ensure_planned(workspace, queue, Morning(request_, "integrated"))
    morning.ensure_planned(workspace, queue, Morning(replace(request_, sharing=True), "integrated"))
    job.step(job)
    assert workspace.mornings == {}


def test_the_first_sample_needs_no_planning():
    workspace, key = Workspace("t"), Morning(first_request(), "integrated")
    assert morning.ensure_planned(workspace, Queue(0), key) is None
    assert morning.result_of(workspace, key).is_stored


def test_history_gets_the_saving_after_the_plan_is_accepted(request_):
    workspace, queue, archive, day = Workspace("t"), Queue(0), Archive(), days.DayKey("2026-12-21", False)
    run(morning.ensure_planned(workspace, queue, key := Morning(request_, "integrated")), queue)
    result = morning.result_of(workspace, key)
    dispatching.accept_plan(archive, Handout(result.scenario), None, date(2026, 12, 21), None)
    later_comparison.start(workspace, queue, archive, day, result)
    assert days.past_days(archive)[0].saved is None
    run(*workspace.active_jobs(), queue)
    assert days.past_days(archive)[0].saved > 0
    assert tuple(days.morning_of(archive, day).plans) == SYSTEMS

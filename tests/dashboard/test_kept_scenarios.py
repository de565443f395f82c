import pytest

from dashboard.state import kept_scenarios, sweeping
from dashboard.state.archive import scenarios
from dashboard.state.archive.database import Archive
from dashboard.state.jobs import Queue
from dashboard.state.workspace import Dataset, Request, Result, Workspace
from engine.scenarios.sweeps.runs import Point
from tests.support.stored import morning


def point(rate):
    return Point("return-rate", str(rate), False, "integrated", 100, 1, 10, 0, None, 2, 2, 1)


def caught_up(workspace):
    for name, mark in scenarios.listed(Archive()).items():
        kept_scenarios.load(
            workspace, Archive(), name, mark, lambda each, points: Result(None, each, points=points)
        )
    return workspace


@pytest.fixture
def first():
    kept_scenarios.keep(
        workspace := Workspace("a"), Archive(), "one", Result(None, morning(), points=[point(0)])
    )
    return workspace


def test_a_sweep_that_is_run_after_keeping_is_stored_run_by_run():
    day = morning().day
    request = Request(Dataset("", day), day.settings, False, None, "uploaded", 1)
    workspace, result = Workspace("a"), Result(request, morning())
    kept_scenarios.keep(workspace, Archive(), "one", result)
    sweeping.start_sweep(workspace, Queue(0), result, ["stock"], 0.1, Archive())
    for runs in (1, 2):
        workspace.last_sweep.step(workspace.last_sweep)
        assert len(result.points) == runs and scenarios.load(Archive(), "one")[1] == result.points


def test_two_browsers_runs_add_up_and_each_discards_only_what_it_saw(first):
    second = caught_up(Workspace("b"))
    shared_with_the_page = first.scenarios["one"].points
    shared_with_the_page.append(point(10))
    second.scenarios["one"].points[:] = [point(20)]
    for workspace in (first, second):
        kept_scenarios.store_sweeps(workspace, Archive())
    assert scenarios.load(Archive(), "one")[1] == [point(10), point(20)]
    assert caught_up(first).scenarios["one"].points is shared_with_the_page
    assert shared_with_the_page == caught_up(second).scenarios["one"].points == [point(10), point(20)]


def test_removing_twice_or_from_an_older_page_deletes_no_other_scenario(first):
    second, seen = caught_up(Workspace("b")), first.scenarios["one"]
    kept_scenarios.forget(first, Archive(), "one", seen)
    kept_scenarios.keep(first, Archive(), "one", Result(None, morning()))
    kept_scenarios.forget(first, Archive(), "one", seen)
    kept_scenarios.forget(second, Archive(), "one", second.scenarios["one"])
    assert list(scenarios.listed(Archive())) == list(first.scenarios) == ["one"]

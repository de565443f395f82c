"""The queue and the workspaces, without a browser."""

import time
from dataclasses import replace
from threading import Event

import pytest

from dashboard.reporting.proofs import about_the_bound, about_the_progress, may_be_proven
from dashboard.state import jobs, workspace
from dashboard.state.jobs import Job, Owner, Queue
from dashboard.state.planning import ensure_planned
from dashboard.state.proving import start_proof
from dashboard.state.saving_range import RangeOf, ensure_range
from dashboard.state.sweeping import start_sweep
from dashboard.state.workspace import Dataset, Request, Result, Server, Workspace
from engine import Progress, compare
from engine.planner import systems
from engine.scenarios.scenario import Scenario
from sample_data.generator import generate
from tests.support.days import two_stores


def drain(queue):
    """Take every turn in this thread, so that the order is certain."""
    while job := queue._next():
        queue._take_turn(job)


def test_browsers_take_turns_however_much_one_has_asked_for():
    queue, order = Queue(workers=0), []
    for name, turns in (("a", 4), ("b", 1), ("c", 2)):
        queue.submit(
            Job(Owner(), name, lambda job, turns=turns: order.append(job.key) or order.count(job.key) < turns)
        )
    drain(queue)
    assert "".join(order) == "abcacaa"


def test_a_failed_job_does_not_stop_the_worker():
    queue, ran = Queue(workers=1), Event()
    broken = queue.submit(Job(Owner(), "broken", lambda job: 1 / 0))
    queue.submit(Job(Owner(), "next", lambda job: ran.set()))
    assert ran.wait(30)
    assert (broken.failed, broken.finished) == (True, True)


def test_an_abandoned_job_is_dropped():
    queue, owner = Queue(workers=0), Owner()
    job = queue.submit(Job(owner, "sweep", lambda job: 1 / 0))
    owner.last_seen -= jobs.ABANDONED_SECONDS + 1
    drain(queue)
    assert (job.finished, job.failed) == (True, False)


def test_a_background_job_stands_still_while_anyone_waits():
    queue, owner, seen = Queue(workers=1), Owner(), []
    began, may_end, ended = Event(), Event(), Event()

    def in_the_background(job):
        began.set()
        may_end.wait(30)
        job.stop.wait_while_paused()
        seen.append("background")
        ended.set()

    def in_front(job):
        may_end.set()
        seen.append((slow.stop.is_paused, queue.ahead_of(job)))

    slow = queue.submit(Job(owner, "range", in_the_background, background=True))
    assert began.wait(30)
    queue.submit(Job(owner, "plan", in_front))
    assert ended.wait(30)
    assert seen == [(True, 0), "background"]


def test_background_work_goes_first_to_the_browser_last_heard_from():
    queue, done = Queue(workers=0), []
    closed, watching = Owner(last_seen=time.monotonic() - 20), Owner()
    for name, owner in (("closed", closed), ("watching", watching)):
        queue.submit(Job(owner, name, lambda job: done.append(job.key), background=True))
    drain(queue)
    assert done == ["watching", "closed"]


def test_background_work_rests_after_a_click(monkeypatch):
    monkeypatch.setattr(jobs, "QUIET_SECONDS", 3600)
    queue, ran = Queue(workers=1), Event()
    queue.rest_background()
    job = queue.submit(Job(Owner(), "range", lambda job: ran.set(), background=True))
    assert not job.running
    monkeypatch.setattr(jobs, "QUIET_SECONDS", 0)
    queue.rest_background()
    assert ran.wait(30)


def test_a_range_follows_the_result_in_view_and_waits_for_a_click_once_declined():
    queue, own, day = Queue(workers=0), Workspace(""), two_stores()
    off, on = (
        Request(Dataset("", day), day.settings, sharing, None, "uploaded", 5) for sharing in (False, True)
    )
    assert ensure_range(own, queue, off) is None
    for request in (off, on):
        own.keep(result(request, 2000))
    abandoned, job = ensure_range(own, queue, off), ensure_range(own, queue, on)
    assert abandoned.finished
    assert ensure_range(own, queue, on) is job
    drain(queue)
    assert [len(own.results[request].scenario.cases) for request in (off, on)] == [0, 8]
    own.declined[RangeOf(off)] = "stopped"
    assert ensure_range(own, queue, on) is ensure_range(own, queue, off) is None


def test_workspaces_are_bounded():
    server = Server()
    first = server.workspace("first")
    assert server.workspace("first") is first
    for number in range(workspace.MOST_WORKSPACES):
        server.workspace(str(number))
    assert server.workspace("first") is not first


def result(request, iterations):
    question = request.question()
    return Result(
        request, Scenario("", question, compare(question.day, sharing=request.sharing, iterations=iterations))
    )


DAY = generate("relaxed-S10-D30-R9")
REQUEST = Request(Dataset("day", DAY), DAY.settings, False, None, "uploaded", 5)


def test_results_are_bounded(monkeypatch):
    monkeypatch.setattr(workspace, "MOST_STOPS_KEPT", 5 * len(DAY.places))
    own, solved = Workspace("token"), result(REQUEST, 1)
    for seconds in range(10):
        own.keep(replace(solved, request=replace(REQUEST, seconds=seconds)))
    assert [request.seconds for request in own.results] == [5, 6, 7, 8, 9]


def test_a_later_plan_without_sharing_also_improves_the_one_with_it():
    own, looser = Workspace("token"), replace(REQUEST, sharing=True)
    own.keep(poor := result(looser, 1))
    own.keep(good := result(REQUEST, 10_000))
    costs = [each.scenario.plans["integrated"].cost for each in (own.results[looser], good, poor)]
    assert costs[0] == costs[1] < costs[2]


def test_a_long_solve_gives_way_and_loses_no_time(monkeypatch):
    monkeypatch.setattr(jobs, "SLICE_SECONDS", 0)
    queue, own, seen, done = Queue(workers=1), Workspace("token"), [], Event()
    ensure_planned(
        own,
        queue,
        request := replace(REQUEST, dataset=Dataset("day", generate("tight-S40-D120-R60")), seconds=3600),
    )
    (long,) = own.jobs

    def short(job):
        before = long.stop.now()
        time.sleep(0.05)
        seen.append((long.stop.is_paused, long.stop.now() - before))
        done.set()

    queue.submit(Job(Owner(), "short", short))
    assert done.wait(60)
    assert seen == [(True, 0)]
    wait_until(lambda: long.has_a_worker)
    queue.withdraw(long)
    wait_until(lambda: long.finished)
    assert own.results[request].scenario.plans["integrated"].routes


def test_a_solve_stops_once_its_browser_has_gone():
    own = Workspace("token")
    ensure_planned(
        own,
        Queue(workers=1),
        replace(REQUEST, dataset=Dataset("day", generate("tight-S40-D120-R60")), seconds=3600),
    )
    own.owner.last_seen -= jobs.ABANDONED_SECONDS + 1
    wait_until(lambda: own.jobs[0].finished)
    assert [result.scenario.comparison.stopped for result in own.results.values()] == [True]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_sweep_is_not_started_beside_one_under_way():
    queue, own = Queue(workers=0), Workspace("")
    for _tab in range(2):
        start_sweep(own, queue, result(REQUEST, 100), ["stock"], 1)
    assert len(own.jobs) == 1


def test_a_proof_goes_on_from_the_result_in_view_and_keeps_the_other_plans():
    queue, own, day = Queue(workers=0), Workspace(""), generate("abundant-S5-D15-R5")
    request = Request(Dataset("", day), day.settings, False, None, "uploaded", 5)
    own.keep(before := result(request, 2000))
    assert may_be_proven(day, before.scenario.plans["integrated"])
    start_proof(own, queue, before, "integrated")
    drain(queue)
    after = own.results[request].scenario
    assert (after.plans["integrated"].status, after.plans["integrated"].cost) == ("optimal", 130.706)
    assert after.plans["integrated"].efforts[0].history[-1][1:] == pytest.approx((130.706, 130.706))
    assert after.plans["two-stage"] is before.scenario.plans["two-stage"]
    assert not may_be_proven(day, after.plans["integrated"])
    assert about_the_bound(after.plans["integrated"]).startswith("The bound has met the cost")


def test_the_page_its_sweeps_and_its_range_give_one_answer_to_each_question(monkeypatch):
    prepare = systems.prepare
    monkeypatch.setattr(
        systems, "prepare", lambda *given, **options: prepare(None, 3000, "search", 0, 1, (), None)
    )
    queue, own, day = Queue(workers=0), Workspace(""), generate("quick")
    off = Request(Dataset("", day), day.settings, False, None, "uploaded", 5)
    own.keep(Result(off, Scenario("", off.question(), compare(day))))
    start_sweep(own, queue, own.results[off], ["stock", "return-rate"], 1)
    ensure_range(own, queue, off)
    ensure_planned(own, queue, on := replace(off, sharing=True))
    drain(queue)
    scenario, points = own.results[off].scenario, own.results[off].points
    cost = {(p.analysis, p.value, p.sharing): p.cost for p in points if p.system == "integrated"}
    assert cost["stock", "uploaded", False] == scenario.plans["integrated"].cost
    assert cost["stock", "uploaded", True] == own.results[on].scenario.plans["integrated"].cost
    assert cost["stock", "uploaded", True] <= cost["stock", "uploaded", False] <= cost["noise", "1", False]
    by_rate = [cost["return-rate", str(rate), False] for rate in range(0, 101, 10)]
    assert by_rate == sorted(by_rate)
    by_case = {case.assumptions: case.costs for case in scenario.cases}
    assert scenario.cases[0].costs["integrated"] == scenario.plans["integrated"].cost
    for (base, matching, _), costs in by_case.items():
        assert all(
            by_case[base, matching, 5][system] <= costs[system] + 1e-6
            for system in costs
            if base == "warehouse"
        )


def test_a_proof_says_how_close_it_is_once_that_is_telling():
    texts = [
        str(about_the_progress(Progress(0.5, "integrated", 100.0, bound))) for bound in (None, 70.0, 98.0)
    ]
    assert [text.partition(". ")[2] for text in texts] == [
        "",
        "",
        "So far it is within 2.1% of the best possible.",
    ]

"""The job that answers the sidebar's request."""

from dataclasses import dataclass, replace
from functools import partial

from dashboard.reporting import wording
from dashboard.state import first_result, roads
from dashboard.state.jobs import Job, Queue
from dashboard.state.workspace import CORES_PER_JOB, Request, Result, Workspace
from engine import Comparison, Day, Progress
from engine.geo.roads.client import RoadError
from engine.geo.roads.streets import street_lines
from engine.geo.roads.table import with_roads
from engine.model.message import Message
from engine.planner.systems import compare_in_view
from engine.planner.warmup import needs_compiling, warm_up_aside
from engine.scenarios.scenario import Scenario
from engine.scenarios.shift_start import is_tied_to_the_clock, started_at

FAILED = Message("Something went wrong inside StoreRoute. Your files and earlier results are safe.")
FIRST_START = Message("First start: preparing the planner. This takes about a minute, once only.")
NOT_BEGUN = Message("Stopped before planning began.")
DRAWING_SECONDS, DRAWING_SHARE = 1.0, 0.03
"""Of its time, at most, a solve leaves the processor to the page once its first plans are there to draw."""


def ensure_planned(workspace: Workspace, queue: Queue, request: Request, again: bool = False) -> None:
    """Queue the request unless it is answered. A solve under way runs on; one that only waits gives way."""
    if request not in workspace.results and (stored := first_result.answering(request)):
        workspace.keep(stored)
    if request not in workspace.results and (moved := _at_another_time(workspace, request)):
        workspace.keep(moved)
    jobs = [job for job in workspace.active_jobs() if isinstance(job.key, Request)]
    for job in jobs:
        if job.key != request and not job.running:
            queue.withdraw(job)
        else:
            queue.set_background(job, False)  # the morning's plan may have put it off
    jobs += [job for job in workspace.active_jobs() if job.key == Beside(request)]
    if again:
        workspace.declined.pop(request, None)
    wanted = again or (request not in workspace.results and request not in workspace.declined)
    if wanted and all(job.key not in (request, Beside(request)) for job in jobs):
        step = partial(_plan, workspace, queue, request)
        workspace.jobs.append(queue.submit(Job(workspace.owner, request, step)))


def _at_another_time(workspace: Workspace, request: Request) -> Result | None:
    """Return a kept result moved to another start of the shift, if the hour does not matter to its routes."""
    start = request.settings.shift_start
    for result in reversed(workspace.results_for(request.dataset)):
        is_moved = result.request.settings.as_dict() | {"shift_start": start} == request.settings.as_dict()
        is_moved &= replace(result.request, settings=request.settings) == request
        if is_moved and not is_tied_to_the_clock(result.scenario.day):
            scenario = started_at(result.scenario, start)
            return replace(result, request=request, scenario=scenario, points=list(result.points))
    return None


@dataclass(frozen=True)
class Beside:
    """The key of a job for a request that the sidebar does not make, so that no page waits for it."""

    request: Request


def ensure_planned_beside(workspace: Workspace, queue: Queue, request: Request) -> Job | None:
    """Queue it unless it is answered or was declined. Returns its job while that runs."""
    job = next((job for job in workspace.active_jobs() if job.key in (request, Beside(request))), None)
    if job is None and request not in workspace.results and Beside(request) not in workspace.declined:
        job = Job(workspace.owner, Beside(request), partial(_plan, workspace, queue, request))
        workspace.jobs.append(queue.submit(job))
    return job


def _plan(workspace: Workspace, queue: Queue, request: Request, job: Job) -> bool:
    try:
        workspace.keep(_solve(workspace, queue, request, job))
        draw_streets(workspace, request, job)
    except RoadError as error:
        workspace.declined[job.key] = error.message
    except Exception:
        workspace.declined[job.key] = FAILED
        raise
    finally:
        workspace.provisional.pop(request, None)
    return False


def _solve(workspace: Workspace, queue: Queue, request: Request, job: Job) -> Result:
    if needs_compiling():
        job.doing = FIRST_START
    warm_up_aside()
    earlier = workspace.results_for(request.dataset)
    question = request.question(on_roads(request, earlier, job))
    starts = first_result.best_plans(workspace, request.dataset).starts(question.day, request.sharing)

    def report(progress: Progress) -> None:
        job.fraction = progress.fraction
        job.doing = Message("Planning: {fleet}", fleet=wording.NAMES[progress.fleet])
        queue.give_way(job)

    def show(comparison: Comparison) -> None:
        is_first = request not in workspace.provisional
        workspace.provisional[request] = Result(
            request, Scenario(request.dataset.label, question, comparison), is_provisional=True
        )
        if is_first:
            job.stop.wait(min(DRAWING_SECONDS, DRAWING_SHARE * request.seconds))

    comparison = compare_in_view(
        question.day,
        show,
        sharing=request.sharing,
        seconds=request.seconds,
        seed=len(earlier),
        cores=CORES_PER_JOB,
        start=starts,
        stop=job.stop,
        on_progress=report,
    )
    scenario = Scenario(request.dataset.label, question, comparison)
    points = next((result.points for result in earlier if result.request == request), [])
    return with_streets(Result(request, scenario, points=points), job)


def on_roads(request: Request, earlier: list[Result], job: Job) -> Day | None:
    if not request.roads or not (server := roads.server()):
        return None
    # Results of one day share its matrix, which is large.
    if known := next((result for result in earlier if result.request.roads), None):
        return known.scenario.question.uploaded

    def report(share: float) -> None:
        job.fraction, job.doing = share, Message("Asking the road server for distances…")
        if job.stop.is_set():
            raise RoadError(NOT_BEGUN)

    return with_roads(request.dataset.day, server, report)


def draw_streets(workspace: Workspace, request: Request, job: Job) -> None:
    """Fetch the streets of routes that a kept result has taken over from a sweep or from the range."""
    if not (request.roads and (result := workspace.results.get(request))) or result.note:
        return
    if any(
        route.places not in result.streets for plan in result.scenario.plans.values() for route in plan.routes
    ):
        workspace.keep(with_streets(result, job))


def with_streets(result: Result, job: Job) -> Result:
    if not result.request.roads or not (server := roads.server()):
        return result
    job.doing = Message("Drawing the routes along the streets…")
    try:
        return replace(
            result, streets=street_lines(result.scenario.day, result.scenario.plans.values(), server)
        )
    except RoadError as error:
        note = Message(
            "The figures are for real roads, but the map shows straight lines. {cause}", cause=error.message
        )
        return replace(result, note=note)

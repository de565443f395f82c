"""The background job that finds a result's saving under each fair assumption."""

from dataclasses import dataclass, replace
from functools import partial

from dashboard.state import first_result
from dashboard.state.jobs import Job, Queue
from dashboard.state.planning import FAILED, draw_streets
from dashboard.state.workspace import CORES_PER_JOB, Request, Result, Workspace
from engine import Comparison
from engine.model.message import Message
from engine.scenarios.assumptions import days_to_try, solve_cases


@dataclass(frozen=True)
class RangeOf:
    request: Request


def ensure_range(workspace: Workspace, queue: Queue, request: Request) -> Job | None:
    """Queue it unless it is known or was declined, and give up those of other requests. Returns its job."""
    key, result = RangeOf(request), workspace.results.get(request)
    jobs = [job for job in workspace.active_jobs() if isinstance(job.key, RangeOf) and not job.stop.is_set()]
    for job in jobs:
        if job.key != key:
            queue.withdraw(job)
    if own := next((job for job in jobs if job.key == key), None):
        return own
    if not result or result.scenario.cases or result.scenario.comparison.stopped or key in workspace.declined:
        return None
    job = Job(workspace.owner, key, partial(_find_range, workspace, queue, result), background=True)
    workspace.jobs.append(queue.submit(job))
    return job


def _find_range(workspace: Workspace, queue: Queue, result: Result, job: Job) -> bool:
    request, comparison = result.request, result.scenario.comparison
    options = {
        "sharing": request.sharing,
        "seconds": request.seconds,
        "cores": CORES_PER_JOB,
        "stop": job.stop,
    }
    total, cases = len(days_to_try(comparison.day)), list[Comparison]()
    try:
        for case in solve_cases(comparison, on_progress=lambda progress: queue.give_way(job), **options):
            if job.stop.is_set():
                return False
            cases.append(case)
            job.fraction = len(cases) / total
            job.doing = Message(
                "Trying other assumptions: {number} of {total} done", number=len(cases), total=total
            )
    except Exception:
        workspace.declined[job.key] = FAILED
        raise
    ranged = result.scenario.with_range(cases, first_result.best_plans(workspace, request.dataset))
    with workspace.lock:
        if now := workspace.results.get(request):
            workspace.results[request] = replace(now, scenario=ranged)
    workspace.restate(request.dataset)
    draw_streets(workspace, request, job)
    return False

"""The job that answers the sidebar's request."""

from functools import partial

from dashboard import wording
from dashboard.jobs import Job, Queue
from dashboard.workspace import CORES_PER_JOB, Request, Result, Workspace
from engine import Progress, compare
from engine.model.message import Message
from engine.scenario import Scenario
from engine.warmup import needs_compiling, warm_up

FAILED = Message("Something went wrong inside StoreRoute. Your files and earlier results are safe.")


def ensure_planned(workspace: Workspace, queue: Queue, request: Request, again: bool = False) -> None:
    """Queue the request unless it is answered. A solve under way runs on; one that only waits gives way."""
    jobs = [job for job in workspace.active_jobs() if isinstance(job.key, Request)]
    for job in jobs:
        if job.key != request and not job.running:
            queue.withdraw(job)
    if again:
        workspace.declined.pop(request, None)
    wanted = again or (request not in workspace.results and request not in workspace.declined)
    if wanted and all(job.key != request for job in jobs):
        workspace.jobs.append(queue.submit(Job(workspace.owner, request, partial(_plan, workspace, request))))


def _plan(workspace: Workspace, request: Request, job: Job) -> bool:
    try:
        workspace.keep(_solve(workspace, request, job))
    except Exception:
        workspace.declined[request] = FAILED
        raise
    return False


def _solve(workspace: Workspace, request: Request, job: Job) -> Result:
    if needs_compiling():
        job.doing = Message("First start: preparing the planner. This takes about half a minute, once only.")
    warm_up()
    earlier = workspace.results_for(request.dataset)
    question = request.question()

    def report(progress: Progress) -> None:
        job.fraction = progress.fraction
        job.doing = Message("Planning: {fleet}", fleet=wording.NAMES[progress.fleet])
        if workspace.owner.is_gone():
            job.stop.set()

    comparison = compare(
        question.day,
        sharing=request.sharing,
        seconds=request.seconds,
        seed=len(earlier),
        cores=CORES_PER_JOB,
        start=[plan for result in earlier[-3:] for plan in result.scenario.plans.values()],
        stop=job.stop,
        on_progress=report,
    )
    scenario = Scenario(request.dataset.label, question, comparison)
    for result in earlier:
        scenario = scenario.improved_by(result.scenario)
    return Result(request, scenario, stopped=job.stop.is_set())

"""The job that goes on with the proof of one system's plan."""

from functools import partial

from dashboard.reporting.proofs import about_the_progress
from dashboard.state.jobs import Job, Queue
from dashboard.state.planning import FAILED, draw_streets
from dashboard.state.workspace import CORES_PER_JOB, Result, Workspace
from engine import Progress, solve

PROOF_SECONDS = 60


def start_proof(workspace: Workspace, queue: Queue, result: Result, system: str) -> None:
    if any(job.key == result.request for job in workspace.active_jobs()):
        return
    step = partial(_prove, workspace, queue, result, system)
    workspace.jobs.append(queue.submit(Job(workspace.owner, result.request, step)))


def _prove(workspace: Workspace, queue: Queue, result: Result, system: str, job: Job) -> bool:
    def report(progress: Progress) -> None:
        job.fraction = progress.fraction
        job.doing = about_the_progress(progress)
        queue.give_way(job)

    before = result.scenario
    try:
        plan = solve(
            before.day,
            system,
            sharing=result.request.sharing,
            seconds=PROOF_SECONDS,
            method="exact",
            cores=CORES_PER_JOB,
            start=before.plans[system],
            stop=job.stop,
            on_progress=report,
        )
    except Exception:
        workspace.declined[result.request] = FAILED
        raise
    now = workspace.results.get(result.request, result)
    workspace.best_plans(result.request.dataset).keep(before.day, [plan])
    workspace.keep(now)
    draw_streets(workspace, result.request, job)
    return False

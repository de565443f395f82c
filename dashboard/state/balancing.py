"""The job that evens out the drivers' days of one system's plan."""

from dataclasses import dataclass, replace
from functools import partial

from dashboard.state.jobs import Job, Queue
from dashboard.state.morning import Morning
from dashboard.state.planning import FAILED, FIRST_START, with_streets
from dashboard.state.workspace import CORES_PER_JOB, Result, Workspace
from engine import Comparison, Progress
from engine.dispatch.balancing import evened
from engine.model.message import Message
from engine.planner.warmup import needs_compiling, warm_up_aside

SHARE_OF_THE_TIME = 0.5
"""Of what the plan itself had."""
NOTHING_FOUND = Message("No plan with more even days was found.")


@dataclass(frozen=True)
class EvenDays:
    """The key of the job and of its result."""

    morning: Morning


def start(workspace: Workspace, queue: Queue, result: Result, key: EvenDays) -> None:
    if all(job.key != key for job in workspace.active_jobs()):
        workspace.declined.pop(key, None)
        step = partial(_even_out, workspace, queue, result, key)
        workspace.jobs.append(queue.submit(Job(workspace.owner, key, step)))


def _even_out(workspace: Workspace, queue: Queue, result: Result, key: EvenDays, job: Job) -> bool:
    doing, scenario, system = Message("Evening out the days…"), result.scenario, key.morning.system

    def report(progress: Progress) -> None:
        job.fraction, job.doing = progress.fraction, doing
        queue.give_way(job)

    job.doing = FIRST_START if needs_compiling() else doing
    try:
        warm_up_aside()
        seconds, before = SHARE_OF_THE_TIME * result.request.seconds, scenario.plans[system]
        plan = evened(scenario.day, before, report, seconds=seconds, cores=CORES_PER_JOB, stop=job.stop)
    except Exception:
        workspace.declined[key] = FAILED
        raise
    if plan.routes != before.routes:
        # It stays apart from the best plans, where a cheaper one would replace it.
        comparison = Comparison(scenario.day, scenario.plans | {system: plan})
        own = replace(result, scenario=replace(scenario, comparison=comparison, cases=()), points=[])
        workspace.evened = {key: with_streets(own, job)}
    elif not job.stop.is_set():
        workspace.declined[key] = NOTHING_FOUND
    return False

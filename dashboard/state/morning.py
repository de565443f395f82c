"""The job that plans the system that is driven, alone and with all of the time."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from dashboard.reporting import wording
from dashboard.state import first_result
from dashboard.state.jobs import Job, Queue
from dashboard.state.planning import FAILED, FIRST_START, on_roads, with_streets
from dashboard.state.workspace import CORES_PER_JOB, Request, Result, Workspace
from engine import Comparison, Plan, Progress
from engine.dispatch.usual_vans import with_stores_kept
from engine.geo.roads.client import RoadError
from engine.model.message import Message
from engine.planner.systems import solve
from engine.planner.warmup import needs_compiling, warm_up_aside
from engine.scenarios.haste import LARGE_PLAN_STOPS
from engine.scenarios.scenario import Scenario

MOST_KEPT = 6
KEEPING = Message("Keeping the stores with their drivers…")


@dataclass(frozen=True)
class Morning:
    """The key of the job and of its result."""

    request: Request
    system: str
    usual_vans: frozenset[tuple[str, int]] = frozenset()
    """Each store with its van, if they are to stay together. The plan without them must be there first."""

    @property
    def free(self) -> "Morning":
        return replace(self, usual_vans=frozenset())


def result_of(workspace: Workspace, morning: Morning) -> Result | None:
    """Return the morning's result, if there is one yet. A small day takes it from its comparison, which had time enough."""
    if morning not in workspace.mornings and not morning.usual_vans:
        compared = workspace.results.get(morning.request) or first_result.answering(morning.request)
        is_small = len(morning.request.dataset.day.places) <= LARGE_PLAN_STOPS
        if compared and is_small and not compared.scenario.comparison.stopped:
            return compared
    return workspace.mornings.get(morning)


def ensure_planned(workspace: Workspace, queue: Queue, morning: Morning, again: bool = False) -> Job | None:
    """Queue the morning unless it is answered or was declined, and return its job. A comparison waits until it is done."""
    if again:
        workspace.declined.pop(morning, None)
        workspace.mornings.pop(morning, None)
    jobs = [job for job in workspace.active_jobs() if not job.is_abandoned]
    for job in jobs:
        if isinstance(job.key, Morning) and job.key != morning:
            job.is_abandoned = True
            queue.withdraw(job)
    if own := next((job for job in jobs if job.key == morning), None):
        return own
    if result_of(workspace, morning) or morning in workspace.declined:
        return None
    for job in (job for job in jobs if isinstance(job.key, Request)):
        queue.set_background(job, True)
    own = Job(workspace.owner, morning, partial(_plan, workspace, queue, morning))
    workspace.jobs.append(queue.submit(own))
    return own


def _plan(workspace: Workspace, queue: Queue, morning: Morning, job: Job) -> bool:
    try:
        result = _solve(workspace, queue, morning, job)
    except RoadError as error:
        workspace.declined[morning] = error.message
        return False
    except Exception:
        workspace.declined[morning] = FAILED
        raise
    if not job.is_abandoned:
        workspace.mornings = dict([*workspace.mornings.items(), (morning, result)][-MOST_KEPT:])
    return False


def _solve(workspace: Workspace, queue: Queue, morning: Morning, job: Job) -> Result:
    def report(progress: Progress) -> None:
        doing = Message("Planning: {fleet}", fleet=wording.NAMES[progress.fleet])
        job.fraction, job.doing = progress.fraction, KEEPING if morning.usual_vans else doing
        queue.give_way(job)

    if needs_compiling():
        job.doing = FIRST_START
    warm_up_aside()
    request, system = morning.request, morning.system
    own = [each for each in workspace.mornings.values() if each.request.dataset == request.dataset]
    earlier = [*workspace.results_for(request.dataset), *own]
    question = request.question(on_roads(request, earlier, job))
    options: dict[str, Any] = {
        "seconds": request.seconds,
        "cores": CORES_PER_JOB,
        "stop": job.stop,
        "on_progress": report,
    }
    if morning.usual_vans and (free := result_of(workspace, morning.free)):
        plan = with_stores_kept(
            question.day, free.scenario.plans[system], dict(morning.usual_vans), **options
        )
    else:
        plan = solve(
            question.day, system, sharing=request.sharing, start=_starts(earlier, morning), **options
        )
    # It stays out of the best plans, as the other systems have not had as much time.
    scenario = Scenario(request.dataset.label, question, Comparison(question.day, {system: plan}))
    return with_streets(Result(request, scenario), job)


def _starts(earlier: list[Result], morning: Morning) -> list[Plan]:
    """Return the plan for this very request, or else the latest for the same files."""
    planned = [each for each in earlier if morning.system in each.scenario.plans]
    planned.sort(key=lambda each: each.request == morning.request)
    return [each.scenario.plans[morning.system] for each in planned[-1:]]

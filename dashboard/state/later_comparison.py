"""The background job that compares the systems on a day that was accepted with one system's plan alone."""

import logging
from dataclasses import dataclass, replace
from functools import partial

from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey
from dashboard.state.jobs import Job, Queue
from dashboard.state.workspace import CORES_PER_JOB, Result, Workspace
from engine import InputError
from engine.planner.systems import compare


@dataclass(frozen=True)
class ComparisonOf:
    day: DayKey


def start(workspace: Workspace, queue: Queue, archive: Archive, key: DayKey, morning: Result) -> None:
    """Queue it unless the morning's result has all three systems. History gets the day's saving once it ends."""
    if not morning.scenario.comparison.has_all_systems:
        step = partial(_compare, workspace, queue, archive, key, morning)
        workspace.jobs.append(queue.submit(Job(workspace.owner, ComparisonOf(key), step, background=True)))


def _compare(
    workspace: Workspace, queue: Queue, archive: Archive, key: DayKey, morning: Result, job: Job
) -> bool:
    request, known = morning.request, workspace.results.get(morning.request)
    if known and not known.scenario.comparison.stopped:
        comparison = known.scenario.comparison
    else:
        # The accepted plan is no start here, so that each system gets the same care.
        comparison = compare(
            morning.scenario.day,
            sharing=request.sharing,
            seconds=request.seconds,
            cores=CORES_PER_JOB,
            stop=job.stop,
            on_progress=lambda progress: queue.give_way(job),
        )
    try:
        if not comparison.stopped:
            days.add_comparison(archive, key, replace(morning.scenario, comparison=comparison))
    except InputError as error:
        logging.getLogger(__name__).warning("The saving of %s was not stored: %s", key.date, error)
    return False

"""The job that brings in a folder of past days, one day a turn."""

from collections.abc import Iterable

from dashboard.state import controls, roads
from dashboard.state.archive import batch, setup
from dashboard.state.archive.database import Archive
from dashboard.state.batch_progress import Batch
from dashboard.state.datasets import usual_seconds
from dashboard.state.jobs import Job, Queue
from dashboard.state.workspace import CORES_PER_JOB, Workspace
from engine import Day, compare
from engine.geo.roads.client import RoadError
from engine.geo.roads.table import with_roads
from engine.intake.choices import Choices
from engine.intake.sheet import Source
from engine.model.errors import input_error
from engine.model.message import Message
from engine.scenarios.scenario import Scenario

BACKFILLING = "past days"
"""The key of its job."""


def start(workspace: Workspace, queue: Queue, archive: Archive, files: Iterable[tuple[str, Source]]) -> None:
    """Queue the planning of past days, with the settings that the user's own files would get.

    Raises `InputError`.
    """
    past = batch.days_in(files)
    changes, progress = setup.recall(archive, "controls", {}), Batch(len(past))

    def plan(name: str, day: Day) -> Scenario:
        question = controls.question_on(_on_roads(day), changes)
        comparison = compare(
            question.day,
            sharing=question.sharing,
            seconds=usual_seconds(day),
            cores=CORES_PER_JOB,
            stop=job.stop,
            on_progress=lambda _: queue.give_way(job),
        )
        return Scenario(name, question, comparison)

    choices = Choices(columns=setup.recall(archive, "columns", {}), assumes_usual_rules=True)
    outcomes = batch.bring_in(archive, past, setup.recall_remembered_files(archive), choices, plan)

    def step(job: Job) -> bool:
        done = len(progress.outcomes)
        job.fraction = done / len(past)
        job.doing = Message("Planning day {number:,} of {count:,}…", number=done + 1, count=len(past))
        if outcome := next(outcomes, None):
            progress.outcomes.append(outcome)
        return outcome is not None and len(progress.outcomes) < len(past)

    progress.job = job = Job(workspace.owner, BACKFILLING, step)
    workspace.batch = progress
    workspace.jobs.append(queue.submit(job))


def _on_roads(day: Day) -> Day:
    try:
        return with_roads(day, server) if day.matrix is None and (server := roads.server()) else day
    except RoadError as error:
        raise input_error(error.message) from error

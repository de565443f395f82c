"""The job that runs a browser's sweep, one run to a turn."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dashboard.reporting import wording
from dashboard.state import first_result, kept_scenarios
from dashboard.state.archive.database import Archive
from dashboard.state.jobs import Job, Queue
from dashboard.state.planning import draw_streets
from dashboard.state.workspace import CORES_PER_JOB, Result, Workspace
from engine import InputError
from engine.model.message import Message
from engine.scenarios.haste import is_hasty
from engine.scenarios.sweeps.runs import NOISE, Run, chains, day_of, execute, points_of

SOME_FAILED = Message("Some runs failed. The others are shown; run the sweep again to repeat them.")


@dataclass(eq=False)
class Sweep:
    workspace: Workspace
    queue: Queue
    result: Result
    seconds: float
    waiting: list[list[Run]]
    total: int
    after_each_run: Callable[[], None]
    done: int = 0

    def step(self, job: Job) -> bool:
        run = self.waiting[0].pop(0)
        job.doing = Message(
            "Run {number} of {total}: {analysis}",
            number=self.done + 1,
            total=self.total,
            analysis=wording.NAMES[run.analysis],
        )
        try:
            self._run(run, job)
        except Exception:
            logging.getLogger(__name__).exception("A run of a sweep failed")
            job.failed = True
        if not self.waiting[0]:
            self.waiting = self.waiting[1:]
        self.after_each_run()
        self.done += 1
        job.fraction = self.done / self.total
        return bool(self.waiting)

    def _run(self, run: Run, job: Job) -> None:
        """A question that has had its time is not solved again."""
        question, request = self.result.scenario.question, self.result.request
        best = first_result.best_plans(self.workspace, request.dataset)
        answer = best.answer(day_of(question, run), run.sharing)
        known = {s: plan for s, plan in answer.plans.items() if not plan.stopped and not is_hasty(plan)}
        points = [] if run.analysis == NOISE else points_of(run, answer.day, known)
        if not points:
            options = {"seconds": self.seconds, "cores": CORES_PER_JOB, "stop": job.stop}
            options["on_progress"] = lambda progress: self.queue.give_way(job)
            starts = [] if run.analysis == NOISE else best.starts(answer.day, run.sharing)
            points, plans = execute(question, run, starts, options)
            # A run that was cut short would stand out from the others for the wrong reason.
            if job.stop.is_set():
                return
            best.keep(answer.day, plans[: len(points)])
        self.result.points.extend(points)
        self.workspace.restate(request.dataset)
        draw_streets(self.workspace, request, job)


def usual_run_seconds(result: Result) -> int:
    stops = len(result.scenario.day.places)
    return 1 if stops < 100 else 3 if stops < 500 else 10


def run_seconds(result: Result) -> list[int]:
    """To choose from. With less than the usual time, a large day may get too few steps to trust."""
    return [seconds for seconds in (1, 3, 10, 30, 60) if seconds >= usual_run_seconds(result)]


def runs_left(result: Result, analyses: Sequence[str]) -> list[list[Run]]:
    done = {point.run for point in result.points}
    planned = chains(result.scenario.question, analyses, result.scenario.plans["integrated"])
    left = ([run for run in chain if run not in done] for chain in planned)
    return [chain for chain in left if chain]


def start_sweep(
    workspace: Workspace,
    queue: Queue,
    result: Result,
    analyses: Sequence[str],
    seconds: float,
    archive: Archive | None = None,
) -> None:
    """Not while one is under way, which another tab of the browser may have started."""

    def store() -> None:
        try:
            if archive:
                kept_scenarios.store_sweeps(workspace, archive)
        except InputError as error:
            workspace.storage_problems.update(dict.fromkeys(error.findings))

    if not workspace.is_sweeping and (waiting := runs_left(result, analyses)):
        sweep = Sweep(workspace, queue, result, seconds, waiting, sum(map(len, waiting)), store)
        workspace.last_sweep = Job(workspace.owner, sweep, sweep.step)
        workspace.jobs.append(queue.submit(workspace.last_sweep))

"""The job that runs a browser's sweep, one run to a turn."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from dashboard.reporting import wording
from dashboard.state import first_result, kept_scenarios
from dashboard.state.archive.database import Archive
from dashboard.state.jobs import Job, Queue
from dashboard.state.planning import draw_streets
from dashboard.state.workspace import CORES_PER_JOB, Result, Workspace
from engine import InputError, Plan
from engine.model.message import Message
from engine.scenarios.business.variants import TODAYS_MIX
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.haste import is_hasty
from engine.scenarios.sweeps.runs import CASE, NOISE, Run, chains, day_of, execute, points_of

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
    earlier: list[Plan] = field(default_factory=list)
    """What the last run of this chain leaves for the next to start from."""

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
            self.waiting, self.earlier = self.waiting[1:], []
        self.after_each_run()
        self.done += 1
        job.fraction = self.done / self.total
        return bool(self.waiting)

    def _run(self, run: Run, job: Job) -> None:
        """Solve one run of the sweep, and record its points.

        A question that has had its time is not solved again.
        """
        question, request = self.result.scenario.question, self.result.request
        best = first_result.best_plans(self.workspace, request.dataset)
        if run.variant and not run.exchanges_routes:
            self._run_apart(run, job)
            return
        answer = best.answer(day_of(question, run), run.sharing)
        known = {s: plan for s, plan in answer.plans.items() if not plan.stopped and not is_hasty(plan)}
        points = [] if run.analysis == NOISE else points_of(run, answer.day, known)
        if not points:
            starts = [] if run.analysis == NOISE else best.starts(answer.day, run.sharing)
            starts += self.result.scenario.plans.values() if run.variant else ()
            points, plans = execute(question, run, starts, self._options(run, job))
            # A run that was cut short would stand out from the others for the wrong reason.
            if job.stop.is_set():
                return
            best.keep(answer.day, plans[: len(points)])
        if all(point.run != run for point in self.result.points):
            self.result.points.extend(points)
        self.workspace.restate(request.dataset)
        draw_streets(self.workspace, request, job)

    def _run_apart(self, run: Run, job: Job) -> None:
        """Make a run of the business case whose plans are of no use to other questions."""
        starts = self.earlier or list(self.result.scenario.plans.values())
        points, self.earlier = execute(self.result.scenario.question, run, starts, self._options(run, job))
        if not job.stop.is_set():
            self.result.points.extend(points)

    def _options(self, run: Run, job: Job) -> dict[str, Any]:
        """Return the solver's options for a run. The case's runs get shares of the time that the result had."""
        return {
            "seconds": self.result.request.seconds if run.variant else self.seconds,
            "cores": CORES_PER_JOB,
            "stop": job.stop,
            "on_progress": lambda progress: self.queue.give_way(job),
        }


def usual_run_seconds(result: Result) -> int:
    stops = len(result.scenario.day.places)
    return 1 if stops < 100 else 3 if stops < 500 else 10


def run_seconds(result: Result) -> list[int]:
    """Return the times that a run may be given.

    To choose from. With less than the usual time, a large day may get too few steps to trust.
    """
    return [seconds for seconds in (1, 3, 10, 30, 60) if seconds >= usual_run_seconds(result)]


def mixed_plan(workspace: Workspace, result: Result) -> Plan | None:
    """Return one fleet's plan with a carrier where that is cheaper, if this browser has it."""
    best, question = first_result.best_plans(workspace, result.request.dataset), result.scenario.question
    return result.run_answers.of(question, _mixed_run(result), best).plans.get("integrated")


def _mixed_run(result: Result) -> Run:
    return Run(CASE, TODAYS_MIX.name, result.request.sharing)


def seconds_for(result: Result, runs: Iterable[Run], seconds: float) -> float:
    """Return how long these runs take at most, if a usual one takes so long."""
    return sum(run.share_of_the_time * (result.request.seconds if run.variant else seconds) for run in runs)


def drop_outdated_case(workspace: Workspace, queue: Queue, result: Result) -> None:
    """Stop working out the business case of another question, which nobody is waiting for."""
    if (job := workspace.last_sweep) and isinstance(sweep := job.key, Sweep) and not job.finished:
        is_only_the_case = all(run.variant for chain in sweep.waiting for run in chain)
        if is_only_the_case and sweep.result.request != result.request:
            queue.withdraw(job)


def runs_left(
    workspace: Workspace, result: Result, analyses: Sequence[str], terms: CaseTerms | None = None
) -> list[list[Run]]:
    done = {point.run for point in result.points}
    # A saved scenario has the figures of its runs, but the map needs this one's plan.
    done -= set() if CASE not in analyses or mixed_plan(workspace, result) else {_mixed_run(result)}
    planned = chains(result.scenario.question, analyses, result.scenario.plans["integrated"], terms)
    left = ([run for run in chain if run not in done] for chain in planned)
    return [chain for chain in left if chain]


def start_sweep(
    workspace: Workspace,
    queue: Queue,
    result: Result,
    analyses: Sequence[str],
    seconds: float,
    archive: Archive | None = None,
    terms: CaseTerms | None = None,
) -> None:
    """Start a sweep, unless one is under way. Another tab of the browser may have started it."""

    def store() -> None:
        try:
            if archive:
                kept_scenarios.store_sweeps(workspace, archive)
        except InputError as error:
            workspace.storage_problems.update(dict.fromkeys(error.findings))

    if not workspace.is_sweeping and (waiting := runs_left(workspace, result, analyses, terms)):
        sweep = Sweep(workspace, queue, result, seconds, waiting, sum(map(len, waiting)), store)
        workspace.last_sweep = Job(workspace.owner, sweep, sweep.step)
        workspace.jobs.append(queue.submit(workspace.last_sweep))

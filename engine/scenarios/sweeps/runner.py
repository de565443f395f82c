"""Run sweeps on any `concurrent.futures` executor."""

import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any, NamedTuple

from engine.model.plan import Plan
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.haste import is_hasty
from engine.scenarios.scenario import Question
from engine.scenarios.sweeps.restating import with_shared_routes
from engine.scenarios.sweeps.runs import Run, chains, execute
from engine.scenarios.sweeps.table import SweepTable, fingerprint

QUIET_SECONDS = 30
"""After so long without a result, the workers are checked."""
ROUGH_STEPS_PER_STOP = 200


class Finished(NamedTuple):
    day: str
    run: Run
    error: str
    left: int
    is_hasty: bool = False


def run_sweeps(
    questions: Mapping[str, Question],
    analyses: Sequence[str],
    options: dict[str, Any],
    table: SweepTable,
    executor: Executor,
    check_workers: Callable[[], None] = lambda: None,
    terms: CaseTerms | None = None,
    starts: Sequence[Plan] = (),
) -> Iterator[Finished]:
    """Write each run to the table as it ends. Runs that the table already holds are passed over.

    After a day's last run, its runs exchange their routes, and the rows that gain by that are corrected. `terms` are the
    business case's, and each chain's first run begins from `starts`.
    """
    inputs = {day: fingerprint(question, options) for day, question in questions.items()}
    running: dict[Future[Any], tuple[str, list[Run], list[Plan]]] = {}
    # All days run at once, so their plans wait pickled, in an eighth of the memory.
    made: dict[str, dict[Run, bytes]] = {day: {} for day in questions}

    def start(day: str, runs: list[Run], earlier: list[Plan]) -> None:
        if runs:
            try:
                future = executor.submit(execute, questions[day], runs[0], earlier, options)
            except RuntimeError as error:  # a pool whose worker died takes no more work
                future = Future()
                future.set_exception(error)
            running[future] = day, runs, earlier

    def share_routes(day: str) -> None:
        plans = {run: pickle.loads(pickled) for run, pickled in made.pop(day).items()}
        points = with_shared_routes(questions[day], table.points(day, inputs[day]), plans)
        table.restate(day, inputs[day], points)

    for day, question in questions.items():
        done = {point.run for point in table.points(day, inputs[day])}
        for chain in chains(
            question, analyses, _rough_plan(question) if "fleet-size" in analyses else None, terms
        ):
            start(day, [run for run in chain if run not in done], list(starts))
    try:
        while running:
            if not (finished := wait(running, QUIET_SECONDS, FIRST_COMPLETED).done):
                check_workers()
            for future in finished:
                day, (run, *rest), earlier = running.pop(future)
                try:
                    (points, earlier), problem = future.result(), ""
                except Exception as error:
                    points, problem = [], " ".join(f"{type(error).__name__}: {error}".split())
                table.add(
                    day,
                    inputs[day],
                    run,
                    points,
                    problem,
                    questions[day].uploaded.gaps | {"skipped": questions[day].uploaded.skipped_rows},
                )
                start(day, rest, earlier)
                if plans := earlier[: len(points)]:
                    made[day][run] = pickle.dumps(plans)
                if all(other != day for other, _, _ in running.values()):
                    share_routes(day)
                left = sum(len(runs) for _, runs, _ in running.values())
                yield Finished(day, run, problem, left, any(map(is_hasty, plans)))
    finally:
        for future in running:
            future.cancel()


def _rough_plan(question: Question) -> Plan:
    """Make a quick plan. It is repeatable, so that a sweep that is taken up again tries the same fleet sizes."""
    from engine.planner.systems import solve

    steps = ROUGH_STEPS_PER_STOP * len(question.day.places)
    return solve(question.day, sharing=question.sharing, iterations=steps, method="search")

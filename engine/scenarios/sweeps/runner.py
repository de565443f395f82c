"""Run sweeps on any `concurrent.futures` executor."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any, NamedTuple

from engine.model.plan import Plan
from engine.scenarios.haste import is_hasty
from engine.scenarios.scenario import Question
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
) -> Iterator[Finished]:
    """Write each run to the table as it ends. Runs that the table already holds are passed over."""
    inputs = {day: fingerprint(question, options) for day, question in questions.items()}
    running: dict[Future[Any], tuple[str, list[Run], list[Plan]]] = {}

    def start(day: str, runs: list[Run], earlier: list[Plan]) -> None:
        if runs:
            try:
                future = executor.submit(execute, questions[day], runs[0], earlier, options)
            except RuntimeError as error:  # a pool whose worker died takes no more work
                future = Future()
                future.set_exception(error)
            running[future] = day, runs, earlier

    for day, question in questions.items():
        done = {point.run for point in table.points(day, inputs[day])}
        for chain in chains(question, analyses, _rough_plan(question) if "fleet-size" in analyses else None):
            start(day, [run for run in chain if run not in done], [])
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
                left = sum(len(runs) for _, runs, _ in running.values())
                yield Finished(day, run, problem, left, any(map(is_hasty, earlier[: len(points)])))
    finally:
        for future in running:
            future.cancel()


def _rough_plan(question: Question) -> Plan:
    """Repeatable, so that a sweep that is taken up again tries the same fleet sizes."""
    from engine.planner.systems import solve

    steps = ROUGH_STEPS_PER_STOP * len(question.day.places)
    return solve(question.day, sharing=question.sharing, iterations=steps, method="search")

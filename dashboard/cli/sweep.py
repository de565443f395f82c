"""storeroute sweep: the what-if analyses without a browser."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dashboard.cli import day_options, shared, workers, writing
from dashboard.cli.machine import check_compiler
from dashboard.reporting import day_facts, findings, wording
from dashboard.reporting.language import _
from dashboard.reporting.places import caveats
from engine import InputError
from engine.intake.folder import TABLE_SUFFIXES
from engine.model.errors import check_positive
from engine.scenarios.scenario import Question
from engine.scenarios.sweeps.runner import run_sweeps
from engine.scenarios.sweeps.runs import ANALYSES, USUAL_ANALYSES, Point
from engine.scenarios.sweeps.table import SweepTable, fingerprint


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "sweep", help="run what-if analyses over a day, or a folder of days, into a CSV"
    )
    day_options.add_arguments(parser)
    shared.add_solve_arguments(parser)
    add_running_arguments(parser, Path("sweep.csv"))
    parser.add_argument(
        "--analyses",
        nargs="+",
        choices=ANALYSES,
        default=USUAL_ANALYSES,
        metavar="NAME",
        help=f"{', '.join(ANALYSES)}; default: all but the last",
    )
    parser.set_defaults(run=run)


def add_running_arguments(parser: argparse.ArgumentParser, table: Path) -> None:
    parser.add_argument(
        "--csv", type=Path, default=table, metavar="FILE", help="runs already in it are not repeated"
    )
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler; default: this machine's cores"
    )


def run_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the options of each run's solve. Raises `InputError`."""
    for name in ("seconds", "iterations", "cores"):
        check_positive(name, getattr(arguments, name))
    return {key: getattr(arguments, key) for key in ("seconds", "iterations", "seed", "method")} | {
        "cores": 1
    }


def run_all(
    questions: Mapping[str, Question],
    analyses: Sequence[str],
    table: SweepTable,
    arguments: argparse.Namespace,
    **more: Any,
) -> tuple[int, Counter[str]]:
    """Make the runs that the table lacks. Return the exit status, and by day how many were too short."""
    check_compiler()
    pool = (
        workers.on_dask(arguments.scheduler)
        if arguments.scheduler
        else workers.on_this_machine(arguments.cores)
    )
    status, hasty = shared.COMPLETE, Counter[str]()
    with _kept_whole(table), pool as (executor, check):
        for day, done, error, left, is_hasty in run_sweeps(
            questions, analyses, run_options(arguments), table, executor, check, **more
        ):
            print(
                f"{day}: {wording.name(done.analysis)} {done.value}",
                error,
                _("({count} left)", count=left),
                file=sys.stderr,
            )
            hasty[day] += is_hasty
            status = status or (shared.FAILED if error else shared.COMPLETE)
    return status, hasty


def run(arguments: argparse.Namespace) -> int:
    writing.check_writable(arguments.csv)
    questions, status = _questions(arguments)
    options, table = run_options(arguments), SweepTable(arguments.csv)
    ran, hasty = run_all(questions, arguments.analyses, table, arguments)
    for day, question in questions.items():
        points = table.points(day, fingerprint(question, options))
        sentences = [
            s for analysis in findings.analyses_in(points) for s in findings.about_sweep(analysis, points)
        ]
        print(
            day,
            *sentences,
            _about_trust(points, hasty[day]),
            day_facts.assumptions(question.day),
            *caveats(question.day),
            sep="\n  ",
        )
    return status or ran


def _about_trust(points: list[Point], hasty_runs: int) -> str:
    if not hasty_runs:
        return findings.about_noise(points)
    return _(
        "Runs that were too short to trust: {count:,}. Give the sweep more --seconds or --iterations.",
        count=hasty_runs,
    )


@contextmanager
def _kept_whole(table: SweepTable) -> Iterator[None]:
    try:
        yield
    finally:
        if not table.write_waiting():
            writing.write_beside(table.path, table.as_bytes())


def _questions(arguments: argparse.Namespace) -> tuple[dict[str, Question], int]:
    """Read the day or days to sweep, and return them with an exit status.

    A day that cannot be read is reported, and the others go ahead.
    """
    path = arguments.day
    inside = (
        sorted(each for each in path.iterdir() if not each.name.startswith((".", "~$")))
        if path.is_dir()
        else []
    )
    folders = [each for each in inside if each.is_dir()]
    if not folders or any(
        each.suffix.lower() in TABLE_SUFFIXES and each.resolve() != arguments.csv.resolve() for each in inside
    ):
        return {path.resolve().name: shared.load_question(arguments)}, shared.COMPLETE
    questions, status = {}, shared.COMPLETE
    for folder in folders:
        try:
            questions[folder.name] = shared.load_question(arguments, folder)
        except InputError as error:
            print(
                *(f"{folder.name}: {wording.finding_text(f)}" for f in error.findings),
                sep="\n",
                file=sys.stderr,
            )
            status = shared.BAD_INPUT
    return questions, status

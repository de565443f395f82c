"""Arguments and output that several commands have."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import time
from itertools import takewhile
from pathlib import Path
from typing import Any

import engine
from dashboard.cli.day_options import read
from dashboard.cli.machine import check_compiler
from dashboard.reporting import wording
from dashboard.reporting.amounts import money
from dashboard.reporting.digits import as_texts
from dashboard.reporting.exports.cell_text import width
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row
from dashboard.state import roads
from engine import Day, InputError, Plan, Progress
from engine.geo.roads.table import with_roads
from engine.intake.reading import Reading
from engine.scenarios.assumptions import solve_cases
from engine.scenarios.pilot import pilot_named
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.stock_levels import STOCK_LEVELS

COMPLETE, FAILED, BAD_INPUT, PARTIAL = 0, 1, 2, 3


def exit_status(day: Day, plans: Iterable[Plan]) -> int:
    return PARTIAL if day.unplaced or any(plan.unserved for plan in plans) else COMPLETE


def time_of_day(text: str) -> str:
    return f"{time.fromisoformat(text.zfill(5)):%H:%M}"


def add_question_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sharing", action="store_true", help="let one order come from several stores")
    parser.add_argument("--return-rate", type=float, metavar="SHARE", help="returns per order, such as 0.3")
    parser.add_argument("--stock-level", choices=STOCK_LEVELS, default="uploaded")
    parser.add_argument(
        "--pilot", nargs="+", default=(), metavar="NAME", help="plan only these districts or stores"
    )
    parser.add_argument(
        "--osrm",
        default=argparse.SUPPRESS,
        metavar="URL",
        help=f"an OSRM server for real roads; or set {roads.VARIABLE}",
    )


def add_solve_arguments(parser: argparse.ArgumentParser) -> None:
    add_question_arguments(parser)
    parser.add_argument(
        "--seconds", type=float, metavar="N", help="wall time, all fleets together (default: 10)"
    )
    parser.add_argument(
        "--iterations", type=int, metavar="N", help="search steps; the run then repeats exactly"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N")
    parser.add_argument("--method", choices=("auto", "search", "exact", "compact"), default="auto")
    parser.add_argument("--cores", type=int, metavar="N", help="default: all")


def day_of(reading: Reading) -> Day:
    if reading.day is None:
        raise InputError(reading.errors)
    for finding in reading.findings:
        print(wording.with_severity(finding), file=sys.stderr)
    return reading.day


def load_question(arguments: argparse.Namespace, path: Path | None = None) -> Question:
    return question_on(day_of(read(arguments, path)), arguments)


def question_on(day: Day, arguments: argparse.Namespace) -> Question:
    if (server := road_server(arguments)) and day.matrix is None:
        day = with_roads(
            day, server, lambda share: show_share(share, _("Asking the road server for distances…"))
        )
    question = Question(
        day,
        arguments.sharing,
        arguments.return_rate,
        arguments.stock_level,
        pilot_named(day, arguments.pilot),
    )
    question.day  # noqa: B018 - an impossible what-if should fail here, not in a worker
    return question


def road_server(arguments: argparse.Namespace) -> str | None:
    return arguments.osrm or roads.server()


@contextmanager
def solve_options(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """Yield the keywords for `solve` and `compare`.

    While they are in use, Ctrl+C stops with the best plan so far.
    """
    check_compiler()
    from engine.planner.warmup import needs_compiling

    if needs_compiling():
        print(
            _("First start: preparing the planner. This takes about a minute, once only."),
            file=sys.stderr,
        )
    options = {
        key: getattr(arguments, key)
        for key in ("sharing", "seconds", "iterations", "seed", "method", "cores")
    }
    with stop_on_interrupt() as stop:
        yield options | {"stop": stop, "on_progress": _show_progress}


def compared(name: str, question: Question, arguments: argparse.Namespace, with_range: bool) -> Scenario:
    """Compare the three systems, with the range of the saving if asked.

    Ctrl+C during the range keeps the comparison, and gives no range.
    """
    with solve_options(arguments) as options:
        scenario = Scenario(name, question, engine.compare(question.day, **options))
        if not with_range or options["stop"].is_set():
            return scenario
        print(_("Trying the other assumptions. This takes about three times as long again."), file=sys.stderr)
        cases = tuple(
            takewhile(lambda _: not options["stop"].is_set(), solve_cases(scenario.comparison, **options))
        )
        return scenario if options["stop"].is_set() else scenario.with_range(cases)


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Yield an event that Ctrl+C sets, and clear the progress line afterwards."""
    stop = threading.Event()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
        if sys.stderr.isatty():
            print("\r" + " " * 60, end="\r", file=sys.stderr)


def _show_progress(progress: Progress) -> None:
    cost = "" if progress.cost is None else money(progress.cost)
    show_share(progress.fraction, f"{wording.name(progress.fleet)} {cost}")


def show_share(share: float, doing: str) -> None:
    if sys.stderr.isatty():
        print(f"\r{share:4.0%} {doing}".ljust(60), end="", file=sys.stderr)


def print_table(rows: Sequence[Row]) -> None:
    if rows:
        lines = [list(rows[0]), *as_texts(rows)]
        widths = [max(map(width, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            print(
                "  ".join(
                    cell + " " * (most - width(cell)) for cell, most in zip(line, widths, strict=True)
                ).rstrip()
            )

"""storeroute export: everything that the page can download."""

import argparse
import sys
import traceback
from pathlib import Path
from typing import Any

from dashboard.cli import case, day_options, shared, writing
from dashboard.reporting import wording
from dashboard.reporting.exports.catalogue import EXPORTS, available, why_not
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.findings import WORKING_DAYS
from dashboard.reporting.language import _
from dashboard.reporting.origin import Origin, origin_of
from dashboard.reporting.places import caveats
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.datasets import is_sample
from engine.geo.roads.streets import street_lines
from engine.model.csv_text import as_text
from engine.model.errors import Finding, input_error
from engine.model.message import Message
from engine.model.plan import SYSTEMS
from engine.scenarios.scenario_file import open_scenario
from engine.scenarios.shift_start import started_at
from engine.scenarios.sweeps.restating import in_line_with
from engine.scenarios.sweeps.runs import Point
from engine.scenarios.sweeps.table import point_of, read_rows

LEAD_WITH_THE_RANGE = {"deck.pptx", "report.html"}


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "export", help="write the workbook, driver sheets, deck, report and more; DAY may be a scenario file"
    )
    day_options.add_arguments(parser)
    shared.add_solve_arguments(parser)
    parser.add_argument("--into", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=EXPORTS, metavar="FILE", help=", ".join(EXPORTS))
    parser.add_argument("--system", choices=SYSTEMS, default="integrated")
    parser.add_argument(
        "--shift-start", type=shared.time_of_day, metavar="HH:MM", help="the same as --set shift_start=HH:MM"
    )
    parser.add_argument("--working-days", type=int, choices=range(1, 367), default=WORKING_DAYS, metavar="N")
    parser.add_argument("--sweep", type=Path, metavar="CSV", help="add this day's rows of a sweep")
    parser.add_argument("--no-range", action="store_true", help="do not try the other fair assumptions")
    parser.add_argument("--history", action="store_true", help="take the yearly figure from the stored days")
    case.add_terms(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    name, start = arguments.day.resolve().name, arguments.shift_start
    terms = case.terms_of(arguments)
    arguments.into.mkdir(parents=True, exist_ok=True)
    for file in arguments.only or EXPORTS:
        writing.check_writable(arguments.into / file)
    if arguments.day.suffix.lower() == ".json":
        scenario, points = open_scenario(arguments.day.read_bytes(), name)
        scenario = started_at(scenario, start) if start else scenario
        points = _swept(arguments.sweep, scenario.name) or points
        origin = Origin(scenario.name, (name,), is_sample(scenario.question.uploaded))
    else:
        arguments.set = [*arguments.set, *([("shift_start", start)] if start else [])]
        reading = day_options.read(arguments)
        question = shared.question_on(shared.day_of(reading), arguments)
        points = _swept(arguments.sweep, name)
        origin = origin_of(reading, name, is_sample(question.uploaded))
        with_range = not arguments.no_range and not LEAD_WITH_THE_RANGE.isdisjoint(arguments.only or EXPORTS)
        scenario = shared.compared(name, question, arguments, with_range)
    plan = scenario.plans[arguments.system]
    on_roads = shared.road_server(arguments) if plan.distance_source == "osrm" else None
    streets = street_lines(scenario.day, scenario.plans.values(), on_roads) if on_roads else {}
    handout = Handout(
        scenario,
        arguments.system,
        arguments.working_days,
        in_line_with(scenario, points),
        streets,
        origin,
        past_savings=days.real_savings(days.past_days(Archive())) if arguments.history else (),
        terms=terms,
    )
    failures = [_export(handout, arguments.into / file) for file in arguments.only or available(handout)]
    for caveat in caveats(scenario.day):
        print(caveat)
    return min(filter(None, failures), default=shared.exit_status(scenario.day, [plan]))


def _export(handout: Handout, path: Path) -> int | None:
    """Write one export, and return an exit status if it fails. A failure must not stop the other files."""
    if refusal := why_not(handout, path.name):
        print(wording.finding_text(Finding("error", *refusal, path.name)), file=sys.stderr)
        return shared.BAD_INPUT
    try:
        print(_("Wrote {file}", file=writing.write(path, EXPORTS[path.name](handout))))
    except Exception:
        traceback.print_exc()
        print(_("{file} could not be made.", file=path.name), file=sys.stderr)
        return shared.FAILED
    return None


def _swept(file: Path | None, day: str) -> list[Point]:
    """Return the points of this day's latest sweep in the file."""
    if file is None:
        return []
    if not (rows := [row for row in read_rows(file) if row["day"] == as_text(day)]):
        raise input_error(Message("This file has no rows for the day “{day}”.", day=day), file=str(file))
    return [point_of(row) for row in rows if row["inputs"] == rows[-1]["inputs"]]

"""storeroute learn: set what happened against the plan."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from dashboard.cli import day_options, replanning, shared, writing
from dashboard.reporting import open_stops, wording
from dashboard.reporting.language import _
from dashboard.reporting.outcomes import about_the_day, about_the_lesson, timing_rows
from engine import Day, Plan
from engine.geo.datum import from_wgs84
from engine.intake.sheet import Source
from engine.model import day_files
from engine.model.checker import broken_rules
from engine.model.errors import input_error
from engine.model.message import Message
from engine.model.plan_json import NO_PLAN, is_well_formed
from engine.outcomes.actuals import actuals_of
from engine.outcomes.learning import learn
from engine.outcomes.open_stops import OpenStop, left_open
from engine.outcomes.outcome_file import read_outcomes
from engine.outcomes.ticks import driven_shifts
from engine.outcomes.timings import Timings, timings_of, with_timings


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "learn", help="set what happened against a plan, and fit speeds to its times"
    )
    day_options.add_arguments(parser)
    parser.add_argument("plan", type=Path, metavar="PLAN.json", help="the plan that was driven")
    parser.add_argument("outcomes", type=Path, metavar="OUTCOMES.csv", help="kind, id, outcome and time")
    parser.add_argument(
        "--into", type=Path, metavar="FOLDER", help="write the open stops and the fitted figures here"
    )
    shared.add_question_arguments(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if arguments.into and arguments.into.resolve() == arguments.day.resolve():
        raise input_error(
            Message("This would replace the day's own files."),
            Message("Give another folder."),
            str(arguments.into),
        )
    day = shared.load_question(arguments).day
    plan = _plan_of(day, arguments.plan)
    outcomes, remarks = read_outcomes(Source(arguments.outcomes.name, arguments.outcomes.read_bytes()), day)
    for finding in remarks:
        print(wording.with_severity(finding), file=sys.stderr)
    print(about_the_day(plan, outcomes, actuals_of(day, plan, outcomes)))
    shared.print_table(open_stops.open_rows(left := left_open(date.today(), day, plan, outcomes)))
    print(about_the_lesson(lesson := learn([driven_shifts(day, plan, outcomes)], timings_of(day))))
    shared.print_table(timing_rows(timings_of(day), lesson.timings) if lesson else [])
    if arguments.into:
        files = _customer_files(day, left) | (_timing_files(day, lesson.timings) if lesson else {})
        for name, content in day_files.for_excel(files).items():
            print(_("Wrote {file}", file=writing.write(arguments.into / name, content)))
        if day.unplaced:
            print(
                _("Customers with no place on the map are listed above, but are not in these files."),
                file=sys.stderr,
            )
    return shared.COMPLETE


def _plan_of(day: Day, path: Path) -> Plan:
    """Return the plan in a file. Raises `InputError` unless it is one of this day."""
    if not is_well_formed(plan := replanning.read_plan(path)):
        raise input_error(NO_PLAN, file=str(path))
    if faults := broken_rules(day, plan):
        cause = Message("This plan does not fit the day: {fault}.", fault=faults[0])
        raise input_error(cause, Message("Give the files and the settings that it was made with."), str(path))
    return plan


def _customer_files(day: Day, left: Sequence[OpenStop]) -> dict[str, bytes]:
    """Return the open stops as the next day's rows, in the coordinates of this day's files."""
    places = []
    for place in (stop.due_on(stop.left_on + timedelta(days=1)) for stop in left):
        if place and not place.simulated:
            lat, lon = from_wgs84(place.lat, place.lon, day.settings.coordinates)
            places.append(replace(place, lat=round(lat, 7), lon=round(lon, 7)))
    kinds = {"customers.csv": "order", "returns.csv": "return"}
    return {
        name: day_files.customer_table([p for p in places if p.kind == kind]) for name, kind in kinds.items()
    }


def _timing_files(day: Day, timings: Timings) -> dict[str, bytes]:
    return {
        "settings.toml": day_files.settings_text(with_timings(day, timings).settings.to_write()),
        "speeds.csv": day_files.speed_table(timings.speeds),
        "rush_hours.csv": day_files.rush_hour_table(timings.rush_hours),
    }

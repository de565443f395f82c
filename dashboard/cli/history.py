"""storeroute history, backup and restore: what the installation remembers."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import engine
from dashboard.cli import shared, writing
from dashboard.reporting import wording
from dashboard.reporting.history import about_a_restore, history_rows
from dashboard.reporting.language import _
from dashboard.state import controls
from dashboard.state.archive import backup, batch, days, privacy, restoring, setup
from dashboard.state.archive.database import Archive
from engine import Day
from engine.intake.choices import Choices
from engine.model.errors import input_error
from engine.model.files import PRIVATE
from engine.scenarios.scenario import Scenario


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("history", help="list the stored days, or bring in past ones")
    parser.add_argument("--add", type=Path, metavar="FOLDER", help="plan and store each day in it")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write the list here")
    shared.add_solve_arguments(parser)
    parser.set_defaults(run=run)
    parser = commands.add_parser("backup", help="write all that is stored to one file")
    parser.add_argument("file", type=Path)
    parser.set_defaults(run=run_backup)
    parser = commands.add_parser("restore", help="add what a backup holds to what is stored")
    parser.add_argument("file", type=Path)
    parser.set_defaults(run=run_restore)


def _opened() -> Archive:
    (archive := Archive()).check()
    privacy.drop_old_people(archive)
    return archive


def run(arguments: argparse.Namespace) -> int:
    from dashboard.reporting.exports.text_files import csv_file  # brings in folium

    writing.check_writable(arguments.csv)
    archive = _opened()
    is_whole = _add(archive, arguments) if arguments.add else True
    shared.print_table(rows := history_rows(days.past_days(archive)))
    if not rows:
        print(_("No day is stored yet."))
    elif arguments.csv:
        print(_("Wrote {file}", file=writing.write(arguments.csv, csv_file(rows))))
    return shared.COMPLETE if is_whole else shared.PARTIAL


def _add(archive: Archive, arguments: argparse.Namespace) -> bool:
    """Whether every day was stored."""
    if arguments.return_rate is not None or arguments.stock_level != "uploaded":
        raise input_error(batch.NO_WHAT_IFS)
    past = batch.days_in(batch.files_in(arguments.add))
    choices, stored = Choices(columns=setup.recall(archive, "columns", {})), 0
    changes = setup.recall(archive, "controls", {})
    with shared.solve_options(arguments) as options:

        def plan(name: str, day: Day) -> Scenario:
            usual = controls.question_on(shared.question_on(day, arguments).uploaded, changes)
            question = replace(usual, sharing=usual.sharing or arguments.sharing)
            options["sharing"] = question.sharing
            return Scenario(name, question, engine.compare(question.day, **options))

        for outcome in batch.bring_in(archive, past, setup.recall_remembered_files(archive), choices, plan):
            stored += outcome.is_stored
            for finding in outcome.findings:
                print(f"{outcome.name}: {wording.with_severity(finding)}", file=sys.stderr)
    print(_("Days brought in: {stored:,} of {count:,}.", stored=stored, count=len(past)))
    return stored == len(past)


def run_backup(arguments: argparse.Namespace) -> int:
    content, gaps = backup.backup(_opened())
    # The earlier backup may have the only sound copy of what is damaged here.
    path = writing.unused_path(arguments.file) if gaps and arguments.file.is_file() else arguments.file
    print(_("Wrote {file}", file=writing.write(path, content, PRIVATE)))
    for finding in gaps:
        print(wording.with_severity(finding), file=sys.stderr)
    return shared.PARTIAL if gaps else shared.COMPLETE


def run_restore(arguments: argparse.Namespace) -> int:
    restored = restoring.restore(Archive(), arguments.file.read_bytes(), str(arguments.file))
    for finding in (*restored.notes, *restored.gaps):
        print(wording.with_severity(finding), file=sys.stderr)
    print(about_a_restore(restored.days, is_whole=not restored.gaps))
    return shared.PARTIAL if restored.gaps else shared.COMPLETE

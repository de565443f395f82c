"""storeroute check: what was understood of the files, and every problem."""

import argparse
from typing import Any

from dashboard import tables, wording
from dashboard.commands import shared
from dashboard.language import _


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("check", help="read the files; print what was understood and every problem")
    shared.add_day_arguments(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    reading = shared.read(arguments)
    shared.print_table(tables.reading_rows(reading))
    for finding in reading.findings:
        print(f"{wording.name(finding.severity)}: {wording.finding_text(finding)}")
    if reading.day is None:
        print(_("The day cannot be planned. Errors: {count}.", count=len(reading.errors)))
        return shared.BAD_INPUT
    print(_("Ready to plan: {size}.", size=wording.size(reading.day)))
    return shared.COMPLETE

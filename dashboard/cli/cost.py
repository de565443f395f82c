"""storeroute cost: price somebody's own routes."""

import argparse
import sys
from pathlib import Path
from typing import Any

from dashboard.cli import day_options, shared, writing
from dashboard.reporting import own_routes, tables, wording
from dashboard.reporting.language import say
from dashboard.reporting.places import caveats
from engine import plan_to_json
from engine.intake import route_table
from engine.intake.sheet import Source


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("cost", help="price your own routes, and list the rules that they break")
    day_options.add_arguments(parser)
    parser.add_argument("routes", type=Path, metavar="ROUTES.csv", help="van, kind and id, in driving order")
    shared.add_question_arguments(parser)
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the result here; - prints it")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from engine.dispatch.own_routes import price_routes  # brings in the integer solver

    writing.check_writable(arguments.json)
    day = shared.load_question(arguments).day
    source = Source(arguments.routes.name, arguments.routes.read_bytes())
    own = price_routes(
        day, source, arguments.sharing, day_options.chosen_columns(arguments).get(route_table.TABLE)
    )
    for finding in (*own.remarks, *(hunch.finding for hunch in own.hunches)):
        print(wording.with_severity(finding), file=sys.stderr)
    if arguments.json:
        more = {"broken_rules": list(map(str, own.faults)), "van_labels": own.labels}
        writing.write_json(
            arguments.json, plan_to_json(own.plan) | day.gaps | more | {"skipped": day.skipped_rows}
        )
    if str(arguments.json) != "-":
        print(own_routes.summary(own))
        shared.print_table(tables.route_rows(day, own.plan, own.labels))
        print(own_routes.verdict(own), *(f"- {say(fault)}" for fault in own.faults), *caveats(day), sep="\n")
    return shared.PARTIAL if own.faults or day.unplaced else shared.COMPLETE

"""storeroute plan, and storeroute compare."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import Any

import engine
from dashboard.cli import day_options, replanning, shared, writing
from dashboard.reporting import carrier, causes, day_facts, savings, tables, verdicts, wording
from dashboard.reporting.drivers_day import about_the_rules
from dashboard.reporting.language import _
from dashboard.reporting.places import caveats
from engine import plan_to_json
from engine.model.plan import SYSTEMS


def add_commands(commands: Any) -> None:
    plan = commands.add_parser("plan", help="plan a day under one system")
    plan.add_argument("--system", choices=SYSTEMS, help="default: integrated, or that of the plan to keep")
    replanning.add_arguments(plan)
    compare = commands.add_parser("compare", help="the three systems side by side")
    compare.add_argument("--range", action="store_true", help="also the saving under each fair assumption")
    for parser, run in ((plan, run_plan), (compare, run_compare)):
        day_options.add_arguments(parser)
        shared.add_solve_arguments(parser)
        parser.add_argument("--json", type=Path, metavar="FILE", help="write the result here; - prints it")
        parser.set_defaults(run=run)


def run_plan(arguments: argparse.Namespace) -> int:
    writing.check_writable(arguments.json)
    day = shared.load_question(arguments).day
    start = replanning.read_start(arguments)
    with shared.solve_options(arguments) as options:
        if start and replanning.is_wanted(arguments):
            plan = replanning.replanned(day, start, arguments, options)
        else:
            plan = engine.solve(day, arguments.system or "integrated", start=start or (), **options)
    if arguments.json:
        writing.write_json(arguments.json, plan_to_json(plan) | day.gaps | {"skipped": day.skipped_rows})
    if str(arguments.json) != "-":
        print(f"{wording.name(plan.system)}: {wording.figures(plan)} ({verdicts.quality(day, plan)})")
        shared.print_table(tables.route_rows(day, plan))
        shared.print_table(carrier.carried_rows(day, plan))
        shared.print_table(tables.unserved_rows(day, plan))
        if start and replanning.is_wanted(arguments):
            replanning.print_changes(day, start, plan)
        source = _("Distances: {source}.", source=wording.name(day.distance_source))
        about = source if plan.system == "integrated" else day_facts.assumptions(day), about_the_rules(day)
        prices = carrier.about_the_prices(day) if plan.by_carrier else ""
        print(*filter(None, (*about, prices)), *caveats(day), sep="\n")
    return shared.exit_status(day, [plan])


def run_compare(arguments: argparse.Namespace) -> int:
    writing.check_writable(arguments.json)
    scenario = shared.compared(
        arguments.day.name, shared.load_question(arguments), arguments, arguments.range
    )
    day, comparison = scenario.day, scenario.comparison
    if arguments.json:
        staged = SYSTEMS[1:]
        data = {
            "format": 1,
            "online_base": day.settings.online_base,
            "online_matching": day.settings.online_matching,
            "saving": {system: comparison.saving(system) for system in staged},
            "guaranteed_saving": {system: comparison.guaranteed_saving(system) for system in staged},
            "plans": {system: plan_to_json(plan) for system, plan in comparison.plans.items()},
        }
        sureness = {
            "trips": day.settings.trips,
            "with_reloading": scenario.reloading and asdict(scenario.reloading),
            "range": [asdict(case) for case in scenario.cases],
        }
        writing.write_json(arguments.json, data | day.gaps | sureness | {"skipped": day.skipped_rows})
    if str(arguments.json) != "-":
        print(*savings.lead(scenario), sep="\n")
        shared.print_table(tables.system_rows(comparison))
        shared.print_table(savings.case_rows(scenario))
        print(causes.about_the_causes(comparison))
        about = verdicts.guarantee(comparison), day_facts.assumptions(day), about_the_rules(day)
        print(*filter(None, about), *caveats(day), sep="\n")
    return shared.exit_status(day, comparison.plans.values())

"""storeroute case: own vans or a carrier, on a day and over a year."""

import argparse
import re
import sys
from pathlib import Path
from typing import Any

import engine
from dashboard.cli import day_options, shared, sweep, writing
from dashboard.reporting import business_case, carrier, recommendations
from dashboard.reporting.language import _
from dashboard.reporting.places import caveats
from engine import Day, Plan
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.business.variants import most_volume
from engine.scenarios.business.year import USUAL_YEAR, CaseTerms, YearDays
from engine.scenarios.scenario import Question
from engine.scenarios.sweeps.runs import CASE, chains
from engine.scenarios.sweeps.table import SweepTable, fingerprint


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("case", help="own vans or a carrier: five options, on a day and over a year")
    day_options.add_arguments(parser)
    shared.add_solve_arguments(parser)
    sweep.add_running_arguments(parser, Path("case.csv"))
    add_terms(parser)
    parser.set_defaults(run=run)


def add_terms(parser: argparse.ArgumentParser) -> None:
    usual, add = CaseTerms(), parser.add_argument_group("the business case").add_argument
    add(
        "--year",
        type=_year,
        default=USUAL_YEAR,
        metavar="PERCENT:DAYS,...",
        help="default: 70:80,100:205,200:13,400:2",
    )
    add(
        "--hire-premium",
        type=float,
        default=usual.hire_premium,
        metavar="SHARE",
        help="what a hired van costs more",
    )
    add("--one-off-cost", type=float, default=usual.one_off_cost, metavar="YUAN")
    add("--co2-per-km", type=float, default=usual.co2_per_km, metavar="KG")


def _year(text: str) -> tuple[YearDays, ...]:
    if not re.fullmatch(r"\d{1,4}:\d{1,3}(,\d{1,4}:\d{1,3})*", text, re.ASCII):
        raise argparse.ArgumentTypeError(
            "write each kind of day as its orders in percent and its count: 100:290,300:10"
        )
    return tuple(YearDays(*map(int, kind.split(":"))) for kind in text.split(","))


def terms_of(arguments: argparse.Namespace) -> CaseTerms:
    return CaseTerms(arguments.year, arguments.hire_premium, arguments.one_off_cost, arguments.co2_per_km)


def run(arguments: argparse.Namespace) -> int:
    writing.check_writable(arguments.csv)
    name, terms, question = arguments.day.resolve().name, terms_of(arguments), shared.load_question(arguments)
    options, table = sweep.run_options(arguments), SweepTable(arguments.csv)
    inputs, status = fingerprint(question, options), shared.COMPLETE
    done = {point.run for point in table.points(name, inputs)}
    if any(run not in done for chain in chains(question, [CASE], terms=terms) for run in chain):
        starts = _todays_plans(question, arguments)
        status, _hasty = sweep.run_all({name: question}, [CASE], table, arguments, terms=terms, starts=starts)
    case = BusinessCase(table.points(name, inputs), terms)
    _print(question.day, case)
    is_partial = question.day.unplaced or any(point.unserved for point in case.today.values())
    return status or (shared.PARTIAL if is_partial else shared.COMPLETE)


def _todays_plans(question: Question, arguments: argparse.Namespace) -> list[Plan]:
    """Return the three systems with the full time, from which every other run starts."""
    with shared.solve_options(arguments) as options:
        plans = engine.compare(question.day.with_settings(carrier="last-resort"), **options).plans
    if options["stop"].is_set():
        raise KeyboardInterrupt
    return list(plans.values())


def _print(day: Day, case: BusinessCase) -> None:
    if max(case.terms.volumes) > (most := most_volume(day)):
        print(
            _("A day above {most}% of this one is too large to plan. Lower it in your year.", most=most),
            file=sys.stderr,
        )
    print(
        *filter(None, (recommendations.cheapest_option(case), business_case.about_the_best(case))), sep="\n"
    )
    shared.print_table(business_case.option_rows(day, case))
    print(*business_case.findings(day, case), *business_case.about_the_risks(case), sep="\n")
    shared.print_table(business_case.sensitivity_rows(case))
    notes = business_case.about_the_table(), business_case.about_the_year(case), carrier.about_the_prices(day)
    print(*filter(None, notes), *caveats(day), sep="\n")

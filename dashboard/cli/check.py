"""storeroute check: what was understood of the files, what became of each row, and every problem."""

import argparse
from typing import Any

from dashboard.cli import day_options, shared
from dashboard.reporting import readings, wording
from dashboard.reporting.language import _
from dashboard.reporting.places import caveats
from engine.intake.ledger import FATES, Account
from engine.intake.reading import Reading
from engine.model.message import listed


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("check", help="read the files; print what was understood and every problem")
    day_options.add_arguments(parser)
    parser.add_argument(
        "--rows",
        choices=FATES,
        action="append",
        default=[],
        metavar="CAUSE",
        help=f"print those rows: {', '.join(FATES)}",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    reading = day_options.read(arguments)
    shared.print_table(readings.file_rows(reading))
    _print_tables(reading, arguments.rows)
    for finding in reading.findings:
        print(wording.with_severity(finding))
    if reading.day:
        print(readings.totals(reading), *caveats(reading.day), sep="\n")
    print(readings.readiness(reading))
    return shared.COMPLETE if reading.day else shared.BAD_INPUT


def _print_tables(reading: Reading, opened: list[str]) -> None:
    accounts = {account.table: account for account in reading.accounts}
    for table in reading.tables:
        print(f"\n{readings.title(table)}")
        for line in filter(None, (readings.columns_used(table), readings.columns_unused(table))):
            print(f"  {line}")
        if table in accounts:
            _print_account(accounts[table], opened)
    print()


def _print_account(account: Account, opened: list[str]) -> None:
    print(f"  {readings.sum_of(account)}")
    for fate, term in readings.terms(account).items():
        if fate in opened:
            print(f"    {term}:")
            shared.print_table(readings.rows_of(account, fate, every_column=False))
        elif fate not in ("planned", "line"):
            print(f"    {term}:", _("rows {rows}", rows=listed([row.number for row in account.rows(fate)])))

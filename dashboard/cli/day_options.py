"""The arguments that say which day to read, and how."""

import argparse
from datetime import date
from pathlib import Path
from typing import Literal

from dashboard.reporting.language import LANGUAGES
from engine.intake import route_table
from engine.intake.choices import Choices
from engine.intake.hunches.hunch import UNUSED
from engine.intake.reader import read_path
from engine.intake.reading import Reading
from engine.intake.tables.vocabulary import SECTIONS, fields_of, normalise
from engine.model.errors import Finding
from engine.model.message import Message


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("day", type=Path, metavar="DAY", help="a day's folder, or its workbook")
    parser.add_argument(
        "--set", type=_setting, action="append", default=[], metavar="NAME=VALUE", help="overrule a setting"
    )
    parser.add_argument("--language", choices=LANGUAGES, default="en")
    add = parser.add_argument_group("reading the files").add_argument
    add("--skip-bad-rows", action="store_true", help="plan without the rows that have errors")
    add("--swap-coordinates", action="store_true", help="mend swapped latitudes and longitudes")
    add(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="FIELD=HEADER",
        help=f"say which column holds a field, such as quantity=件数, returns.id=单号 or {UNUSED}=状态",
    )
    add("--plan-status", action="append", default=[], metavar="WORD", help="plan the rows with this status")
    add("--leave-status", action="append", default=[], metavar="WORD", help="leave them out")
    add(
        "--date",
        type=_date,
        metavar="YYYY-MM-DD",
        help="the day to plan where the files span several, or: all",
    )
    add("--hidden-rows", action="store_true", help="take in the rows that a workbook hides")
    add("--identical-rows", choices=("add", "once"), help="whether they are further lines, or exported twice")
    add("--one-piece-each", action="store_true", help="where no column counts pieces, each row is one")
    add(
        "--estimate", action="store_true", help="a cost study: spread unplaced addresses over their districts"
    )


def _setting(text: str) -> tuple[str, float | str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it as NAME=VALUE, such as vans=30")
    try:
        return name.strip(), float(value)
    except ValueError:
        return name.strip(), {"true": True, "false": False}.get(value.strip().lower(), value.strip())


def _column(text: str) -> tuple[list[str], str, str]:
    """Parse a FIELD=HEADER argument into its tables, its header and its field."""
    name, _equals, header = text.partition("=")
    table, _dot, field = name.strip().rpartition(".")
    tables = [each for each in SECTIONS if table in ("", each) and field in (*fields_of(each), UNUSED)]
    if table == route_table.TABLE and field in (*route_table.HEADERS, UNUSED):
        tables = [table]
    if not tables or not header.strip():
        fields = ", ".join(dict.fromkeys(field for each in SECTIONS for field in fields_of(each)))
        raise argparse.ArgumentTypeError(f"write it as FIELD=HEADER. The fields are: {fields}, {UNUSED}")
    return tables, header.strip(), "" if field == UNUSED else field


def _date(text: str) -> date | Literal["all"]:
    try:
        return "all" if text == "all" else date.fromisoformat(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError("write it as 2026-12-20, or as all") from error


def chosen_columns(arguments: argparse.Namespace) -> dict[str, dict[str, str]]:
    columns: dict[str, dict[str, str]] = {}
    for tables, header, field in arguments.column:
        for table in tables:
            columns.setdefault(table, {})[header] = field
    return columns


def read(arguments: argparse.Namespace, path: Path | None = None) -> Reading:
    words = dict.fromkeys(arguments.plan_status, True) | dict.fromkeys(arguments.leave_status, False)
    as_given = (
        "skip_bad_rows",
        "swap_coordinates",
        "date",
        "hidden_rows",
        "identical_rows",
        "one_piece_each",
        "estimate",
    )
    choices = Choices(
        columns=chosen_columns(arguments),
        settings=dict(arguments.set),
        statuses={("", normalise(word)): planned for word, planned in words.items()},
        **{name: getattr(arguments, name) for name in as_given},
    )
    reading = read_path(path or arguments.day, choices)
    headers = {normalise(header) for table in reading.tables for header in table.headers}
    for tables, header, _field in arguments.column:
        if normalise(header) not in headers and route_table.TABLE not in tables:
            reading.findings.append(
                Finding("warning", Message("No file has a column “{header}”.", header=header))
            )
    return reading

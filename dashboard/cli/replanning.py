"""The flags of `storeroute plan` that build on an earlier plan."""

import argparse
import json
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from dashboard.cli import shared
from dashboard.reporting import changes, wording
from dashboard.reporting.language import _
from engine import Day, InputError, Plan, plan_from_json
from engine.dispatch.changes import van_changes
from engine.model.clock import minute_of
from engine.model.errors import input_error
from engine.model.message import Message
from engine.model.plan_json import NO_PLAN, is_well_formed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("from an earlier plan").add_argument
    add("--start", type=Path, metavar="PLAN.json", help="begin from it, mended to fit")
    add("--lock", type=_vans, default=(), metavar="VAN,VAN", help="keep these vans' routes exactly")
    add("--keep", action="store_true", help="leave every stop on its van wherever that is still allowed")
    add("--no-moves", action="store_true", help="as --keep, and move no stop even to serve another")
    add("--without", type=_vans, default=(), metavar="VAN,VAN", help="these vans are out of use")
    add("--not-before", type=shared.time_of_day, metavar="HH:MM", help="when the unlocked vans can leave")


def _vans(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"\s*[0-9]{1,9}(\s*[,，]\s*[0-9]{1,9})*\s*", text):
        raise argparse.ArgumentTypeError("write the vans' numbers, such as 1,4")
    return tuple(map(int, re.findall("[0-9]+", text)))


def is_wanted(arguments: argparse.Namespace) -> bool:
    return any((arguments.lock, arguments.keep, arguments.no_moves, arguments.without, arguments.not_before))


def read_plan(path: Path) -> Plan:
    try:
        return plan_from_json(json.loads(path.read_bytes()))
    except InputError as error:
        raise InputError(replace(finding, file=str(path)) for finding in error.findings) from error
    except ValueError as error:
        raise input_error(NO_PLAN, file=str(path)) from error


def read_start(arguments: argparse.Namespace) -> Plan | None:
    if (path := arguments.start) is None:
        if is_wanted(arguments):
            raise input_error(
                Message("There is no earlier plan to build on."), Message("Give it with --start.")
            )
        return None
    plan = read_plan(path)
    if is_wanted(arguments) and not is_well_formed(plan):
        raise input_error(NO_PLAN, file=str(path))
    if is_wanted(arguments) and arguments.system not in (None, plan.system):
        cause = Message(
            "This plan is of the system {system}, and its vans cannot be kept in another.", system=plan.system
        )
        raise input_error(cause, Message("Leave --system out."), str(path))
    return plan


def replanned(day: Day, start: Plan, arguments: argparse.Namespace, options: dict[str, Any]) -> Plan:
    from engine.dispatch.replanning import Terms, replan, vans_out  # brings in numba

    terms = Terms(
        arguments.lock,
        arguments.keep or arguments.no_moves,
        not arguments.no_moves,
        vans_out(start, arguments.without),
        arguments.not_before and minute_of(arguments.not_before),
    )
    if start.sharing and not arguments.sharing:
        note = _("The earlier plan was made with sharing, which is off now. Give --sharing to keep it on.")
        print(f"{wording.name('warning')}: {note}", file=sys.stderr)
    result = replan(day, start, terms, **options)
    if result.day.last_start > day.last_start:
        note = _(
            "Some vans leave after the day's last start. To check this plan, give --set last_start={time}.",
            time=result.day.settings.last_start,
        )
        print(f"{wording.name('warning')}: {note}", file=sys.stderr)
    for sentence in changes.about_skipped(result.skipped):
        print(f"{wording.name('warning')}: {sentence}", file=sys.stderr)
    return result.plan


def print_changes(day: Day, start: Plan, plan: Plan) -> None:
    print(changes.about_the_changes(day, start, day, plan))
    for sentence in changes.about_the_carrier(start, plan):
        print(sentence)
    shared.print_table(changes.change_rows(van_changes(day, start, day, plan), start, plan))

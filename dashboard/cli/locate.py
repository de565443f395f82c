"""storeroute locate: the only command that sends an address anywhere."""

import argparse
import os
import sys
from pathlib import Path
from typing import Any

from dashboard.cli import day_options, shared, writing
from dashboard.reporting import wording
from dashboard.reporting.language import _, say
from dashboard.reporting.places import state_name
from dashboard.state import amap_key
from dashboard.state.look_ups import STOPPED
from engine import InputError
from engine.geo.address import Address
from engine.geo.amap import BAD_KEY, KEY_VARIABLE, Amap, AmapError, Stopped
from engine.geo.book import AddressBook
from engine.geo.locating import locate
from engine.intake.assembly import NO_ORDER_PLACED
from engine.intake.folder import addresses_path
from engine.intake.places.address_file import blank_file, extended_file
from engine.intake.reading import Reading
from engine.intake.tables.table import Table
from engine.model.errors import input_error
from engine.model.files import replace_file
from engine.model.message import Message


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "locate",
        help=f"look up unplaced addresses at Amap, with the key in {KEY_VARIABLE}; add them to addresses.csv",
    )
    day_options.add_arguments(parser)
    parser.add_argument("--again", action="store_true", help="also ask for those that were not found before")
    parser.add_argument(
        "--unplaced", type=Path, metavar="FILE", help="write those that stay unplaced, to fill in"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    reading, file = _read(arguments), addresses_path(arguments.day)
    _own_table(reading, file)
    for path in (file, arguments.unplaced):
        writing.check_writable(path)
    AddressBook().learn(reading.listed_addresses)
    problem = None
    if wanted := reading.to_look_up(arguments.again):
        problem = _look_up(wanted)
        reading = _read(arguments)
    found = [
        (each.text, each.spot)
        for each in reading.locations
        if each.spot and each.is_placed and not each.is_in_file
    ]
    if found:
        replace_file(file, extended_file(_own_table(reading, file), found))
        print(_("Addresses added to {file}: {count:,}.", file=file, count=len(found)))
    _report(reading, arguments.unplaced)
    if problem:
        print(say(problem), file=sys.stderr)
    if problem in (BAD_KEY, amap_key.NO_KEY):
        return shared.BAD_INPUT
    return shared.COMPLETE if all(each.is_placed for each in reading.locations) else shared.PARTIAL


def _read(arguments: argparse.Namespace) -> Reading:
    """Read the day's files, and raise if they are not understood well enough to know which rows may be sent to Amap."""
    reading = day_options.read(arguments)
    spared = set(reading.bad_rows)
    if any(error not in spared and error.cause != NO_ORDER_PLACED for error in reading.errors):
        raise InputError(error for error in reading.errors if error.cause != NO_ORDER_PLACED)
    return reading


def _own_table(reading: Reading, file: Path) -> Table | None:
    tables = (table for table in reading.tables_of("addresses") if table.sheet.file.lower() == file.name)
    if (table := next(tables, None)) is None and file.exists() and file.read_bytes().strip():
        cause = Message("A list of addresses needs the columns address, lat and lon.")
        raise input_error(cause, Message("Correct this file, or move it away."), str(file))
    return table


def _look_up(addresses: list[Address]) -> Message | None:
    """Look up the addresses with Amap, and return what ended that early, if anything did."""
    if not (key := os.environ.get(KEY_VARIABLE, "").strip()):
        return amap_key.NO_KEY
    with shared.stop_on_interrupt() as stop:
        try:
            for done, _address in enumerate(locate(addresses, Amap(key, stop), AddressBook()), 1):
                doing = _("Looking up addresses: {done:,} of {count:,}", done=done, count=len(addresses))
                shared.show_share(done / len(addresses), doing)
        except AmapError as error:
            return error.message
        except Stopped:
            return STOPPED
    return None


def _report(reading: Reading, file: Path | None) -> None:
    unplaced = [each for each in reading.locations if not each.is_placed]
    shared.print_table(
        [
            {_("Address"): each.text, _("Stops"): len(each.stops), _("Problem"): state_name(each.state)}
            for each in reading.doubts
        ]
    )
    for error in reading.bad_rows:
        print(wording.with_severity(error), file=sys.stderr)
    print(
        _(
            "Addresses placed: {placed:,}. Unplaced: {unplaced:,}.",
            placed=len(reading.locations) - len(unplaced),
            unplaced=len(unplaced),
        )
    )
    if file and unplaced:
        replace_file(file, blank_file(each.to_fill_in for each in unplaced))
        print(_("Wrote {file}", file=file))

"""The text in which a driver's phone page hands its ticks back, such as "StoreRoute V3#5e1c: 1√09:12 2×09:30"."""

import re
import unicodedata
import zlib
from collections.abc import Iterable

from engine.model.errors import Finding, InputError, input_error
from engine.model.message import Message
from engine.model.place import Key
from engine.model.plan import Plan, Trips
from engine.outcomes.outcome import Outcome, OutcomesRead
from engine.outcomes.words import MARKS

HEADING = re.compile(r"V(\d{1,6})#([0-9a-f]{4})\s*:")
TICK = re.compile(rf"(?<![\d:])(\d{{1,4}})\s*([{''.join(MARKS)}])\ufe0f?(?:([01]\d|2[0-3]):([0-5]\d))?")


def numbered_stops(trips: Trips) -> dict[int, Key]:
    """Return a van's stops by their numbers on its sheet, on which each return to its base has a number too."""
    calls = [key for route in trips for key in (*(stop.key for stop in route.stops), None)]
    return {number: key for number, key in enumerate(calls, 1) if key}


def heading(van: int, trips: Trips) -> str:
    """Return what a van's list begins with. Its checksum ties the numbers to these stops, and to no other day's."""
    return f"StoreRoute V{van}#{_checksum(trips)}:"


def _checksum(trips: Trips) -> str:
    calls = repr((numbered_stops(trips), [route.distance_km for route in trips]))
    return f"{zlib.crc32(calls.encode()) & 0xFFFF:04x}"


def read_tick_lists(text: str, versions: Iterable[Plan]) -> OutcomesRead:
    """Return the outcomes in any number of pasted lists, each of which may be of any version. Raises `InputError`."""
    sheets = {(van, _checksum(trips)): trips for plan in versions for van, trips in plan.by_van.items()}
    _before, *parts = HEADING.split(unicodedata.normalize("NFKC", text))
    if not parts:
        raise input_error(
            Message("This text holds no driver's list."),
            Message("Paste the whole message, which begins with “StoreRoute”."),
        )
    outcomes, errors = dict[Key, Outcome](), []
    for van, checksum, ticks in zip(map(int, parts[::3]), parts[1::3], parts[2::3], strict=True):
        if (van, checksum) not in sheets:
            errors.append(Message("Van {van}'s list is not for this day's plan.", van=van))
            continue
        stops = numbered_stops(sheets[van, checksum])
        for number, mark, hour, minute in TICK.findall(ticks):
            if key := stops.get(int(number)):
                outcomes[key] = Outcome(MARKS[mark], 60 * int(hour) + int(minute) if hour else None)
            else:
                errors.append(Message("Van {van} has no stop {number}.", van=van, number=int(number)))
    if errors:
        raise InputError(
            Finding("error", cause, Message("Check the day, and copy the list again.")) for cause in errors
        )
    return OutcomesRead(outcomes, [])

"""Sheets to print for the drivers, a van to a page."""

from collections.abc import Sequence
from typing import NamedTuple

from dashboard.reporting import tables, wording
from dashboard.reporting.edition import Version
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.language import _
from dashboard.reporting.picks import picks_of, to_collect
from dashboard.reporting.places import caveats
from dashboard.reporting.tables import Row
from engine import Day
from engine.model.plan import Trips
from engine.model.schedule import schedule
from engine.model.timeline import start_of

PAGE_POINTS = 540
"""Type size times rows that fit on A4."""
LINES_BETWEEN_TRIPS = 5
SMALLEST_TYPE, LARGEST_TYPE = 5.5, 10
TYPE_WITH_ADDRESSES = 8
"""Their rows wrap, and no type that can be read would bring a long route onto one page."""


class Sheet(NamedTuple):
    title: str
    version: Version | None
    tables: Sequence[tuple[str, Sequence[Row]]] = ()
    """Each with its heading."""
    type_size: float = LARGEST_TYPE
    note: str = ""


def driver_sheets(handout: Handout) -> bytes:
    vans, versions = handout.real_vans(), handout.edition.vans if handout.edition else {}
    sheets = [
        _sheet(handout, van, vans[van], versions.get(van))
        if van in vans
        else _called_back(van, versions[van])
        for van in sorted({*vans, *versions})
        if handout.is_wanted(versions.get(van))
    ]
    return print_sheets(handout, _("Driver sheets"), sheets)


def _sheet(handout: Handout, van: int, trips: Trips, version: Version | None) -> Sheet:
    day, title = handout.day, handout.with_driver(wording.van_title(van, trips), van)
    by_trip = tables.trip_rows(day, trips)
    lines = sum(map(len, by_trip)) + LINES_BETWEEN_TRIPS * (len(trips) - 1)
    fitting = max(SMALLEST_TYPE, min(LARGEST_TYPE, PAGE_POINTS / lines))
    parts = [
        (trip_title(day, n, trips), [row | {"✓": ""} for row in rows]) for n, rows in enumerate(by_trip, 1)
    ]
    if day.by_product and (parcels := to_collect(picks_of(day, {van: trips}))):
        parts.append((_("To collect at the stores"), parcels))
    size = TYPE_WITH_ADDRESSES if _("Address") in by_trip[0][0] else round(fitting, 1)
    return Sheet(title, version, parts, size, _about_lunch(day, trips))


def _about_lunch(day: Day, trips: Trips) -> str:
    for first, route in zip(tables.first_numbers(trips), trips, strict=True):
        if route.break_after is not None:
            hours = tables.lunch_hours(schedule(day, route)[route.break_after])
            return _(
                "Lunch is at {hours}, after stop {number}.", hours=hours, number=first + route.break_after
            )
    return ""


def _called_back(van: int, version: Version) -> Sheet:
    return Sheet(
        _("Van {number}", number=van),
        version,
        note=_("This van no longer drives. Throw its earlier sheet away."),
    )


def print_sheets(handout: Handout, title: str, sheets: Sequence[Sheet]) -> bytes:
    source = _("Distances: {source}.", source=wording.name(handout.day.distance_source))
    source = " ".join((f"{handout.stamp} ·", source, *caveats(handout.day)))
    return render("sheets.html", title=title, sheets=sheets, caution=handout.caution, source=source)


def trip_title(day: Day, number: int, trips: Trips) -> str:
    time = wording.clock(start_of(day, trips[number - 1]))
    title = _("Trip {number} of {count}, from {time}", number=number, count=len(trips), time=time)
    return title if len(trips) > 1 else ""

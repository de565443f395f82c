"""Sheets to print for the drivers, a van to a page."""

from collections.abc import Mapping, Sequence

from dashboard.reporting import tables, wording
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.language import _
from dashboard.reporting.picks import picks_of, to_collect
from dashboard.reporting.places import caveats
from engine import Day
from engine.model.plan import Trips
from engine.model.schedule import start_of

PAGE_POINTS = 540
"""Type size times rows that fit on A4."""
LINES_BETWEEN_TRIPS = 5
SMALLEST_TYPE, LARGEST_TYPE = 5.5, 10
TYPE_WITH_ADDRESSES = 8
"""Their rows wrap, and no type that can be read would bring a long route onto one page."""


def driver_sheets(handout: Handout) -> bytes:
    sheets = []
    for van, trips in handout.real_vans().items():
        by_trip = tables.trip_rows(handout.day, trips)
        lines = sum(map(len, by_trip)) + LINES_BETWEEN_TRIPS * (len(trips) - 1)
        fitting = max(SMALLEST_TYPE, min(LARGEST_TYPE, PAGE_POINTS / lines))
        parts = [
            (_trip_title(handout.day, number, trips), [row | {"✓": ""} for row in rows])
            for number, rows in enumerate(by_trip, 1)
        ]
        if handout.day.by_product and (parcels := to_collect(picks_of(handout.day, {van: trips}))):
            parts.append((_("To collect at the stores"), parcels))
        sheets.append(
            {
                "title": wording.van_title(van, trips),
                "tables": parts,
                "type_size": TYPE_WITH_ADDRESSES if _("Address") in by_trip[0][0] else round(fitting, 1),
            }
        )
    return print_sheets(handout, _("Driver sheets"), sheets)


def print_sheets(handout: Handout, title: str, sheets: Sequence[Mapping[str, object]]) -> bytes:
    source = _("Distances: {source}.", source=wording.name(handout.day.distance_source))
    source = " ".join((f"{handout.stamp} ·", source, *caveats(handout.day)))
    return render("sheets.html", title=title, sheets=sheets, caution=handout.caution, source=source)


def _trip_title(day: Day, number: int, trips: Trips) -> str:
    time = wording.clock(start_of(day, trips[number - 1]))
    title = _("Trip {number} of {count}, from {time}", number=number, count=len(trips), time=time)
    return title if len(trips) > 1 else ""

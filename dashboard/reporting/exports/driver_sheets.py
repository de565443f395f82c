"""Sheets to print for the drivers, a van to a page."""

from dashboard.reporting import tables, wording
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.language import _
from dashboard.reporting.places import caveats

PAGE_POINTS = 540
"""Type size times rows that fit on A4."""
SMALLEST_TYPE, LARGEST_TYPE = 5.5, 10
TYPE_WITH_ADDRESSES = 8
"""Their rows wrap, and no type that can be read would bring a long route onto one page."""


def driver_sheets(handout: Handout) -> bytes:
    sheets = []
    for van, route in handout.real_routes().items():
        rows = tables.stop_rows(handout.day, route, handout.start)
        fitting = max(SMALLEST_TYPE, min(LARGEST_TYPE, PAGE_POINTS / len(rows)))
        sheets.append(
            {
                "title": _("Van {number}", number=van) + f" · {wording.name(route.fleet)}",
                "rows": [row | {"✓": ""} for row in rows],
                "type_size": TYPE_WITH_ADDRESSES if _("Address") in rows[0] else round(fitting, 1),
            }
        )
    source = _("Distances: {source}.", source=wording.name(handout.day.distance_source))
    source = " ".join((f"{handout.stamp} ·", source, *caveats(handout.day)))
    return render(
        "driver_sheets.html", title=_("Driver sheets"), sheets=sheets, caution=handout.caution, source=source
    )

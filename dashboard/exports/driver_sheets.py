"""Sheets to print for the drivers, a van to a page."""

from dashboard import tables, wording
from dashboard.exports.handout import Handout
from dashboard.exports.html import render
from dashboard.language import _
from dashboard.reporting.places import caveats

PAGE_POINTS = 540
"""Type size times rows that fit on A4."""
SMALLEST_TYPE, LARGEST_TYPE = 5.5, 10


def driver_sheets(handout: Handout) -> bytes:
    sheets = []
    for van, route in handout.real_routes().items():
        rows = tables.stop_rows(handout.day, route, handout.start)
        sheets.append(
            {
                "title": _("Van {number}", number=van) + f" · {wording.name(route.fleet)}",
                "rows": [row | {"✓": ""} for row in rows],
                "type_size": round(max(SMALLEST_TYPE, min(LARGEST_TYPE, PAGE_POINTS / len(rows))), 1),
            }
        )
    source = _("Distances: {source}.", source=wording.name(handout.day.distance_source))
    source = " ".join((source, *caveats(handout.day)))
    return render(
        "driver_sheets.html", title=_("Driver sheets"), sheets=sheets, caution=handout.caution, source=source
    )

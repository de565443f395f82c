"""What the pages that hand something out have in common."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from dashboard.reporting import findings
from dashboard.reporting.exports.catalogue import EXPORTS, FOR_THE_ROAD, available
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _
from dashboard.state.workspace import Request, Result
from dashboard.views import case_inputs, downloads, inputs, parts, punctuality, session


def handout_of(result: Result, request: Request, system: str = "integrated") -> Handout:
    working_days = session.value("working_days", findings.WORKING_DAYS)
    return Handout(
        result.scenario,
        system,
        working_days,
        list(result.points),
        result.streets,
        result.origin_under(request),
        variation=punctuality.variation(),
        terms=case_inputs.terms(),
    )


def day_rows(handout: Handout, disabled: bool = False) -> None:
    """Offer a day's files, in a row for each kind of reader."""
    rows = {
        _("For the drivers"): {"drivers.html": _("Driver sheets"), "phones.zip": _("Pages for phones")},
        _("For the stores"): {
            "picks.html": _("Pick lists"),
            "parcels.html": _("Lists by parcel"),
            "labels.html": _("Parcel labels"),
            "carrier.csv": _("The carrier's list (CSV)"),
        },
    }
    further_rows = {
        _("For the shop system"): {
            "allocations.csv": _("Orders and their stores (CSV)"),
            "arrivals.csv": _("Hours of arrival (CSV)"),
        },
        _("For the office"): {
            "plan.xlsx": _("Workbook (Excel)"),
            "routes.csv": _("Routes (CSV)"),
            "routes.geojson": _("Routes (GeoJSON)"),
            "distances.csv": _("Distances (CSV)"),
            "durations.csv": _("Driving times (CSV)"),
        },
    }
    _file_rows(handout, rows, disabled)
    if panel := inputs.kept_panel(_("More files"), "more_files"):
        with panel:
            _file_rows(handout, further_rows, disabled)


def _file_rows(handout: Handout, rows: Mapping[str, Mapping[str, str]], disabled: bool) -> None:
    offered = set(available(handout)).difference(FOR_THE_ROAD if handout.superseded_by else ())
    for reader, labels in rows.items():
        if names := [name for name in labels if name in offered]:
            with st.container(horizontal=True, vertical_alignment="center"):
                parts.text(reader, "strong", 160)
                for name in names:
                    downloads.button(labels[name], partial(EXPORTS[name], handout), name, disabled=disabled)


def offer(withheld: str, handout: Handout, labels: Mapping[str, str]) -> None:
    with st.container(horizontal=True):
        for number, (name, label) in enumerate(labels.items()):
            look = "primary" if number < 2 else "secondary"
            downloads.button(label, partial(EXPORTS[name], handout), name, type=look, disabled=bool(withheld))
    parts.text(withheld, "small")

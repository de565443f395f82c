"""The daily plan: accept it, and hand it out."""

import streamlit as st

from dashboard.reporting.exports.catalogue import available
from dashboard.reporting.figures.shifts import load_chart, timeline, window_chart
from dashboard.reporting.language import _, say
from dashboard.reporting.picks import pick_rows
from dashboard.reporting.places import NO_DRIVER_SHEETS
from dashboard.state.workspace import Request, Workspace
from dashboard.views import accepting, evening, handouts, inputs, parts, plan, punctuality, status
from engine import Day, Plan


def page(workspace: Workspace, request: Request) -> None:
    parts.text(_("The daily plan"), "headline")
    if (result := status.current_result(workspace, request)) is None:
        return
    system = plan.choose_plan(result).system
    handout = handouts.handout_of(in_use := evening.result_in_use(workspace, result, system), request, system)
    chosen = in_use.scenario.plans[system]
    if handout.caution:
        parts.text(handout.caution, "warning")
    if handout.day.estimated:
        parts.text(say(NO_DRIVER_SHEETS), "info")
    if chosen.by_carrier:
        parts.text(
            _(
                "Stops that no van serves, and that you must give to a carrier: {count:,}.",
                count=len(chosen.by_carrier),
            ),
            "info",
        )
    withheld = status.why_withheld(workspace, request, result)
    handout = accepting.offer(workspace, handout, request.dataset.standing, bool(withheld))
    for_the_road = {
        "drivers.html": _("Driver sheets"),
        "picks.html": _("Pick lists"),
        "phones.zip": _("Pages for phones"),
        "carrier.csv": _("The carrier's list (CSV)"),
    }
    if handout.superseded_by:
        text = _(
            "That day has another plan, version {number}. Its sheets and its late orders are under “Dispatch”.",
            number=handout.superseded_by,
        )
        parts.text(text, "warning")
    handouts.offer(
        withheld,
        handout,
        ({} if handout.superseded_by else for_the_road)
        | {
            "plan.xlsx": _("Workbook (Excel)"),
            "routes.csv": _("Routes (CSV)"),
            "routes.geojson": _("Routes (GeoJSON)"),
            "distances.csv": _("Distances (CSV)"),
            "durations.csv": _("Driving times (CSV)"),
        },
    )
    if chosen.routes:
        parts.text(_("Every van's shift"), "heading")
        evening.section(workspace, result, system)
        parts.chart(parts.made_once("timeline", lambda: timeline(handout.day, chosen), chosen), "timeline")
        punctuality.holding_panel(workspace, in_use, chosen)
        if panel := parts.panel(_("Load along the route"), "load_panel"):
            with panel:
                _one_van(handout.day, chosen)
    if "picks.html" in available(handout) and (
        panel := parts.panel(_("What each store picks"), "picks_panel")
    ):
        with panel:
            parts.table(pick_rows(handout.day, handout.real_vans(), handout.real_parcels()))


def _one_van(day: Day, chosen: Plan) -> None:
    van = inputs.kept_choice(st.selectbox, _("Van"), "listed_van", plan.van_names(chosen), width=300)
    parts.chart(load_chart(day, chosen.by_van[van]), "load")
    if windows := window_chart(day, chosen.by_van[van]):
        parts.text(_("This van's windows"), "heading")
        parts.chart(windows, "windows")

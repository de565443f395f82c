"""Each van's shift, its load, and what each store picks."""

import streamlit as st

from dashboard.reporting import drivers_day
from dashboard.reporting.exports.catalogue import available
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.shifts import load_chart, timeline, window_chart
from dashboard.reporting.language import _
from dashboard.reporting.picks import pick_rows
from dashboard.state.morning import Morning
from dashboard.state.workspace import Result, Workspace
from dashboard.views import inputs, parts, plan, punctuality
from dashboard.views.morning import balancing
from engine import Comparison, Day, Plan


def shifts(workspace: Workspace, morning: Morning, in_use: Result) -> None:
    day, chosen = in_use.scenario.day, in_use.scenario.plans[morning.system]
    if not chosen.routes:
        return
    with st.container():
        balancing.section(workspace, morning, chosen)
    if panel := inputs.kept_panel(_("Every van's shift"), "shifts_panel"):
        with panel:
            parts.text(drivers_day.about_the_days(day, chosen))
            parts.chart(parts.made_once("timeline", lambda: timeline(day, chosen), chosen), "timeline")
    punctuality.holding_panel(workspace, in_use.request, Comparison(day, {chosen.system: chosen}), chosen)
    if panel := parts.panel(_("Load along the route"), "load_panel"):
        with panel:
            _one_van(day, chosen)


def picks(handout: Handout) -> None:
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

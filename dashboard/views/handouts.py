"""The two pages that hand something out: the daily plan, and the meeting."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.reporting import findings, savings, tables, wording
from dashboard.reporting.exports.catalogue import EXPORTS, available
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.shifts import load_chart, timeline, window_chart
from dashboard.reporting.language import _, say
from dashboard.reporting.picks import pick_rows
from dashboard.reporting.places import NO_DRIVER_SHEETS
from dashboard.reporting.punctuality import for_the_meeting
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import accepting, downloads, memory, parts, plan, punctuality, saving, session, status


def daily_page(workspace: Workspace, request: Request) -> None:
    parts.text(_("The daily plan"), "headline")
    if (result := status.current_result(workspace, request)) is None:
        return
    chosen = plan.choose_plan(result)
    handout = handout_of(result, request, chosen.system)
    if handout.caution:
        parts.text(handout.caution, "warning")
    if handout.day.estimated:
        parts.text(say(NO_DRIVER_SHEETS), "info")
    withheld = status.why_withheld(workspace, request, result)
    accepting.offer(handout, request.dataset.standing, bool(withheld))
    _downloads(
        withheld,
        handout,
        {
            "drivers.html": _("Driver sheets"),
            "picks.html": _("Pick lists"),
            "phones.zip": _("Pages for phones"),
            "plan.xlsx": _("Workbook (Excel)"),
            "routes.csv": _("Routes (CSV)"),
            "routes.geojson": _("Routes (GeoJSON)"),
            "distances.csv": _("Distances (CSV)"),
            "durations.csv": _("Driving times (CSV)"),
        },
    )
    if chosen.routes:
        parts.text(_("Every van's shift"), "heading")
        parts.chart(timeline(handout.day, chosen), "timeline")
        punctuality.holding_panel(workspace, result, chosen)
        parts.text(_("Load along the route"), "heading")
        van = parts.choose(st.selectbox, _("Van"), "listed_van", plan.van_names(chosen), width=300)
        parts.chart(load_chart(handout.day, chosen.by_van[van]), "load")
        if windows := window_chart(handout.day, chosen.by_van[van]):
            parts.text(_("This van's windows"), "heading")
            parts.chart(windows, "windows")
    if picks := pick_rows(handout.day, handout.real_vans()):
        parts.text(_("Pick lists"), "heading")
        parts.table(picks)


def meeting_page(workspace: Workspace, request: Request) -> None:
    parts.text(_("For the meeting"), "headline")
    if (result := status.current_result(workspace, request)) is None:
        return
    is_waiting = saving.wait_for_range(workspace, result) is not None
    handout, comparison = handout_of(result, request), result.scenario.comparison
    if not handout.origin.is_sample and not result.scenario.question.is_what_if:
        handout = replace(handout, past_savings=memory.real_savings())
    first, *sentences = savings.lead(result.scenario)
    parts.text(first, "lead")
    sentences += [
        wording.guarantee(comparison),
        *findings.about_the_day(result.scenario, handout.working_days, handout.past_savings),
        *for_the_meeting(comparison, handout.variation),
    ]
    for analysis in findings.analyses_in(handout.points):
        sentences += findings.about_sweep(analysis, handout.points)
    offered = savings.about_reloading(result.scenario)
    parts.text("\n".join(f"• {sentence}" for sentence in sentences if sentence not in ("", offered)))
    saving.offer_reloading(result)
    st.number_input(
        _("Working days a year"), 1, 366, key=session.kept("working_days", findings.WORKING_DAYS), width=200
    )
    waiting = _("The slides and the report lead with the range. Press Stop to have them without it.")
    _downloads(
        status.why_withheld(workspace, request, result) or (waiting if is_waiting else ""),
        handout,
        {"deck.pptx": _("Slides (PowerPoint)"), "report.html": _("Report (HTML)")},
    )
    if result.scenario.cases:
        parts.text(_("How sure is it?"), "heading")
        saving.case_table(result)
    parts.text(_("Why is it cheaper?"), "heading")
    saving.why_cheaper(result)
    parts.text(_("The three systems"), "heading")
    parts.table(tables.system_rows(comparison))
    hint = (
        ""
        if handout.points
        else _("Sweeps that you run under “What-if” are added to the slides and the report.")
    )
    parts.text(f"{wording.assumptions(handout.day)} {hint}", "small")


def handout_of(result: Result, request: Request, system: str = "integrated") -> Handout:
    working_days = session.value("working_days", findings.WORKING_DAYS)
    # The same day may have come again under other file names.
    origin = (request if request == result.request else result.request).dataset.origin
    return Handout(
        result.scenario,
        system,
        working_days,
        list(result.points),
        result.streets,
        origin,
        variation=punctuality.variation(),
    )


def _downloads(withheld: str, handout: Handout, labels: Mapping[str, str]) -> None:
    with st.container(horizontal=True):
        buttons(handout, labels, disabled=bool(withheld))
    parts.text(withheld or handout.stamp, "small")


def buttons(handout: Handout, labels: Mapping[str, str], disabled: bool = False) -> None:
    for number, name in enumerate(name for name in labels if name in available(handout)):
        look = "primary" if number < 2 else "secondary"
        downloads.button(labels[name], partial(EXPORTS[name], handout), name, type=look, disabled=disabled)

"""“Vans or carrier?”: the five options, the parcel's price, the vans to keep, and how sure it is."""

import streamlit as st

from dashboard.reporting import business_case, carrier, recommendations
from dashboard.reporting.figures.business_case import kept_vans_chart, price_charts, tornado
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.figures.sweeps import sweep_figure
from dashboard.reporting.language import _, say
from dashboard.state import sweeping
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, case_inputs, inputs, parts, session, status
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.business.variants import most_volume
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.sweeps.runs import CASE

MAP_HEIGHT = 460


def page(workspace: Workspace, request: Request) -> None:
    if (result := status.current_result(workspace, request)) is None:
        return
    day, terms, points = result.scenario.day, case_inputs.terms(), list(result.points)
    case = BusinessCase(points, terms)
    parts.text(recommendations.advice(result.scenario, case) or _("Vans or carrier?"), "headline")
    with st.container():
        if result.request == request:
            _work_it_out(workspace, result, terms, len(points))
        if rows := business_case.option_rows(day, case):
            parts.table(rows)
        if not case.best or case.today[case.best].unserved:
            parts.text(business_case.about_the_best(case), "warning")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        case_inputs.prices(day)
        parts.text(
            _("These prices are assumed. Enter a quote.") if carrier.about_the_prices(day) else "", "warning"
        )
    with st.container():
        _price(workspace, result, case)
    if panel := inputs.kept_panel(_("How many vans do we keep?"), "year_panel"):
        with panel:
            _vans(case)
            case_inputs.year(day, request.dataset.origin.is_sample)
    if panel := inputs.kept_panel(_("How sure is it?"), "risks_panel"):
        with panel:
            _risks(case)
    if panel := inputs.kept_panel(_("A pilot"), "pilot_panel"):
        with panel:
            case_inputs.pilot(request.dataset.day)


def _work_it_out(workspace: Workspace, result: Result, terms: CaseTerms, shown: int) -> None:
    """Start the runs that are missing, once for each question and year. After Stop, they wait for a click."""
    question = result.request, terms.volumes
    start = (
        workspace,
        session.server().queue,
        result,
        [CASE],
        result.request.seconds,
        archive_access.archive(),
        terms,
    )
    is_left = bool(sweeping.runs_left(workspace, result, [CASE], terms))
    if is_left and session.value("case_started") != question:
        sweeping.drop_outdated_case(workspace, session.server().queue, result)
        if not workspace.is_sweeping:
            session.put("case_started", question)
            sweeping.start_sweep(*start)
    if (job := workspace.last_sweep) and not job.finished:
        status.progress(job, refresh_if=lambda: len(result.points) != shown)
    elif is_left:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(
                say(sweeping.SOME_FAILED)
                if job and job.failed
                else _("Stopped before the whole case was worked out."),
                "warning",
            )
            st.button(_("Go on"), type="primary", on_click=sweeping.start_sweep, args=start)
    if max(terms.volumes) > (most := most_volume(result.scenario.day)):
        parts.text(
            _("A day above {most}% of this one is too large to plan. Lower it in your year.", most=most),
            "warning",
        )


def _price(workspace: Workspace, result: Result, case: BusinessCase) -> None:
    day = result.scenario.day
    if not case.best:
        return
    parts.text(business_case.about_the_break_even(day, case), "heading")
    if charts := price_charts(day, case):
        for number, (column, chart) in enumerate(zip(st.columns([3, 2]), charts, strict=True)):
            with column:
                parts.chart(sweep_figure(chart), f"price_{number}")
    if plan := sweeping.mixed_plan(workspace, result):
        parts.text(business_case.about_the_doors(case), "heading")
        drawing = parts.made_once("mixed", lambda: routes_drawing(day, {"integrated": plan}), day, plan)
        parts.show_map(drawing, "mixed", MAP_HEIGHT)


def _vans(case: BusinessCase) -> None:
    with st.container():
        if chart := kept_vans_chart(case):
            parts.text(
                f"{business_case.about_the_vans(case)} {business_case.about_the_payback(case)}".strip(),
                "strong",
            )
            parts.chart(sweep_figure(chart), "kept_vans")


def _risks(case: BusinessCase) -> None:
    if figure := tornado(case):
        parts.text(" ".join(business_case.about_the_risks(case)))
        parts.chart(figure, "tornado")
    parts.text(business_case.about_the_table(), "small")

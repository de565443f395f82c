"""Sweeps: the study's analyses on the user's own day."""

import math
from dataclasses import asdict

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.reporting import day_facts, effects, explanations, findings, wording
from dashboard.reporting.exports.text_files import csv_file
from dashboard.reporting.figures.sweeps import Chart, about_the_marks, sweep_charts, sweep_figure
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.tables import Row
from dashboard.state import kept_scenarios
from dashboard.state.sweeping import SOME_FAILED, run_seconds, runs_left, seconds_for, start_sweep
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, downloads, handouts, inputs, parts, session, sidebar, status
from engine.scenarios.sweeps.runs import ANALYSES, MEETING_ANALYSES, Point
from engine.scenarios.sweeps.table import COST_PARTS


def page(workspace: Workspace, request: Request) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(_("What if…"), "headline")
        parts.link("scenarios", _("Scenarios"))
    if (result := status.current_result(workspace, request)) is None:
        return
    job, busy = workspace.last_sweep, workspace.is_sweeping
    _controls(workspace, result, busy)
    swept = _latest_swept(workspace, result)
    points, counts = list(swept.points), (len(result.points), len(swept.points))
    with st.container():
        if job and busy:
            status.progress(job, refresh_if=lambda: (len(result.points), len(swept.points)) != counts)
        if job and job.failed:
            parts.text(say(SOME_FAILED), "error")
        if swept is not result:
            _offer_to_go_back(workspace, swept, result)
        if warning := findings.about_haste(points, swept.scenario.plans["integrated"]):
            with st.container(horizontal=True, vertical_alignment="center"):
                parts.text(warning, "warning")
                st.button(_("Discard these runs"), disabled=busy, on_click=_discard, args=(workspace, swept))
    drawn = {analysis: sweep_charts(analysis, points) for analysis in findings.analyses_in(points)}
    for analysis, charts in drawn.items():
        parts.text(findings.main_finding(analysis, points), "heading")
        for number, (column, chart) in enumerate(zip(_places(charts), charts, strict=True)):
            with column:
                parts.chart(sweep_figure(chart), f"sweep_{analysis}_{number}")
    if points:
        parts.text(about_the_marks(chart for charts in drawn.values() for chart in charts), "small")
        _details(workspace, request, swept)


def _latest_swept(workspace: Workspace, result: Result) -> Result:
    """Return the result whose sweeps to show: the one in view, or else the latest of the same files that has any."""
    candidates = (result, *reversed(workspace.results_for(result.request.dataset)))
    return next((each for each in candidates if findings.analyses_in(each.points)), result)


def _offer_to_go_back(workspace: Workspace, swept: Result, result: Result) -> None:
    change = effects.changed_inputs(swept.scenario.question, result.scenario.question) or _("Time to plan")
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(_("These charts are from before this change: {change}.", change=change), "warning")
        st.button(_("Back to their settings"), on_click=sidebar.set_to, args=(workspace, swept.request))


def _details(workspace: Workspace, request: Request, swept: Result) -> None:
    if not (panel := parts.panel(_("Details"), "sweep_details")):
        return
    day, points = swept.scenario.day, list(swept.points)
    with panel:
        sentences = (
            *(
                each
                for analysis in findings.analyses_in(points)
                for each in findings.further_findings(analysis, points)
            ),
            findings.about_noise(points),
            day_facts.assumptions(day),
        )
        parts.text("\n".join(sentences))
        about = day.gaps | handouts.handout_of(swept, request).stamp_fields
        downloads.button(
            _("Sweep results (CSV)"),
            lambda: csv_file([_row(point, about, day.skipped_rows) for point in points]),
            "sweep.csv",
            disabled=bool(status.why_withheld(workspace, request, swept)),
        )


def _discard(workspace: Workspace, result: Result) -> None:
    result.points.clear()
    if archive := archive_access.archive():
        with archive_access.showing_errors():
            kept_scenarios.store_sweeps(workspace, archive)


def _places(charts: list[Chart]) -> list[DeltaGenerator]:
    """Lay out the charts' containers.

    Bars get the full width, as costs are too long to stand above them on a third of a laptop's page.
    """
    if charts[0].bars and len(charts) > 2:
        return [st.container(), *st.columns(len(charts) - 1)]
    return list(st.columns(len(charts)))


def _row(point: Point, about: Row, skipped: int) -> Row:
    """Return a point's row in the sweep's CSV file. Newer columns go after the older ones."""
    row = asdict(point) | about
    later = {name: row.pop(name) for name in ("by_carrier", *COST_PARTS)}
    row["reloading_cost"] = row.pop("reloading_cost")
    return row | {"skipped": skipped} | later


def _controls(workspace: Workspace, result: Result, busy: bool) -> None:
    with st.container(horizontal=True):
        analyses = [
            analysis
            for analysis in ANALYSES
            if inputs.kept(
                st.checkbox,
                wording.name(analysis),
                f"sweep_{analysis}",
                analysis in MEETING_ANALYSES,
                help=explanations.of(analysis),
            )
        ]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        budgets = {seconds: _("{seconds} s", seconds=seconds) for seconds in run_seconds(result)}
        seconds = inputs.kept_choice(
            st.selectbox, _("Time for each run"), "sweep_seconds", budgets, width=170
        )
        runs = [run for chain in runs_left(workspace, result, analyses) for run in chain if analyses]
        count = len(runs)
        arguments = workspace, session.server().queue, result, analyses, seconds, archive_access.archive()
        st.button(
            _("Run the sweep"),
            type="primary",
            disabled=busy or not count,
            on_click=start_sweep,
            args=arguments,
        )
        if count and not busy:
            parts.text(
                _n(
                    "{count} run, up to {minutes} min.",
                    "{count} runs, up to {minutes} min.",
                    count=count,
                    minutes=math.ceil(seconds_for(result, runs, seconds) / 60),
                ),
                "small",
            )

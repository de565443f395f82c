"""The questions that a saving has to survive: why is it cheaper, and how sure is it?"""

import streamlit as st

from dashboard.reporting import causes, findings, savings
from dashboard.reporting.figures.comparison import waterfall_chart
from dashboard.reporting.language import _, say
from dashboard.state.jobs import Job
from dashboard.state.saving_range import RangeOf
from dashboard.state.workspace import Result, Workspace
from dashboard.views import parts, session, status
from engine.scenarios.reloading import USUAL_TRIPS


def offer_reloading(result: Result) -> None:
    if sentence := savings.about_reloading(result.scenario):
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(sentence, "info")
            st.button(_("Let vans reload"), on_click=session.put, args=("trips", USUAL_TRIPS))


def why_cheaper(result: Result) -> None:
    comparison = result.scenario.comparison
    parts.text(causes.about_the_causes(comparison))
    parts.chart(waterfall_chart(causes.system_outlays(comparison)), "waterfall")
    if rows := causes.fleet_rows(comparison):
        parts.table(rows)
        parts.text(say(causes.HOW_USE_IS_COUNTED), "small")


def wait_for_range(workspace: Workspace, result: Result) -> Job | None:
    """Show how far the range is, or why there is none. Return its job while that runs."""
    key = RangeOf(result.request)
    job = next((job for job in workspace.active_jobs() if job.key == key and not job.stop.is_set()), None)
    with st.container():
        if job:
            status.progress(job)
        elif key in workspace.declined and not result.scenario.cases:
            with st.container(horizontal=True, vertical_alignment="center"):
                parts.text(say(workspace.declined[key]), "warning")
                st.button(_("Try them"), on_click=_try_again, args=(workspace, key))
        elif result.scenario.comparison.stopped:
            parts.text(_("The other assumptions are tried once planning has had its full time."), "small")
        elif not result.scenario.cases and workspace.results.get(result.request, result) is not result:
            st.rerun()  # it has ended during this page run
    return job


def _try_again(workspace: Workspace, key: RangeOf) -> None:
    workspace.declined.pop(key, None)


def case_table(result: Result) -> None:
    if rows := savings.case_rows(result.scenario):
        parts.table(rows)
        fairness = _("Each fleet had the same time in every case.")
        parts.text(f"{fairness} {findings.about_trust(result.points, result.scenario)}", "small")

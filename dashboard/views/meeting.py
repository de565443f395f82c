"""The meeting: the recommendation, whatever is still to be run for it, and the slides and the report."""

import math
from dataclasses import replace

import streamlit as st

from dashboard.reporting import (
    findings,
    recommendations,
    story,
)
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.state.saving_range import RangeOf
from dashboard.state.sweeping import SOME_FAILED, runs_left, seconds_for, start_sweep, usual_run_seconds
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, case_inputs, handouts, inputs, parts, saving, session, status
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.sweeps.runs import CASE, MEETING_ANALYSES

ANALYSES = (CASE, *MEETING_ANALYSES)


def page(workspace: Workspace, request: Request) -> None:
    if (result := status.current_result(workspace, request)) is None:
        return
    case = BusinessCase(list(result.points), case_inputs.terms())
    parts.text(recommendations.recommendation(result.scenario, case), "headline")
    figures = st.container()
    withheld = status.why_withheld(workspace, request, result)
    with st.container():
        is_waiting = not withheld and _prepare(workspace, result)
    # Only now, so that a sweep that has just ended is in it whole.
    handout = handouts.handout_of(result, request)
    if not handout.origin.is_sample:
        handout = replace(handout, past_savings=archive_access.real_savings())
    with figures:
        parts.figures(handout.proposal.key_figures())
        parts.text(" ".join(story.qualifiers(handout.proposal)), "small")
    waiting = _("The slides and the report wait for this. Press Stop to have them without it.")
    labels = {
        "deck.pptx": _("Slides (PowerPoint)"),
        "report.html": _("Report (HTML)"),
        "plan.xlsx": _("Workbook (Excel)"),
    }
    handouts.offer(withheld or (waiting if is_waiting else ""), handout, labels)
    parts.text(_("What the slides say"), "heading")
    parts.text("\n".join(f"• {each}" for each in _findings(handout) if each))
    if not handout.case.years:
        _working_days()


def _working_days() -> None:
    inputs.kept(
        st.number_input,
        _("Working days a year"),
        "working_days",
        findings.WORKING_DAYS,
        min_value=1,
        max_value=366,
        width=200,
        help=_("A day's saving is multiplied by these."),
    )


def _findings(handout: Handout) -> list[str]:
    proposal, points = handout.proposal, handout.points
    swept = [each for each in reversed(MEETING_ANALYSES) if each in findings.analyses_in(points)]
    return [
        story.about_the_options(proposal),
        story.about_the_money(proposal),
        *(findings.main_finding(each, points) for each in swept),
        story.about_the_risks(proposal),
        story.decision(proposal),
    ]


def _prepare(workspace: Workspace, result: Result) -> bool:
    """Offer to run what the slides lack, or show how far that is. Return whether something is running."""
    if (job := workspace.last_sweep) and not job.finished:
        status.progress(job)
        return True
    if job and job.failed:
        parts.text(say(SOME_FAILED), "error")
    if runs := [
        run for chain in runs_left(workspace, result, ANALYSES, case_inputs.terms()) for run in chain
    ]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                _("Prepare the meeting"),
                type="primary",
                on_click=_run_what_is_missing,
                args=(workspace, result),
            )
            minutes = math.ceil(seconds_for(result, runs, usual_run_seconds(result)) / 60)
            parts.text(
                _(
                    "Finds out what a carrier, sharing and returns do, in about {minutes} min.",
                    minutes=minutes,
                ),
                "small",
            )
    return saving.wait_for_range(workspace, result) is not None


def _run_what_is_missing(workspace: Workspace, result: Result) -> None:
    workspace.declined.pop(RangeOf(result.request), None)
    seconds = usual_run_seconds(result)
    start_sweep(
        workspace,
        session.server().queue,
        result,
        ANALYSES,
        seconds,
        archive_access.archive(),
        case_inputs.terms(),
    )

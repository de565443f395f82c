"""The meeting: the recommendation, whatever is still to be run for it, and the slides and the report."""

import math
from dataclasses import replace

import streamlit as st

from dashboard.reporting import (
    business_case,
    carrier,
    day_facts,
    findings,
    recommendations,
    savings,
    tables,
    verdicts,
)
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.reporting.punctuality import for_the_meeting
from dashboard.state.ranging import RangeOf
from dashboard.state.sweeping import SOME_FAILED, runs_left, seconds_for, start_sweep, usual_run_seconds
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import case_inputs, handouts, inputs, memory, parts, saving, session, status
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.sweeps.runs import CASE, MEETING_ANALYSES

ANALYSES = (CASE, *MEETING_ANALYSES)


def page(workspace: Workspace, request: Request) -> None:
    if (result := status.current_result(workspace, request)) is None:
        return
    case = BusinessCase(list(result.points), case_inputs.terms())
    parts.text(advice := recommendations.recommendation(result.scenario, case), "headline")
    withheld = status.why_withheld(workspace, request, result)
    with st.container():
        is_waiting = not withheld and _prepare(workspace, result)
    # Only now, so that a sweep that has just ended is in it whole.
    handout, comparison = handouts.handout_of(result, request), result.scenario.comparison
    if not handout.origin.is_sample:
        handout = replace(handout, past_savings=memory.real_savings())
    waiting = _("The slides and the report wait for this. Press Stop to have them without it.")
    labels = {
        "deck.pptx": _("Slides (PowerPoint)"),
        "report.html": _("Report (HTML)"),
        "plan.xlsx": _("Workbook (Excel)"),
    }
    handouts.offer(withheld or (waiting if is_waiting else ""), handout, labels)
    offered = savings.about_reloading(result.scenario)
    parts.text("\n".join(f"• {each}" for each in _findings(handout) if each not in ("", advice, offered)))
    saving.offer_reloading(result)
    if handout.case.best:
        parts.text(_("Vans or carrier?"), "heading")
        parts.table(business_case.option_rows(handout.day, handout.case))
    if not handout.case.years:
        _working_days()
    if result.scenario.cases:
        parts.text(_("How sure is it?"), "heading")
        saving.case_table(result)
    parts.text(_("Why is it cheaper?"), "heading")
    saving.why_cheaper(result)
    parts.text(_("One, two and three fleets"), "heading")
    parts.table(tables.system_rows(comparison))
    hint = _("Sweeps that you run under “What-if” are added to the slides and the report.")
    parts.text(f"{day_facts.assumptions(handout.day)} {hint}", "small")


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
    scenario, points, case = handout.scenario, handout.points, handout.case
    return [
        business_case.about_the_best(case),
        *business_case.findings(scenario.day, case),
        *business_case.about_the_risks(case),
        carrier.about_the_prices(scenario.day) if case.best else "",
        *savings.lead(scenario),
        verdicts.guarantee(scenario.comparison),
        *findings.about_the_day(scenario, handout.working_days, handout.past_savings, not case.years),
        *for_the_meeting(scenario.comparison, handout.variation),
        *(
            each
            for analysis in findings.analyses_in(points)
            for each in findings.about_sweep(analysis, points)
        ),
    ]


def _prepare(workspace: Workspace, result: Result) -> bool:
    """Offers to run what is missing, or shows how far that is. Returns whether something is running."""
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
        workspace, session.server().queue, result, ANALYSES, seconds, memory.archive(), case_inputs.terms()
    )

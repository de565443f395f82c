"""“How good is this plan?”: the search and the proof at work."""

import streamlit as st

from dashboard.reporting import proofs, tables, verdicts, wording
from dashboard.reporting.figures.colours import SYSTEM
from dashboard.reporting.figures.progress import progress_chart
from dashboard.reporting.language import _
from dashboard.state.proving import PROOF_SECONDS, start_proof
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import parts, session, status
from engine import Plan


def panel(workspace: Workspace, result: Result, plan: Plan) -> None:
    if not (expander := parts.panel(_("How good is this plan?"), "quality")):
        return
    with expander:
        parts.table(tables.system_rows(result.scenario.comparison))
        if guarantee := verdicts.guarantee(result.scenario.comparison):
            parts.text(guarantee, "good")
        parts.text(proofs.about_the_bound(plan))
        for column, effort in zip(st.columns(len(plan.efforts) or 1), plan.efforts, strict=False):
            with column:
                parts.text(wording.name(effort.fleet), "heading")
                parts.chart(progress_chart(effort, SYSTEM[plan.system]), f"progress_{effort.fleet}")
                parts.text("\n".join(proofs.about_the_effort(effort)), "small")
        jobs = workspace.active_jobs()
        is_busy = any(isinstance(job.key, Request) for job in jobs)
        # The page's own bar is far out of sight from here.
        if own := next((job for job in jobs if job.key == result.request), None):
            status.progress(own, place="quality")
        with st.container(horizontal=True):
            st.button(
                _("Try to improve it"), on_click=status.plan_again, args=(result.request,), disabled=is_busy
            )
            if proofs.may_be_proven(result.scenario.day, plan):
                st.button(
                    _("Prove it"),
                    help=_(
                        "Goes on from where the proof ended, for up to {seconds} s.", seconds=PROOF_SECONDS
                    ),
                    on_click=start_proof,
                    args=(workspace, session.server().queue, result, plan.system),
                    disabled=is_busy,
                )

"""Two questions for a day with products: what does sharing buy, and where should stock be?"""

from dataclasses import replace

import streamlit as st

from dashboard.reporting import findings, sharing, stock_gaps
from dashboard.reporting.language import _, say
from dashboard.state.planning import Beside, ensure_planned_beside
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import parts, session, status
from engine import Day

SHOWN_DETOURS = 30


def panels(workspace: Workspace, request: Request, result: Result) -> None:
    if (panel := st.expander(_("What does sharing buy?"), key="sharing_buys", on_change="rerun")).open:
        with panel:
            if result.request == request:
                _sharing(workspace, result)
            else:
                parts.text(_("This is shown once the plan is ready."), "small")
    if (panel := st.expander(_("Where should stock be?"), key="stock_gaps", on_change="rerun")).open:
        with panel:
            _stock_gaps(result.scenario.day)


def _sharing(workspace: Workspace, result: Result) -> None:
    """The other answer is the one that the toggle would give, and is then ready for it."""
    other = replace(result.request, sharing=not result.request.sharing)
    if job := ensure_planned_beside(workspace, session.server().queue, other):
        status.progress(job)
    elif other in workspace.results:
        own = (workspace.results.get(each, result) for each in (result.request, other))
        off, on = sorted((each.scenario.plans["integrated"] for each in own), key=lambda plan: plan.sharing)
        parts.text(sharing.about_sharing(off, on, findings.blur_of(result.points)))
        parts.table(sharing.sharing_rows(off, on))
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(say(workspace.declined.get(Beside(other))), "warning")
            st.button(_("Plan again"), "plan_beside", on_click=_try_again, args=(workspace, other))


def _try_again(workspace: Workspace, request: Request) -> None:
    workspace.declined.pop(Beside(request), None)


def _stock_gaps(day: Day) -> None:
    if shortages := stock_gaps.shortage_rows(day):
        parts.text(_("Out of stock"), "heading")
        parts.table(shortages)
    else:
        parts.text(_("The stores together hold enough of every product that is ordered."))
    if detours := stock_gaps.detour_rows(day):
        parts.text(_("Detours for stock"), "heading")
        parts.table(detours[:SHOWN_DETOURS])
        parts.text(" ".join((say(stock_gaps.ESTIMATES), _("The workbook lists them all."))), "small")

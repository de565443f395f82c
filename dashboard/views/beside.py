"""Panels that set the result in view beside one that the sidebar does not ask for."""

from collections.abc import Callable

import streamlit as st

from dashboard.reporting.language import _, say
from dashboard.state.planning import Beside, ensure_planned_beside
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import parts, session, status


def panel(
    label: str,
    key: str,
    request: Request,
    result: Result,
    other: Request,
    show: Callable[[Result, Result], None],
) -> None:
    """Draw a panel that sets the result beside that of `other`, which is planned once the panel is opened."""
    if not (expander := parts.panel(label, key)):
        return
    workspace = session.workspace()
    with expander:
        if result.request != request:
            parts.text(_("This is shown once the plan is ready."), "small")
        elif job := ensure_planned_beside(workspace, session.server().queue, other):
            status.progress(job, place=key)
        elif other in workspace.results:
            show(workspace.results.get(request, result), workspace.results[other])
        else:
            with st.container(horizontal=True, vertical_alignment="center"):
                parts.text(say(workspace.declined.get(Beside(other))), "warning")
                st.button(_("Plan again"), f"again_{key}", on_click=_try_again, args=(workspace, other))


def _try_again(workspace: Workspace, request: Request) -> None:
    workspace.declined.pop(Beside(request), None)

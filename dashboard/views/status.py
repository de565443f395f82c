"""What is running, and whether the result on the page answers the sidebar."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.reporting.language import _, say
from dashboard.state.jobs import Job
from dashboard.state.morning import Morning
from dashboard.state.planning import NOT_BEGUN, Beside, ensure_planned
from dashboard.state.saving_range import ensure_range
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import notices, parts, session
from engine.model.message import Message


def current_result(workspace: Workspace, request: Request, glimpses: bool = False) -> Result | None:
    """Return the result to show, and start its solve if need be.

    Until that ends, the last result stays, marked as out of date. With `glimpses`, the plans so far take its
    place, and another day's result is not shown.
    """
    ensure_planned(workspace, session.server().queue, request)
    jobs = [
        job for job in workspace.active_jobs() if isinstance(job.key, Request) or job.key == Beside(request)
    ]
    ensure_range(workspace, session.server().queue, request)
    glimpse, result = workspace.provisional.get(request), workspace.answer_in_view(request)
    if glimpses and not (result and result.request == request):
        result = glimpse or (result if result and result.request.dataset == request.dataset else None)
    # One container whatever it holds, so that the map below keeps its place and is not drawn again.
    with st.container():
        # Likewise for the progress bar, whose next tick goes to the place where it last was.
        with st.container():
            notices.about_the_files(workspace, request)
            notices.about_the_pilot(request)
            if result and result.request != request:
                parts.text(_("Out of date: this result is for earlier settings."), "warning")
        if jobs:
            progress(
                jobs[0],
                earlier=jobs[0].key not in (request, Beside(request)),
                refresh_if=lambda: glimpses and workspace.provisional.get(request) is not glimpse,
            )
        elif request in workspace.declined or (result and result.scenario.comparison.stopped):
            offer_to_plan_again(request, workspace.declined.get(request), partial(plan_again, request))
        if result and result.note:
            parts.text(say(result.note), "warning")
        if result:
            notices.about_the_places(workspace, result)
        if result and result.request == request and not result.is_provisional:
            notices.about_the_result(workspace, result, hints=glimpses)
    return result


def offer_to_plan_again(request: Request, failure: Message | None, again: Callable[[], Any]) -> None:
    """Say why planning failed, or else that it was stopped."""
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(say(failure) or _("Stopped early: this is the best plan found until then."), "warning")
        st.button(_("Plan again"), on_click=again)
        if request.roads and failure:
            st.button(_("Use straight lines instead"), on_click=session.put, args=("roads", False))


def why_withheld(workspace: Workspace, request: Request, result: Result) -> str:
    """Say why the result may not be handed out, or return "" if it answers the files and the settings in view."""
    if (reading := workspace.uploads.reading) and reading.day is None:
        return _("Nothing is handed out until your files are put right or removed.")
    return "" if result.request == request else _("Nothing is handed out until this day's plan is ready.")


def plan_again(request: Request) -> None:
    ensure_planned(session.workspace(), session.server().queue, request, again=True)


@st.fragment(run_every=0.5)
def progress(
    job: Job, earlier: bool = False, refresh_if: Callable[[], bool] = lambda: False, place: str = ""
) -> None:
    """Show a job's progress, with a button to stop it. `place` tells apart the bars of jobs of one kind."""
    workspace, queue = session.workspace(), session.server().queue_of(job)
    if job.finished or refresh_if():
        st.rerun()
    doing = say(job.doing) or _("Starting…")
    if not job.has_a_worker and (ahead := queue.ahead_of(job)):
        doing = _("Waiting for a turn, with {count} ahead.", count=ahead)
    elif earlier:
        doing = _("Finishing the earlier settings first. {doing}", doing=doing)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(min(1.0, job.fraction), doing)
        st.button(
            _("Stop"), key=f"stop_{type(job.key).__name__}{place}", on_click=_stop, args=(workspace, job)
        )


def _stop(workspace: Workspace, job: Job) -> None:
    if (
        isinstance(job.key, Request | Beside | Morning)
        and not job.running
        and job.key not in workspace.results
    ):
        workspace.declined[job.key] = NOT_BEGUN
    elif job.background:
        workspace.declined[job.key] = Message("The other assumptions were not tried.")
    session.server().queue_of(job).withdraw(job)

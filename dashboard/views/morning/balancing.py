"""How even the drivers' days are, and the offer to even them out."""

import streamlit as st

from dashboard.reporting import drivers_day
from dashboard.reporting.language import _, say
from dashboard.state import balancing
from dashboard.state.balancing import EvenDays
from dashboard.state.morning import Morning, result_of
from dashboard.state.workspace import Result, Workspace
from dashboard.views import inputs, parts, session, status
from engine import Plan
from engine.dispatch.balancing import short_days


def result_in_use(workspace: Workspace, result: Result, morning: Morning) -> Result:
    """Return the result with the even plan, if one was made and the user has chosen it."""
    key = EvenDays(morning)
    return workspace.evened.get(key, result) if session.value("even_days") == key else result


def section(workspace: Workspace, morning: Morning, in_use: Plan) -> None:
    if (result := result_of(workspace, morning)) is None:
        return
    key, day, system = EvenDays(morning), result.scenario.day, morning.system
    plan = result.scenario.plans[system]
    if job := next((job for job in workspace.active_jobs() if job.key == key), None):
        status.progress(job)
    elif even := workspace.evened.get(key):
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(drivers_day.about_evening_out(day, plan, even.scenario.plans[system]), "info")
            inputs.switch(
                _("Use the even plan"),
                "even_days",
                session.value("even_days") == key,
                lambda _seen, is_on: session.put("even_days", key if is_on else None),
            )
    elif short := short_days(day, in_use):
        offer = _("Van {number} has a far shorter day than the others.", number=min(short.values()))
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(f"{offer} {say(workspace.declined.get(key))}".strip(), "info")
            start = workspace, session.server().queue, result, key
            st.button(_("Even out the days"), on_click=balancing.start, args=start)

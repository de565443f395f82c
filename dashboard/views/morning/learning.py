"""The offer of speeds and minutes at a stop that fit the drivers' times better."""

import streamlit as st

from dashboard.reporting import outcomes
from dashboard.reporting.language import _
from dashboard.state.archive import backlog
from dashboard.state.workspace import Request
from dashboard.views import archive_access, parts, session
from engine.outcomes.learning import learn
from engine.outcomes.timings import STOP_MINUTES, Timings, timings_of


def panel(request: Request, is_sample: bool) -> None:
    has_times = any(
        day.hours is not None and day.is_sample == is_sample for day in archive_access.past_days()
    )
    if not (
        has_times
        and (archive := archive_access.archive())
        and (expander := parts.panel(_("Learn from the drivers' times"), "learning"))
    ):
        return
    with expander, archive_access.showing_errors():
        current = timings_of(request.question().uploaded)
        with st.spinner(_("Comparing the planned times with the real ones…")):
            lesson = parts.made_once(
                "lesson",
                lambda: learn(backlog.driven_days(archive, is_sample), current),
                values=(current, is_sample, backlog.stamp(archive)),
            )
        parts.text(outcomes.about_the_lesson(lesson))
        if lesson and (rows := outcomes.timing_rows(current, lesson.timings)):
            parts.listing(rows, 300)
            st.button(_("Plan with the new figures"), type="primary", on_click=_use, args=(lesson.timings,))


def _use(timings: Timings) -> None:
    """Set the controls, which are remembered like any that were changed by hand."""
    values = {"traffic": "none", "speeds": timings.speeds, "rush_hours": timings.rush_hours}
    for name, value in (*values.items(), *zip(STOP_MINUTES, timings.stop_minutes, strict=True)):
        session.put(name, value)

"""The two jobs that a manager comes for, and the pages of each."""

from collections.abc import Callable
from typing import Literal

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from dashboard.reporting.language import _, say
from dashboard.views import archive_access, parts, session
from engine.model.message import Message

Job = Literal["case", "morning"]

JOB_NAMES: dict[Job, Message] = {"case": Message("Make the case"), "morning": Message("This morning")}
STEPS: dict[Job, tuple[str, ...]] = {
    "case": ("files", "plan", "carrier", "what-if", "meeting"),
    "morning": ("files", "daily", "dispatch", "history"),
}
FIRST_PAGES: dict[Job, str] = {"case": "plan", "morning": "daily"}
SHARED_PAGES = ("files", "guide")
"""These stay in the job from which they were opened."""
TITLES = {
    "files": Message("Your files"),
    "plan": Message("Compare"),
    "carrier": Message("Vans or carrier?"),
    "what-if": Message("What-if"),
    "scenarios": Message("Scenarios"),
    "meeting": Message("Meeting"),
    "daily": Message("Daily plan"),
    "dispatch": Message("Dispatch"),
    "history": Message("History"),
    "guide": Message("User guide"),
}
"""By each page's address."""


def current_job() -> Job:
    """Return this tab's job. A new tab begins with the one that the browser last had."""
    return st.session_state.get("job") or session.value("job", "case")


def open_page(run: Callable[[], None]) -> StreamlitPage:
    """Show the current job's tabs, and return the page that was asked for. Every page is drawn by `run`."""
    job, offered = current_job(), _offered_steps(current_job())
    pages = st.session_state["pages"] = {
        path: st.Page(
            run,
            title=say(title),
            url_path=path,
            default=path == "plan",
            visibility="visible" if path in offered else "hidden",
        )
        for path, title in TITLES.items()
    }
    page = st.navigation(list(pages.values()), position="top")
    path = path_of(page)
    st.session_state["job"] = (
        job if path in SHARED_PAGES else "morning" if path in STEPS["morning"] else "case"
    )
    if current_job() != job:
        session.put("job", current_job())
        st.rerun()  # the tabs had to be drawn before the page was known
    _job_switch(job)
    _link_to_next_step(path, offered)
    return page


def path_of(page: StreamlitPage) -> str:
    return page.url_path or "plan"


def _offered_steps(job: Job) -> list[str]:
    is_offered = {
        "files": job == "morning" or session.workspace().uploads.reading is not None,
        "dispatch": job == "morning" and bool(archive_access.past_days()),
        "history": archive_access.archive() is not None,
    }
    return [path for path in STEPS[job] if is_offered.get(path, True)]


def _job_switch(current: Job) -> None:
    with st.sidebar, st.container(horizontal=True, gap=None, key="jobs"):
        for job, name in JOB_NAMES.items():
            with st.container(key="current_job" if job == current else "other_job"):
                st.page_link(st.session_state["pages"][FIRST_PAGES[job]], label=say(name), width="stretch")


def _link_to_next_step(path: str, offered: list[str]) -> None:
    steps = STEPS[current_job()]
    step = "what-if" if path == "scenarios" else path
    later = [each for each in steps[steps.index(step) + 1 :] if each in offered] if step in steps else []
    with st.container(key="next_step"):
        # The morning goes on by accepting its plan, and the history is no part of it.
        if later and path not in ("daily", "dispatch"):
            parts.link(later[0], _("Next: {page}", page=TITLES[later[0]]))

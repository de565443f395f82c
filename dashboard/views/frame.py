"""One page run: what every page has, around the page that was asked for."""

from functools import partial

import streamlit as st

from dashboard.reporting.language import _
from dashboard.state import access
from dashboard.views import (
    business_case,
    dispatch,
    downloads,
    files,
    history,
    inputs,
    meeting,
    memory,
    morning,
    parts,
    plan,
    scenarios,
    session,
    sidebar,
    sweeps,
    uploading,
)

OF_THE_SIDEBAR = {
    "plan": plan.page,
    "carrier": business_case.page,
    "files": files.page,
    "what-if": sweeps.page,
    "scenarios": scenarios.page,
    "daily": morning.page,
    "meeting": meeting.page,
}
OF_THE_ARCHIVE = {"dispatch": dispatch.page, "history": history.page}


def draw() -> None:
    if access.wants_password() and not access.is_guarded:
        parts.text(
            _("A password is set, and only the command “storeroute” can ask for it. Start with that."),
            "error",
        )
        return
    workspace = session.open_session()
    inputs.take_changes()
    parts.apply_style()
    outbox, problems = st.container(key="outbox"), st.container()
    memory.look_after()
    uploading.take_in(workspace)
    sidebar.masthead()

    def run_page() -> None:
        """Its view is known only once the navigation has said which page it is."""
        view()

    pages = st.session_state["pages"] = {
        path: st.Page(
            run_page,
            title=title,
            url_path=path,
            default=path == "plan",
            visibility="visible" if _is_offered(path) else "hidden",
        )
        for path, title in _titles().items()
    }
    page = st.navigation(list(pages.values()), position="top")
    if (path := page.url_path or "plan") in OF_THE_ARCHIVE:
        view = partial(OF_THE_ARCHIVE[path], workspace)
    else:
        view = partial(OF_THE_SIDEBAR[path], workspace, sidebar.sidebar(workspace))
    page.run()
    with problems:
        memory.show_problems(workspace)
    downloads.send(outbox)


def _titles() -> dict[str, str]:
    return {
        "plan": _("Plan"),
        "carrier": _("Vans or carrier?"),
        "files": _("Your files"),
        "what-if": _("What-if"),
        "scenarios": _("Scenarios"),
        "daily": _("Daily plan"),
        "dispatch": _("Dispatch"),
        "history": _("History"),
        "meeting": _("Meeting"),
    }


def _is_offered(path: str) -> bool:
    if path == "dispatch":
        return bool(memory.past_days())
    return path != "history" or memory.archive() is not None

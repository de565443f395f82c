"""One page run: what every page has, around the page that was asked for."""

from functools import partial

import streamlit as st

from dashboard.reporting.language import _
from dashboard.state import access
from dashboard.views import (
    archive_access,
    business_case,
    dispatch,
    downloads,
    files,
    guide,
    history,
    inputs,
    meeting,
    morning,
    navigation,
    parts,
    plan,
    scenarios,
    session,
    sidebar,
    sweeps,
    uploading,
)

WITH_CONTROLS = {
    "plan": plan.page,
    "carrier": business_case.page,
    "files": files.page,
    "what-if": sweeps.page,
    "scenarios": scenarios.page,
    "daily": morning.page,
    "meeting": meeting.page,
}
WITHOUT_CONTROLS = {"dispatch": dispatch.page, "history": history.page, "guide": guide.page}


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
    archive_access.start_upkeep()
    uploading.take_in(workspace)
    sidebar.masthead()

    def run_page() -> None:
        """Draw the page's view, which is known only once the navigation has said which page it is."""
        view()

    page = navigation.open_page(run_page)
    if (path := navigation.path_of(page)) in WITHOUT_CONTROLS:
        view = partial(WITHOUT_CONTROLS[path], workspace)
    else:
        request = sidebar.sidebar(workspace, is_morning=navigation.current_job() == "morning")
        view = partial(WITH_CONTROLS[path], workspace, request)
    page.run()
    with st.sidebar:
        parts.link("guide", _("User guide"))
    with problems:
        archive_access.show_problems(workspace)
    downloads.send(outbox)

"""The dashboard: `storeroute`, or `streamlit run dashboard/app.py`."""

import logging
import sys
from functools import partial
from pathlib import Path

import streamlit as st

# `streamlit run` puts this folder on the path, not the one that holds the packages.
if (ROOT := str(Path(__file__).resolve().parent.parent)) not in sys.path:
    sys.path.insert(0, ROOT)

from dashboard.reporting.language import _, say
from dashboard.state.planning import FAILED
from dashboard.views import (
    downloads,
    files,
    handouts,
    parts,
    plan,
    scenarios,
    session,
    sidebar,
    sweeps,
    upload_replies,
    uploading,
)

upload_replies.keep_across_runs()
st.set_page_config("StoreRoute", layout="wide", initial_sidebar_state="expanded")
try:
    workspace = session.open_session()
    parts.apply_style()
    outbox = st.container(key="outbox")
    uploading.take_in(workspace)
    request = sidebar.sidebar(workspace)
    views = {
        "plan": (_("Plan"), plan.page),
        "files": (_("Your files"), files.page),
        "what-if": (_("What-if"), sweeps.page),
        "scenarios": (_("Scenarios"), scenarios.page),
        "daily": (_("Daily plan"), handouts.daily_page),
        "meeting": (_("Meeting"), handouts.meeting_page),
    }
    pages = st.session_state["pages"] = {
        path: st.Page(partial(view, workspace, request), title=title, url_path=path, default=path == "plan")
        for path, (title, view) in views.items()
    }
    session.remember_controls()
    st.navigation(list(pages.values()), position="top").run()
    downloads.send(outbox)
    session.remember_controls()
except Exception:
    logging.getLogger("storeroute").exception("The page failed")
    parts.text(say(FAILED), "error")

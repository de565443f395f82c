"""The dashboard: `storeroute`, or `streamlit run dashboard/app.py`."""

import logging
import sys
from functools import partial
from pathlib import Path

import streamlit as st

# `streamlit run` puts this folder on the path, not the one that holds the packages.
if (ROOT := str(Path(__file__).resolve().parent.parent)) not in sys.path:
    sys.path.insert(0, ROOT)

from dashboard.language import say  # noqa: E402
from dashboard.planning import FAILED  # noqa: E402
from dashboard.views import parts, plan, session, sidebar  # noqa: E402

st.set_page_config("StoreRoute", layout="wide", initial_sidebar_state="expanded")
st.html(Path(parts.__file__).with_name("page.css"))
try:
    workspace = session.open_session()
    request = sidebar.sidebar(workspace)
    page = st.navigation(
        [st.Page(partial(plan.page, workspace, request), title="Plan", url_path="plan", default=True)],
        position="top",
    )
    page.run()
except Exception:
    logging.getLogger("storeroute").exception("The page failed")
    parts.text(say(FAILED), "error")
finally:
    session.remember_controls()

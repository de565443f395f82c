"""The dashboard: `storeroute`, or `streamlit run dashboard/app.py`."""

import logging
import sys
from pathlib import Path

import streamlit as st

# `streamlit run` puts this folder on the path, not the one that holds the packages.
if (ROOT := str(Path(__file__).resolve().parent.parent)) not in sys.path:
    sys.path.insert(0, ROOT)

from dashboard.reporting.language import say
from dashboard.state.planning import FAILED
from dashboard.views import frame, parts, upload_replies

upload_replies.keep()
st.set_page_config("StoreRoute", layout="wide", initial_sidebar_state="expanded")
try:
    frame.draw()
except Exception:
    logging.getLogger("storeroute").exception("The page failed")
    parts.text(say(FAILED), "error")

"""Tie a page run to its browser's workspace."""

import re
import secrets
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.reporting import language
from dashboard.state import access
from dashboard.state.workspace import Server, Workspace

COOKIE = "storeroute_browser"
SCRIPT = Path(__file__).with_name("page.js").read_text(encoding="utf-8")


@st.cache_resource(show_spinner=False)
def server() -> Server:
    return Server()


def workspace() -> Workspace:
    """Return this browser's workspace.

    It also sets the language, as callbacks and fragments run before or without the rest of the page.
    """
    own = server().workspace(st.session_state["token"])
    language.current.set(own.chosen.get("language", "en"))
    return own


def open_session() -> Workspace:
    """Identify the browser by its cookie, and return its workspace.

    Unlike an address, a cookie is not passed on with a link.
    """
    if "token" not in st.session_state:
        cookie = st.context.cookies.get(COOKIE)
        known = isinstance(cookie, str) and re.fullmatch("[0-9a-f]{32}", cookie)
        st.session_state["token"] = cookie if known else secrets.token_hex(16)
    cookie = f"{COOKIE}={st.session_state['token']}; path=/; max-age=31536000; samesite=strict"
    call = f'startStoreRoute("{cookie}", {str(access.is_guarded).lower()});'
    st.html(f"<script>{SCRIPT}{call}</script>", unsafe_allow_javascript=True)
    workspace().chosen.setdefault(
        "language", "zh" if str(st.context.locale).lower().startswith("zh") else "en"
    )
    _stay_present()
    server().queue.rest_background()
    return workspace()


@st.fragment(run_every=30)
def _stay_present() -> None:
    """Keep an open tab's jobs alive, even on a page that does not show them."""
    workspace()


def value(name: str, default: Any = None) -> Any:
    """Return what this browser's user has chosen under that name."""
    return workspace().chosen.get(name, default)


def put(name: str, new: Any) -> None:
    workspace().chosen[name] = new

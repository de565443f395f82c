"""Tie a page run to its browser's workspace."""

import re
import secrets
from typing import Any

import streamlit as st

from dashboard.reporting import language
from dashboard.state.workspace import Server, Workspace

COOKIE = "storeroute_browser"
KEPT = "kept_"
"""Controls whose keys start so keep their values across pages and refreshes."""


@st.cache_resource(show_spinner=False)
def server() -> Server:
    return Server()


def workspace() -> Workspace:
    """Also sets the language, as callbacks and fragments run before or without the rest of the page."""
    language.current.set(value("language", "en"))
    return server().workspace(st.session_state["token"])


def open_session() -> Workspace:
    """A cookie, unlike an address, is not passed on with a link, so no other browser gets this one's data."""
    if "token" not in st.session_state:
        cookie = st.context.cookies.get(COOKIE)
        known = isinstance(cookie, str) and re.fullmatch("[0-9a-f]{32}", cookie)
        st.session_state["token"] = cookie if known else secrets.token_hex(16)
        st.session_state.update(workspace().widgets)
    cookie = f"{COOKIE}={st.session_state['token']}; path=/; max-age=31536000; samesite=strict"
    st.html(f'<script>document.cookie = "{cookie}";</script>', unsafe_allow_javascript=True)
    # Streamlit forgets a control that is off the page, unless its value is set anew.
    st.session_state.update(_kept())
    kept("language", "zh" if str(st.context.locale).lower().startswith("zh") else "en")
    _stay_present()
    server().queue.rest_background()
    return workspace()


@st.fragment(run_every=30)
def _stay_present() -> None:
    """An open tab keeps its jobs alive, even on a page that does not show them."""
    workspace()


def remember_controls() -> None:
    workspace().widgets = _kept()


def _kept() -> dict[str, Any]:
    return {
        key: value for key, value in st.session_state.items() if isinstance(key, str) and key.startswith(KEPT)
    }


def kept(name: str, default: Any) -> str:
    """The key for a control that keeps its value."""
    st.session_state.setdefault(KEPT + name, default)
    return KEPT + name


def value(name: str, default: Any = None) -> Any:
    return st.session_state.get(KEPT + name, default)


def put(name: str, new: Any) -> None:
    st.session_state[KEPT + name] = new

"""The dashboard behind its door, for `streamlit run`."""

import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from dashboard.gate.door import Door
from dashboard.state import access


@asynccontextmanager
async def _open_browser(app: object) -> AsyncIterator[None]:
    """Streamlit opens none for an app with middleware."""
    if not st.get_option("server.headless"):
        host = st.get_option("server.address")
        host = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
        webbrowser.open(f"http://{host}:{st.get_option('server.port')}")
    yield


app = st.App(
    Path(__file__).parent.parent / "app.py",
    middleware=[Middleware(Door, password=access.password())],
    lifespan=_open_browser,
)
access.is_guarded = True

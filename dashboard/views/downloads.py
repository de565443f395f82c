"""A button that makes a file and sends it to the browser.

Streamlit's own makes the file out of sight, and forgets it two page runs later, which a progress bar brings
about within a second. Here the file is made in view, and a hidden button holds it until the next is asked for.
"""

import logging
from collections.abc import Callable
from typing import Any
from uuid import uuid4

import streamlit as st

from dashboard.reporting import wording
from dashboard.reporting.language import _
from dashboard.views import parts
from engine import InputError

PRESS_ONCE = """<script>
(function press(tries) {
  const button = document.querySelector(".st-key-KEY button");
  if (sessionStorage.getItem("storeroute-sent") === "KEY") return;
  if (!button) return tries && setTimeout(press, 50, tries - 1);
  sessionStorage.setItem("storeroute-sent", "KEY");
  button.click();
})(400);
</script>"""


def button(label: str, make: Callable[[], bytes], file_name: str, key: str = "", **more: Any) -> None:
    key = key or f"get_{file_name}"
    # Kept until it is met, as another page run may interrupt this one.
    st.button(label, key, on_click=st.session_state.update, kwargs={"wanted_file": key}, **more)
    if st.session_state.get("wanted_file") != key:
        return
    if more.get("disabled"):
        st.session_state["wanted_file"] = None
        return
    with st.spinner(_("Making the file…")):
        try:
            st.session_state["made_file"] = f"sent_{uuid4().hex}", file_name, make()
        except InputError as error:
            parts.text("\n".join(map(wording.finding_text, error.findings)), "error")
        except Exception:
            logging.getLogger("storeroute").exception("A file could not be made")
            parts.text(
                _("The file could not be made. Your results are safe, and the others may work."), "error"
            )
        st.session_state["wanted_file"] = None


def send(place: Any) -> None:
    """Start the download of a file that was just made.

    Call this last in a page run, with a container that keeps its place on every page.
    """
    if made := st.session_state.get("made_file"):
        key, file_name, content = made
        with place:
            st.download_button(key, content, file_name, key=key, on_click="ignore")
            st.html(PRESS_ONCE.replace("KEY", key), unsafe_allow_javascript=True)

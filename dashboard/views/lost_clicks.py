"""Keep Streamlit from losing what the user does just as a progress bar runs the page again.

It has no setting for either case. Tests fail if a later version needs them mended another way.
"""

from functools import cache
from typing import Any

from streamlit.runtime import app_session, forward_msg_queue


@cache
def prevent() -> None:
    _keep_upload_replies(forward_msg_queue)
    _drop_stale_ticks(app_session.AppSession)


def _keep_upload_replies(module: Any) -> None:
    """The browser first asks where to send a file. Each run empties the queue of unsent messages, that reply too."""
    if kept := getattr(module, "_LIFECYCLE_MSG_TYPES", None):
        module._LIFECYCLE_MSG_TYPES = frozenset({*kept, "file_urls_response"})


def _drop_stale_ticks(session_class: Any) -> None:
    """A tick names the page and the controls' values that the browser still shows.

    It would undo a click on another page, and what the last run has set. A control that changes reports by itself.
    """
    request_rerun = session_class.request_rerun

    def unless_stale(session: Any, state: Any) -> None:
        if state is not None and state.is_auto_rerun:
            if session._scriptrunner or session._client_state.page_script_hash != state.page_script_hash:
                return
            state.ClearField("widget_states")
        request_rerun(session, state)

    session_class.request_rerun = unless_stale

"""Keep a progress bar's next tick from undoing what the user does just then.

Streamlit has no setting for these two cases, so its private members are patched. That is why requirements.txt
allows one minor release of it. Tests fail if a later one needs them mended another way.
"""

from functools import cache
from typing import Any

from streamlit.runtime import app_session, forward_msg_queue


@cache
def prevent() -> None:
    _keep_upload_replies(forward_msg_queue)
    _keep_changes_of_page(app_session.AppSession)


def _keep_upload_replies(module: Any) -> None:
    """The browser first asks where to send a file. Each run empties the queue of unsent messages, that reply too."""
    module._LIFECYCLE_MSG_TYPES = frozenset({*module._LIFECYCLE_MSG_TYPES, "file_urls_response"})


def _keep_changes_of_page(session_class: Any) -> None:
    """A tick names the page that the browser still shows, and would lead back to it."""
    request_rerun = session_class.request_rerun

    def unless_stale(session: Any, state: Any) -> None:
        is_tick = state is not None and state.is_auto_rerun
        if is_tick and (
            session._scriptrunner or session._client_state.page_script_hash != state.page_script_hash
        ):
            return
        request_rerun(session, state)

    session_class.request_rerun = unless_stale

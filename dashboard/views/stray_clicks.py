"""Keep Streamlit from losing what the user does just as a progress bar runs the page again, or doing it twice.

It has no setting for these cases. Tests fail if a later version needs them mended another way.
"""

import time
from functools import cache
from typing import Any, NamedTuple

from streamlit.runtime import app_session, forward_msg_queue

DOUBLE_CLICK_SECONDS = 0.5
"""As Windows has it."""


class Press(NamedTuple):
    buttons: list[str]
    time: float
    run: object


@cache
def prevent() -> None:
    _keep_upload_replies(forward_msg_queue)
    _drop_stale_ticks(app_session.AppSession)
    _drop_second_presses(app_session.AppSession)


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


def _drop_second_presses(session_class: Any) -> None:
    """Of a double click, or while the first is still being answered. It would keep, move or remove twice."""
    request_rerun = session_class.request_rerun

    def unless_repeated(session: Any, state: Any) -> None:
        is_click = state is not None and not state.is_auto_rerun
        buttons = [each.id for each in state.widget_states.widgets if each.trigger_value] if is_click else []
        last = vars(session).get("last_press")
        if last and last.buttons == buttons:
            is_unanswered = last.run is not None and last.run is session._scriptrunner
            if is_unanswered or time.monotonic() - last.time < DOUBLE_CLICK_SECONDS:
                return
        request_rerun(session, state)
        if is_click:
            session.last_press = Press(buttons, time.monotonic(), session._scriptrunner) if buttons else None

    session_class.request_rerun = unless_repeated

"""Keep Streamlit from losing an upload that starts just as the page runs again.

The browser first asks where to send the file. Each page run empties the queue of unsent messages, that reply
among them, and the browser then waits in silence. A finishing solve starts such a run at any moment.
"""

from typing import Any

from streamlit.runtime import forward_msg_queue


def keep_across_runs() -> None:
    """Streamlit has no setting for this. A test fails if a later version needs it done another way."""
    module: Any = forward_msg_queue
    if kept := getattr(module, "_LIFECYCLE_MSG_TYPES", None):
        module._LIFECYCLE_MSG_TYPES = frozenset({*kept, "file_urls_response"})

"""Keep Streamlit from losing an upload that begins just as a progress bar runs the page again.

The browser first asks where to send the file. Each run empties the queue of unsent messages, that reply too.
Streamlit has no setting for this, so a private member is patched, and requirements.txt allows one minor release.
"""

from streamlit.runtime import forward_msg_queue


def keep() -> None:
    forward_msg_queue._LIFECYCLE_MSG_TYPES |= {"file_urls_response"}

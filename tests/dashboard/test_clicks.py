"""What a browser sends late loses nothing."""

from unittest.mock import Mock

import pytest
from streamlit.proto.ClientState_pb2 import ClientState
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

from dashboard.views import stray_clicks


@pytest.fixture
def session():
    stray_clicks.prevent()
    return Mock(_scriptrunner=None, _client_state=ClientState(page_script_hash="new"))


def send(session, *widgets, page="new", **more):
    """The controls' values of each run that the session has started so far."""
    state = ClientState(page_script_hash=page, widget_states={"widgets": widgets}, **more)
    AppSession.request_rerun(session, state)
    return [list(call.args[0].widget_states.widgets) for call in session._create_scriptrunner.call_args_list]


def test_the_reply_to_an_upload_outlasts_a_page_run(session):
    queue, reply = ForwardMsgQueue(), ForwardMsg()
    reply.file_urls_response.response_id = "1"
    queue.enqueue(reply)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [reply]


@pytest.mark.parametrize(
    ("page", "is_running", "runs"), [("new", False, 1), ("old", False, 0), ("new", True, 0)]
)
def test_a_progress_bars_tick_cannot_undo_a_change_of_page(session, page, is_running, runs):
    session._scriptrunner = Mock() if is_running else None
    assert len(send(session, page=page, is_auto_rerun=True, fragment_id="bar")) == runs
    assert not (is_running and session._scriptrunner.request_rerun.called)

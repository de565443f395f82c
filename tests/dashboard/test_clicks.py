"""What a browser sends late, or twice, loses nothing and does nothing twice."""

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


def test_a_tick_sets_no_control(session):
    sharing = {"id": "sharing", "bool_value": False}
    send(session, sharing, is_auto_rerun=True, fragment_id="bar")
    of_the_tick, of_the_click = send(session, sharing)
    assert of_the_tick == [] and [widget.id for widget in of_the_click] == ["sharing"]


@pytest.mark.parametrize(
    ("second", "seconds_later", "is_answered", "runs"),
    [("keep", 0.2, True, 1), ("keep", 3, False, 1), ("keep", 3, True, 2), ("stop", 0.2, False, 2)],
)
def test_a_button_counts_again_only_after_its_answer_and_a_pause(
    session, monkeypatch, second, seconds_later, is_answered, runs
):
    monkeypatch.setattr(stray_clicks, "time", Mock(**{"monotonic.return_value": 100}))
    session._create_scriptrunner.side_effect = lambda _: setattr(session, "_scriptrunner", Mock())
    send(session, {"id": "keep", "trigger_value": True})
    stray_clicks.time.monotonic.return_value += seconds_later
    if is_answered:
        session._scriptrunner = None
    assert len(send(session, {"id": second, "trigger_value": True})) == runs

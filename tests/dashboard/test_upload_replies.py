from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

from dashboard.views import upload_replies


def test_the_reply_to_an_upload_outlasts_a_page_run():
    upload_replies.keep()
    queue, reply = ForwardMsgQueue(), ForwardMsg()
    reply.file_urls_response.response_id = "1"
    queue.enqueue(reply)
    queue.clear(retain_lifecycle_msgs=True)
    assert queue.flush() == [reply]

from urllib.parse import urlencode

import pytest
from streamlit import net_util
from streamlit.web import cli

from dashboard.cli import main
from dashboard.gate.door import Door
from dashboard.gate.tries import Tries
from dashboard.state import access

OWN = {"Host": "localhost:8501", "Origin": "http://localhost:8501"}


@pytest.mark.parametrize(
    ("listens_on", "headers", "is_allowed"),
    [
        ("localhost", {}, True),
        ("::1", {"Host": "[::1]:1", "Origin": "http://[::1]:1"}, True),
        ("0.0.0.0", {}, False),
        (None, {}, False),
        ("localhost", {"Host": "evil.example:8501", "Origin": "http://evil.example:8501"}, False),
        ("localhost", {"Host": "localhost.example", "Origin": "http://localhost.example"}, False),
        ("localhost", {"Origin": "https://routes.example"}, False),
        ("localhost", {"Origin": "http://localhost:3000"}, False),
        ("localhost", {"Origin": ""}, False),
        ("localhost", {"X-Forwarded-For": "192.0.2.1"}, False),
        ("localhost", {"Host": "["}, False),
    ],
)
def test_without_a_password_only_this_computer_sees_stored_days(listens_on, headers, is_allowed):
    assert access.may_use_archive(listens_on, OWN | headers) is is_allowed


def call(door, path="/", kind="http", password=None, cookie="", address="192.0.2.1", origin="http://x"):
    """The first message of the reply."""
    sent, body = [], urlencode({"password": password}).encode()

    async def receive():
        return {"type": "http.request", "body": body}

    async def send(message):
        sent.append(message)

    headers = [(b"cookie", cookie.encode()), (b"origin", origin.encode())]
    scope = {"type": kind, "path": path, "method": "GET" if password is None else "POST", "headers": headers}
    # Nothing in it waits, so it needs no event loop, and the browser tests may hold this thread's.
    with pytest.raises(StopIteration):
        door(scope | {"client": (address, 1), "query_string": b""}, receive, send).send(None)
    return sent[0]


@pytest.fixture
def door():
    async def inside(scope, receive, send):
        await send({"type": "inside", "status": 200})

    return Door(inside, "芝麻 open")


def test_nothing_but_the_health_check_is_reached_without_a_ticket(door):
    for path in ("/", "/history", "/media/a.csv", "/_stcore/upload_file/a/b", "/_stcore/health/../x"):
        assert call(door, path, cookie="storeroute_ticket=guess")["status"] == 401
    assert call(door, "/_stcore/stream", "websocket")["type"] == "websocket.close"
    assert call(door, "/_stcore/health")["status"] == 200


def test_the_password_earns_a_ticket_that_scripts_cannot_read(door):
    cookie = dict(call(door, password="芝麻 ｏｐｅｎ", origin="https://x")["headers"])[b"set-cookie"].decode()
    assert "HttpOnly" in cookie and "Secure" in cookie
    for kind in ("http", "websocket"):
        assert call(door, "/media/a.csv", kind, cookie=cookie.split(";")[0])["type"] == "inside"


def test_right_after_a_wrong_try_even_the_right_one_is_not_looked_at(door):
    door._tries = Tries(lambda: 0.0)
    assert [call(door, password=each)["status"] for each in ("no", "芝麻 open")] == [401, 429]


def test_waits_double_for_one_address_and_stay_short_for_the_others():
    tries, waits = Tries(lambda: 0.0), []
    for _ in range(8):
        tries.failed("a")
        waits.append(tries.wait_of("a"))
    assert (waits, tries.wait_of("b")) == ([1, 2, 4, 8, 16, 32, 60, 60], 0.25)


@pytest.fixture
def started(monkeypatch):
    monkeypatch.setenv(access.PASSWORD_FILE, "")
    monkeypatch.setattr("streamlit.web.cli.main", lambda arguments, *_, **__: calls.append(arguments))
    calls = []
    return calls


@pytest.mark.parametrize("content", [None, b"", b" \n", b"a\nb", b"\xff\xfe"])
def test_a_bad_password_file_starts_no_server(tmp_path, started, capsys, content):
    if content is not None:
        (tmp_path / "secret").write_bytes(content)
    assert (main(["--password-file", str(tmp_path / "secret")]), started) == (2, [])
    assert "secret" in capsys.readouterr().err


def test_host_without_a_password_still_starts_and_warns(started, capsys):
    assert main(["--host", "0.0.0.0"]) == 0
    assert "--server.address=0.0.0.0" in started[0]
    assert "anyone on the network" in capsys.readouterr().err


def test_listening_on_every_address_asks_no_outside_service(monkeypatch):
    def start_server(*_arguments, **_options):
        asked.append(net_util.get_external_ip())

    asked = []
    monkeypatch.setattr(net_util, "get_external_ip", lambda: pytest.fail("asked an outside service"))
    monkeypatch.setattr(cli, "main", start_server)
    assert (main(["--host", "0.0.0.0", "--no-browser"]), asked) == (0, [None])

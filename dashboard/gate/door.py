"""ASGI middleware that lets a request through only with the ticket that the right password earns."""

import hashlib
import hmac
import math
import secrets
import time
import unicodedata
from pathlib import Path
from urllib.parse import parse_qs

from jinja2 import Template
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dashboard.gate.tries import Tries
from dashboard.reporting import language
from dashboard.reporting.language import _

COOKIE = "storeroute_ticket"
TICKET_SECONDS = 12 * 3600
MOST_FORM_BYTES = 4096
HEALTH = "/_stcore/health"
"""It says only that the server is up."""
PAGE = Template(Path(__file__).with_name("sign_in.html").read_text(encoding="utf-8"), autoescape=True)
HEADERS = {"cache-control": "no-store", "x-frame-options": "DENY"}


def _digest(text: str) -> bytes:
    """Hash a password, so that comparing does not give away its length.

    It is normalised first, as a Chinese keyboard types full-width letters.
    """
    return hashlib.sha256(unicodedata.normalize("NFKC", text.strip()).encode(errors="replace")).digest()


class Door:
    def __init__(self, app: ASGIApp, password: str) -> None:
        self._app, self._password, self._tries = app, _digest(password), Tries()
        self._tickets: dict[bytes, float] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or scope["path"] == HEALTH or self._admits(HTTPConnection(scope)):
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            await WebSocketClose(1008)(scope, receive, send)
        else:
            await (await self._ask(Request(scope, receive)))(scope, receive, send)

    def _admits(self, connection: HTTPConnection) -> bool:
        return self._tickets.get(_digest(connection.cookies.get(COOKIE, "")), 0) > time.time()

    async def _ask(self, request: Request) -> Response:
        language.current.set("zh" if request.headers.get("accept-language", "").startswith("zh") else "en")
        if (typed := await _typed_password(request)) is None:
            return _page(401)
        address = request.client.host if request.client else ""
        if wait := self._tries.wait_of(address):
            return _page(429, _("Too many tries. Wait {seconds} s, and try again.", seconds=math.ceil(wait)))
        if not hmac.compare_digest(_digest(typed), self._password):
            self._tries.failed(address)
            return _page(401, _("That is not the password."))
        self._tries.succeeded(address)
        return self._let_in(request)

    def _let_in(self, request: Request) -> Response:
        now, ticket = time.time(), secrets.token_urlsafe(32)
        self._tickets = {each: end for each, end in self._tickets.items() if end > now}
        self._tickets[_digest(ticket)] = now + TICKET_SECONDS
        # Behind a proxy, only the browser knows that it speaks HTTPS.
        is_secure = request.url.scheme == "https" or request.headers.get("origin", "").startswith("https:")
        response = Response(status_code=303, headers=HEADERS | {"location": "./"})
        response.set_cookie(COOKIE, ticket, TICKET_SECONDS, secure=is_secure, httponly=True, samesite="lax")
        return response


async def _typed_password(request: Request) -> str | None:
    if request.method != "POST":
        return None
    form = b""
    async for chunk in request.stream():
        if len(form := form + chunk) > MOST_FORM_BYTES:
            return None
    return next(iter(parse_qs(form.decode(errors="replace")).get("password", ())), None)


def _page(status: int, problem: str = "") -> Response:
    words = {"password": _("Password"), "enter": _("Sign in"), "problem": problem}
    return HTMLResponse(PAGE.render(words, language=language.current.get()), status, HEADERS)

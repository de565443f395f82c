"""Requests to an OSRM server, with time-outs and bounded retries."""

import os
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from engine.geo.points import Point
from engine.model.message import Message

PAUSES = (0.5, 1.5)
"""Seconds before each further try."""
TIMEOUTS = (5, 60)
"""Seconds to connect, and to wait for the answer."""


class RoadError(Exception):
    """The server gave no usable answer. `code` is OSRM's own, if it gave one."""

    def __init__(self, message: Message, code: str = "") -> None:
        super().__init__(message, code)
        self.message, self.code = message, code

    def __str__(self) -> str:
        return str(self.message)


UNREADABLE = Message("The road server's answer is not what OSRM sends. Check its address.")
UNTRUSTED = Message(
    "The road server's certificate is not trusted, or it does not use https. If your firm issues its own, name their file in REQUESTS_CA_BUNDLE."
)


class Client:
    def __init__(self, address: str) -> None:
        try:
            parts = urlsplit(address)
            usable = (
                parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.query
            )
        except ValueError:
            usable = False
        if not usable:
            raise RoadError(Message("The road server's address must look like http://localhost:5000."))
        self.address = address.rstrip("/")
        import requests  # slow to import, and most runs have no road server

        self._session = requests.Session()
        self._session.trust_env = False  # customers' coordinates go to the named server, and by no proxy
        # Which also turns off these, where a firm keeps its own certificates.
        self._session.verify = (
            os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE") or True
        )
        if (
            parts.scheme == "https"
            and isinstance(bundle := self._session.verify, str)
            and not Path(bundle).exists()
        ):
            raise RoadError(Message("The certificate file {file} does not exist.", file=bundle))

    def ask(self, service: str, points: Sequence[Point], **options: str) -> Any:
        coordinates = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        query = "&".join(f"{name}={value}" for name, value in (options | {"generate_hints": "false"}).items())
        response = self._get(f"{self.address}/{service}/v1/driving/{coordinates}?{query}")
        try:
            answer = response.json()
            code = str(answer["code"])
        except (ValueError, KeyError, TypeError) as error:
            raise RoadError(UNREADABLE, "TooBig" if response.status_code == 414 else "") from error
        if code != "Ok":
            detail = str(answer.get("message", ""))[:200]
            raise RoadError(
                Message("The road server refused: {code}. {detail}", code=code[:40], detail=detail), code
            )
        return answer

    def _get(self, url: str) -> Any:
        from requests.exceptions import SSLError

        for pause in (0, *PAUSES):
            time.sleep(pause)
            try:
                response = self._session.get(url, timeout=TIMEOUTS, allow_redirects=False)
            except SSLError as error:
                raise RoadError(UNTRUSTED) from error
            except OSError:  # which all of requests' other errors are
                continue
            if response.status_code < 500 and response.status_code != 429:
                return response
        raise RoadError(
            Message("The road server did not answer, after {count} tries.", count=1 + len(PAUSES))
        )

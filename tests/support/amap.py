"""A stand-in for Amap's geocoder on loopback, which keeps to its documented replies."""

import json
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from engine.geo.datum import from_wgs84

KEY = "0123456789abcdef0123456789abcdef"


def match(lat, lon, district, level="门牌号", province="上海市"):
    shown_lat, shown_lon = from_wgs84(lat, lon, "gcj02")
    return {
        "province": province,
        "city": province,
        "district": district or [],
        "street": [],
        "number": [],
        "adcode": "310104",
        "level": level,
        "location": f"{shown_lon:.6f},{shown_lat:.6f}",
    }


def refusal(code):
    return {"status": "0", "info": "ERROR", "infocode": code}


@dataclass
class StandIn:
    known: dict
    """By a part of the address: its match, or the code to fail with."""
    url: str = ""
    requests: list = field(default_factory=list)
    replies: list = field(default_factory=list)
    """Given first, one a request: None for the usual reply, a code, an HTTP status or raw bytes."""

    @property
    def asked(self):
        return [request["address"] for request in self.requests]

    def answer(self, query):
        self.requests.append(query)
        if self.replies and (reply := self.replies.pop(0)):
            return refusal(reply) if isinstance(reply, str) else reply
        if query.get("key") != KEY:
            return refusal("10001")
        found = [each for part, each in self.known.items() if part in query["address"]]
        if found and isinstance(found[0], str):
            return refusal(found[0])
        return {"status": "1", "info": "OK", "infocode": "10000", "count": str(len(found)), "geocodes": found}


@contextmanager
def amap_stand_in(known):
    stand_in = StandIn(known)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            query = {name: values[0] for name, values in parse_qs(url.query).items()}
            answer = stand_in.answer(query) if url.path == "/v3/geocode/geo" else 404
            self.send_response(answer if isinstance(answer, int) else 200)
            self.end_headers()
            self.wfile.write(answer if isinstance(answer, bytes) else json.dumps(answer).encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        stand_in.url = f"http://127.0.0.1:{server.server_port}"
        try:
            yield stand_in
        finally:
            server.shutdown()

"""Amap's geocoder, one address a request."""

import logging
import os
import time
from threading import Event
from typing import Any
from urllib.parse import urlsplit

from engine.geo.address import Address
from engine.geo.datum import to_wgs84
from engine.geo.regions import SHANGHAI, split_city, split_district
from engine.geo.spots import AMAP, Precision, Spot
from engine.model.message import Message

KEY_VARIABLE, URL_VARIABLE, RATE_VARIABLE = (f"STOREROUTE_AMAP_{name}" for name in ("KEY", "URL", "RATE"))
SERVICE, PATH = "https://restapi.amap.com", "/v3/geocode/geo"
FREE_RATE = 3
"""Requests a second that a free key allows."""
PAUSES = (1.0, 2.0, 4.0)
"""Seconds before each further try."""
MINUTE = 60.0
TIMEOUTS = (5, 15)
"""Seconds to connect, and to wait for the answer."""

DOOR_LEVELS = {"门牌号", "门址", "单元号", "楼层", "房间", "兴趣点", "住宅区"}
ROUGH_LEVELS = {"道路", "道路交叉路口", "小巷", "公交地铁站点", "村庄", "热点商圈"}

BAD_KEY = Message("Amap does not accept this key. It must be a key for “Web service” (Web服务).")
QUOTA = Message("This key's quota is used up. Amap's console says when it renews, which may be monthly.")
TOO_FAST = Message("Amap keeps saying that the look-ups come too fast. Is the key in use elsewhere too?")
BUSY = Message("Amap is busy. Try again in a few minutes.")
BAD_REQUEST = Message("Amap did not understand the request. Its service may have changed.")
NO_ANSWER = Message("Amap did not answer. Check the connection to the internet, and try again.")
BAD_CERTIFICATE = Message(
    "Amap's certificate is not trusted. If your network has its own, name its file in REQUESTS_CA_BUNDLE."
)
UNREADABLE = Message("The answer is not what Amap sends. The network may want you to log in first.")
REFUSALS = {
    **dict.fromkeys(("10001", "10009"), BAD_KEY),
    **dict.fromkeys(("10003", "10044", "40000"), QUOTA),
    **dict.fromkeys(("10004", "10014", "10015", "10019", "10020", "10021"), TOO_FAST),
    **dict.fromkeys(("10016", "10017"), BUSY),
    "20001": BAD_REQUEST,
}
PASSING = (TOO_FAST, BUSY, NO_ANSWER)
FOR_A_MINUTE = "10004"
OF_ONE_ADDRESS = ("20000", "20012", "3")
"""How the codes start that an address's own text can cause."""

# The key is part of each URL, and this logger writes URLs.
for name in ("urllib3.connectionpool", "urllib3.connection"):
    logging.getLogger(name).addFilter(lambda record: PATH not in record.getMessage())


class AmapError(Exception):
    """An error after which no further address can be looked up for now."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class Stopped(Exception):
    """The user asked to stop."""


class Amap:
    def __init__(self, key: str, stop: Event | None = None) -> None:
        import requests  # slow to import, and most runs look nothing up

        self._key, self._stop = key.strip(), stop or Event()
        self._url = (os.environ.get(URL_VARIABLE) or SERVICE).rstrip("/").removesuffix(PATH) + PATH
        self._interval = _interval()
        self._next_turn = 0.0
        self._session = requests.Session()
        # An office network may reach the internet only through its proxy.
        self._session.trust_env = urlsplit(self._url).hostname not in ("localhost", "127.0.0.1", "::1")

    def look_up(self, address: Address) -> Spot | None:
        """Look up one address.

        Return None for a failure that may be the service's or this address's, as Amap words both alike.
        """
        code = ""
        for pause in (0, *PAUSES):
            self._wait_for_turn(MINUTE if code == FOR_A_MINUTE else pause)
            answer = self._ask(address)
            code = "" if answer is None else str(answer["infocode"])
            if code == "10000":
                return _spot(answer, address)
            if code.startswith(OF_ONE_ADDRESS):
                return None
            problem = REFUSALS.get(code) or _other_refusal(code) if code else NO_ANSWER
            if problem not in PASSING:
                break
        raise AmapError(problem)

    def _wait_for_turn(self, pause: float) -> None:
        if self._stop.wait(max(pause, self._next_turn - time.monotonic())):
            raise Stopped
        self._next_turn = time.monotonic() + self._interval

    def _ask(self, address: Address) -> Any:
        """Send one request, and return None if no answer came.

        The library's errors quote the URL with the key, so none is passed on.
        """
        import requests

        city = address.city or SHANGHAI
        query = {"key": self._key, "address": address.query, "city": city}
        try:
            response = self._session.get(self._url, params=query, timeout=TIMEOUTS, allow_redirects=False)
            if response.status_code >= 500 or response.status_code == 429:
                return None
            answer = response.json()
            if isinstance(answer, dict) and str(answer.get("infocode")).isdigit():
                return answer
            problem = UNREADABLE
        except requests.exceptions.SSLError:
            problem = BAD_CERTIFICATE
        except requests.exceptions.JSONDecodeError:
            problem = UNREADABLE
        except ValueError:
            problem = Message("{name} must look like {example}.", name=URL_VARIABLE, example=SERVICE)
        except OSError:  # which all of requests' own errors are
            return None
        raise AmapError(problem)


def _interval() -> float:
    """Return the seconds between requests.

    That is a little longer than the rate asks for, as requests do not arrive as evenly as they leave.
    """
    try:
        if (rate := float(os.environ.get(RATE_VARIABLE) or FREE_RATE)) > 0:
            return 1.1 / rate
    except ValueError:
        pass
    raise AmapError(Message("{name} must look like {example}.", name=RATE_VARIABLE, example=FREE_RATE))


def _other_refusal(code: str) -> Message:
    return Message(
        "Amap refused, with its code {code}. Check the key's settings in its console.", code=code[:5]
    )


def _spot(answer: Any, address: Address) -> Spot:
    try:
        # A missing text arrives as an empty list.
        matches = [{key: value or "" for key, value in each.items()} for each in answer.get("geocodes") or []]
        matches = [match for match in matches if match.get("location")]
        if not matches:
            return Spot(None, "not-found", AMAP)
        match = next((each for each in matches if _is_where_named(each, address)), matches[0])
        lon, lat = map(float, match["location"].split(","))
        if not (abs(lat) <= 90 and abs(lon) <= 180):
            raise ValueError("no place on earth")
        return Spot(to_wgs84(lat, lon, "gcj02"), _precision(match, address), AMAP)
    except (ValueError, TypeError, AttributeError):
        raise AmapError(UNREADABLE) from None


def _precision(match: dict[str, str], address: Address) -> Precision:
    if match.get("level") not in DOOR_LEVELS | ROUGH_LEVELS:
        return "area"
    if not _is_where_named(match, address):
        return "other-district"
    return "door" if match["level"] in DOOR_LEVELS else "rough"


def _is_where_named(match: dict[str, str], address: Address) -> bool:
    if address.city not in ("", SHANGHAI):
        return split_city(match.get("province", ""))[0] != SHANGHAI
    district = split_district(match.get("district", ""))[0]
    in_shanghai = split_city(match.get("province", ""))[0] in ("", SHANGHAI)
    return in_shanghai and (not district or address.district in ("", district))

"""Who may see what is stored: whoever knows the password, or else only this computer's own browsers."""

import ipaddress
import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

from engine.model.errors import input_error
from engine.model.message import Message

PASSWORD = "STOREROUTE_PASSWORD"
PASSWORD_FILE = "STOREROUTE_PASSWORD_FILE"
PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via")

is_guarded = False
"""Whether every request has passed the gate, which sets this."""


def wants_password() -> bool:
    return bool(os.environ.get(PASSWORD) or os.environ.get(PASSWORD_FILE))


def password() -> str:
    """Return the dashboard's password.

    An unreadable or empty one raises `InputError`, so that it never leaves the door open.
    """
    text = os.environ.get(PASSWORD, "")
    if file := os.environ.get(PASSWORD_FILE, ""):
        try:
            text = Path(file).read_text(encoding="utf-8-sig")
        except (OSError, UnicodeError) as error:
            cause = Message("The password cannot be read from this file.")
            raise input_error(cause, Message("Save it as one line of UTF-8 text."), file) from error
    if len(lines := text.strip().splitlines()) != 1:
        raise input_error(Message("The password must be one line of text."), file=file or PASSWORD)
    return lines[0]


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def may_use_archive(listens_on: str | None, headers: Mapping[str, str]) -> bool:
    """Whether this request may see what is stored.

    Loopback is not enough, as a proxy or a foreign site whose name leads here comes through it too.
    """
    if is_guarded:
        return True
    own = {name.lower(): value for name, value in headers.items()}
    if not is_loopback(listens_on) or any(name.startswith(PROXY_HEADERS) for name in own):
        return False
    try:
        asked_for, asked_by = urlsplit(f"//{own.get('host', '')}"), urlsplit(own.get("origin", ""))
    except ValueError:
        return False
    return is_loopback(asked_for.hostname) and asked_by.netloc == asked_for.netloc

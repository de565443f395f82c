"""The road server's address, which only whoever starts StoreRoute can give."""

import os

VARIABLE = "STOREROUTE_OSRM"


def server() -> str | None:
    return os.environ.get(VARIABLE) or None

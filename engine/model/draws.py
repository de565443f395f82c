"""Random numbers that depend on a key alone, so that the order of a file's rows has no effect."""

import hashlib


def draw(key: object) -> float:
    """Return a number in [0, 1) that depends only on the key."""
    return int.from_bytes(hashlib.sha256(repr(key).encode()).digest()[:6]) / 2**48

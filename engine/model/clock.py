"""Times of day, as minutes after midnight. Hours may pass 24."""

import re

DAY_MINUTES = 24 * 60
LAST_MINUTE = 1000 * 60 - 1
WRITTEN = re.compile(r"(\d{1,3}):([0-5]\d)(?::00)?", re.ASCII)


def minute_of(text: str) -> int:
    """Return the minute of a time, as the settings and the canonical files write it."""
    if not (found := WRITTEN.fullmatch(text)):
        raise ValueError(f"{text!r} is no time of day")
    return 60 * int(found[1]) + int(found[2])


def time_text(minute: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minute), 60))

"""What a running server does for the archive unasked."""

import logging
import time
from threading import Thread

from dashboard.state.archive.database import Archive
from dashboard.state.archive.privacy import drop_old_people
from engine import InputError

EVERY_SECONDS = 3600

_is_checked = False
_is_watched = False


def begin(archive: Archive, may_check: bool) -> None:
    """Check the database once, and start removing old names and phones every hour. Raises `InputError`."""
    global _is_checked, _is_watched
    try:
        if may_check and not _is_checked:
            _is_checked = True
            archive.check()
    finally:
        if not _is_watched:
            _is_watched = True
            Thread(target=_watch, args=(archive,), name="storeroute-upkeep", daemon=True).start()


def _watch(archive: Archive) -> None:
    while True:
        try:
            if archive.path.exists():
                drop_old_people(archive)
        except InputError as error:
            logging.getLogger(__name__).warning("Old names and phones are not dropped yet: %s", error)
        time.sleep(EVERY_SECONDS)

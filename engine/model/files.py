"""Write a file so that a full disk or a killed process leaves the earlier one whole."""

import os
import stat
from pathlib import Path
from uuid import uuid4

PRIVATE = 0o600


def replace_file(path: Path, content: bytes, mode: int | None = None) -> None:
    """Write `content` beside `path`, and then rename it.

    Without a `mode`, a file that exists keeps its permissions. Raises `PermissionError` if that file is
    read-only or is open in Excel.
    """
    if path.exists() and not path.is_file():
        path.write_bytes(content)  # a pipe or a device, such as /dev/stdout, which must stay what it is
        return
    path = path.resolve()
    if path.exists():
        path.open("ab").close()
        mode = stat.S_IMODE(path.stat().st_mode) if mode is None else mode
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = draft_beside(path)
    try:
        draft.touch(0o666 if mode is None else PRIVATE)
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            draft.chmod(mode)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def draft_beside(path: Path) -> Path:
    """Return a name in the same folder that no other process uses."""
    return path.with_name(f".{uuid4().hex[:12]}.part")

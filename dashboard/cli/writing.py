"""Write a command's files. On Windows, one that is open in Excel can be neither changed nor replaced."""

import errno
import json
import os
import sys
from itertools import count
from pathlib import Path

from dashboard.reporting.language import _


def check_writable(path: Path | None) -> None:
    """Fail before a long solve rather than after it."""
    if path is None or str(path) == "-":
        return
    if path.is_dir() or not os.access(path.parent, os.W_OK):
        raise OSError(errno.EACCES, _("This file cannot be written."), str(path))
    try:
        if path.is_file():
            path.open("ab").close()
    except PermissionError as error:
        advice = _("This file cannot be written. If it is open, close it in Excel and try again.")
        raise OSError(errno.EACCES, advice, str(path)) from error


def write(path: Path, content: bytes) -> Path:
    """Where it was written: beside its place, if that was opened during the solve."""
    try:
        path.write_bytes(content)
    except PermissionError:
        return write_beside(path, content)
    return path


def write_beside(path: Path, content: bytes) -> Path:
    spare = next(each for n in count(2) if not (each := path.with_stem(f"{path.stem} ({n})")).exists())
    spare.write_bytes(content)
    advice = _(
        "{file} could not be written: close it in Excel. The result is in {spare}.", file=path, spare=spare
    )
    print(advice, file=sys.stderr)
    return spare


def write_json(path: Path, data: object) -> None:
    if str(path) == "-":
        print(json.dumps(data, indent=1))
    else:
        write(path, (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode())

"""Write a command's files. On Windows, one that is open in Excel can be neither changed nor replaced."""

import errno
import json
import os
import sys
from itertools import count
from pathlib import Path

from dashboard.reporting.language import _
from engine.model.files import replace_file


def check_writable(path: Path | None) -> None:
    """Raise an error if the file cannot be written, so that this is known before a long solve."""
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


def write(path: Path, content: bytes, mode: int | None = None) -> Path:
    """Write the file, and return its path. If it was opened during the solve, a copy is written beside it."""
    try:
        replace_file(path, content, mode)
    except PermissionError:
        return write_beside(path, content, mode)
    return path


def write_beside(path: Path, content: bytes, mode: int | None = None) -> Path:
    replace_file(spare := unused_path(path), content, mode)
    advice = _(
        "{file} could not be written: close it in Excel. The result is in {spare}.", file=path, spare=spare
    )
    print(advice, file=sys.stderr)
    return spare


def unused_path(path: Path) -> Path:
    """Return the first path such as "plan (2).json" beside `path` that does not exist."""
    return next(each for n in count(2) if not (each := path.with_stem(f"{path.stem} ({n})")).exists())


def write_json(path: Path, data: object) -> None:
    if str(path) == "-":
        print(json.dumps(data, indent=1))
    else:
        write(path, (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode())

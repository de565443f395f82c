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


def write(path: Path, content: bytes, mode: int | None = None) -> Path:
    """Returns where it was written, which is beside `path` if that was opened during the solve."""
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
    """The first such as "plan (2).json" beside `path` that does not exist."""
    return next(each for n in count(2) if not (each := path.with_stem(f"{path.stem} ({n})")).exists())


def write_json(path: Path, data: object) -> None:
    if str(path) == "-":
        print(json.dumps(data, indent=1))
    else:
        write(path, (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode())

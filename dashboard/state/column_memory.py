"""Keep a browser's choice of columns on disk, for tomorrow's files."""

import hashlib
import json
import logging
from collections.abc import Mapping
from pathlib import Path

from engine.model.folders import data_root, replace_file

Columns = Mapping[str, Mapping[str, str]]


def _file(token: str) -> Path:
    # The token opens a workspace, so it is not left lying in a file name.
    return data_root() / "columns" / f"{hashlib.sha256(token.encode()).hexdigest()[:32]}.json"


def recall(token: str) -> Columns:
    try:
        return dict(json.loads(_file(token).read_bytes())["columns"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def remember(token: str, columns: Columns) -> None:
    try:
        replace_file(_file(token), json.dumps({"format": 1, "columns": columns}).encode())
    except OSError as error:
        logging.getLogger(__name__).warning("The choice of columns lasts only until a restart: %s", error)

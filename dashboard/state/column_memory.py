"""A browser's own choice of columns, on disk. It serves where the browser may not use the database."""

import hashlib
import json
import logging
from collections.abc import Mapping
from pathlib import Path

from engine.model.files import replace_file
from engine.model.folders import data_root

Columns = Mapping[str, Mapping[str, str]]
FOLDER = "columns"


def _file(token: str) -> Path:
    # The token opens a workspace, so it is not left lying in a file name.
    return data_root() / FOLDER / f"{hashlib.sha256(token.encode()).hexdigest()[:32]}.json"


def _read(file: Path) -> Columns:
    try:
        return {table: dict(own) for table, own in json.loads(file.read_bytes())["columns"].items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def recall(token: str) -> Columns:
    return _read(_file(token))


def of_all_browsers(folder: Path) -> Columns:
    return merged(
        *map(_read, sorted((folder / FOLDER).glob("*.json"), key=lambda file: file.stat().st_mtime))
    )


def merged(*choices: Columns) -> Columns:
    """Merge column choices. Where they differ, the later one holds."""
    tables = dict.fromkeys(table for each in choices for table in each)
    return {
        table: {h: field for each in choices for h, field in each.get(table, {}).items()} for table in tables
    }


def remember(token: str, columns: Columns) -> None:
    try:
        replace_file(_file(token), json.dumps({"format": 1, "columns": columns}).encode())
    except OSError as error:
        logging.getLogger(__name__).warning("The choice of columns lasts only until a restart: %s", error)

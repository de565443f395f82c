"""What the user has taught StoreRoute, in the data folder: a file of words, and the statuses that were ticked."""

import json
import logging
from collections.abc import Mapping
from pathlib import Path

from engine.intake.sheet import Source
from engine.intake.tables.vocabulary import FILE_NAME
from engine.model.files import replace_file
from engine.model.folders import data_root

Statuses = Mapping[tuple[str, str], bool]


def words_file() -> list[Source]:
    """Return the user's file of words in a list, which is empty if there is none."""
    path = data_root() / FILE_NAME
    return [Source(str(path), path.read_bytes())] if path.is_file() else []


def statuses_path() -> Path:
    return data_root() / "statuses.json"


def remembered_statuses() -> Statuses:
    """Return the statuses that the user has decided.

    If the file is damaged, its words are unknown again, and are asked about.
    """
    try:
        lists = json.loads(statuses_path().read_bytes())["statuses"]
        return {
            (name, word): planned is True for name, words in lists.items() for word, planned in words.items()
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def remember_statuses(chosen: Statuses) -> None:
    lists: dict[str, dict[str, bool]] = {}
    for (name, word), planned in {**remembered_statuses(), **chosen}.items():
        lists.setdefault(name, {})[word] = planned
    try:
        replace_file(
            statuses_path(), json.dumps({"format": 1, "statuses": lists}, ensure_ascii=False).encode()
        )
    except OSError as error:
        logging.getLogger(__name__).warning("The choice of statuses lasts only for these files: %s", error)

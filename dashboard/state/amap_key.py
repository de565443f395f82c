"""The key for Amap. It is written nowhere but here, and only if the user asks."""

import os
from pathlib import Path

from engine.geo.amap import KEY_VARIABLE
from engine.model.files import PRIVATE, replace_file
from engine.model.folders import data_root
from engine.model.message import Message

NO_KEY = Message("Looking addresses up needs a key for Amap's web service, in {name}.", name=KEY_VARIABLE)
TYPE_IT = Message("Enter your key for Amap first.")


def _file() -> Path:
    return data_root() / "amap.key"


def is_remembered() -> bool:
    return _file().is_file()


def recall() -> str:
    remembered = _file().read_text(encoding="utf-8", errors="replace") if is_remembered() else ""
    return (remembered or os.environ.get(KEY_VARIABLE, "")).strip()


def remember(key: str) -> None:
    replace_file(_file(), key.encode(), PRIVATE)


def forget() -> None:
    _file().unlink(missing_ok=True)

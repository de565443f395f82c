"""Where StoreRoute keeps things between runs."""

import os
from pathlib import Path

import platformdirs


def cache_root() -> Path:
    return Path(os.environ.get("STOREROUTE_CACHE") or platformdirs.user_cache_dir("storeroute"))


def data_root() -> Path:
    return Path(os.environ.get("STOREROUTE_DATA") or platformdirs.user_data_dir("storeroute"))


def replace_file(path: Path, content: bytes, mode: int = 0o666) -> None:
    """Written beside it first, so that an interruption leaves the old file whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    try:
        draft.touch(mode)
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)

"""Where StoreRoute keeps things between runs."""

import os
import shutil
import sys
from pathlib import Path

import platformdirs

from engine.model.files import draft_beside


def cache_root() -> Path:
    return Path(os.environ.get("STOREROUTE_CACHE") or platformdirs.user_cache_dir("storeroute"))


def data_root() -> Path:
    """Return the folder of the history, the address book and the remembered choices."""
    if chosen := os.environ.get("STOREROUTE_DATA"):
        return Path(chosen)
    usual = Path(platformdirs.user_data_dir("storeroute"))
    return _safe_on_windows(usual) if sys.platform == "win32" else usual


def _safe_on_windows(usual: Path) -> Path:
    """Keep the data out of AppData where Python comes from the Microsoft Store.

    Windows redirects what that Python writes there, and deletes it when Python is removed. Once the data
    has moved to the home folder, every Python uses it there.
    """
    safe = Path.home() / ".storeroute"
    if safe.exists():
        return safe
    if "windowsapps" not in sys.base_prefix.lower():
        return usual
    if usual.exists():
        _move(usual, safe)
    return safe


def _move(folder: Path, target: Path) -> None:
    """Move all but the cache, which Windows keeps in the same folder. An interruption loses nothing."""
    draft = draft_beside(target)
    try:
        shutil.copytree(folder, draft, ignore=shutil.ignore_patterns("Cache"))
        draft.rename(target)
    except OSError:
        shutil.rmtree(draft, ignore_errors=True)
        if not target.exists():  # or else another process was quicker
            raise
    else:
        # The old copy would keep customers' names beyond their time.
        for entry in target.iterdir():
            remove = shutil.rmtree if entry.is_dir() else os.remove
            remove(folder / entry.name)

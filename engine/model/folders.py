"""Where StoreRoute keeps things between runs."""

import os
from pathlib import Path

import platformdirs


def cache_root() -> Path:
    return Path(os.environ.get("STOREROUTE_CACHE") or platformdirs.user_cache_dir("storeroute"))


def data_root() -> Path:
    return Path(os.environ.get("STOREROUTE_DATA") or platformdirs.user_data_dir("storeroute"))

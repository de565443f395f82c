"""Whether Amap's results go into the address book. Its terms are reported to restrict storing them."""

import os
from pathlib import Path

from engine.model.files import replace_file
from engine.model.folders import data_root

VARIABLE = "STOREROUTE_AMAP_KEEP"


def _marker() -> Path:
    return data_root() / "amap.not-kept"


def keeps_amap_results() -> bool:
    return os.environ.get(VARIABLE, "").strip().lower() not in ("no", "false", "0") and not _marker().exists()


def choose_to_keep(keep: bool) -> None:
    """Set whether Amap's results are kept, for every browser and command on this computer."""
    if keep:
        _marker().unlink(missing_ok=True)
    else:
        replace_file(_marker(), b"")

"""Where compiled kernels are kept."""

import hashlib
import tempfile
from functools import cache
from pathlib import Path

import numba

from engine.model.folders import cache_root

ENGINE = Path(__file__).parent.parent


@cache
def cache_folder(package: str) -> Path | None:
    """Return a folder named for the package's kernel sources, as numba misses changes in a callee's file."""
    digest = hashlib.sha256(numba.__version__.encode())
    for source in sorted(
        path for name in {"jit", "fleet", package} for path in ENGINE.glob(f"{name}/**/*.py")
    ):
        text = source.read_bytes()
        if (
            source.parent.name == "jit"
            or source.name == "params.py"
            or b"@kernel" in text
            or b"@bundle" in text
        ):
            digest.update(text)
    folder = cache_root() / "kernels" / f"{package}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder

"""The road server's answers on disk, so that no question is asked twice."""

import hashlib
import zipfile
from collections.abc import Callable
from contextlib import suppress
from uuid import uuid4

import numpy as np
from numpy.typing import NDArray

from engine.model.folders import cache_root

MOST_BYTES = 2**30


def cached(question: object, ask: Callable[[], NDArray[np.float64]]) -> NDArray[np.float64]:
    file = cache_root() / "roads" / f"{hashlib.sha256(repr(question).encode()).hexdigest()[:32]}.npy"
    with suppress(OSError, ValueError, EOFError, zipfile.BadZipFile):
        return np.asarray(np.load(file))
    answer = ask()
    # A cache that cannot be written only costs time.
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        np.save(draft := file.with_stem(uuid4().hex), answer)
        draft.replace(file)
    return answer


def trim() -> None:
    """Delete the oldest cached answers beyond the size limit, as each day brings new addresses."""
    with suppress(OSError):
        files = [(file.stat(), file) for file in (cache_root() / "roads").glob("*.npy")]
        total = 0
        for stat, file in sorted(files, key=lambda pair: -pair[0].st_mtime):
            if (total := total + stat.st_size) > MOST_BYTES:
                file.unlink()

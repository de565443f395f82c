"""Record types that read the same in kernels and in plain Python."""

from typing import Any

import numpy as np


class _Record(np.void):  # type: ignore[misc]
    """A record for interpreted kernels.

    Its fields are attributes, even `size` and `base`, and its numbers are Python's, which do not wrap.
    """

    def __getattribute__(self, name: str) -> Any:
        fields = super().__getattribute__("dtype").fields
        if name not in fields:
            return super().__getattribute__(name)
        value, kind = self[name], fields[name][0]
        return value.view((_Record, kind)) if kind.names else value if kind.shape else value.item()

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


def record(*fields: tuple[Any, ...]) -> np.dtype[Any]:
    plain = [(name, _plain(kind), *shape) for name, kind, *shape in fields]
    return np.dtype((_Record, np.dtype(plain, align=True)))


def _plain(kind: Any) -> Any:
    """Return a record's type without its class, with which a nested record would lose its alignment."""
    is_record = isinstance(kind, np.dtype) and kind.names
    return np.dtype([(name, kind[name]) for name in kind.names], align=True) if is_record else kind

"""Wrong passwords are slowed: ever more for one address, and a little for all."""

import time
from collections.abc import Callable
from typing import NamedTuple

LONGEST_WAIT = 60.0
WAIT_OF_ALL = 0.25
"""Whoever has many addresses gets four tries a second, and cannot lock the others out for longer."""
FORGOTTEN_AFTER = 900.0


class _Failure(NamedTuple):
    time: float
    wait: float


class Tries:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._failures: dict[str, _Failure] = {}

    def wait_of(self, address: str) -> float:
        """Return the seconds that this address must wait before its next try."""
        ends = (
            each.time + (each.wait if other == address else WAIT_OF_ALL)
            for other, each in self._failures.items()
        )
        return max(0.0, max(ends, default=0.0) - self._clock())

    def failed(self, address: str) -> None:
        now = self._clock()
        self._failures = {a: each for a, each in self._failures.items() if now - each.time < FORGOTTEN_AFTER}
        last = self._failures.get(address)
        self._failures[address] = _Failure(now, min(LONGEST_WAIT, 2 * last.wait) if last else 1.0)

    def succeeded(self, address: str) -> None:
        self._failures.pop(address, None)

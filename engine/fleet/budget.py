"""How long a solve may run, and how it is stopped and watched."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import Event


@dataclass(frozen=True)
class Progress:
    """What `on_progress` receives a few times a second."""

    fraction: float
    fleet: str
    cost: float | None = None
    """Of this fleet's best complete routes so far."""


@dataclass(frozen=True)
class Budget:
    """Ends after `seconds` of wall time or `iterations` of the search, whichever comes first."""

    seconds: float
    iterations: int | None = None
    stop: Event = field(default_factory=Event)
    start: float = field(default_factory=time.perf_counter)
    on_tick: Callable[[], None] = lambda: None
    is_done: Callable[[], bool] = lambda: False
    """Whether more work would be pointless."""

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.start

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() or self.is_done() else max(0.0, self.seconds - self.elapsed)

    def expired(self) -> bool:
        """Long loops poll this, which also gives the watcher its turn."""
        self.on_tick()
        return self.remaining <= 0

    def used(self, iterations: int) -> float:
        """The share that is gone after so many iterations; 1 once it has ended."""
        if self.expired():
            return 1.0
        counted = 0.0 if self.iterations is None else iterations / max(1, self.iterations)
        return min(1.0, max(self.elapsed / self.seconds, counted))

    def share(self, fraction: float, at_most: float = float("inf")) -> "Budget":
        """A part of the time that is left and of the iterations, starting now."""
        return replace(
            self,
            seconds=min(self.remaining * fraction, at_most),
            iterations=None if self.iterations is None else max(1, round(self.iterations * fraction)),
            start=time.perf_counter(),
        )

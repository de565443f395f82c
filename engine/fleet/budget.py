"""How long a solve may run, and how it is stopped and watched."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import Event, Lock


@dataclass(frozen=True)
class Progress:
    """What `on_progress` receives a few times a second."""

    fraction: float
    fleet: str
    cost: float | None = None
    """Of this fleet's best complete routes so far."""
    bound: float | None = None
    """What is proven so far of this fleet: no complete routes cost less."""


class Pausable(Event):
    """A stop signal that can also hold a solve still. Its clock stands meanwhile, so the solve loses no time."""

    def __init__(self) -> None:
        super().__init__()
        self._may_run, self._lock = Event(), Lock()
        self._may_run.set()
        self._paused_at, self._paused_for = 0.0, 0.0

    @property
    def is_paused(self) -> bool:
        return not self._may_run.is_set()

    def pause(self) -> None:
        with self._lock:
            if not self.is_paused and not self.is_set():
                self._paused_at = time.perf_counter()
                self._may_run.clear()

    def resume(self) -> None:
        with self._lock:
            if self.is_paused:
                self._paused_for += time.perf_counter() - self._paused_at
                self._may_run.set()

    def set(self) -> None:
        super().set()
        self.resume()

    def wait_while_paused(self) -> None:
        self._may_run.wait()

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self.is_paused else time.perf_counter()) - self._paused_for


@dataclass(frozen=True)
class Budget:
    """A limit of `seconds` of wall time or `iterations` of the search, whichever comes first."""

    seconds: float
    iterations: int | None = None
    stop: Event = field(default_factory=Event)
    start: float = field(default_factory=time.perf_counter)
    on_tick: Callable[[], None] = lambda: None
    is_done: Callable[[], bool] = lambda: False
    """Whether more work would be pointless."""

    def now(self) -> float:
        return self.stop.now() if isinstance(self.stop, Pausable) else time.perf_counter()

    @property
    def elapsed(self) -> float:
        return self.now() - self.start

    @property
    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() or self.is_done() else max(0.0, self.seconds - self.elapsed)

    def expired(self) -> bool:
        """Whether the budget has ended. Long loops poll this, which also gives the watcher its turn."""
        self.on_tick()
        if isinstance(self.stop, Pausable):
            self.stop.wait_while_paused()
        return self.remaining <= 0

    def used(self, iterations: int) -> float:
        """Return the share that is gone after so many iterations, or 1 once the budget has ended."""
        if self.expired():
            return 1.0
        counted = 0.0 if self.iterations is None else iterations / max(1, self.iterations)
        return min(1.0, max(self.elapsed / self.seconds, counted))

    def share(self, fraction: float, at_most: float = float("inf")) -> "Budget":
        """Return a part of the time that is left and of the iterations, starting now."""
        return replace(
            self,
            seconds=min(self.remaining * fraction, at_most),
            iterations=None if self.iterations is None else max(1, round(self.iterations * fraction)),
            start=self.now(),
        )

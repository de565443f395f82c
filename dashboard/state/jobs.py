"""Background work, shared fairly among browsers. A page run only looks at it, so no click can kill it."""

import logging
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import RLock, Thread

from engine.fleet.budget import Pausable
from engine.model.message import Message

ABANDONED_SECONDS = 300
"""An open page reports at least once a minute, even from a hidden tab."""
SLICE_SECONDS = 5.0
"""A long solve runs so long at a time while another browser waits."""

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Owner:
    """One browser's place in the queue."""

    last_seen: float = field(default_factory=time.monotonic)
    last_served: float = 0.0

    def is_gone(self) -> bool:
        return time.monotonic() - self.last_seen > ABANDONED_SECONDS


@dataclass(eq=False)
class Job:
    owner: Owner
    key: Hashable
    step: Callable[["Job"], bool]
    """Does one turn's work, and says whether there is more. Between turns, other browsers get theirs."""
    stop: Pausable = field(default_factory=Pausable)
    running: bool = False
    """Whether it is in the middle of a turn, paused or not."""
    finished: bool = False
    failed: bool = False
    fraction: float = 0.0
    doing: Message | None = None
    last_turn: float = 0.0
    slice_began: float = 0.0

    @property
    def has_a_worker(self) -> bool:
        return self.running and not self.stop.is_paused


class Queue:
    """At most `workers` jobs work at once, each turn in a thread of its own."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._jobs: list[Job] = []
        self._lock = RLock()

    def submit(self, job: Job) -> Job:
        with self._lock:
            self._jobs.append(job)
            self._dispatch()
        return job

    def withdraw(self, job: Job) -> None:
        """Drop a job that waits; ask one that runs to stop with what it has."""
        with self._lock:
            job.stop.set()
            if not job.running and job in self._jobs:
                self._finish(job)

    def give_way(self, job: Job) -> None:
        """For a long turn to call often. Once its slice is over, it is paused if another browser waits."""
        with self._lock:
            self.clear_abandoned()
            if job.has_a_worker and time.monotonic() - job.slice_began > SLICE_SECONDS and self._next():
                job.owner.last_served = job.last_turn = time.monotonic()
                job.stop.pause()
                self._dispatch()

    def ahead_of(self, job: Job) -> int:
        """How many other browsers are served before this one."""
        with self._lock:
            earlier = (
                other
                for other in self._jobs
                if other.has_a_worker or other.owner.last_served <= job.owner.last_served
            )
            return len({other.owner for other in earlier} - {job.owner})

    def clear_abandoned(self) -> None:
        with self._lock:
            for job in [job for job in self._jobs if job.owner.is_gone()]:
                self.withdraw(job)

    def _finish(self, job: Job) -> None:
        job.finished = True
        self._jobs.remove(job)

    def _next(self) -> Job | None:
        self.clear_abandoned()
        busy = {job.owner for job in self._jobs if job.running}
        waiting = (job for job in self._jobs if job.stop.is_paused or job.owner not in busy)
        return min(waiting, key=lambda job: (job.owner.last_served, job.last_turn), default=None)

    def _dispatch(self) -> None:
        while sum(job.has_a_worker for job in self._jobs) < self._workers and (job := self._next()):
            job.slice_began = time.monotonic()
            if job.running:
                job.stop.resume()
            else:
                job.running = True
                Thread(target=self._take_turn, args=(job,), name="storeroute-jobs", daemon=True).start()

    def _take_turn(self, job: Job) -> None:
        try:
            more = job.step(job)
        except Exception:
            log.exception("A background job failed")
            job.failed, more = True, False
        with self._lock:
            job.running = False
            job.stop.resume()
            job.owner.last_served = job.last_turn = time.monotonic()
            if not more or job.stop.is_set():
                self._finish(job)
            self._dispatch()

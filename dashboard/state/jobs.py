"""Background work, shared fairly among browsers. A page run only looks at it, so no click can kill it."""

import logging
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import Condition, Event, Thread

from engine.model.message import Message

ABANDONED_SECONDS = 300
"""An open page reports at least once a minute, even from a hidden tab."""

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
    stop: Event = field(default_factory=Event)
    running: bool = False
    finished: bool = False
    failed: bool = False
    fraction: float = 0.0
    doing: Message | None = None
    last_turn: float = 0.0


class Queue:
    def __init__(self, workers: int) -> None:
        self._jobs: list[Job] = []
        self._changed = Condition()
        for _ in range(workers):
            Thread(target=self._work, name="storeroute-jobs", daemon=True).start()

    def submit(self, job: Job) -> Job:
        with self._changed:
            self._jobs.append(job)
            self._changed.notify()
        return job

    def withdraw(self, job: Job) -> None:
        """Drop a job that waits; ask one that runs to stop with what it has."""
        with self._changed:
            job.stop.set()
            if not job.running and job in self._jobs:
                self._finish(job)

    def ahead_of(self, job: Job) -> int:
        """How many other browsers are served before this one."""
        with self._changed:
            earlier = (
                other
                for other in self._jobs
                if other.running or other.owner.last_served <= job.owner.last_served
            )
            return len({other.owner for other in earlier} - {job.owner})

    def clear_abandoned(self) -> None:
        with self._changed:
            for job in [job for job in self._jobs if job.owner.is_gone()]:
                self.withdraw(job)

    def _finish(self, job: Job) -> None:
        job.finished = True
        self._jobs.remove(job)

    def _next(self) -> Job | None:
        self.clear_abandoned()
        busy = {job.owner for job in self._jobs if job.running}
        waiting = (job for job in self._jobs if job.owner not in busy)
        return min(waiting, key=lambda job: (job.owner.last_served, job.last_turn), default=None)

    def _work(self) -> None:
        while True:
            self._take_turn()

    def _take_turn(self) -> None:
        with self._changed:
            while (job := self._next()) is None:
                self._changed.wait()
            job.running = True
        try:
            more = job.step(job)
        except Exception:
            log.exception("A background job failed")
            job.failed, more = True, False
        with self._changed:
            job.running = False
            job.owner.last_served = job.last_turn = time.monotonic()
            if not more or job.stop.is_set():
                self._finish(job)
            self._changed.notify_all()

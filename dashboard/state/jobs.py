"""Background work, shared fairly among browsers. A page run only looks at it, so no click can kill it."""

import logging
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import RLock, Thread, Timer

from engine.fleet.budget import Pausable
from engine.model.message import Message

ABANDONED_SECONDS = 300
"""An open page reports at least once a minute, even from a hidden tab."""
SLICE_SECONDS = 5.0
"""A long solve runs so long at a time while another browser waits."""
QUIET_SECONDS = 3.0
"""Background work rests so long after a click, which leaves the processor to the page and the browser."""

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
    background: bool = False
    """It runs only while nothing else waits, and is paused at once when something does."""
    stop: Pausable = field(default_factory=Pausable)
    running: bool = False
    """Whether it is in the middle of a turn, paused or not."""
    finished: bool = False
    failed: bool = False
    is_abandoned: bool = False
    """Whether it was stopped because its result is no longer wanted."""
    fraction: float = 0.0
    doing: Message | None = None
    last_turn: float = 0.0
    slice_began: float = 0.0

    @property
    def has_a_worker(self) -> bool:
        return self.running and not self.stop.is_paused

    @property
    def place_in_line(self) -> tuple[bool, float, float]:
        """Return the key by which jobs are ordered.

        In the background, a browser that is being watched comes before one that may have been closed.
        """
        turn = -self.owner.last_seen if self.background else self.owner.last_served
        return self.background, turn, self.last_turn


class Queue:
    """The jobs of all browsers. At most `workers` jobs work at once, each turn in a thread of its own."""

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._jobs: list[Job] = []
        self._lock = RLock()
        self._rest: Timer | None = None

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

    def set_background(self, job: Job, background: bool) -> None:
        """Let a job wait for all others, even in the middle of its turn; or give it its place back."""
        with self._lock:
            if job.background != background:
                job.background = background
                self._dispatch()

    def give_way(self, job: Job) -> None:
        """Pause a job whose time slice is over, if another browser waits. A long turn calls this often."""
        with self._lock:
            self.clear_abandoned()
            is_due = job.has_a_worker and time.monotonic() - job.slice_began > SLICE_SECONDS
            if is_due and (rival := self._next()) and rival.background <= job.background:
                self._end_turn(job)
                job.stop.pause()
                self._dispatch()

    def rest_background(self) -> None:
        with self._lock:
            if self._rest:
                self._rest.cancel()
            self._rest = Timer(QUIET_SECONDS, self._end_rest)
            self._rest.daemon = True
            self._rest.start()
            for job in self._jobs:
                if job.background and job.running:
                    job.stop.pause()

    def _end_rest(self) -> None:
        with self._lock:
            self._rest = None
            self._dispatch()

    def ahead_of(self, job: Job) -> int:
        """Return how many other browsers are served before this one."""
        with self._lock:
            earlier = (
                other
                for other in self._jobs
                if other.background <= job.background
                and (other.has_a_worker or other.place_in_line[:2] <= job.place_in_line[:2])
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
        busy = {job.owner for job in self._jobs if job.running and not job.background}
        awake = (job for job in self._jobs if not (job.background and self._rest))
        waiting = (job for job in awake if job.stop.is_paused or not (job.running or job.owner in busy))
        return min(waiting, key=lambda job: job.place_in_line, default=None)

    def _end_turn(self, job: Job) -> None:
        job.last_turn = time.monotonic()
        if not job.background:
            job.owner.last_served = job.last_turn

    def _make_room_for(self, job: Job) -> bool:
        working = [other for other in self._jobs if other.has_a_worker]
        yielding = [
            other for other in working if other.background > job.background and not other.stop.is_set()
        ]
        if len(working) == self._workers and yielding:
            yielding[0].stop.pause()
            return True
        return len(working) < self._workers

    def _dispatch(self) -> None:
        while (job := self._next()) and self._make_room_for(job):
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
            self._end_turn(job)
            if not more or job.stop.is_set():
                self._finish(job)
            self._dispatch()

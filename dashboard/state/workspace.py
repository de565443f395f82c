"""All that one browser has: its files, its results and its jobs. It outlives a page refresh."""

import gc
import sys
import time
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from threading import Lock, Timer
from typing import Any

from dashboard.reporting.origin import Origin
from dashboard.state import column_memory
from dashboard.state.archive.days import DayKey
from dashboard.state.archive.scenarios import Entry
from dashboard.state.batch_progress import Batch
from dashboard.state.carrying_over import TodaysWork
from dashboard.state.dispatch_session import DispatchSession
from dashboard.state.inbox import Inbox
from dashboard.state.jobs import Job, Queue
from dashboard.state.look_ups import LOOK_UP
from dashboard.state.route_file import RouteFile
from dashboard.state.uploads import Dataset, Uploads
from engine import Day, Settings, VanType
from engine.fleet.threads import usable_cores
from engine.geo.roads.streets import Streets
from engine.intake.choices import Choices
from engine.intake.night_shift import with_windows_after_midnight
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.traffic import RushHour, Speed
from engine.planner.warmup import warm_up_aside
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.pilot import Pilot
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.restating import RunAnswers
from engine.scenarios.sweeps.runs import Point

MOST_WORKSPACES = 30
IDLE_SECONDS = 12 * 3600
MOST_STOPS_KEPT = 60_000
"""Results are dropped, oldest first, once together they hold more stops than this."""
MOST_RESULTS = 60
FIRST_SCREEN_SECONDS = 5
"""The first screen has the processor for so long, before the kernels are compiled or loaded."""

WORKERS = max(1, usable_cores() // 4)
CORES_PER_JOB = usable_cores() // WORKERS


@dataclass(frozen=True)
class Request:
    """The state of the sidebar, which is also the key of its result."""

    dataset: Dataset
    settings: Settings
    sharing: bool
    return_rate: float | None
    stock_level: str
    seconds: float
    roads: bool = False
    van_types: tuple[VanType, ...] = ()
    speeds: tuple[Speed, ...] = ()
    rush_hours: tuple[RushHour, ...] = ()
    pilot: Pilot = Pilot()

    def question(self, day: Day | None = None) -> Question:
        uploaded = replace(
            day or self.dataset.day, van_types=self.van_types, speeds=self.speeds, rush_hours=self.rush_hours
        ).with_settings(**self.settings.as_dict())
        return Question(
            with_windows_after_midnight(uploaded),
            self.sharing,
            self.return_rate,
            self.stock_level,
            self.pilot,
        )


@dataclass(frozen=True)
class Result:
    request: Request
    scenario: Scenario
    streets: Streets = field(default_factory=dict)
    points: list[Point] = field(default_factory=list)
    """Of the sweeps run on it."""
    note: Message | None = None
    is_provisional: bool = False
    is_stored: bool = False
    """Whether it came with StoreRoute, and was not planned here."""
    run_answers: RunAnswers = field(default_factory=RunAnswers, compare=False)

    def origin_under(self, request: Request) -> Origin:
        """Return the result's origin. The same day may have come again under other file names."""
        return (request if request == self.request else self.request).dataset.origin


@dataclass
class Workspace(Inbox):
    token: str
    chosen: dict[str, Any] = field(default_factory=dict)
    """What the user has chosen on the page, by name. The controls only show and change it."""
    results: OrderedDict[Request, Result] = field(default_factory=OrderedDict)
    best: dict[Dataset, BestPlans] = field(default_factory=dict)
    provisional: dict[Request, Result] = field(default_factory=dict)
    """The plans so far of the solves under way."""
    shown: Result | None = None
    shown_before: Result | None = None
    """The answer to the request before that one."""
    todays_work: TodaysWork | None = None
    mornings: dict[Hashable, Result] = field(default_factory=dict)
    """The last few plans of one system alone, by the keys of their jobs."""
    evened: dict[Hashable, Result] = field(default_factory=dict)
    """The last result whose drivers' days were evened out, by the key of its job."""
    scenarios: dict[str, Result] = field(default_factory=dict)
    stored_scenarios: dict[str, Entry] = field(default_factory=dict)
    storing: Lock = field(default_factory=Lock)
    """Held while sweeps are stored, which both the page and the sweep's job do."""
    dispatch_sessions: dict[DayKey, DispatchSession] = field(default_factory=dict)
    own_routes: RouteFile | None = None
    batch: Batch | None = None
    storage_problems: dict[Finding, None] = field(default_factory=dict)
    """In order, until they have been read."""
    recalled: Dataset | None = None
    """The day of the scenario that was last shown, if the sidebar has no other way to it."""
    last_sweep: Job | None = None
    jobs: list[Job] = field(default_factory=list)
    declined: dict[Hashable, Message] = field(default_factory=dict)
    """Jobs that failed or were stopped before they began, with the reason. They wait for a click."""
    lock: Lock = field(default_factory=Lock)

    def best_plans(self, dataset: Dataset) -> BestPlans:
        return self.best.setdefault(dataset, BestPlans())

    def keep(self, result: Result) -> None:
        """Store a result. Its routes also serve every related question, and theirs serve it."""
        dataset, scenario = result.request.dataset, result.scenario
        (best := self.best_plans(dataset)).keep(scenario.day, scenario.plans.values())
        with self.lock:
            self.results[result.request] = replace(
                result, scenario=scenario.restated(best), run_answers=RunAnswers()
            )
            self.results.move_to_end(result.request)
            while len(self.results) > 3 and (
                len(self.results) > MOST_RESULTS or self._stops() > MOST_STOPS_KEPT
            ):
                self.results.popitem(last=False)
            for gone in self.best.keys() - {request.dataset for request in self.results}:
                del self.best[gone]
        self.restate(dataset)

    def restate(self, dataset: Dataset) -> None:
        """Bring the results for a day's files, with their ranges and sweeps, up to its best plans."""
        best = self.best_plans(dataset)
        with self.lock:
            own = [result for request, result in self.results.items() if request.dataset == dataset]
            streets = {route: line for result in own for route, line in result.streets.items()}
            for result in own:
                if (scenario := result.scenario.restated(best)) is not result.scenario:
                    lines = streets if result.request.roads else {}
                    self.results[result.request] = replace(result, scenario=scenario, streets=lines)
                # Kept scenarios share this list, and the page may discard its runs meanwhile.
                points = result.run_answers.restated(scenario.question, before := list(result.points), best)
                if result.points[: len(before)] == before:
                    result.points[: len(before)] = points

    def answer_in_view(self, request: Request) -> Result | None:
        """Return the request's result, or else the last one that was shown."""
        if result := self.results.get(request):
            if self.shown and self.shown.request != request:
                self.shown_before = self.shown
            self.shown = result
        return self.shown

    def _stops(self) -> int:
        return sum(len(result.scenario.day.places) for result in self.results.values())

    def results_for(self, dataset: Dataset) -> list[Result]:
        with self.lock:
            return [result for request, result in self.results.items() if request.dataset == dataset]

    @property
    def is_sweeping(self) -> bool:
        return bool(self.last_sweep and not self.last_sweep.finished)

    def active_jobs(self) -> list[Job]:
        self.jobs = [job for job in self.jobs if not job.finished]
        return self.jobs


def _warm_up() -> None:
    warm_up_aside()
    # The libraries' objects are here to stay. Each full collection would else hold the page for 0.2 s.
    gc.collect()
    gc.freeze()


class Server:
    """The server's workspaces, by their browsers' tokens, and its queues."""

    def __init__(self) -> None:
        # Solves and page runs share the GIL; short turns keep either from starving the other.
        sys.setswitchinterval(0.001)
        warming = Timer(FIRST_SCREEN_SECONDS, _warm_up)
        warming.daemon = True
        warming.start()
        self.queue = Queue(WORKERS)
        self.look_ups = Queue(1)
        """One at a time, for the key's rate; and apart, as they take minutes and no processor."""
        self._workspaces: OrderedDict[str, Workspace] = OrderedDict()
        self._lock = Lock()

    def queue_of(self, job: Job) -> Queue:
        return self.look_ups if job.key == LOOK_UP else self.queue

    def forget_all(self) -> None:
        """Forget every browser's files and results, which would otherwise be stored again."""
        with self._lock:
            for workspace in self._workspaces.values():
                for job in workspace.jobs:
                    self.queue.withdraw(job)
            self._workspaces.clear()

    def workspace(self, token: str) -> Workspace:
        with self._lock:
            workspace = self._workspaces.pop(token, None) or Workspace(
                token, uploads=Uploads(choices=Choices(columns=column_memory.recall(token)))
            )
            workspace.owner.last_seen = now = time.monotonic()
            self._workspaces[token] = workspace
            for other in list(self._workspaces.values()):
                if len(self._workspaces) > MOST_WORKSPACES or now - other.owner.last_seen > IDLE_SECONDS:
                    for job in self._workspaces.pop(other.token).jobs:
                        self.queue.withdraw(job)
        self.queue.clear_abandoned()
        return workspace

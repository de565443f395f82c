"""The best routes and the best bound known for one fleet, shared by its solvers."""

import math
import time
from collections import Counter
from collections.abc import Callable
from threading import Lock

from engine.fleet.network import Tour
from engine.fleet.problem import Problem
from engine.model.plan import Effort, within_rounding


class Incumbent:
    """The best plan so far, which starts as the one that serves nothing. It is safe to use from several threads."""

    def __init__(self, problem: Problem, clock: Callable[[], float] = time.perf_counter) -> None:
        self.problem = problem
        self.tours: list[Tour] = []
        self.rank = problem.rank([])
        self.bound: float | None = None
        """No complete plan costs less; infinite once it is proven that there is none."""
        self.found_by = "search"
        self.is_in_doubt = False
        """Whether the search has stopped expecting to serve every stop."""
        self.counts: Counter[str] = Counter()
        self.open_tree: object = None
        self._history: list[tuple[float, float | None, float | None]] = []
        self._clock, self._start = clock, clock()
        self._lock = Lock()

    @property
    def cost(self) -> float | None:
        """Return the cost of the best plan, or None if that is not complete."""
        return None if any(self.rank[:2]) else self.rank[2]

    @property
    def serves_all_that_it_can(self) -> bool:
        """Whether the best plan leaves out only so many orders as the stock cannot cover."""
        return self.rank[:2] == (0, self.problem.beyond_stock)

    @property
    def is_settled(self) -> bool:
        """Whether the best plan is proven optimal."""
        return self.cost is not None and self.cost <= (self.bound or 0.0) + 1e-6

    def offer(self, tours: list[Tour], found_by: str) -> bool:
        """Keep the tours, which must break no rule, if they are better."""
        rank = self.problem.rank(tours)
        with self._lock:
            if rank >= self.rank:
                return False
            self.tours, self.rank, self.found_by = sorted(tours), rank, found_by
            if self.bound is not None and self.cost is not None:
                self.bound = within_rounding(self.bound, self.cost)
            self._note()
            return True

    def prove(self, bound: float) -> None:
        with self._lock:
            bound = bound if self.cost is None else within_rounding(bound, self.cost)
            if bound > (-math.inf if self.bound is None else self.bound):
                self.bound = bound
                self._note()

    def _note(self) -> None:
        now = round(self._clock() - self._start, 3)
        if len(self._history) > 1 and now < 1.02 * self._history[-2][0]:
            self._history.pop()
        self._history.append((now, self.cost, None if self.bound == math.inf else self.bound))

    def effort(self) -> Effort:
        return Effort(
            fleet=self.problem.fleet,
            seconds=self._clock() - self._start,
            found_by=self.found_by,
            history=tuple(self._history),
            iterations=self.counts["iterations"],
            columns=self.counts["columns"],
            cuts=self.counts["cuts"],
            nodes=self.counts["nodes"],
            open_tree=self.open_tree,
        )

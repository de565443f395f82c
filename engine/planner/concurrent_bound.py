"""The search and a bound, at work at the same time."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from threading import Event
from typing import Any

from engine.exact.large.forest import forest_bound
from engine.fleet.budget import Budget
from engine.fleet.network import picks_up_goods
from engine.fleet.problem import Problem
from engine.planner.params import METHOD
from engine.search.loop import Search


@contextmanager
def _beside(work: Callable[[Budget], Any], budget: Budget) -> Iterator[Future[Any]]:
    """Run some work in another thread, until its budget or the block ends."""
    finished = Event()
    with ThreadPoolExecutor(1) as executor:
        future = executor.submit(work, replace(budget, is_done=finished.is_set))
        try:
            yield future
        finally:
            finished.set()
        future.result()


@contextmanager
def searching_beside(search: Search, budget: Budget, threads: int) -> Iterator[None]:
    """Run the search on all cores but one during the block, so that it hands the proof better plans."""
    with _beside(lambda own: search.run(own, threads - 1) if threads > 1 else None, budget):
        yield


def search_with_large_bound(
    search: Search, problem: Problem, budget: Budget, is_thorough: bool, prove: Callable[[float], None]
) -> None:
    """Search, and bound `problem`, which is the search's own or a relaxation of it.

    The linear program runs by the clock, and needs a second core.
    """
    if (bound := forest_bound(problem)) is not None:
        prove(bound)
    part = budget.share(1) if is_thorough else budget.share(METHOD.sparse_share, METHOD.sparse_seconds)
    has_time = (
        budget.iterations is None and part.seconds > METHOD.sparse_setup_seconds * len(problem.places) ** 2
    )
    # By product it would be too far off to be shown, and would slow the search while that settles the vans.
    is_wanted = is_thorough or not picks_up_goods(problem.net)
    if not (has_time and is_wanted) or len(search.annealers) == 1:
        search.run(budget.share(1))
        return
    from engine.exact.large.program import sparse_bound  # brings in scipy, which is slow to load

    with _beside(lambda own: sparse_bound(problem, own), part) as bounding:
        search.run(budget.share(1))
    if (bound := bounding.result()) is not None:
        prove(bound)

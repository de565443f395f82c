"""One solver's run on one fleet, and its outcome."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace

from engine.exact.assignment import assign_orders
from engine.fleet.budget import Budget
from engine.fleet.problem import Problem
from engine.model.day import Day
from engine.planner.carrier import fleet_problem


@dataclass(frozen=True)
class Trial:
    day: Day
    fleet: str
    sharing: bool
    seconds: float
    seed: int
    cores: int

    def problem(self) -> Problem:
        return fleet_problem(self.day, self.fleet, self.sharing)


@dataclass(frozen=True)
class Outcome:
    cost: float | None = None
    """None without a complete plan."""
    vans: int = 0
    bound: float | None = None


Matching = dict[int, int]


def best_of_seeds(run: Callable[[Trial, Matching], Outcome], trial: Trial) -> Outcome:
    """Run a single-threaded peer once on each core, and return the best outcome.

    Matching and start-up are not charged to it.
    """
    net = trial.problem().net
    matching = assign_orders(net, Budget(30), choices=15)
    if net.sites["order"].any() and not matching:
        return Outcome()
    trials = [replace(trial, seed=trial.seed * trial.cores + core) for core in range(trial.cores)]
    with ProcessPoolExecutor(trial.cores, multiprocessing.get_context("spawn")) as pool:
        outcomes = list(pool.map(run, trials, [matching] * trial.cores))
    return min(outcomes, key=lambda outcome: float("inf") if outcome.cost is None else outcome.cost)

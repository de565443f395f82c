"""HiGHS, kept quiet and within the budget."""

from typing import Any

import highspy
import numpy as np

from engine.fleet.budget import Budget

OPTIMAL = highspy.HighsModelStatus.kOptimal
INFEASIBLE = highspy.HighsModelStatus.kInfeasible
NOT_BEGUN = highspy.HighsModelStatus.kNotset
DEVEX = 1
"""Steepest-edge weights would be worked out anew after each change of rows."""


class OutOfTime(Exception):
    """The budget ran out, or the solve was stopped. What was proven so far stands."""


def new_highs(**options: Any) -> Any:
    highs = highspy.Highs()
    _set_options(highs, {"output_flag": False} | options)
    return highs


def make_integer(highs: Any, columns: range, **options: Any) -> None:
    """Make these columns integer, to be solved with no gap unless the options say otherwise."""
    kinds = np.full(len(columns), highspy.HighsVarType.kInteger)
    highs.changeColsIntegrality(len(columns), np.array(columns, np.int32), kinds)
    _set_options(highs, {"mip_rel_gap": 0.0} | options)


def _set_options(highs: Any, options: dict[str, Any]) -> None:
    for name, value in options.items():
        highs.setOptionValue(name, value)


def run(highs: Any) -> None:
    """Solve in one thread. With more, HiGHS is reported to hang at times on Windows."""
    highs.setOptionValue("threads", 1)
    if highs.run() == highspy.HighsStatus.kError and highs.getModelStatus() == NOT_BEGUN:
        # The program that calls us has already started HiGHS with more threads, and that count is fixed.
        highs.setOptionValue("threads", 0)
        highs.run()


def run_linear(highs: Any, budget: Budget) -> Any:
    """Solve in short slices, each resuming from the last basis, so that Stop is heard."""
    while not budget.expired():
        highs.setOptionValue("time_limit", highs.getRunTime() + min(0.5, budget.remaining))
        run(highs)
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kTimeLimit:
            return status
    raise OutOfTime


def run_integer(highs: Any, budget: Budget) -> Any:
    def interrupt(event: Any) -> None:
        if budget.expired():
            event.interrupt()

    highs.cbMipInterrupt.subscribe(interrupt)
    highs.setOptionValue("time_limit", max(0.01, budget.remaining))
    run(highs)
    return highs.getModelStatus()


def has_solution(highs: Any) -> bool:
    return bool(highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)

"""Solve a PuLP model with HiGHS, within a budget and so that Stop is heard."""

from typing import Any

import pulp

from engine.budget import Budget
from engine.exact.highs import run_integer


def solve_model(model: Any, budget: Budget, gap: float = 0.0) -> Any:
    """Returns the HiGHS object; a variable's value is at `variable.index` in its solution."""
    solver = pulp.HiGHS(msg=False, gapRel=gap, gapAbs=1e-7)
    solver.createAndConfigureSolver(model)
    solver.buildSolverModel(model)
    run_integer(model.solverModel, budget)
    return model.solverModel

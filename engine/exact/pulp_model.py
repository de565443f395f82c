"""Solve a PuLP model with HiGHS, within a budget and so that Stop is heard. For PuLP 3 and 4 alike."""

from collections.abc import Mapping
from typing import Any, TypeVar

import pulp

from engine.exact.highs import run_integer
from engine.fleet.budget import Budget

Key = TypeVar("Key")
IS_PULP_3 = hasattr(pulp.HiGHS, "createAndConfigureSolver")


def solve_model(model: Any, budget: Budget, gap: float = 0.0, most_nodes: int | None = None) -> Any:
    """Solve a PuLP model with HiGHS, and return the HiGHS object."""
    solver = pulp.HiGHS(msg=False, gapRel=gap, gapAbs=1e-7)
    if IS_PULP_3:
        solver.createAndConfigureSolver(model)
    solver.buildSolverModel(model)
    if most_nodes:
        model.solverModel.setOptionValue("mip_max_nodes", most_nodes)
    run_integer(model.solverModel, budget)
    return model.solverModel


def solved_values(highs: Any, integers: Mapping[Key, Any]) -> dict[Key, int]:
    values = highs.getSolution().col_value
    return {key: round(values[each.index if IS_PULP_3 else each.id]) for key, each in integers.items()}


def chosen(highs: Any, binaries: Mapping[Key, Any]) -> list[Key]:
    """Return the keys of the variables that are 1 in the solution."""
    return [key for key, value in solved_values(highs, binaries).items() if value]

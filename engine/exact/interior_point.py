"""Mehrotra's predictor-corrector method for a linear program, stopped well before the optimum.

Its duals lie deep inside their region, where the simplex method's lie at a corner. Column generation then needs far
fewer rounds (Gondzio, González-Brevis and Munari, 2013). The master has a few hundred rows and dense columns, so the
normal equations are solved as a dense matrix, from the last round's duals.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from engine.exact.normal_equations import normal_matrix
from engine.exact.params import INTERIOR_POINT
from engine.jit import Array


class LinearProgram(NamedTuple):
    """The program that minimises `costs @ x`, with `lower <= matrix @ x <= upper` and `x >= 0`."""

    matrix: sparse.csc_array
    costs: Array
    lower: Array
    upper: Array


class Point(NamedTuple):
    """A primal and dual solution, or a step from one."""

    weights: Array
    duals: Array
    reduced: Array


def central_point(program: LinearProgram, near: Array, gap: float) -> Point | None:
    """Return a point whose duality gap is under `gap`, starting from the duals `near`. None if the method stalls."""
    rows, signs, matrix, sides = _standard_form(program)
    costs = np.pad(program.costs, (0, matrix.shape[1] - len(program.costs)))
    duals = np.where(signs * near[rows] > 0, 0.0, near[rows])
    product = INTERIOR_POINT.first_gap * gap / len(costs)
    reduced = np.abs(costs - matrix.T @ duals) + INTERIOR_POINT.first_margin * product
    point = Point(product / reduced, duals, reduced)
    for _ in range(INTERIOR_POINT.most_steps):
        primal_error, dual_error = (
            sides - matrix @ point.weights,
            costs - matrix.T @ point.duals - point.reduced,
        )
        is_feasible = (
            max(np.abs(primal_error).max(), np.abs(dual_error).max() / gap) < INTERIOR_POINT.tolerance
        )
        if is_feasible and point.weights @ point.reduced < gap:
            own = slice(len(program.costs))
            return Point(point.weights[own], np.bincount(rows, point.duals, len(near)), point.reduced[own])
        try:
            factor = _factorised(matrix, point.weights / point.reduced)
        except linalg.LinAlgError:
            return None
        point = _next_point(
            point, partial(_newton_step, matrix, factor, point, primal_error, dual_error), gap
        )
    return None


def _standard_form(program: LinearProgram) -> tuple[Array, Array, sparse.csc_array, Array]:
    """Write the rows as equations with slack columns. A row with two different limits gives two.

    Returns each equation's row and the sign of its slack, the matrix, and the right-hand sides.
    """
    is_equation = program.lower == program.upper
    at_least = np.flatnonzero(np.isfinite(program.lower))
    at_most = np.flatnonzero(np.isfinite(program.upper) & ~is_equation)
    rows = np.concatenate([at_least, at_most])
    signs = np.concatenate([np.where(is_equation[at_least], 0.0, -1.0), np.ones(len(at_most))])
    slacks = sparse.diags_array(signs, format="csc")[:, np.flatnonzero(signs)]
    matrix = sparse.hstack([program.matrix.tocsr()[rows].tocsc(), slacks], format="csc")
    matrix.sort_indices()
    return rows, signs, matrix, np.concatenate([program.lower[at_least], program.upper[at_most]])


def _next_point(point: Point, newton_step: Callable[[Array], Point], gap: float) -> Point:
    """Predict how far a step could close the duality gap, and take one that aims at the central path there."""
    products = point.weights * point.reduced
    predictor = newton_step(-products)
    predicted = _moved(point, predictor, 1.0)
    centring = (predicted.weights @ predicted.reduced / products.sum()) ** 3
    aim = max(centring * products.sum(), gap / 2) / len(products)
    corrector = newton_step(aim - products - predictor.weights * predictor.reduced)
    return _moved(point, corrector, INTERIOR_POINT.step_share)


def _newton_step(
    matrix: sparse.csc_array,
    factor: Array,
    point: Point,
    primal_error: Array,
    dual_error: Array,
    change: Array,
) -> Point:
    """Return the step that removes both errors, and changes each weight times its reduced cost by `change`."""
    side = primal_error + matrix @ ((point.weights * dual_error - change) / point.reduced)
    duals = linalg.cho_solve((factor, True), side, check_finite=False)
    reduced = dual_error - matrix.T @ duals
    return Point((change - point.weights * reduced) / point.reduced, duals, reduced)


def _moved(point: Point, step: Point, share: float) -> Point:
    """Take as much of a step as uses up no more than `share` of any weight or reduced cost."""
    primal = 1 / max(1.0, (-step.weights / point.weights).max() / share)
    dual = 1 / max(1.0, (-step.reduced / point.reduced).max() / share)
    return Point(
        point.weights + primal * step.weights,
        point.duals + dual * step.duals,
        point.reduced + dual * step.reduced,
    )


def _factorised(matrix: sparse.csc_array, scales: Array) -> Array:
    """Return the lower Cholesky factor of the normal equations."""
    normal = normal_matrix(matrix.shape[0], matrix.indptr, matrix.indices, matrix.data, scales)
    diagonal = np.diag_indices_from(normal)
    normal[diagonal] += INTERIOR_POINT.regularisation * (1 + normal[diagonal])
    return linalg.cho_factor(normal.T, lower=True, overwrite_a=True, check_finite=False)[0]

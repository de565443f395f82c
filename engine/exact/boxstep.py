"""Solve the master by an interior-point method, with the stops' duals in a moving box.

This is Marsten's boxstep method. A stop may be missed, or visited too often, at the price of its side of the box.
"""

import highspy
import numpy as np
from scipy import sparse

from engine.exact.highs import OutOfTime
from engine.exact.interior_point import LinearProgram, central_point
from engine.exact.master import Master
from engine.exact.params import ROOT
from engine.exact.rows import Balance


class Boxstep:
    def __init__(self, master: Master, width: float) -> None:
        """Centre the box on the duals of the master's last solution."""
        self.master, self.width = master, width
        self.violation = 0.0
        """The visits that the last solution lacks or has too many. The box holds no dual back once this is 0."""
        self._visits = [number for number, row in enumerate(master.rows) if row.kind == "visit"]
        self._balances = [number for number, row in enumerate(master.rows) if isinstance(row, Balance)]
        self._centre = master.multipliers[self._visits]
        self._last = dict(zip(master.rows, master.multipliers.tolist(), strict=True))

    def solve(self, gap: float) -> bool:
        """Give the master a solution within `gap` of the boxed optimum, and move the box towards it. False if the method stalls."""
        master = self.master
        if master.budget.expired():
            raise OutOfTime
        matrix, costs, lower, upper = _program_of(master)
        # The potentials get a wide box around 0. They could otherwise drift off together, and swamp the arcs' costs.
        slacks = sparse.eye_array(len(lower), format="csc")[:, self._visits + self._balances]
        centres = np.pad(self._centre, (0, len(self._balances)))
        widths = np.repeat([self.width, costs[0]], [len(self._visits), len(self._balances)])
        boxed = LinearProgram(
            sparse.hstack([matrix, slacks, -slacks], format="csc"),
            np.concatenate([costs, widths + centres, widths - centres]),
            lower,
            upper,
        )
        # Without loose arcs the balance rows are empty. They keep their duals, which change no route's cost, but by
        # which heuristic pricing ranks the arcs far better.
        empty = self._balances if (master.columns.lengths > 1).all() else []
        lower[empty], upper[empty] = -np.inf, np.inf
        last = np.array([self._last.get(row, 0.0) for row in master.rows])
        if (point := central_point(boxed, last, gap)) is None:
            return False
        point.duals[empty] = last[empty]
        routes = slice(1, len(costs))
        master.weights, master.reduced = point.weights[routes], point.reduced[routes]
        master.multipliers, master.activity = point.duals, boxed.matrix @ point.weights
        master.value = float(boxed.costs @ point.weights)
        missed, surplus = point.weights[len(costs) :].reshape(2, -1)
        self.violation = float(np.abs(missed - surplus).sum())
        self._centre += ROOT.box_step * (point.duals[self._visits] - self._centre)
        self._last = dict(zip(master.rows, point.duals.tolist(), strict=True))
        return True


def _program_of(master: Master) -> LinearProgram:
    """Return a copy of the master's linear program. Its first column is the one that meets every row."""
    lp = master.highs.getLp()
    held = lp.a_matrix_
    kind = sparse.csc_array if held.format_ == highspy.MatrixFormat.kColwise else sparse.csr_array
    matrix = kind((held.value_, held.index_, held.start_), shape=(lp.num_row_, lp.num_col_)).tocsc()
    return LinearProgram(matrix, np.array(lp.col_cost_), np.array(lp.row_lower_), np.array(lp.row_upper_))

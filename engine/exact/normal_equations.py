"""The interior-point method's kernel. It stands apart, so that it can be compiled without loading scipy."""

import numpy as np

from engine.jit import Array, kernel


def normal_matrix(size: int, starts: Array, rows: Array, values: Array, scales: Array) -> Array:
    """Return the upper triangle of `A @ diag(scales) @ A.T`, where A is given by compressed columns with sorted rows."""
    upper = np.zeros((size, size))
    # Unsigned indices spare the kernel its test for negative ones.
    _add_outer_products(starts.astype(np.uint32), rows.astype(np.uint32), values, scales, upper)
    return upper


@kernel
def _add_outer_products(starts: Array, rows: Array, values: Array, scales: Array, upper: Array) -> None:
    """Add each sparse column's product with itself, times its scale, to the upper triangle of a matrix."""
    for column in range(len(scales)):
        end = np.uint64(starts[column + 1])
        for first in range(np.uint64(starts[column]), end):
            line, factor = upper[rows[first]], scales[column] * values[first]
            for second in range(first, end):
                line[rows[second]] += factor * values[second]

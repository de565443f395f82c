"""One machine instruction in kernels, with its twin in plain Python."""

from collections.abc import Callable

from numba.cpython.unsafe.numbers import trailing_zeros

from engine.jit.decorators import is_interpreted


def _in_python(bits: int) -> int:
    return int(bits & -bits).bit_length() - 1


lowest_bit: Callable[[int], int] = _in_python if is_interpreted() else trailing_zeros
"""The position of the lowest bit that is set."""

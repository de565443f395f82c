"""Compile hot loops with numba. Kernels allocate nothing and run without the GIL."""

from typing import Any

from numpy.typing import NDArray

from engine.jit.bundle import bundle
from engine.jit.decorators import kernel, kernel_inline, kernel_part

Array = NDArray[Any]
Record = Any
"""One element of a structured array; kernels reach its fields as attributes."""

__all__ = ["Array", "Record", "bundle", "kernel", "kernel_inline", "kernel_part"]

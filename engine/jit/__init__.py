"""Compile hot loops with numba. Kernels allocate nothing and run without the GIL."""

from typing import Any

from numpy.typing import NDArray

from engine.jit.bits import lowest_bit
from engine.jit.bundle import bundle
from engine.jit.decorators import kernel, kernel_inline, kernel_part
from engine.jit.parameters import Amount, Amounts, Count, Counts, Share, checked
from engine.jit.records import record

Array = NDArray[Any]
Record = Any
"""One element of a structured array; kernels reach its fields as attributes."""

__all__ = [
    "Amount",
    "Amounts",
    "Array",
    "Count",
    "Counts",
    "Record",
    "Share",
    "bundle",
    "checked",
    "kernel",
    "kernel_inline",
    "kernel_part",
    "lowest_bit",
    "record",
]

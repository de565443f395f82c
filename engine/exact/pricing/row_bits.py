"""Which bit of a label stands for which subset row. Rows that remember no site in common can share a bit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.exact.rows import SubsetRow
from engine.jit import Array, bundle, kernel, lowest_bit

BITS = 62


@bundle
class RowBits(NamedTuple):
    charges: Array
    """By site and bit: the charge of the row that the bit stands for there."""
    member_of: Array
    """By site: the rows of which it is a member."""
    remembered: Array
    """By arc: the rows that remember both of its ends."""
    tracked: Array
    """By site: the dearest few of the rows that remember it. The relaxed backward pass charges only these."""
    filed_under: Array
    """By site and tracked bit: the bit of a label's key, unused by the ng-neighbours, that stands for it."""


def row_bits(subsets: Sequence[tuple[SubsetRow, float]], used_bits: Array, most_bits: Array) -> RowBits:
    """Give the rows their bits, the dearest first. A row for which none is left is not charged, which only lowers costs.

    Each site tracks rows in the bits of a key from its `used_bits` up to its `most_bits`.
    """
    size, subsets = len(used_bits), sorted(subsets, key=lambda pair: -pair[1])
    bits = RowBits(
        charges=np.zeros((size, BITS)),
        member_of=np.zeros(size, np.int64),
        remembered=np.zeros((size, size), np.int64),
        tracked=np.zeros(size, np.int64),
        filed_under=np.zeros((size, BITS), np.int64),
    )
    used_bits = used_bits.copy()
    for row, charge in subsets:
        _place_row(bits, row.members, (row.memory | row.members).nonzero()[0], charge, used_bits, most_bits)
    return bits


@kernel
def _place_row(
    bits: RowBits, members: Array, memory: Array, charge: float, used_bits: Array, most_bits: Array
) -> None:
    free = (1 << BITS) - 1
    for site in memory:
        free &= ~bits.remembered[site, site]
    if not free:
        return
    bit = lowest_bit(free)
    for site in memory:
        bits.charges[site, bit] = charge
        bits.member_of[site] |= int(members[site]) << bit
        for other in memory:
            bits.remembered[site, other] |= 1 << bit
        if used_bits[site] < most_bits[site]:
            bits.tracked[site] |= 1 << bit
            bits.filed_under[site, bit] = 1 << used_bits[site]
            used_bits[site] += 1

"""A solution being changed, with a note of what changed so that it can be kept or undone."""

from typing import NamedTuple

import numpy as np

from engine.fleet.network import Network
from engine.fleet.rules import KINDS
from engine.jit import Array, bundle, kernel_inline, kernel_part, record
from engine.search.params import STEPS
from engine.search.penalties import charge
from engine.search.solution import Solution, empty_solution

TALLY = record(("random", "u8"), ("touched", "i8"), ("loose", "i8"), ("gaps", "i8"))


@bundle
class Draft(NamedTuple):
    solution: Solution
    penalties: Array
    """By van and kind of violation."""
    absences: Array
    """By site, what follows from leaving it off the vans."""
    near: Array
    """Each site's nearest other sites, nearest first."""
    touched: Array
    """Vans that differ from the kept solution."""
    loose: Array
    """Sites taken off their routes, or unserved ones, that are to be placed."""
    keys: Array
    """Working space for sorting `loose`."""
    gaps: Array
    """Visits after which a string was removed."""
    tally: Array
    """One record: the random state, and how much of the three lists is in use."""


def new_draft(net: Network, absences: Array, near: Array, seed: int, weights: Array) -> Draft:
    size = len(net.sites) + net.vans * net.trips
    tally = np.zeros(1, TALLY)
    tally["random"] = np.random.SeedSequence(seed).generate_state(1, np.uint64) | np.uint64(1)
    touched, loose, gaps = (np.zeros(size, np.int64) for _ in range(3))
    penalties = np.zeros((net.vans, KINDS))
    return Draft(
        empty_solution(net, weights), penalties, absences, near, touched, loose, np.zeros(size), gaps, tally
    )


@kernel_inline
def penalty(draft: Draft, number: int) -> float:
    return charge(draft.solution.vans[number].violations, draft.penalties, number)


@kernel_inline
def uniform(tally: Array) -> float:
    """Return a number in [0, 1) from a xorshift generator."""
    state = tally[0].random
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    tally[0].random = state
    return np.int64(state >> np.uint64(11)) * 2.0**-53


@kernel_inline
def coin(tally: Array) -> bool:
    return uniform(tally) < 0.5


@kernel_inline
def often(tally: Array) -> bool:
    return uniform(tally) < STEPS.often


@kernel_inline
def rarely(tally: Array) -> bool:
    return uniform(tally) < STEPS.rarely


@kernel_inline
def below(tally: Array, limit: int) -> int:
    return int(uniform(tally) * limit)


@kernel_part
def touch(touched: Array, tally: Array, van: int) -> bool:
    """Note that a van is about to change. Return False if that was known."""
    for index in range(tally[0].touched):
        if touched[index] == van:
            return False
    touched[tally[0].touched] = van
    tally[0].touched += 1
    return True


@kernel_part
def loosen(loose: Array, tally: Array, site: int) -> None:
    for index in range(tally[0].loose):
        if loose[index] == site:
            return
    loose[tally[0].loose] = site
    tally[0].loose += 1


@kernel_part
def idle_van(vans: Array) -> int:
    for number in range(len(vans)):
        if vans[number].size == 0:
            return number
    return -1

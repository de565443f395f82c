"""The vans that a round goes without.

At high temperature, further trips and larger vans are accepted cheaply and are never given up again.
"""

import numpy as np

from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour, trips_of, type_based_at
from engine.jit import Array
from engine.search.annealer import Annealer
from engine.search.cooling import Objective
from engine.search.cooling_run import is_large
from engine.search.loop_params import PHASES, ROUNDS
from engine.search.rounds import Round
from engine.search.workload import fewest_loads


def fills_shifts_in_one_trip(net: Network, shifts_per_load: float) -> bool:
    """Whether a large fleet has no time to fill more than its smallest van, once."""
    return shifts_per_load >= ROUNDS.single_trips_from[1] and is_large(net)


def restricted(
    annealer: Annealer, this: Round, chain: int, best: Incumbent, shifts_per_load: float
) -> Annealer:
    """Return the annealer with which a chain begins this round."""
    net, tours = annealer.net, best.tours
    if fills_shifts_in_one_trip(net, shifts_per_load):
        is_hot = this.entry < PHASES.cold and this.objective is Objective.SERVE_ALL
        lean = without_extra_room(annealer)
        if is_hot and _may_drive(lean.net, tours):
            return lean
    # Only every other chain begins without reloading, as single trips may be packed too full to mend later.
    is_its_turn = this.is_from_scratch and (chain + this.number // 2) % 2 == 1
    is_nearly_full = not is_large(net) and shifts_per_load >= ROUNDS.single_trips_from[0]
    if is_its_turn and is_nearly_full and fewest_loads(net) <= net.vans:
        annealer = annealer.varied(trips=1)
    if (
        not (this.is_from_scratch and this.number and best.cost is not None and tours)
        or net.has_optional_customers
    ):
        return annealer
    if net.van_type_count > 1:
        return annealer.varied(van_types=without_larger_types(net, tours, annealer.random))
    # Which stores share a van is decided first, so it should be decided for the right number of vans.
    if net.pays_for_vans and not net.base_stocks and _may_drive(annealer.net, tours):
        return annealer.varied(vans=len(tours))
    return annealer


def without_extra_room(annealer: Annealer) -> Annealer:
    """Return the annealer without further trips, and without the types whose only merit is their capacity."""
    van_types = annealer.net.van_types.copy()
    smallest = van_types[van_types["capacity"].argmin()]
    is_no_better = (van_types["capacity"] > smallest["capacity"]) & (van_types["shift"] <= smallest["shift"])
    for cost in ("fixed_cost", "metre_cost", "minute_cost", "overtime_cost"):
        is_no_better &= van_types[cost] >= smallest[cost]
    van_types["count"][is_no_better] = 0
    return annealer.varied(trips=1, van_types=van_types)


def _may_drive(net: Network, tours: list[Tour]) -> bool:
    counts = net.van_types["count"]
    return all(len(trips_of(tour)) <= net.trips and counts[type_based_at(net, tour[0])] for tour in tours)


def without_larger_types(net: Network, tours: list[Tour], random: np.random.Generator) -> Array:
    """Return the van types without those above one that is in use, if the rest can carry the work."""
    van_types = net.van_types.copy()
    largest = random.choice(np.unique(van_types["capacity"][[tour[0] for tour in tours]]))
    van_types["count"][van_types["capacity"] > largest] = 0
    loads = np.array([net.sites["drop"], net.sites["pickup"]])
    room = net.trips * int(van_types["count"] @ van_types["capacity"])
    return van_types if loads.max() <= largest and loads.sum(axis=1).max() <= room else net.van_types

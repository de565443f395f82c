"""Settle a small fleet's number of vans by short runs, where orders name their products.

Stores are then hard to move, so a run that may take one more van mends an overload with it, and keeps it.
"""

from dataclasses import replace
from functools import partial

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour, trips_of
from engine.fleet.rules import trip_minutes
from engine.fleet.threads import side_by_side
from engine.search.annealer import Annealer
from engine.search.cooling import Cooling
from engine.search.generations import run_length
from engine.search.params import DISTRICTS, PRODUCTS


def with_fewest_vans(
    incumbent: Incumbent, annealers: list[Annealer], cooling: Cooling, budget: Budget
) -> tuple[list[Annealer], Budget]:
    """The annealers for the rest of the search, held to the best plan's vans if need be, and their budget."""
    net, before = incumbent.problem.net, incumbent.counts["iterations"]
    if net.van_type_count > 1 or not net.fixed_cost:
        return annealers, budget
    _try(incumbent, annealers, cooling, budget)
    has_saved = False
    for _ in range(PRODUCTS.most_trials - 1):
        vans = len(incumbent.tours)
        if incumbent.cost is None or not _might_do(net, incumbent.tours, vans - 1):
            break
        _try(incumbent, _held_to(annealers, vans - 1), cooling, budget)
        if len(incumbent.tours) == vans:
            break
        has_saved = True
    vans = len(incumbent.tours)
    if incumbent.cost is not None and vans and (has_saved or _load(net, vans) > PRODUCTS.tight_load):
        annealers = _held_to(annealers, vans)
    spent = incumbent.counts["iterations"] - before
    left = None if budget.iterations is None else max(1, budget.iterations - spent)
    return annealers, replace(budget.share(1), iterations=left)


def _load(net: Network, vans: int) -> float:
    pieces = max(net.sites["drop"].sum(), net.sites["pickup"].sum())
    return float(pieces / (vans * net.capacity * net.trips))


def _might_do(net: Network, tours: list[Tour], vans: int) -> bool:
    minutes = sum(trip_minutes(net, trip) for tour in tours for trip in trips_of(tour))
    return vans > 0 and _load(net, vans) <= 1 and minutes <= (vans + DISTRICTS.saved_with_a_van) * net.shift


def _held_to(annealers: list[Annealer], vans: int) -> list[Annealer]:
    return [each.varied(vans=vans) for each in annealers]


def _try(incumbent: Incumbent, annealers: list[Annealer], cooling: Cooling, budget: Budget) -> None:
    part, steps = budget.share(PRODUCTS.trial_share), run_length(incumbent.problem.net)
    part = replace(part, iterations=min(steps, (part.iterations or steps * len(annealers)) // len(annealers)))
    for tours, iterations in side_by_side(partial(_run, cooling, part), annealers, len(annealers)):
        incumbent.offer(tours, "search")
        incumbent.counts["iterations"] += iterations


def _run(cooling: Cooling, budget: Budget, annealer: Annealer) -> tuple[list[Tour], int]:
    annealer.start(annealer.complete([], annealer.first_spread), cooling.scale)
    iterations = annealer.cool(cooling, budget)
    return annealer.outcome(), iterations

"""Deal a large fleet's routes into districts, and anneal one of them by itself.

Every core then works on the same plan, and each district has a matrix that is small enough for the processor's cache.
"""

from dataclasses import dataclass, replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.legs import points
from engine.fleet.network import Network, Tour, type_based_at
from engine.fleet.subnetwork import subnetwork
from engine.jit import Array
from engine.search.annealer import Annealer, Outcome
from engine.search.cooling import Cooling
from engine.search.fleet_size import Routes
from engine.search.loop_params import DISTRICTS, PHASES
from engine.search.neighbours import nearest_sites

SPARE_VANS = 5
"""Idle vans that a district may have beyond one for each route."""


@dataclass(frozen=True)
class District:
    tours: list[Tour]
    penalties: Array | None
    absent: Array
    vans: int
    counts: Array
    """Of each van type."""
    seed: int


def district_count(sites: int, routes: int, threads: int) -> int:
    """Return the same number for each thread, unless that leaves a district too few routes."""
    wanted = threads * max(1, round(sites / DISTRICTS.sites / threads))
    return min(wanted, max(1, routes // DISTRICTS.fewest_routes))


def deal(net: Network, routes: Routes, count: int, random: np.random.Generator) -> list[District]:
    """Split the routes into so many districts, and share out the absent sites and the idle vans among them."""
    where, (tours, penalties, _) = points(net), routes
    centres = np.array([where[list(tour[1:])].mean(axis=0) for tour in tours])
    # Each route is placed a little towards one of its stops, so that the borders move from deal to deal.
    centres += (where[[random.choice(tour[1:]) for tour in tours]] - centres) / 3
    sizes = np.array([len(tour) for tour in tours])
    groups = _bisect(np.arange(len(tours)), centres, sizes, _overtime(net, routes), count, random)
    owner = np.full(len(net.sites), -1)
    for number, group in enumerate(groups):
        owner[[site for route in group for site in tours[route]]] = number
    absent = np.flatnonzero(owner[net.bases :] < 0) + net.bases
    middles = np.array([centres[group].mean(axis=0) for group in groups])
    owner[absent] = np.linalg.norm(where[absent, None] - middles, axis=2).argmin(axis=1)
    sources = net.sites["source"][absent]
    owner[absent] = np.where(sources > 0, owner[sources], owner[absent])
    # A store's one call may be made in either of two ways, so both must lie in one district.
    twins, routed = net.sites["twins"], np.setdiff1d(np.arange(net.bases, net.last_store + 1), absent)
    homes = dict(zip(twins[routed].tolist(), owner[routed].tolist(), strict=True))
    for site in absent[twins[absent] > 0]:
        owner[site] = homes.get(twins[site], owner[site])
    idle = np.array_split(np.arange(net.vans - len(tours)), count)
    used = np.array(
        [np.bincount([tours[route][0] for route in group], minlength=net.bases) for group in groups]
    )
    spare_types = _share_out(net.van_types["count"] - used.sum(axis=0), count, random)
    return [
        District(
            [tours[route] for route in group],
            None if penalties is None else penalties[group],
            absent[owner[absent] == number],
            len(group) + min(len(idle[spare]), len(group) + SPARE_VANS),
            used[number] + (spare_types[number] if net.van_type_count > 1 else net.vans),
            int(random.integers(2**62)),
        )
        for number, (group, spare) in enumerate(zip(groups, random.permutation(count), strict=True))
    ]


def _share_out(spare: Array, count: int, random: np.random.Generator) -> Array:
    """Return the spare vans of each district, by type."""
    return np.column_stack([(each + random.permutation(count)) // count for each in spare.tolist()])


def _overtime(net: Network, routes: Routes) -> Array:
    """Return each route's minutes beyond its shift, negative if it has time to spare, or zeros if none is over."""
    shifts = net.van_types["shift"][[type_based_at(net, tour[0]) for tour in routes.tours]]
    if routes.minutes is None or (routes.minutes <= shifts).all():
        return np.zeros(len(shifts))
    return routes.minutes - shifts


def _bisect(
    routes: Array, centres: Array, sizes: Array, overtime: Array, count: int, random: np.random.Generator
) -> list[Array]:
    """Cut into `count` groups with about as many stops each.

    Of a few random directions, the one is taken that shares the overtime most evenly. Otherwise one district
    could keep all the overtime, and another all the spare time that would mend it.
    """
    if count == 1:
        return [routes]
    first = count // 2

    def cut() -> list[Array]:
        ordered = routes[np.argsort(centres[routes] @ random.normal(size=3), kind="stable")]
        stops = np.cumsum(sizes[ordered])
        middle = int(np.abs(stops - stops[-1] * first / count).argmin()) + 1
        return np.split(ordered, [min(max(middle, first), len(routes) - (count - first))])

    cuts = (cut() for _ in range(DISTRICTS.cuts_tried))
    halves = min(cuts, key=lambda each: abs(overtime[each[0]].mean() - overtime[each[1]].mean()))
    return [
        group
        for half, parts in zip(halves, (first, count - first), strict=True)
        for group in _bisect(half, centres, sizes, overtime, parts, random)
    ]


def anneal_district(
    whole: Annealer, cooling: Cooling, turn: Budget, budget: Budget, district: District
) -> Outcome:
    """Anneal a district as a fleet of its own, for a `turn` that starts now and ends within `budget`."""
    turn = replace(turn, seconds=min(turn.seconds, budget.remaining), start=budget.now())
    kept = np.unique(np.concatenate([range(whole.net.bases), *district.tours, district.absent]))
    part = subnetwork(whole.net, kept, district.vans)
    part.van_types["count"] = district.counts
    annealer = Annealer(part, nearest_sites(part), district.seed, weights=whole.weights[kept])
    tours = [tuple(np.searchsorted(kept, tour).tolist()) for tour in district.tours]
    outcome = annealer.run(tours, district.penalties, cooling, turn)
    whole.weights[kept] = annealer.weights
    # The next district of a short order may hold none of its stores.
    if outcome.best and annealer.has_short_orders and cooling.begin > PHASES.settled:
        outcome = annealer.outcome(annealer.chain.best, outcome.steps)

    def renumbered(tours: list[Tour]) -> list[Tour]:
        return [tuple(kept[list(tour)].tolist()) for tour in tours]

    return outcome._replace(tours=renumbered(outcome.tours), best=outcome.best and renumbered(outcome.best))

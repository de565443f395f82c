"""Deal a large fleet's routes into districts, and anneal one of them by itself."""

from dataclasses import dataclass, replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.network import Network, Tour, points, subnetwork
from engine.jit import Array
from engine.search.annealer import Annealer
from engine.search.cooling import Cooling
from engine.search.neighbours import nearest_sites
from engine.search.params import DISTRICTS, PRODUCTS


@dataclass(frozen=True)
class District:
    tours: list[Tour]
    penalties: Array | None
    absent: Array
    vans: int
    counts: Array
    """Of each van type."""
    seed: int
    best: list[Tour] | None = None
    """After a run: the best tours that broke no limit."""
    iterations: int = 0
    minutes: float = 0.0


def district_count(sites_each: float, fewest_routes: int, sites: int, routes: int, threads: int) -> int:
    """The same for each thread, unless that leaves a district too few routes."""
    return min(threads * max(1, round(sites / sites_each / threads)), max(1, routes // fewest_routes))


def joined_best(districts: list[District]) -> list[Tour] | None:
    """None unless each district has found tours that break no limit."""
    if any(district.best is None for district in districts):
        return None
    return [tour for district in districts for tour in district.best or ()]


def deal(
    net: Network, tours: list[Tour], penalties: Array | None, count: int, random: np.random.Generator
) -> list[District]:
    where = points(net)
    centres = np.array([where[list(tour[1:])].mean(axis=0) for tour in tours])
    centres += DISTRICTS.border_noise * (where[[random.choice(tour[1:]) for tour in tours]] - centres)
    sizes = np.array([len(tour) for tour in tours])
    groups = _bisect(np.arange(len(tours)), centres, sizes, count, random)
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
            len(group) + min(len(idle[spare]), len(group) + DISTRICTS.spare_vans),
            used[number] + (spare_types[number] if net.van_type_count > 1 else net.vans),
            int(random.integers(2**62)),
        )
        for number, (group, spare) in enumerate(zip(groups, random.permutation(count), strict=True))
    ]


def _share_out(spare: Array, count: int, random: np.random.Generator) -> Array:
    """By district and type."""
    return np.column_stack([(each + random.permutation(count)) // count for each in spare.tolist()])


def _bisect(
    routes: Array, centres: Array, sizes: Array, count: int, random: np.random.Generator
) -> list[Array]:
    """Cut along random directions into `count` groups with about as many stops each."""
    if count == 1:
        return [routes]
    routes = routes[np.argsort(centres[routes] @ random.normal(size=3), kind="stable")]
    stops, first = np.cumsum(sizes[routes]), count // 2
    middle = int(np.abs(stops - stops[-1] * first / count).argmin()) + 1
    middle = min(max(middle, first), len(routes) - (count - first))
    halves = (routes[:middle], first), (routes[middle:], count - first)
    return [group for half, parts in halves for group in _bisect(half, centres, sizes, parts, random)]


def anneal_district(
    net: Network, weights: Array, cooling: Cooling, turn: Budget, whole: Budget, district: District
) -> District:
    turn = replace(turn.share(1), seconds=min(turn.seconds, whole.remaining))
    kept = np.unique(np.concatenate([range(net.bases), *district.tours, district.absent]))
    part = subnetwork(net, kept, district.vans)
    part.van_types["count"] = district.counts
    annealer = Annealer(part, nearest_sites(part), district.seed)
    annealer.weights[:] = weights[kept]
    annealer.start(
        [tuple(np.searchsorted(kept, tour).tolist()) for tour in district.tours],
        cooling.scale,
        district.penalties,
    )
    iterations = annealer.cool(cooling, turn)
    weights[kept] = annealer.weights

    def renumbered(tours: list[Tour]) -> list[Tour]:
        return [tuple(kept[list(tour)].tolist()) for tour in tours]

    tours, penalties = annealer.current()
    best, ended = annealer.best(), annealer.chain.kept
    if best and ended.vans["lacking"].any() and cooling.begin > PRODUCTS.keeps_supplied_from:
        tours, ended = best, annealer.chain.best
        penalties = annealer.draft.penalties[ended.vans["size"] > 0]
    return replace(
        district,
        tours=renumbered(tours),
        penalties=penalties,
        best=best and renumbered(best),
        iterations=iterations,
        minutes=float(ended.vans["minutes"].sum()),
    )

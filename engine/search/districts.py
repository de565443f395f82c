"""Large days: one long cooling, with the routes dealt again and again into districts.

Districts are annealed apart, so every core works on the same plan, and each has a matrix of its own
that is small enough for the processor's cache.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour, points, subnetwork
from engine.fleet.threads import side_by_side
from engine.jit import Array
from engine.search.cooling import Cooling
from engine.search.walker import Walker, nearest_sites

DISTRICT_SITES = 700
EPOCH_SECONDS_PER_SITE = 0.00045
SAVED_WITH_A_VAN = 0.15
"""Shifts of driving that go with a van: its way out and back."""


@dataclass(frozen=True)
class District:
    tours: list[Tour]
    prices: Array | None
    absent: Array
    vans: int
    seed: int
    best: list[Tour] | None = None
    """After a run: the best tours that broke no limit."""
    iterations: int = 0
    minutes: float = 0.0


def run_districts(incumbent: Incumbent, whole: Walker, cooling: Cooling, budget: Budget, lanes: int) -> None:
    net, size = whole.net, len(whole.net.sites)
    tours, prices = incumbent.tours, None
    done, minutes, mended_at, held_until, is_sound = 0, 0.0, 0.0, 0.0, True
    while (begin := budget.used(done)) < 1:
        if (
            prices is not None
            and (is_sound or begin > held_until)
            and _can_spare_van(net, len(tours), minutes, begin)
        ):
            tours, prices = _merge_shortest(net, tours, prices)
            is_sound, held_until = False, begin + 0.3
        # While the work of a merged route spreads, no idle van may take it back.
        fleet = net._replace(vans=len(tours)) if begin < held_until and not is_sound else net
        count = min(lanes * max(1, round(size / DISTRICT_SITES / lanes)), max(1, len(tours) // 5))
        districts = _deal(fleet, tours, prices, count, whole.random)
        turns = math.ceil(count / lanes)
        # An epoch is long enough to repay setting it up, and there are enough of them to mix the districts.
        step = min(1 - begin, max(0.01, min(0.08, EPOCH_SECONDS_PER_SITE * size / lanes / budget.seconds)))
        iterations = None if budget.iterations is None else math.ceil(step * budget.iterations / count)
        part = replace(budget, seconds=step * budget.seconds / turns, iterations=iterations)
        complete = incumbent.cost is not None or begin < 0.3
        # Dropping a van whose work cannot fit elsewhere ends in a split that undoes much of the cooling.
        keeps_vans = begin > 0.3 and minutes > (len(tours) - 1 + SAVED_WITH_A_VAN) * net.shift
        run = partial(
            _anneal,
            net,
            replace(cooling, complete=complete, keeps_vans=keeps_vans).between(begin, begin + step),
            part,
            budget,
        )
        districts = side_by_side(run, districts, lanes)
        minutes = sum(district.minutes for district in districts)
        done += sum(district.iterations for district in districts)
        tours = [tour for district in districts for tour in district.tours]
        prices = np.concatenate([district.prices for district in districts])
        if is_sound := all(district.best is not None for district in districts):
            incumbent.offer([tour for district in districts for tour in district.best or ()], "search")
        elif begin > mended_at + 0.1:
            mended_at = begin
            incumbent.offer(whole.complete(tours), "search")
    incumbent.counts["iterations"] += done
    if incumbent.cost is None or not is_sound:
        incumbent.offer(whole.complete(tours), "search")


def _can_spare_van(net: Network, vans: int, minutes: float, progress: float) -> bool:
    """Whether the work should fit one van fewer once cooling has shortened the routes, with time left to try."""
    driving = minutes - net.sites["service"].sum()
    expected = minutes - 0.08 * (0.7 - progress) * driving
    pieces = max(net.sites["drop"].sum(), net.sites["pickup"].sum())
    fits = expected <= (vans - 1) * net.shift and pieces <= 0.9 * (vans - 1) * net.capacity
    return bool(0.2 < progress < 0.55 and fits and net.van_metres > 0 and vans > 2)


def _merge_shortest(net: Network, tours: list[Tour], prices: Array) -> tuple[list[Tour], Array]:
    """Hang the route with the fewest stops onto its nearest neighbour. The prices then pass its work on."""
    where = points(net)
    centres = np.array([where[list(tour[1:])].mean(axis=0) for tour in tours])
    shortest = min(range(len(tours)), key=lambda route: len(tours[route]))
    apart = np.linalg.norm(centres - centres[shortest], axis=1)
    apart[shortest] = np.inf
    merged = [
        tour + tours[shortest][1:] if route == apart.argmin() else tour for route, tour in enumerate(tours)
    ]
    return merged[:shortest] + merged[shortest + 1 :], np.delete(prices, shortest)


def _deal(
    net: Network, tours: list[Tour], prices: Array | None, count: int, random: np.random.Generator
) -> list[District]:
    where = points(net)
    # A route is placed between its middle and one of its stops, so that borders move from deal to deal.
    centres = (
        np.array([where[list(t[1:])].mean(axis=0) + 0.5 * where[random.choice(t[1:])] for t in tours]) / 1.5
    )
    sizes = np.array([len(tour) for tour in tours])
    groups = _bisect(np.arange(len(tours)), centres, sizes, count, random)
    owner = np.full(len(net.sites), -1)
    for number, group in enumerate(groups):
        owner[[site for route in group for site in tours[route]]] = number
    absent = np.flatnonzero(owner < 0)
    middles = np.array([centres[group].mean(axis=0) for group in groups])
    owner[absent] = np.linalg.norm(where[absent, None] - middles, axis=2).argmin(axis=1)
    sources = net.sites["source"][absent]
    owner[absent] = np.where(sources > 0, owner[sources], owner[absent])
    # A store's one call may be made in either of two ways, so both must lie in one district.
    twins, routed = net.sites["twins"], np.setdiff1d(np.arange(1, net.stores + 1), absent)
    homes = dict(zip(twins[routed].tolist(), owner[routed].tolist(), strict=True))
    for site in absent[twins[absent] > 0]:
        owner[site] = homes.get(twins[site], owner[site])
    idle = np.array_split(np.arange(net.vans - len(tours)), count)
    return [
        District(
            [tours[route] for route in group],
            None if prices is None else prices[group],
            absent[owner[absent] == number],
            len(group) + min(len(idle[spare]), len(group) + 5),
            int(random.integers(2**62)),
        )
        for number, (group, spare) in enumerate(zip(groups, random.permutation(count), strict=True))
    ]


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


def _anneal(net: Network, cooling: Cooling, turn: Budget, whole: Budget, district: District) -> District:
    turn = replace(turn.share(1), seconds=min(turn.seconds, whole.remaining))
    kept = np.unique(np.concatenate([*district.tours, district.absent]))
    part = subnetwork(net, kept, district.vans)
    walker = Walker(part, nearest_sites(part), district.seed)
    walker.start(
        [tuple(np.searchsorted(kept, tour).tolist()) for tour in district.tours],
        cooling.scale,
        district.prices,
    )
    iterations = walker.cool(cooling, turn)

    def renumbered(tours: list[Tour]) -> list[Tour]:
        return [tuple(kept[list(tour)].tolist()) for tour in tours]

    tours, prices = walker.current()
    best = walker.best()
    return replace(
        district,
        tours=renumbered(tours),
        prices=prices,
        best=best and renumbered(best),
        iterations=iterations,
        minutes=float(walker.chain.kept.vans["minutes"].sum()),
    )

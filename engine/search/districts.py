"""Large days: one long cooling, with the routes dealt again and again into districts.

Districts are annealed apart, so every core works on the same plan, and each has a matrix of its own
that is small enough for the processor's cache.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour, has_windows, points
from engine.fleet.threads import side_by_side
from engine.jit import Array
from engine.search.annealer import Annealer
from engine.search.cooling import Aim, Cooling, runs_hot
from engine.search.dealing import anneal_district, deal, district_count, joined_best
from engine.search.params import DISTRICTS, PRODUCTS, WINDOWS, DistrictParams, ProductParams


def run_districts(
    incumbent: Incumbent, whole: Annealer, cooling: Cooling, budget: Budget, threads: int
) -> None:
    net, size = whole.net, len(whole.net.sites)
    tours, penalties = incumbent.tours, None
    done, minutes, repaired_at, held_until, is_sound = 0, 0.0, 0.0, 0.0, True
    aim: Aim = "all"
    set_aside: tuple[list[Tour], Array | None] | None = None
    # Work that is tied to stores comes in lumps, so its total says little about the vans that it needs.
    is_divisible = not net.has_fixed_sources
    while (begin := budget.used(done)) < 1:
        if (new_aim := _aim(incumbent, begin)) == "as many" != aim:
            if not is_sound:
                incumbent.offer(whole.complete(tours), "search")
            tours, penalties = incumbent.tours, None
        if has_windows(net) and (aim, new_aim) == ("all", "more"):
            set_aside = tours, penalties
        elif set_aside and new_aim == "all":
            # Pressing for a complete plan has called out vans that cooling would not take back.
            (tours, penalties), set_aside, is_sound = set_aside, None, False
        aim = new_aim
        if (
            penalties is not None
            and is_divisible
            and (is_sound or begin > held_until or _has_absorbed(net, len(tours), minutes))
            and _can_spare_van(net, len(tours), minutes, begin)
        ):
            tours, penalties = _merge_shortest(net, tours, penalties)
            is_sound, held_until = False, begin + _schedule(net).merged_for
        # While the work of a merged route spreads, no idle van may take it back.
        is_held = begin < held_until or (is_divisible and _may_even_out(net, len(tours), minutes, begin))
        fleet = net._replace(vans=len(tours)) if is_held and not is_sound else net
        count = district_count(DISTRICTS.sites, DISTRICTS.fewest_routes, size, len(tours), threads)
        districts = deal(fleet, tours, penalties, count, whole.random)
        turns = math.ceil(count / threads)
        wanted = DISTRICTS.epoch_seconds_per_site * size / threads / budget.seconds
        shortest, longest = DISTRICTS.epoch_progress
        step = min(1 - begin, max(shortest, min(longest, wanted), DISTRICTS.hurried_epoch * wanted))
        iterations = None if budget.iterations is None else math.ceil(step * budget.iterations / count)
        part = replace(budget, seconds=step * budget.seconds / turns, iterations=iterations)
        # Dropping a van whose work cannot fit elsewhere ends in a split that undoes much of the cooling.
        keeps_vans = not is_divisible or (
            begin > DISTRICTS.settled_from
            and minutes > (len(tours) - 1 + DISTRICTS.saved_with_a_van) * net.shift
        )
        run = partial(
            anneal_district,
            net,
            whole.weights,
            replace(cooling, aim=aim, keeps_vans=keeps_vans).between(begin, begin + step),
            part,
            budget,
        )
        districts = side_by_side(run, districts, threads)
        minutes = sum(district.minutes for district in districts)
        done += sum(district.iterations for district in districts)
        tours = [tour for district in districts for tour in district.tours]
        penalties = np.concatenate([district.penalties for district in districts])
        best = joined_best(districts)
        is_sound = best is not None
        if best is not None:
            incumbent.offer(best, "search")
        elif begin > repaired_at + DISTRICTS.repair_every:
            repaired_at = begin
            incumbent.offer(whole.complete(tours), "search")
    incumbent.counts["iterations"] += done
    is_hopeless = not done and sum(incumbent.rank[:2]) > DISTRICTS.mendable
    if (incumbent.cost is None or not is_sound) and not is_hopeless:
        vans_may_help = done and not incumbent.problem.beyond_stock
        mend = whole.complete_with_idle_vans if vans_may_help else whole.complete
        incumbent.offer(mend(tours), "search")


def _aim(incumbent: Incumbent, progress: float) -> Aim:
    if incumbent.cost is not None:
        return "all"
    if incumbent.rank[:2] == (0, incumbent.problem.beyond_stock):
        return "as many"
    if progress < DISTRICTS.settled_from and not incumbent.problem.beyond_stock:
        return "all"
    return "more" if progress < DISTRICTS.holds_count_from else "as many"


def _schedule(net: Network) -> DistrictParams | ProductParams:
    return PRODUCTS if runs_hot(net) else DISTRICTS


def _has_absorbed(net: Network, vans: int, minutes: float) -> bool:
    """Whether a merged route's work has spread. A hot run is hardly ever sound, so that is not waited for."""
    return runs_hot(net) and minutes < vans * net.shift


def _can_spare_van(net: Network, vans: int, minutes: float, progress: float) -> bool:
    """Whether the work should fit one van fewer once cooling has shortened the routes, with time left to try."""
    driving = minutes - net.sites["service"].sum()
    schedule = _schedule(net)
    shortening = WINDOWS.shortening if has_windows(net) else schedule.shortening
    expected = minutes - shortening * (schedule.shortening_until - progress) * driving
    pieces = max(net.sites["drop"].sum(), net.sites["pickup"].sum())
    fits = (
        expected <= (vans - 1) * net.shift
        and pieces <= DISTRICTS.fullest * (vans - 1) * net.capacity * net.trips
    )
    earliest, latest = schedule.merging_progress
    return bool(earliest < progress < latest and fits and net.fixed_cost > 0 and vans > 2)


def _may_even_out(net: Network, vans: int, minutes: float, progress: float) -> bool:
    """Whether the shifts hold the work, so that one district's overtime can pass to the next deal's."""
    is_due = DISTRICTS.settled_from < progress < DISTRICTS.evens_out_until
    return bool(is_due and net.fixed_cost > 0 and vans - 1 < minutes / net.shift < vans)


def _merge_shortest(net: Network, tours: list[Tour], penalties: Array) -> tuple[list[Tour], Array]:
    """Hang the route with the fewest stops onto its nearest neighbour. The penalties then pass its work on."""
    where = points(net)
    centres = np.array([where[list(tour[1:])].mean(axis=0) for tour in tours])
    shortest = min(range(len(tours)), key=lambda route: len(tours[route]))
    apart = np.linalg.norm(centres - centres[shortest], axis=1)
    apart[shortest] = np.inf
    stops = tuple(site for site in tours[shortest] if site >= net.bases)
    merged = [tour + stops if route == apart.argmin() else tour for route, tour in enumerate(tours)]
    return merged[:shortest] + merged[shortest + 1 :], np.delete(penalties, shortest, axis=0)

"""Settle the number of vans during a cooling, by the hours of work that the routes hold.

Annealing alone hardly ever gives up a van, as no single move saves one. So the count follows the work: whenever that
would fit fewer vans, a route is hung onto its neighbour, and the penalties pass its stops on.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.fleet.cost import route_cost
from engine.fleet.legs import legs_at, points
from engine.fleet.network import Network, Tour, has_windows, trips_of, type_based_at
from engine.fleet.rules import tour_minutes
from engine.jit import Array
from engine.search.loop_params import FLEET_SIZE, PHASES
from engine.search.thinning import minute_rent, paying_part
from engine.search.workload import minutes_at_stops, usual_slowdown

ROUTES_FOR_EACH_MERGE = 20
"""The work of one merged route needs about so many others to spread over."""


class Routes(NamedTuple):
    """Where a cooling stands. Its tours may break limits."""

    tours: list[Tour]
    penalties: Array | None = None
    minutes: Array | None = None
    """Both by tour, and None before the first epoch."""


class FleetSize(NamedTuple):
    routes: Routes
    limit: int
    """The most vans that may be out during the next epoch."""
    keeps_vans: bool
    """Whether it is then forbidden to save a van by breaking a limit."""


def review(
    net: Network, routes: Routes, progress: float, fewest_vans: int = 0, rent_factor: float = 1.0
) -> FleetSize:
    """Take vans out if the work would fit fewer, though not below `fewest_vans`, and set the next epoch's limit.

    Optional customers count as work only if they pay for their share of a van.
    """
    if not net.pays_for_vans or (progress < PHASES.merging and not fewest_vans):
        return FleetSize(routes, net.vans, keeps_vans=False)
    # Work that is tied to stores comes in lumps, so its total says little about the vans that it needs.
    comes_in_lumps = net.has_fixed_sources or net.base_stocks
    if comes_in_lumps or progress < PHASES.merging or routes.minutes is None or not routes.tours:
        return FleetSize(routes, net.vans, keeps_vans=True)
    work, most_merges = routes, 1 + len(routes.tours) // ROUTES_FOR_EACH_MERGE
    if net.has_optional_customers:
        work = thinned(net, routes, rent_factor * minute_rent(net, routes.tours), progress)
        most_merges += int(FLEET_SIZE.closed_at_once * len(routes.tours))
    assert work.minutes is not None
    needed = max(fewest_vans, vans_needed(net, work.tours, work.minutes.sum(), progress))
    if needed < len(routes.tours) and progress < PHASES.settled:
        routes = work
        for _ in range(min(len(routes.tours) - needed, most_merges)):
            routes = _with_shortest_merged(net, routes)
    out = len(routes.tours)
    limit = min(net.vans, max(needed, out)) if progress < PHASES.mending else net.vans
    return FleetSize(routes, limit, keeps_vans=needed >= out)


def thinned(net: Network, routes: Routes, rent: float, progress: float) -> Routes:
    """Return the routes without the optional customers who do not pay their way, at this rent for a minute."""
    leg_factor = 1 - FLEET_SIZE.leg_shortening * max(0, 1 - progress / PHASES.cold)
    tours = [paying_part(net, tour, rent, leg_factor) for tour in routes.tours]
    kept = [number for number, tour in enumerate(tours) if tour]
    penalties = None if routes.penalties is None else routes.penalties[kept]
    return Routes([tours[n] for n in kept], penalties, np.array([tour_minutes(net, tours[n]) for n in kept]))


def vans_needed(net: Network, tours: list[Tour], minutes: float, progress: float) -> int:
    """Estimate how many vans these tours, of so many minutes in all, will fill once cooling has shortened them."""
    if not (out := len(tours)):
        return 0
    is_due = (net.sites["required"] > 0) | (np.arange(len(net.sites)) <= net.last_store)
    is_due[[site for tour in tours for site in tour]] = True
    work = net._replace(sites=net.sites[is_due])
    waiting = _waiting(net, tours, minutes) if has_windows(net) else 0.0
    driving = minutes - waiting - minutes_at_stops(work) - out * net.hours.break_minutes
    shortening = FLEET_SIZE.shortening * max(0, 1 - progress / PHASES.cold)
    minutes -= shortening * driving + FLEET_SIZE.avoidable_waiting * waiting
    in_use = net.van_types[[type_based_at(net, tour[0]) for tour in tours]]
    fullest = FLEET_SIZE.fullest_packing if has_windows(net) else FLEET_SIZE.fullest_shift
    shift = fullest * in_use["shift"].mean()
    pieces = max(work.sites["drop"].sum(), work.sites["pickup"].sum())
    loads = pieces / (FLEET_SIZE.fullest_packing * in_use["capacity"].mean())
    # A van that goes takes its way out and back with it, unless its trip must still be driven by another.
    metres, saved = (np.mean([way[tour[1]] + way[tour[-1]] for tour in tours]) for way in legs_at(net, 0))
    if sum(len(trips_of(tour)) for tour in tours) - 1 < loads:
        metres, saved = 0.0, -net.reload / usual_slowdown(net)
    saved = usual_slowdown(net) * saved + net.hours.break_minutes
    by_time = (minutes - out * saved) / (shift - saved) if shift > saved else out
    fewest = max(1, math.ceil(max(by_time, min(loads / net.trips, out)) - 1e-9))

    def cost_with(vans: int) -> float:
        longer_days = (saved + (minutes - out * saved) / vans) / fullest
        return vans * float(
            np.mean([route_cost(each, metres, longer_days) for each in in_use.view(np.recarray)])
        )

    # Overtime can cost more than another van.
    return min(range(fewest, max(fewest, out + 1) + 1), key=cost_with) if net.pays_for_time else fewest


def _waiting(net: Network, tours: list[Tour], minutes: float) -> float:
    timeless = net._replace(windows=net.windows[:0], last_start=math.inf)
    trips = [trip for tour in tours for trip in trips_of(tour)]
    reloading = net.reload * (len(trips) - len(tours))
    return minutes - reloading - sum(tour_minutes(timeless, trip) for trip in trips)


def _with_shortest_merged(net: Network, routes: Routes) -> Routes:
    """Hang the route with the fewest stops onto its nearest neighbour, as further trips if its load needs that."""
    tours, where = list(routes.tours), points(net)
    centres = np.array([where[list(tour[1:])].mean(axis=0) for tour in tours])
    shortest = min(range(len(tours)), key=lambda route: len(tours[route]))
    apart = np.linalg.norm(centres - centres[shortest], axis=1)
    apart[shortest] = np.inf
    own, taker = tours[shortest], tours[nearest := int(apart.argmin())]
    load = net.sites["drop"][[*own, *trips_of(taker)[-1]]].sum()
    is_overloaded = load > net.van_types["capacity"][type_based_at(net, taker[0])]
    if is_overloaded and len(trips_of(own)) + len(trips_of(taker)) <= net.trips:
        tours[nearest] += tuple(site if site >= net.bases else taker[0] for site in own)
    else:
        tours[nearest] += tuple(site for site in own if site >= net.bases)
    del tours[shortest]
    penalties = None if routes.penalties is None else np.delete(routes.penalties, shortest, axis=0)
    if (minutes := routes.minutes) is not None:
        minutes = np.delete(minutes + minutes[shortest] * (np.arange(len(minutes)) == nearest), shortest)
    return Routes(tours, penalties, minutes)

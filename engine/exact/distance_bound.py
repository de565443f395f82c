"""A bound that holds under every rule: the least distance, and the vans and the hours that it needs."""

import math
from dataclasses import replace

import highspy
import numpy as np

from engine.exact.highs import new_highs, run
from engine.fleet.hours import at_any_hour, working_minutes
from engine.fleet.legs import fastest_pace, minutes_matrix
from engine.fleet.network import Network, has_store_depots
from engine.fleet.problem import Problem
from engine.fleet.subnetwork import subnetwork
from engine.jit import Array
from engine.model.vans import Van


def distance_problem(problem: Problem) -> Problem:
    """Relax a problem so that its cost is kilometres.

    Each trip gets a free van that is the best of every type, at any hour.
    """
    old = at_any_hour(problem.net)
    kept = np.array([0, *range(old.van_type_count, len(old.sites))])
    net = subnetwork(old, kept, min(old.vans * old.trips, len(kept)))._replace(trips=1)
    van_types = net.van_types
    van_types["count"] = np.where(van_types["count"] > 0, net.vans, 0)
    van_types["capacity"], van_types["shift"] = old.capacity, old.shift
    van_types["fixed_cost"], van_types["metre_cost"], van_types["minute_cost"] = 0, 1, 0
    van_types["overtime_cost"] = 0
    van = Van(None, net.vans, old.capacity, 0.0, 1.0, old.shift)
    return replace(problem, places=tuple(problem.places[site] for site in kept), net=net, vans=(van,))


def cost_bound(problem: Problem, km: float) -> float:
    """Return the least cost of vans and trips that could drive so far, serve so long and carry so much.

    It is infinite if none can.
    """
    if km == math.inf:
        return km
    net, sites = at_any_hour(problem.net), problem.net.sites
    pace = least_pace(net)
    service = float((sites["service"] + _slow_starts(net, pace))[sites["required"] > 0].sum())
    at_base = float(sites["service"][1 : net.bases].min()) if has_store_depots(net) else 0.0
    highs = new_highs(mip_rel_gap=0.0, mip_abs_gap=0.0)
    driven, served, carried = (highspy.highs_linear_expression() for _ in range(3))
    for van, shift in zip(problem.vans, working_minutes(problem.net).tolist(), strict=False):
        most = min(net.vans, net.vans if has_store_depots(net) else van.most)
        vans, trips = highs.addIntegral(0, most, van.cost_per_van), highs.addIntegral(0)
        own_km, own_service = highs.addVariable(0, obj=van.cost_per_km), highs.addVariable(0)
        highs.addConstr(trips <= net.trips * vans)
        highs.addConstr(trips >= vans)
        highs.addConstr(own_km <= km * vans)
        minutes = own_km * pace + own_service + at_base * trips + net.reload * (trips - vans)
        # A longer shift than holds all the work would only strain the solver's tolerances.
        ample = km * pace + service + net.trips * (net.reload + float(sites["service"].max()))
        highs.addConstr(minutes <= min(shift + 1e-5, ample) * vans)
        if van.pays_for_time:
            within, beyond = (highs.addVariable(0, obj=rate / 60) for rate in _convex_rates(van))
            highs.addConstr(within + beyond >= minutes)
            highs.addConstr(within <= min(van.shift_minutes, ample) * vans)
        driven, served, carried = driven + own_km, served + own_service, carried + van.capacity * trips
    highs.addConstr(driven >= km)
    highs.addConstr(served >= service)
    highs.addConstr(carried >= max(1, int(sites["drop"].sum()), int(sites["pickup"].sum())))
    run(highs)
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    return float(highs.getInfo().mip_dual_bound)


def least_pace(net: Network) -> float:
    """Return the fewest minutes that any kilometre takes."""
    if not len(net.minutes):
        return 1000 * fastest_pace(net)
    apart = net.metres > 0
    return 1000 * float((minutes_matrix(net)[apart] / net.metres[apart]).min()) if apart.any() else 0.0


def _slow_starts(net: Network, pace: float) -> Array:
    """Return, by site, the minutes by which every leg into it takes longer than at `pace`, as short legs are slow."""
    if net.has_one_pace or not len(net.metres):
        return np.zeros(len(net.sites))
    beyond = minutes_matrix(net) - net.metres * pace / 1000
    np.fill_diagonal(beyond, math.inf)
    return np.maximum(0.0, beyond.min(axis=0) - 1e-9)


def _convex_rates(van: Van) -> tuple[float, float]:
    """Return hourly rates within the shift and beyond it that are no higher than the van's, and do not fall."""
    beyond = van.overtime_per_hour if van.overtime_minutes else van.cost_per_hour
    return min(van.cost_per_hour, beyond), beyond

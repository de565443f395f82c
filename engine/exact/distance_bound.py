"""A bound that holds with reloading and with van types: the least distance, and the vans that it needs."""

import math
from dataclasses import replace

import highspy
import numpy as np

from engine.exact.highs import new_highs, run
from engine.fleet.network import Network, has_store_depots, minutes_matrix, subnetwork
from engine.fleet.problem import Problem
from engine.model.vans import Van


def distance_problem(problem: Problem) -> Problem:
    """Each trip has a van of its own, for nothing, that is the best of every type. Cost is then kilometres."""
    old = problem.net
    kept = np.array([0, *range(old.van_type_count, len(old.sites))])
    net = subnetwork(old, kept, min(old.vans * old.trips, len(kept)))._replace(trips=1)
    van_types = net.van_types
    van_types["count"] = np.where(van_types["count"] > 0, net.vans, 0)
    van_types["capacity"], van_types["shift"] = old.capacity, old.shift
    van_types["fixed_cost"], van_types["metre_cost"], van_types["minute_cost"] = 0, 1, 0
    van = Van(None, net.vans, old.capacity, 0.0, 1.0, old.shift)
    return replace(problem, places=tuple(problem.places[site] for site in kept), net=net, vans=(van,))


def cost_bound(problem: Problem, km: float) -> float:
    """The cheapest vans and trips that could drive so far, serve so long and carry so much. Infinite if none can."""
    if km == math.inf:
        return km
    net, sites = problem.net, problem.net.sites
    service = float(sites["service"][sites["required"] > 0].sum())
    at_base = float(sites["service"][net.bases - 1])
    highs = new_highs(mip_rel_gap=0.0, mip_abs_gap=0.0)
    driven, served, carried = (highspy.highs_linear_expression() for _ in range(3))
    for van in problem.vans:
        most = min(net.vans, net.vans if has_store_depots(net) else van.most)
        vans, trips = highs.addIntegral(0, most, van.cost_per_van), highs.addIntegral(0)
        own_km, own_service = highs.addVariable(0, obj=van.cost_per_km), highs.addVariable(0)
        highs.addConstr(trips <= net.trips * vans)
        highs.addConstr(trips >= vans)
        highs.addConstr(own_km <= km * vans)
        minutes = own_km * least_pace(net) + own_service + at_base * trips + net.reload * (trips - vans)
        highs.addConstr(minutes <= min(van.shift_minutes + 1e-5, _ample(net, km, service)) * vans)
        driven, served, carried = driven + own_km, served + own_service, carried + van.capacity * trips
    highs.addConstr(driven >= km)
    highs.addConstr(served >= service)
    highs.addConstr(carried >= max(1, int(sites["drop"].sum()), int(sites["pickup"].sum())))
    run(highs)
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return math.inf
    return float(highs.getInfo().mip_dual_bound)


def least_pace(net: Network) -> float:
    """Minutes a kilometre."""
    if not len(net.minutes):
        return 1000 * net.pace
    apart = net.metres > 0
    return 1000 * float((minutes_matrix(net)[apart] / net.metres[apart]).min()) if apart.any() else 0.0


def _ample(net: Network, km: float, service: float) -> float:
    """A shift that holds all the work. A longer one would only strain the solver's tolerances."""
    return km * least_pace(net) + service + net.trips * (net.reload + float(net.sites["service"].max()))

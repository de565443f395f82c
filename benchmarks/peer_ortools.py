"""OR-Tools' routing solver with guided local search, under our rules once orders are matched to stores."""

import math

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.trial import Matching, Outcome, Trial
from engine.fleet.legs import minutes_matrix

TICKS = 600
"""In a minute."""


def run(trial: Trial, matching: Matching) -> Outcome:
    problem = trial.problem()
    net, sites = problem.net, problem.net.sites
    manager = pywrapcp.RoutingIndexManager(len(sites), net.vans, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(net.metres.tolist()))
    model.SetFixedCostOfAllVehicles(round(net.fixed_cost))
    # A tick at least on each leg, so that the clock also puts a store before its orders.
    ticks = np.maximum(1, np.rint((minutes_matrix(net) + sites["service"][:, None]) * TICKS)).astype(int)
    model.AddDimension(
        model.RegisterTransitMatrix(ticks.tolist()), 0, math.floor(net.shift * TICKS), True, "clock"
    )
    change = sites["pickup"] - sites["drop"] - sites["order"]
    for order, store in matching.items():
        change[store] += sites["order"][order]
    model.AddVectorDimension(sites["drop"].tolist(), net.capacity, True, "drops")
    model.AddVectorDimension(change.tolist(), net.capacity, False, "load")
    clock, drops, load = map(model.GetDimensionOrDie, ("clock", "drops", "load"))
    rules = model.solver()
    for van in range(net.vans):
        rules.Add(load.CumulVar(model.Start(van)) >= drops.CumulVar(model.End(van)))
    for order, store in matching.items():
        waits = 1 - model.ActiveVar(order)
        rules.Add(waits + rules.IsEqualVar(model.VehicleVar(order), model.VehicleVar(store)) >= 1)
        rules.Add(waits + rules.IsLessOrEqualVar(clock.CumulVar(store), clock.CumulVar(order)) >= 1)
    # Stops may wait outside at a high price, so that it can start from a van for each store.
    for site in range(1, len(sites)):
        model.AddDisjunction([site], 10**10 if sites["required"][site] else 0)
    options = pywrapcp.DefaultRoutingSearchParameters()
    options.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    options.guided_local_search_lambda_coefficient = (0.1, 0.3, 0.05, 0.2)[trial.seed % 4]  # it has no seed
    options.time_limit.FromMilliseconds(round(1000 * trial.seconds))
    model.CloseModelWithParameters(options)
    tours = [
        [store, *(o for o in matching if matching[o] == store)] for store in range(1, net.last_store + 1)
    ]
    start = model.ReadAssignmentFromRoutes(tours, True) if matching and net.last_store <= net.vans else None
    best = (
        model.SolveFromAssignmentWithParameters(start, options)
        if start
        else model.SolveWithParameters(options)
    )
    if best is None:
        return Outcome()
    routes = []
    for van in range(net.vans):
        route, index = [0], best.Value(model.NextVar(model.Start(van)))
        while not model.IsEnd(index):
            route.append(manager.IndexToNode(index))
            index = best.Value(model.NextVar(index))
        routes += [tuple(route)] if len(route) > 1 else []
    return Outcome() if problem.missing(routes) else Outcome(problem.cost(routes), len(routes))

"""PyVRP. It models fleets without orders exactly.

Each order is a shipment from its matched store. That is looser than our rules, in PyVRP's favour: any
number of vans may collect at a store, at no service time.
"""

import math

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.trial import Matching, Outcome, Trial
from engine.fleet.legs import minutes_matrix
from engine.fleet.network import Network, has_windows
from engine.jit import Record

PENALTY_HEADROOM = 20


def run(trial: Trial, matching: Matching) -> Outcome:
    problem = trial.problem()
    net, sites = problem.net, problem.net.sites
    # Its penalties suit small whole numbers, so distances are given in their largest common unit.
    unit = int(np.gcd.reduce(net.metres, axis=None)) or 1
    ticks = 1 / (net.pace * unit)
    timed = net.shift < 1e8 or has_windows(net)

    def duration(minutes: float) -> int:
        return round(minutes * ticks)

    def window(site: int, prefix: str = "") -> dict[str, int]:
        ends = (
            zip(("tw_early", "tw_late"), net.windows[site].tolist(), strict=True) if has_windows(net) else ()
        )
        return {prefix + name: duration(minute) for name, minute in ends if minute < math.inf}

    calls = [site for site in sorted(problem.work) if site not in matching]
    # It loads before every trip, the first too, which the shift then makes up for.
    first_load = net.reload if net.trips > 1 else 0
    # Its costs are whole numbers too.
    is_scaled = net.van_type_count > 1 or net.pays_for_time
    scale = 1 if not is_scaled else 100 * min(van.cost_per_km for van in problem.vans)

    def shift_of(van_type: Record) -> dict[str, int]:
        longest, paid = (math.floor((m + first_load) * ticks) for m in (van_type.shift, van_type.paid_shift))
        return {
            "shift_duration": min(paid, longest),
            "max_overtime": max(0, longest - paid),
            "unit_duration_cost": round(scale * van_type.minute_cost / ticks / unit),
            "unit_overtime_cost": round(scale * van_type.overtime_cost / ticks / unit),
        }

    vehicle_types = [
        pyvrp.VehicleType(
            min(int(each.count), net.vans),
            [int(each.capacity)],
            fixed_cost=round(scale * each.fixed_cost / unit),
            unit_distance_cost=round(scale * each.metre_cost),
            **shift_of(each) if timed else {},
            **window(0),
            **{"reload_depots": [0], "max_reloads": net.trips - 1} if net.trips > 1 else {},
        )
        for each in net.van_types
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(place.lon, place.lat) for place in problem.places],
        [
            pyvrp.Client(
                s,
                [int(sites["drop"][s])],
                [int(sites["pickup"][s])],
                duration(sites["service"][s]),
                **window(s),
                prize=round(scale * net.prices[s] / unit),
                required=bool(sites["required"][s]),
            )
            for s in calls
        ],
        [pyvrp.Depot(0, service_duration=duration(first_load), **window(0))],
        vehicle_types,
        [net.metres // unit],
        [np.rint(minutes_matrix(net) * ticks * timed).astype(np.int64)],
        shipments=[
            pyvrp.Shipment(
                store,
                order,
                delivery_service_duration=duration(sites["service"][order]),
                amount=[int(sites["order"][order])],
                **window(store, "pickup_"),
                **window(order, "delivery_"),
            )
            for order, store in matching.items()
        ],
    )
    start = _van_for_each_store(data, net, calls, matching) if matching else None
    # Its penalties must be able to keep up with the scaled costs, or it finds no feasible plan.
    usual = pyvrp.PenaltyParams()
    factor = scale * PENALTY_HEADROOM if is_scaled else 1
    penalty = pyvrp.PenaltyParams(
        min_penalty=usual.min_penalty * scale, max_penalty=usual.max_penalty * factor
    )
    options = {
        "collect_stats": False,
        "params": pyvrp.SolveParams(penalty=penalty),
        "initial_solution": start,
    }
    best = pyvrp.solve(data, MaxRuntime(trial.seconds), trial.seed, **options).best
    if not best.is_feasible():
        return Outcome()
    cost = sum(
        problem.van(route.vehicle_type()).cost(
            route.distance() * unit / 1000, route.duration() / ticks - first_load
        )
        for route in best.routes()
    )
    served = (
        [calls[visit.idx] for route in best.routes() for visit in route if visit.is_client()]
        if problem.prices
        else []
    )
    return Outcome(cost + problem.carrier_cost([(*served, *matching)]), best.num_routes())


def _van_for_each_store(
    data: pyvrp.ProblemData, net: Network, calls: list[int], matching: Matching
) -> pyvrp.Solution:
    """Return a start in which each store's orders ride together, as PyVRP is slow to find one by itself."""
    kinds, shipment = pyvrp.ActivityType, {order: number for number, order in enumerate(matching)}
    routes: list[list[pyvrp.Activity]] = [[] for _ in range(min(net.vans, net.last_store))]

    for store in range(1, net.last_store + 1):
        route = routes[(store - 1) * len(routes) // net.last_store]
        waiting, last = [order for order in matching if matching[order] == store], store
        route += [pyvrp.Activity(kinds.CLIENT, calls.index(store))] if store in calls else []
        route += [pyvrp.Activity(kinds.PICKUP, shipment[order]) for order in waiting]
        while waiting:
            waiting.remove(last := min(waiting, key=net.metres[last].__getitem__))
            route.append(pyvrp.Activity(kinds.DELIVERY, shipment[last]))
    return pyvrp.Solution(data, [pyvrp.Route(data, route, 0) for route in routes if route])

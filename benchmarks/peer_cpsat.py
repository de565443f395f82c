"""CP-SAT on a compact model of a warehouse-based fleet, under our rules exactly."""

import numpy as np
from ortools.sat.python import cp_model

from benchmarks.trial import Outcome, Trial
from engine.exact.graph import build_graph

TICKS = 60_000
"""In a minute."""


def run(trial: Trial) -> Outcome:
    if (graph := build_graph(trial.problem())).net.van_type_count > 1:
        raise ValueError("This model knows one type of van")
    net, sites, model = graph.net, graph.net.sites, cp_model.CpModel()
    drives = {(i, j): model.new_bool_var("") for i, j in np.argwhere(graph.allowed).tolist()}
    skips = {site: model.new_bool_var("") for site in range(1, graph.size) if not sites["required"][site]}
    model.add_multiple_circuit(
        [(*arc, x) for arc, x in drives.items()] + [(s, s, x) for s, x in skips.items()]
    )
    vans = sum(x for (tail, _), x in drives.items() if tail == 0)
    model.add_linear_constraint(vans, graph.fewest_vans, graph.most_vans)

    def per_site(most: int) -> list[cp_model.IntVar]:
        return [model.new_int_var(0, most if site else 0, "") for site in range(graph.size)]

    # Loads are those on leaving a site.
    drops, returns, pieces = (per_site(net.capacity) for _ in range(3))
    gives = [model.new_int_var(0, int(stock), "") for stock in sites["stock"]]
    shift = round(min(net.shift, 1e5) * TICKS)
    clock, position, stamp = per_site(shift), per_site(graph.size), per_site(graph.size)
    whole_orders = net.whole_orders
    for site in range(1, graph.size):
        model.add(drops[site] + returns[site] + pieces[site] <= net.capacity)
        model.add(drops[site] + int(sites["drop"][site]) <= net.capacity)
    for (tail, head), driven in drives.items():
        arrival = clock[tail] + round(graph.minutes[tail, head] * TICKS)
        rules = [arrival <= (clock[head] if head else shift)]
        if head:
            rules += [returns[head] >= returns[tail] + int(sites["pickup"][head])]
            rules += [drops[tail] >= drops[head] + int(sites["drop"][head])] if tail else []
        rules += [pieces[head] == pieces[tail] + gives[head] - int(sites["order"][head])]
        if whole_orders and head:
            rules += [position[head] == position[tail] + 1, stamp[head] == (stamp[tail] if tail else head)]
        for rule in rules:
            model.add(rule).only_enforce_if(driven)
    if whole_orders:
        orders, stores = np.flatnonzero(sites["order"]).tolist(), range(1, net.last_store + 1)
        takes = {(order, store): model.new_bool_var("") for order in orders for store in stores}
        for (order, store), taken in takes.items():
            model.add(stamp[order] == stamp[store]).only_enforce_if(taken)
            model.add(position[order] > position[store]).only_enforce_if(taken)
            if store in skips:
                model.add_implication(taken, ~skips[store])
        for order in orders:
            model.add_exactly_one(takes[order, store] for store in stores)
        for store in stores:
            model.add(gives[store] == sum(int(sites["order"][o]) * takes[o, store] for o in orders))
    model.minimize(sum(round(1000 * graph.cost[arc]) * driven for arc, driven in drives.items()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = trial.seconds, trial.cores
    solver.parameters.random_seed, solver.parameters.linearization_level = trial.seed, 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome()
    money = graph.unit / 1000
    return Outcome(solver.objective_value * money, solver.value(vans), solver.best_objective_bound * money)

"""Every solver under one signature. Peers are imported only when they are asked for."""

from dataclasses import replace
from importlib import import_module

from benchmarks.trial import Outcome, Trial, best_of_seeds
from engine import Day, solve
from engine.model.plan import DUTIES, FLEETS
from engine.planner.one_fleet import METHODS

SOLVERS = (*METHODS, "pyvrp", "ortools", "cpsat", "vroom")


def run(solver: str, trial: Trial) -> Outcome:
    if solver in METHODS:
        return _storeroute(solver, trial)
    if solver != "pyvrp" and trial.day.has_windows:
        raise SystemExit(f"The model for {solver} knows no windows.")
    if solver != "vroom" and (trial.day.is_time_dependent or trial.day.settings.last_start):
        raise SystemExit(f"The model for {solver} knows no rush hours, breaks or last start.")
    if solver not in ("pyvrp", "vroom") and trial.problem().net.pays_for_time:
        raise SystemExit(f"The model for {solver} knows no pay for time.")
    if trial.day.has_carrier and (solver != "pyvrp" or trial.day.orders):
        raise SystemExit(f"The model for {solver} knows no carrier for this day.")
    peer = import_module(f"benchmarks.peer_{solver}").run
    return peer(trial) if solver in ("cpsat", "vroom") else best_of_seeds(peer, trial)


def _storeroute(method: str, trial: Trial) -> Outcome:
    system = next(system for system, fleets in FLEETS.items() if trial.fleet in fleets)
    day = _work_of(trial.day, trial.fleet)
    options = {"seconds": trial.seconds, "seed": trial.seed, "cores": trial.cores}
    plan = solve(day, system, sharing=trial.sharing, method=method, **options)  # type: ignore[arg-type]
    return Outcome() if plan.unserved else Outcome(plan.cost, plan.vans, plan.lower_bound)


def _work_of(day: Day, fleet: str) -> Day:
    duties = DUTIES[fleet]
    return replace(
        day,
        stores=tuple(store if "store" in duties else replace(store, replenishment=0) for store in day.stores),
        orders=day.orders if "order" in duties else (),
        returns=day.returns if "return" in duties else (),
    )

"""The integrated, two-stage and three-stage systems: each fleet solved by the same engine, then checked."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from threading import Event
from typing import Any

from engine.fleet.budget import Budget, Progress
from engine.fleet.problem import Problem
from engine.fleet.restating import with_usual_vans
from engine.fleet.threads import usable_cores
from engine.model.checker import check_plan, checked_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.errors import check_choice, check_positive
from engine.model.plan import DUTIES, FLEETS, SYSTEMS, Effort, Plan, Unserved, joined, within_rounding
from engine.planner.carrier import fleet_problem, solve_with_carrier, with_reasons
from engine.planner.one_fleet import METHODS, Approach, FleetPlan, tries_proof
from engine.planner.params import SYSTEM
from engine.planner.store_calls import better_of, needs_many_calls
from engine.planner.warmup import warm_up
from engine.search.loop_params import DISTRICTS

DEFAULT_SECONDS = 10.0
REPORT_SECONDS = 0.1
REPEATABLE_THREADS = 2
"""With an iteration budget the result must not depend on how many cores a machine has."""

Watcher = Callable[[Progress], None]
Solved = tuple[FleetPlan, list[Unserved]]


def solve(
    day: Day,
    system: str = "integrated",
    *,
    sharing: bool = False,
    seconds: float | None = None,
    iterations: int | None = None,
    method: str = "auto",
    seed: int = 0,
    cores: int | None = None,
    start: Plan | Iterable[Plan] = (),
    stop: Event | None = None,
    on_progress: Watcher | None = None,
) -> Plan:
    """Plan a day under one system, and check the plan.

    Args:
        day: The work and the settings.
        system: "integrated", "two-stage" or "three-stage".
        sharing: Whether one order may come from several stores.
        seconds: Wall time for all fleets together. By default 10, or no limit for a search with `iterations`.
        iterations: Steps of the search. With these and no `seconds`, a run repeats exactly.
        method: "search"; "exact", which is branch-and-price; "compact", which is one integer program; or
            "auto", which searches and then proves what is worth the time.
        seed: Of the search's random choices.
        cores: Threads to use. By default all, or two with `iterations`.
        start: A plan or several, mended to fit. The result is no worse than one that is valid for this day.
        stop: Once it is set, the best plan so far is returned.
        on_progress: Called a few times a second, from any of the solve's threads.

    Raises:
        InputError: For an impossible argument.
    """
    check_choice("system", system, SYSTEMS)
    budget, approach = prepare(seconds, iterations, method, seed, cores, start, stop)
    return _solve_systems(day, [system], sharing, budget, approach, on_progress)[system]


def compare(
    day: Day,
    *,
    sharing: bool = False,
    seconds: float | None = None,
    iterations: int | None = None,
    method: str = "auto",
    seed: int = 0,
    cores: int | None = None,
    start: Plan | Iterable[Plan] = (),
    stop: Event | None = None,
    on_progress: Watcher | None = None,
) -> Comparison:
    """Plan a day under all three systems, within one budget. The online fleet is solved once for both.

    Args:
        day: The work and the settings.
        sharing: Whether one order may come from several stores, in every system.
        seconds: Wall time for all five fleets together, shared out by their size.
        iterations: Steps of the search, shared out likewise.
        method, seed, cores, stop, on_progress: As for `solve`.
        start: Plans of any systems. Each fleet begins from the routes of its own kind.

    Raises:
        InputError: For an impossible argument.
    """
    budget, approach = prepare(seconds, iterations, method, seed, cores, start, stop)
    return Comparison(day, _solve_systems(day, SYSTEMS, sharing, budget, approach, on_progress))


def compare_in_view(
    day: Day,
    show: Callable[[Comparison], None],
    *,
    sharing: bool,
    on_progress: Watcher | None = None,
    **options: Any,
) -> Comparison:
    """Compare the systems, and give `show` the checked plans so far: soon after the start, and a few times later."""
    budget, approach = prepare(**options)
    plans = _solve_systems(
        day, SYSTEMS, sharing, budget, approach, on_progress, show=lambda own: show(Comparison(day, own))
    )
    return Comparison(day, plans)


def solve_with_usual_vans(
    day: Day,
    system: str,
    usual_vans: Mapping[str, int],
    yuan: float,
    *,
    sharing: bool,
    on_progress: Watcher | None = None,
    **options: Any,
) -> Plan:
    """Plan a system as if it cost so much for each store, by its id, that leaves its usual van. Nothing is proven."""
    budget, approach = prepare(method="search", **options)
    charged = partial(with_usual_vans, usual_vans=usual_vans, yuan=yuan)
    return _solve_systems(day, [system], sharing, budget, approach, on_progress, restated=charged)[system]


def compare_with_other_online_fleet(
    earlier: Comparison, day: Day, *, sharing: bool, on_progress: Watcher | None = None, **options: Any
) -> Comparison:
    """Compare a day that differs only in the online fleet's rules. That fleet gets the time that `compare` gives it."""
    settled = {
        fleet: _as_solved(plan, fleet)
        for plan in earlier.plans.values()
        for fleet in FLEETS[plan.system]
        if fleet != "online"
    }
    return Comparison(day, _solve_systems(day, SYSTEMS, sharing, *prepare(**options), on_progress, settled))


def _as_solved(plan: Plan, fleet: str) -> Solved:
    effort = next((each for each in plan.efforts if each.fleet == fleet), Effort(fleet))
    unserved = [item for item in plan.unserved if item.kind in DUTIES[fleet]]
    return FleetPlan(
        list(plan.routes_of(fleet)), [], None, effort, by_carrier=plan.carried_for(fleet)
    ), unserved


def prepare(
    seconds: float | None = None,
    iterations: int | None = None,
    method: str = "auto",
    seed: int = 0,
    cores: int | None = None,
    start: Plan | Iterable[Plan] = (),
    stop: Event | None = None,
) -> tuple[Budget, Approach]:
    check_choice("method", method, METHODS)
    for name, value in (("seconds", seconds), ("iterations", iterations), ("cores", cores)):
        check_positive(name, value)
    if seconds is None:
        seconds = math.inf if iterations and method in ("auto", "search") else DEFAULT_SECONDS
    threads = cores or (REPEATABLE_THREADS if iterations else usable_cores())
    plans = [start] if isinstance(start, Plan) else list(start)
    trees = [effort.open_tree for plan in plans for effort in plan.efforts]
    routes = [plan.routes for plan in plans]
    approach = Approach(method, seed % 2**64, threads, routes, open_trees=trees, given_plans=plans)
    return Budget(seconds, iterations, stop or Event()), approach


def _solve_systems(
    day: Day,
    systems: Sequence[str],
    sharing: bool,
    budget: Budget,
    approach: Approach,
    watcher: Watcher | None,
    settled: Mapping[str, Solved] | None = None,
    show: Callable[[dict[str, Plan]], None] | None = None,
    restated: Callable[[Problem], Problem] = lambda problem: problem,
) -> dict[str, Plan]:
    warm_up(exact=False)
    began = budget.now()
    fleets = dict.fromkeys(fleet for system in systems for fleet in FLEETS[system])
    # Small fleets go first: what they leave of their time passes to the large ones.
    problems = sorted((restated(fleet_problem(day, fleet, sharing)) for fleet in fleets), key=weight_of)
    solved, total = dict(settled or {}), sum(map(weight_of, problems))
    if settled:
        problems = [problem for problem in problems if problem.fleet not in settled]
        budget = budget.share(sum(map(weight_of, problems)) / total)
    setting_up = budget.now() - began
    if any(tries_proof(problem, budget, approach.method) for problem in problems):
        warm_up(exact=True)
    finishing = SYSTEM.finish_seconds_per_stop * len(day.places) * len(systems)
    seconds = max(budget.seconds - finishing, budget.seconds / 2)
    budget = replace(budget, seconds=seconds, start=budget.now() - setting_up)
    approach = replace(approach, watch=reporter(watcher, budget)) if watcher else approach

    def plans() -> dict[str, Plan]:
        return {
            system: _assemble(day, system, sharing, [solved[f] for f in FLEETS[system]]) for system in systems
        }

    best: dict[str, FleetPlan] = {}
    for outcomes in _passes(day, problems, budget, approach, best, is_watched=show is not None):
        if show and len(solved) == len(fleets):
            show(plans())
        for problem, own in outcomes:
            best[problem.fleet] = better_of(own, best[problem.fleet]) if problem.fleet in best else own
            solved[problem.fleet] = with_reasons(problem, best[problem.fleet])
    return {system: _no_worse_than(approach.given_plans, day, plan) for system, plan in plans().items()}


def _passes(
    day: Day,
    problems: list[Problem],
    budget: Budget,
    approach: Approach,
    best: Mapping[str, FleetPlan],
    is_watched: bool,
) -> Iterator[Iterator[tuple[Problem, FleetPlan]]]:
    """Yield the passes over the fleets. Each is worked out as it is read, and plans can be shown between two."""
    searching = replace(approach, method="search")
    if is_watched and budget.seconds > 2 * SYSTEM.glimpse_seconds:
        # By steps, so that a quick machine shows its plans before the time is up.
        steps = SYSTEM.glimpse_steps_per_stop * len(day.places)
        glimpse = budget.share(SYSTEM.rough_share, at_most=SYSTEM.glimpse_seconds)
        yield _solve_fleets(problems, replace(glimpse, iterations=steps), searching, best)
    is_long = budget.iterations is None and SYSTEM.rough_share * budget.seconds > SYSTEM.glimpse_seconds
    if len(problems) > 1 and is_long:
        # Whenever the solve is stopped, no large fleet should be left with its very first plan.
        large = [problem for problem in problems if len(problem.places) > DISTRICTS.from_sites]
        seconds = SYSTEM.rough_seconds_per_stop * len(day.places)
        yield _solve_fleets(large, budget.share(SYSTEM.rough_share, at_most=seconds), searching, best)
    in_earnest = _solve_fleets(problems, budget, approach, best)
    yield islice(in_earnest, max(0, len(problems) - 1))
    yield in_earnest


def _no_worse_than(starts: Sequence[Plan], day: Day, plan: Plan) -> Plan:
    """Return the plan, or a start that is valid and better. Only with a carrier can the search have missed one."""
    unserved = {item.key: item for item in plan.unserved}
    for start in starts if day.has_carrier else ():
        is_alike = (start.system, start.distance_source) == (plan.system, plan.distance_source)
        is_alike &= all(item.key in unserved for item in start.unserved)
        if is_alike and start.rank_on(day) < plan.rank_on(day):
            own = replace(plan, routes=start.routes, by_carrier=start.by_carrier, lower_bound=None)
            own = replace(own, unserved=tuple(unserved[item.key] for item in start.unserved))
            plan = plan if check_plan(day, own) else own
    return plan


def _solve_fleets(
    problems: list[Problem], budget: Budget, approach: Approach, best: Mapping[str, FleetPlan]
) -> Iterator[tuple[Problem, FleetPlan]]:
    weights = [weight_of(problem) for problem in problems]
    for number, problem in enumerate(problems):
        part = budget.share(weights[number] / sum(weights[number:]))
        part = replace(part, iterations=budget.share(weights[number] / sum(weights)).iterations)
        own = solve_with_carrier(problem, part, _going_on_from(best.get(problem.fleet), problem, approach))
        yield problem, replace(own, effort=replace(own.effort, stopped=budget.stop.is_set()))


def _going_on_from(so_far: FleetPlan | None, problem: Problem, approach: Approach) -> Approach:
    """Return the approach for a fleet's next pass. Plans that the caller gave are better starts than a hasty one."""
    if so_far and needs_many_calls(problem):
        # Finding such a fleet's calls takes most of a pass.
        return replace(approach, earlier=[so_far.routes])
    return replace(approach, rough=so_far.routes) if so_far and not approach.earlier else approach


def weight_of(problem: Problem) -> float:
    """Return a fleet's claim on the budget, never 0."""
    return (0.01 + len(problem.work)) ** SYSTEM.size_power * (
        SYSTEM.order_weight if problem.net.sites["order"].any() else 1
    )


def reporter(watcher: Watcher, budget: Budget) -> Callable[[str, float | None, float | None], None]:
    last = -math.inf

    def report(fleet: str, cost: float | None, bound: float | None) -> None:
        nonlocal last
        if budget.elapsed > last + REPORT_SECONDS:
            last = budget.elapsed
            # A solve that was stopped before it began has a budget of no seconds.
            watcher(Progress(last / budget.seconds if last < budget.seconds else 1.0, fleet, cost, bound))

    return report


def _assemble(day: Day, system: str, sharing: bool, solved: list[Solved]) -> Plan:
    fleets = [fleet for fleet, _ in solved]
    unserved = sorted((item for _, items in solved for item in items), key=lambda item: item.key)
    bounded = (f for f in fleets if f.bound != math.inf and not f.missing)
    bounds = [within_rounding(f.bound, f.rank.cost) for f in bounded if f.bound is not None]
    plan = Plan(
        system=system,
        sharing=sharing,
        routes=joined(fleet.routes for fleet in fleets),
        unserved=tuple(unserved),
        lower_bound=round(sum(bounds), 6) if len(bounds) == len(fleets) and not unserved else None,
        distance_source=day.distance_source,
        efforts=tuple(fleet.effort for fleet in fleets),
        by_carrier=tuple(sorted((stop for f in fleets for stop in f.by_carrier), key=lambda stop: stop.key)),
    )
    return checked_plan(day, plan)

"""A new plan for a day that has changed, around the vans that have left."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from engine.dispatch.changes import stops_of
from engine.dispatch.few_changes import keep_fleet, mended, with_least_change
from engine.dispatch.locking import UNLOCK, lock, what_remains
from engine.fleet.budget import Budget
from engine.fleet.problem import Problem
from engine.fleet.reasons import explain
from engine.model.checker import check_plan, checked_plan
from engine.model.clock import time_text
from engine.model.day import Day
from engine.model.errors import input_error
from engine.model.measuring import Vans, measured, plan_of, routes_in, timed
from engine.model.message import Message
from engine.model.place import Key, named
from engine.model.plan import FLEETS, Carried, Effort, Plan, Route, Trips, Unserved, by_van
from engine.model.timeline import start_of
from engine.model.vans import VanOut
from engine.planner.carrier import solve_with_carrier, with_reasons
from engine.planner.one_fleet import Approach
from engine.planner.systems import Watcher, prepare, reporter, weight_of
from engine.planner.warmup import warm_up
from engine.sourcing.leftovers import fills, with_the_rest_carried

SEARCH_SHARE = 0.85
"""Of the time. The rest takes needless changes back, and checks the plan."""
LEAST_TIDYING_SECONDS = 0.5
NOT_WORTH_A_VAN = Message("It is meant for the carrier.")


@dataclass(frozen=True)
class Terms:
    locked: Collection[int] = ()
    keeps: bool = False
    """Whether the other stops stay on their vans, as far as the rules allow."""
    makes_room: bool = True
    """Whether a few of them move if more stops are then served, as the rule to serve as many as can be asks."""
    out: Collection[VanOut] = ()
    not_before: int | None = None
    """The minute from which the vans that are not locked can leave."""
    released: Collection[Key] = ()
    """Stops that their locked vans skip, and that are planned anew."""


class Replanned(NamedTuple):
    day: Day
    """Its last start is later than the given day's if the vans could not leave by then."""
    plan: Plan
    skipped: list[tuple[int, Key]]
    """The stops that locked vans skip. The stock that they took is gone from `day`."""


def vans_out(plan: Plan, numbers: Collection[int]) -> tuple[VanOut, ...]:
    """Return the vans with these numbers as out of service.

    Raises `InputError` for one that the plan does not have.
    """
    vans = plan.by_van
    if unknown := sorted(set(numbers) - vans.keys()):
        raise input_error(
            Message("The earlier plan has no van {number}.", number=unknown[0]),
            Message("Its vans are: {numbers}.", numbers=", ".join(map(str, vans)) or "–"),
        )
    return tuple(VanOut(n, vans[n][0].fleet, vans[n][0].van_type) for n in sorted(set(numbers)))


def replan(
    day: Day,
    earlier: Plan,
    terms: Terms,
    *,
    sharing: bool,
    on_progress: Watcher | None = None,
    **options: Any,
) -> Replanned:
    """Plan a changed day again from an earlier plan.

    Vans keep their numbers. `options` are those of `solve`. Raises `InputError` if a locked van cannot stay.
    """
    warm_up(exact=False)
    whole, approach = prepare(**options)
    budget = whole.share(SEARCH_SHARE) if whole.iterations is None else whole
    approach = replace(approach, watch=reporter(on_progress, budget)) if on_progress else approach
    if both := sorted(set(terms.locked) & {van.number for van in terms.out}):
        raise input_error(Message("Van {number} cannot be both locked and taken out.", number=both[0]))
    away = (*vans_out(earlier, terms.locked), *terms.out)
    day, locked, skipped = lock(
        _with_later_last_start(day, earlier, terms),
        earlier := replace(earlier, sharing=sharing),
        terms.locked,
        terms.released,
    )
    fleets = {fleet: [r for r in routes_in(locked) if r.fleet == fleet] for fleet in FLEETS[earlier.system]}
    earlier = replace(earlier, by_carrier=_staying_with_the_carrier(day, earlier, terms))
    problems = [
        what_remains(
            day, fleet, sharing, own, away, terms.not_before, earlier.carried_for(fleet), terms.keeps
        )
        for fleet, own in fleets.items()
    ]
    problems.sort(key=weight_of)
    fresh = count(max([0, *earlier.by_van, *(van.number for van in away)]) + 1)
    solved: list[_Fleet] = []
    for at, problem in enumerate(problems):
        part = budget.share(weight_of(problem) / sum(map(weight_of, problems[at:])))
        own = {n: t for n, t in earlier.by_van.items() if t[0].fleet == problem.fleet and n not in locked}
        solved.append(_replan_fleet(day, problem, own, terms, sharing, fresh, part, approach))
    plan = checked_plan(day, _assemble(day, earlier, locked, solved), terms.out)
    if terms.keeps:
        tidying = Budget(min(max(whole.remaining / 2, LEAST_TIDYING_SECONDS), 10.0))
        tidied = [each.tidied(day, sharing, terms, tidying) for each in solved]
        # Going back to an earlier store can leave another order without, and then the search's choice stands.
        if not check_plan(day, quieter := _assemble(day, earlier, locked, tidied)):
            plan = quieter
    return Replanned(day, plan, skipped)


def _staying_with_the_carrier(day: Day, earlier: Plan, terms: Terms) -> tuple[Carried, ...]:
    """Return the carrier's stops that are as they were. They stay with it, unless this is a free replan before any van has left."""
    is_staying = day.has_carrier and (terms.keeps or terms.locked)
    return tuple(stop for stop in earlier.by_carrier if is_staying and fills(day, stop, earlier.sharing))


def _with_later_last_start(day: Day, earlier: Plan, terms: Terms) -> Day:
    """Return the day with a last start that lets the free vans leave when they can.

    One that is not set follows from whether the day has windows, and must not turn against the vans that have left.
    """
    left = [] if day.settings.last_start else [start_of(day, earlier.by_van[n][0]) for n in terms.locked]
    needed = math.ceil(max([terms.not_before or 0, *left]))
    return day.with_settings(last_start=time_text(needed)) if needed > day.last_start else day


class _Fleet(NamedTuple):
    problem: Problem
    earlier: Vans
    vans: Vans
    unserved: list[Unserved]
    effort: Effort
    by_carrier: Sequence[Carried] = ()

    def tidied(self, day: Day, sharing: bool, terms: Terms, budget: Budget) -> "_Fleet":
        rest = replace(self.problem.day, settings=day.settings)
        return self._replace(
            vans=with_least_change(rest, self.vans, self.earlier, sharing, terms.not_before, budget)
        )


def _replan_fleet(
    day: Day,
    problem: Problem,
    earlier: Vans,
    terms: Terms,
    sharing: bool,
    fresh: Iterator[int],
    budget: Budget,
    approach: Approach,
) -> _Fleet:
    out = {van.number for van in terms.out}
    vans: Vans
    if terms.keeps:
        earlier = mended(problem.day, earlier, sharing, budget)
        watched = replace(budget, on_tick=lambda: approach.watch(problem.fleet, None, None))
        own = keep_fleet(problem, earlier, out, terms.makes_room, watched, approach)
        vans = {n if n > 0 else next(fresh): trips for n, trips in by_van(own.routes).items()}
        reasons = [*problem.excluded, *explain(problem, own.routes, own.missing, proven=False)]
    else:
        starts = [[replace(r, van=n) for n, trips in earlier.items() for r in trips], *approach.earlier]
        own = solve_with_carrier(problem, budget, replace(approach, earlier=starts))
        own, reasons = with_reasons(problem, replace(own, bound=None))
        available = {n: trips for n, trips in earlier.items() if n not in out}
        vans = _numbered_like(list(by_van(own.routes).values()), available, fresh)
    is_late = terms.not_before is not None and terms.not_before > day.shift_start
    vans = {n: measured(day, n, timed(day, t, terms.not_before) if is_late else t) for n, t in vans.items()}
    unserved = [_in_context(item, terms) for item in reasons]
    return _Fleet(problem, earlier, vans, unserved, own.effort, own.by_carrier)


def _numbered_like(vans: Sequence[Trips], earlier: Vans, fresh: Iterator[int]) -> Vans:
    """Number the vans after earlier ones of their kind, so that as many stops as possible keep their van's number."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    def likeness(new: Trips, old: Trips) -> int:
        if (new[0].base, new[0].van_type) != (old[0].base, old[0].van_type):
            return 0
        return 1 + len(stops_of(new).keys() & stops_of(old).keys())

    table = np.array([[likeness(new, old) for old in earlier.values()] for new in vans])
    pairs = zip(*linear_sum_assignment(table.reshape(len(vans), len(earlier)), maximize=True), strict=True)
    numbers = {new: list(earlier)[old] for new, old in pairs if table[new, old]}
    return {numbers.get(at) or next(fresh): trips for at, trips in enumerate(vans)}


def _in_context(item: Unserved, terms: Terms) -> Unserved:
    """Reword why a stop is unserved, for a day on which some vans or stops are fixed."""
    message = item.message
    if terms.keeps and not terms.makes_room and not item.certain:
        message = Message(
            "No place was found with the other stops on their vans. Moving a few may make room."
        )
    elif terms.locked:
        message = Message("Beside the locked vans and their stock: {reason}", reason=message)
    return replace(item, message=message)


def _assemble(day: Day, earlier: Plan, locked: Vans, fleets: Sequence[_Fleet]) -> Plan:
    routes = routes_in({**locked, **{n: trips for each in fleets for n, trips in each.vans.items()}})
    unserved = tuple(item for each in fleets for item in each.unserved)
    _refuse_part_loads(routes, unserved)
    efforts = tuple(each.effort for each in fleets)
    carried = (*earlier.by_carrier, *(stop for each in fleets for stop in each.by_carrier))
    like = replace(earlier, unserved=unserved, efforts=efforts, locked=tuple(locked), by_carrier=carried)
    is_cheaper = day.settings.carrier in ("where-cheaper", "always")
    reason = Message("Its van is locked, and brings it nothing.")
    plan = plan_of(
        day, like, routes, lambda place: NOT_WORTH_A_VAN if is_cheaper and place.kind != "store" else reason
    )
    return with_the_rest_carried(day, plan)


def _refuse_part_loads(routes: Sequence[Route], unserved: Sequence[Unserved]) -> None:
    """Raise an error if a locked van brings part of a replenishment whose rest has no van.

    A store gets all of it or none.
    """
    dropped = Counter(stop.key for route in routes for stop in route.stops if stop.drop)
    if stranded := next((item for item in unserved if item.key in dropped), None):
        cause = Message(
            "A locked van brings {place} a part of its replenishment, and no van was found for the rest.",
            place=named(stranded.key),
        )
        raise input_error(cause, UNLOCK)

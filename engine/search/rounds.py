"""What the search's next round is to do: its objective, how long it is, and where it enters the cooling."""

import math
from dataclasses import dataclass, replace

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network
from engine.search.cooling import Objective
from engine.search.cooling_run import is_large
from engine.search.loop_params import PHASES, ROUNDS
from engine.search.recombination import is_worth_recombining

HOT = 0.0
WHILE_INCOMPLETE = (
    Objective.SERVE_ALL,
    *(Objective.SERVE_MORE, Objective.FIXED_SERVED_COUNT) * 2,
    Objective.SERVE_MORE,
)
"""The rounds' objectives, in turn."""


@dataclass(frozen=True)
class Round:
    number: int
    objective: Objective
    entry: float
    """The progress at which it enters the cooling."""
    budget: Budget
    """For each chain."""
    fewest_vans: int = 0
    """It does not try for fewer."""
    seconds: float = 0.0
    """What it took, once it has run."""

    @property
    def is_from_scratch(self) -> bool:
        """Whether it starts from a new plan. Other rounds start from the best one."""
        return self.entry == HOT and self.objective is Objective.SERVE_ALL


def full_length(net: Network) -> int:
    """Return the steps beyond which two coolings are better than one."""
    return max(ROUNDS.fewest_steps // 2, int(ROUNDS.steps_factor * len(net.sites) ** 1.5))


def hot_round(incumbent: Incumbent, budget: Budget) -> Round:
    """Return a whole cooling that takes all of this budget."""
    return Round(0, _objective(incumbent, 0), HOT, budget)


def next_round(incumbent: Incumbent, left: Budget, previous: Round | None) -> Round:
    """Return the round that follows `previous`. `left` is what each chain may still spend."""
    if previous is None:
        objective = _objective(incumbent, 0)
        budget = _budget(incumbent, objective, left, is_last=False)
        return Round(0, objective, _entry(incumbent, objective, _has_good_start(incumbent)), budget)
    number, steps = previous.number + 1, left.iterations or math.inf
    # The last round takes all that is left, as a further one would be too short to cool in.
    is_last = steps < 2 * full_length(incumbent.problem.net) or left.remaining < 2 * previous.seconds
    objective = _last_objective(incumbent, previous) if is_last else _objective(incumbent, number)
    budget = _budget(incumbent, objective, left, is_last)
    entry = _entry(incumbent, objective, from_best_plan=is_last or number % 2 == 1)
    if objective is not previous.objective:
        return Round(number, objective, entry, budget)
    # Where the work just fails to fit one van fewer, a round that tries for that finds no valid plan.
    keeps_vans = incumbent.cost is not None and number % ROUNDS.tries_fewer_vans_every != 0
    keeps_vans &= not incumbent.problem.net.has_optional_customers
    entry = PHASES.cold if _is_much_shorter(budget, previous) else entry
    return Round(number, objective, entry, budget, len(incumbent.tours) if keeps_vans else 0)


def _objective(incumbent: Incumbent, number: int) -> Objective:
    if incumbent.cost is not None:
        return Objective.SERVE_ALL
    if incumbent.serves_all_that_it_can:
        return Objective.FIXED_SERVED_COUNT
    objective = WHILE_INCOMPLETE[number % len(WHILE_INCOMPLETE)]
    is_hopeless = incumbent.bound == math.inf or incumbent.problem.beyond_stock
    return Objective.SERVE_MORE if is_hopeless and objective is Objective.SERVE_ALL else objective


def _last_objective(incumbent: Incumbent, previous: Round) -> Objective:
    """Return the last round's objective. An incomplete search tries to serve more once, and then shortens its routes."""
    if incumbent.cost is not None:
        return Objective.SERVE_ALL
    has_tried = incumbent.serves_all_that_it_can or previous.objective is not Objective.SERVE_ALL
    return Objective.FIXED_SERVED_COUNT if has_tried else Objective.SERVE_MORE


def _budget(incumbent: Incumbent, objective: Objective, left: Budget, is_last: bool) -> Budget:
    """Return a full round, or else all that is left but what must be kept back."""
    if objective is Objective.SERVE_MORE or (not is_last and is_worth_recombining(incumbent)):
        share = 1 - ROUNDS.reserve
    else:
        share = 1.0 if is_last else 1 - ROUNDS.polishing_share
    length, steps = full_length(incumbent.problem.net), left.iterations or math.inf
    return replace(left.share(share), iterations=math.ceil(share * steps) if steps < 2 * length else length)


def _has_good_start(incumbent: Incumbent) -> bool:
    """Whether an earlier plan is worth keeping in outline. A small fleet's is only if it is complete."""
    is_large_or_complete = incumbent.cost is not None or is_large(incumbent.problem.net)
    return incumbent.found_by == "earlier plan" and is_large_or_complete


def _entry(incumbent: Incumbent, objective: Objective, from_best_plan: bool) -> float:
    # Which stops stay out is settled early in a cooling, so a round that chooses them needs all of it.
    chooses_stops = objective is Objective.SERVE_MORE or (
        objective is Objective.FIXED_SERVED_COUNT and not is_large(incumbent.problem.net)
    )
    return PHASES.warm if from_best_plan and not chooses_stops else HOT


def _is_much_shorter(budget: Budget, previous: Round) -> bool:
    has_fewer_steps = 3 * (budget.iterations or 0) < (previous.budget.iterations or 0)
    return has_fewer_steps or 3 * budget.seconds < previous.seconds

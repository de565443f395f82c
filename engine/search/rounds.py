"""What the search's next round is to do: its objective, where it starts, how long it is, and with which vans."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour
from engine.jit import Array
from engine.search.cooling import Objective
from engine.search.cooling_run import is_large
from engine.search.loop_params import ROUNDS
from engine.search.recombination import is_worth_recombining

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
    is_trial: bool = False
    """Whether it is kept short, as it is open whether every stop can be served."""

    @property
    def is_from_scratch(self) -> bool:
        """Other rounds start from the best plan."""
        return self.entry == 0 and self.objective is Objective.SERVE_ALL


def full_length(net: Network) -> int:
    """Return the steps beyond which two coolings are better than one."""
    return max(ROUNDS.fewest_steps // 2, int(ROUNDS.steps_factor * len(net.sites) ** 1.5))


def first_round(incumbent: Incumbent, budget: Budget) -> Round:
    """Return a hot round that takes all of this budget."""
    return Round(0, _objective(incumbent, 0, None), 0.0, budget)


def next_round(incumbent: Incumbent, left: Budget, previous: Round | None, previous_seconds: float) -> Round:
    """Rounds from scratch and from the best plan take turns. `left` is what each chain may still spend."""
    number = previous.number + 1 if previous else 0
    net = incumbent.problem.net
    length, steps = full_length(net), left.iterations or math.inf
    # The last round takes all that is left, rather than leave a stub too short to cool in.
    is_last = steps < 2 * length or left.remaining < 2 * previous_seconds
    objective = _objective(incumbent, number, previous if is_last else None)
    share = 1.0 if previous and is_last and not previous.is_trial else 1 - _kept_back(incumbent)
    share = ROUNDS.serve_more_share if objective is Objective.SERVE_MORE else share
    if is_trial := previous is None and incumbent.cost is None and not is_large(net):
        share = ROUNDS.gives_up_after
    budget = replace(left.share(share), iterations=math.ceil(share * steps) if steps < 2 * length else length)
    follows_trial = previous is not None and previous.is_trial and objective is Objective.SERVE_ALL
    if previous is None:
        is_warm = incumbent.found_by == "earlier plan" and (incumbent.cost is not None or is_large(net))
    else:
        # Which stops stay out is settled early in a cooling, so a small fleet begins each of those anew.
        chooses_anew = objective is Objective.FIXED_SERVED_COUNT and not is_large(net)
        # The outline that a short trial has found is not worth keeping through a much longer round.
        is_warm = (is_last or number % 2 == 1) and not (chooses_anew or follows_trial)
    entry = ROUNDS.warm if is_warm and objective is not Objective.SERVE_MORE else 0.0
    # Where stores are shared out, each order has few vans to go to, and a large plan that is heated is not mended.
    is_brittle = is_warm and is_large(net) and net.sites["twins"].any()
    is_stub = (
        previous and previous.objective is objective and _is_much_shorter(budget, previous, previous_seconds)
    )
    if is_stub or (is_brittle and objective is not Objective.SERVE_MORE):
        entry = ROUNDS.polishing
    # Where the work just fails to fit one van fewer, a round that tries is spent on no valid plan.
    has_tried = previous is not None and previous.objective is objective and incumbent.cost is not None
    is_settled = has_tried and not follows_trial and number % ROUNDS.tries_fewer_vans_every != 0
    return Round(number, objective, entry, budget, len(incumbent.tours) * is_settled, is_trial)


def _kept_back(incumbent: Incumbent) -> float:
    """Of the budget, for what follows a round that would take all of it."""
    return ROUNDS.recombining_share if is_worth_recombining(incumbent) else ROUNDS.polishing_share


def _is_much_shorter(budget: Budget, previous: Round, previous_seconds: float) -> bool:
    return 3 * budget.seconds < previous_seconds or 3 * (budget.iterations or 0) < (
        previous.budget.iterations or 0
    )


def _objective(incumbent: Incumbent, number: int, before_the_last: Round | None) -> Objective:
    if incumbent.cost is not None:
        return Objective.SERVE_ALL
    if incumbent.serves_all_that_it_can:
        return Objective.FIXED_SERVED_COUNT
    if before_the_last:
        has_pressed = before_the_last.objective is not Objective.SERVE_ALL
        return Objective.FIXED_SERVED_COUNT if has_pressed else Objective.SERVE_MORE
    objective = WHILE_INCOMPLETE[number % len(WHILE_INCOMPLETE)]
    is_hopeless = incumbent.bound == math.inf or incumbent.problem.beyond_stock
    return Objective.SERVE_MORE if is_hopeless and objective is Objective.SERVE_ALL else objective


def without_larger_types(net: Network, tours: list[Tour], random: np.random.Generator) -> Array:
    """Return the van types without those above one that is in use, if the rest can carry the work.

    Annealing drifts towards large vans, as they mend any overload at once.
    """
    van_types = net.van_types.copy()
    largest = random.choice(np.unique(van_types["capacity"][[tour[0] for tour in tours]]))
    van_types["count"][van_types["capacity"] > largest] = 0
    loads = np.array([net.sites["drop"], net.sites["pickup"]])
    room = net.trips * int(van_types["count"] @ van_types["capacity"])
    return van_types if loads.max() <= largest and loads.sum(axis=1).max() <= room else net.van_types

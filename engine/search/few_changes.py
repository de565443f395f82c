"""The search for a plan that leaves an earlier one's stops on their vans. Here a tour's place in the list is its van."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.cost import absences_of
from engine.fleet.network import PREVIOUS_VAN, RETURN, Network, Tour, type_based_at
from engine.fleet.threads import side_by_side
from engine.jit import Array
from engine.search.annealer import Annealer
from engine.search.cooling import Cooling, Objective
from engine.search.loop_params import COOLING, KEEPING, ROUNDS
from engine.search.neighbours import nearest_sites, typical_leg
from engine.search.rounds import full_length
from engine.search.solution import Solution

Rank = tuple[int, float]


class TiedAnnealer(Annealer):
    def __init__(self, net: Network, near: Array, seed: int, absences: Array, move_weight: int) -> None:
        """Set the `move_weight`: a stop that is off its previous van ranks like so many unserved new stops."""
        super().__init__(net, near, seed)
        self.absences, self.move_weight = absences, move_weight

    def _tours(self, solution: Solution) -> list[Tour]:
        """Return a tour for every van. That of an idle van is its base alone."""
        driven, bases = iter(super()._tours(solution)), self.net.van_types["base"]
        return [next(driven) if van["size"] else (int(bases[van["type"]]),) for van in solution.vans]

    def cut_back(self, tours: list[Tour]) -> list[Tour]:
        self._lay(tours, repair=True)
        return self._tours(self.draft.solution)

    def rank(self, tours: list[Tour]) -> Rank:
        (unserved, cost), moves = super().rank(tours), self.net.previous_van["metres"][moved(self.net, tours)]
        return unserved + self.move_weight * len(moves), cost + float(moves.sum())


def moved(net: Network, tours: list[Tour]) -> Array:
    """Return, by site, whether it is tied to a van that does not serve it."""
    now = _ties(net, tours)
    return (net.previous_van["van"] >= 0) & (
        (now["van"] != net.previous_van["van"]) | (now["type"] != net.previous_van["type"])
    )


def _ties(net: Network, tours: list[Tour]) -> Array:
    ties = np.zeros(len(net.sites), PREVIOUS_VAN)
    ties["van"] = -1
    for van, tour in enumerate(tours):
        ties[[site for site in tour if site >= net.bases]] = van, type_based_at(net, tour[0]), 0
    return ties


class FewChangesSearch:
    def __init__(self, net: Network, earlier: list[Tour], seed: int, threads: int) -> None:
        """Prepare a search from `earlier`, which may break limits."""
        sites, ties = net.sites.copy(), _ties(net, earlier)
        # A store that was visited only for its stock stays too.
        sites["required"][ties["van"] >= 0] = 1
        self.net, self.near = net._replace(sites=sites, previous_van=ties), nearest_sites(net)
        self.cooling = Cooling(typical_leg(net, self.near), KEEPING.temperature, KEEPING.strictness)
        self.random, self.threads = np.random.default_rng(seed), threads
        self.tours, self.iterations = earlier, 0
        self.prize = COOLING.prize * self._annealer(ties, absences_of(self.net)).new_van

    @property
    def missing(self) -> int:
        return len(set(np.flatnonzero(self.net.sites["required"]).tolist()).difference(*self.tours))

    def run(self, hints: list[Tour], budget: Budget, makes_room: bool) -> list[Tour]:
        """Serve the new stops, and return the tours.

        `hints` are the tours of vans that are gone. With `makes_room`, stops move if that serves more.
        """
        self.tours = self._binding().complete(self.tours + hints)
        if moved(self.net, self.tours).any():
            self._anneal(self._binding, Objective.SERVE_ALL, budget.share(ROUNDS.reserve))
            self.net.previous_van["van"][moved(self.net, self.tours)] = -1
        has_new_stops = self.net.sites["required"][self.net.previous_van["van"] < 0].any()
        if not (has_new_stops or self.net.has_optional_customers):
            return self.tours
        self._serve(self._binding, budget.share(ROUNDS.reserve if makes_room and self.missing else 1))
        if makes_room and self.missing:
            before, tours = self.missing, self.tours
            self._push_out_returns(budget.share(ROUNDS.reserve))
            self._serve(self._yielding, budget.share(1))
            self.tours = self.tours if self.missing < before else tours
        return self.tours

    def _push_out_returns(self, budget: Budget) -> None:
        """Force the new stops in, and let returns give way. A return needs no store, so any van can take it."""
        forcing, yielding = self._binding(), self._yielding()
        steps = replace(budget, iterations=budget.iterations or full_length(self.net))
        outcome = forcing.run(self.tours, None, self.cooling, steps)
        self.iterations += outcome.steps
        crowded = outcome.tours
        ties = _ties(self.net, crowded)
        ties["van"][self.net.sites["kind"] == RETURN] = -1
        eased = self._annealer(ties, absences_of(self.net)).cut_back(crowded)
        self.tours = min(self.tours, yielding.complete(eased), key=yielding.rank)

    def _weighted_absences(self) -> tuple[Array, int]:
        """Return the absences, and the weight of a move.

        A move outweighs all new stops together. An unserved store or earlier stop weighs twice as much again.
        """
        absences, is_earlier = absences_of(self.net), self.net.previous_van["van"] >= 0
        move_weight = 1 + int(np.count_nonzero(absences["weight"][~is_earlier]))
        absences["weight"][is_earlier | (np.arange(len(absences)) <= self.net.last_store)] *= 2 * move_weight
        return absences, move_weight

    def _binding(self) -> TiedAnnealer:
        """Return a chain that moves an earlier stop only if it would otherwise go unserved."""
        (absences, move_weight), ties = self._weighted_absences(), self.net.previous_van.copy()
        ties["metres"][ties["van"] >= 0] = move_weight * self.prize
        return self._annealer(ties, absences, move_weight)

    def _yielding(self) -> TiedAnnealer:
        """Return a chain that may move an earlier stop for a new one, but not give it up."""
        ties = self.net.previous_van.copy()
        is_store = np.arange(len(ties)) <= self.net.last_store
        legs = np.where(is_store, KEEPING.store_move_legs, KEEPING.move_legs)
        ties["metres"] = (ties["van"] >= 0) * legs * self.cooling.typical_leg
        return self._annealer(ties, self._weighted_absences()[0])

    def _serve(self, new_annealer: Callable[[], TiedAnnealer], budget: Budget) -> None:
        """Anneal to serve all stops, then to serve more, and then to shorten what is served."""
        for objective in (Objective.SERVE_ALL, Objective.SERVE_MORE):
            if self.missing:
                self._anneal(new_annealer, objective, budget.share(0.5))
        last = Objective.FIXED_SERVED_COUNT if self.missing else Objective.SERVE_ALL
        self._anneal(new_annealer, last, budget.share(1))

    def _anneal(self, new_annealer: Callable[[], TiedAnnealer], objective: Objective, budget: Budget) -> None:
        part = replace(
            budget, iterations=(budget.iterations or self.threads * full_length(self.net)) // self.threads + 1
        )
        annealers = [new_annealer() for _ in range(self.threads)]
        run = partial(_run, self.tours, replace(self.cooling, objective=objective), part)
        outcomes = side_by_side(run, annealers, self.threads)
        self.tours = min(self.tours, *(tours for tours, _ in outcomes), key=annealers[0].rank)
        self.iterations += sum(iterations for _, iterations in outcomes)

    def _annealer(self, ties: Array, absences: Array, move_weight: int = 0) -> TiedAnnealer:
        net, seed = self.net._replace(previous_van=ties), int(self.random.integers(2**62))
        return TiedAnnealer(net, self.near, seed, absences, move_weight)


def _run(tours: list[Tour], cooling: Cooling, budget: Budget, annealer: Annealer) -> tuple[list[Tour], int]:
    """Return the best tours and the steps. If those leave stops out, the last ones may be better once repaired."""
    outcome = annealer.run(tours, None, cooling, budget)
    if outcome.best is not None and annealer.chain.state[0]["best_missing"] == 0:
        return outcome.best, outcome.steps
    return min(
        filter(None, (outcome.best, annealer.complete(outcome.tours))), key=annealer.rank
    ), outcome.steps

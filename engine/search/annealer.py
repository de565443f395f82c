"""One annealing chain, driven from Python."""

import math
import sys
from functools import cached_property
from typing import Any

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.network import ORDER, Network, Tour, legs_at, type_based_at
from engine.fleet.packing import new_packing
from engine.fleet.rules import tour_cost, tour_metres
from engine.jit import Array
from engine.search.anneal import STATE, Chain, anneal
from engine.search.cooling import Cooling
from engine.search.crowding import with_crowded_stores_apart, with_one_store_apart
from engine.search.draft import new_draft
from engine.search.params import ANNEALER, COOLING, DISTRICTS, PENALTIES
from engine.search.penalties import least_against_prize, least_penalties
from engine.search.pool import Pool, new_pool
from engine.search.repair import lay_route, place_loose
from engine.search.solution import ABSENT, Solution, bases_of, copy_of, plain_cost
from engine.search.stores_first import with_stores_forced_in

FORBIDDING_PENALTY = 1e30


class Annealer:
    def __init__(self, net: Network, near: Array, seed: int, pool: Pool | None = None) -> None:
        self.net, self.near = net, near
        self.random = np.random.default_rng(seed)
        self.pool = pool or new_pool(0)
        self.work = new_packing(net)
        sites = net.sites
        self.weights = np.ones(len(sites), np.int32)
        """Of each order's short lines. What one run learns of them holds for the next."""
        self.worth = sites["required"] * np.where(np.arange(len(sites)) <= net.last_store, len(sites), 1)
        # What one more van costs before it does any work.
        self.trip = net.fixed_cost + 2 * float(np.median(legs_at(net, 0)[0])) + ANNEALER.trip_margin
        # Orders need a van that passes a store, so a new plan starts with a van for each store.
        self.first_spread = (
            min(net.vans, net.last_store + 1 - net.van_type_count) if sites["order"].any() else 0
        )

    def varied(self, **fields: Any) -> "Annealer":
        """Another chain for the same sites and pool, with these fields of the network changed."""
        return Annealer(self.net._replace(**fields), self.near, int(self.random.integers(2**62)), self.pool)

    @cached_property
    def _choices(self) -> Array:
        """By site, the stores that have its rarest product. Those with few are placed while there is room."""
        lines, choices = self.net.lines, np.full(len(self.net.sites), self.net.last_store)
        np.minimum.at(choices, lines["order"], np.count_nonzero(self.net.goods, axis=1)[lines["product"]])
        return choices

    def _lay(self, tours: list[Tour], repair: bool) -> None:
        self.draft = new_draft(self.net, self.near, int(self.random.integers(2**62)), self.weights)
        for number, tour in enumerate(tours[: self.net.vans]):
            van_type, stops = type_based_at(self.net, tour[0]), np.array(tour[1:], np.int64)
            lay_route(self.net, self.draft.solution, self.work, number, van_type, stops, repair)

    def complete(self, tours: list[Tour], spread: int = 0) -> list[Tour]:
        """Tours that keep every limit: these, cut back as needed, with all else that fits put in."""
        tours = self._fill(tours, spread)
        for mend in (with_stores_forced_in, with_crowded_stores_apart):
            if (mended := mend(self.net, tours)) != tours:
                tours = min(tours, self._fill(mended, 0), key=self.rank)
        return tours

    def complete_with_idle_vans(self, tours: list[Tour]) -> list[Tour]:
        """As `complete`, and calls out further vans for the orders that are still left out."""
        tours = self.complete(tours)
        for _ in range(ANNEALER.vans_called_out):
            if (mended := with_one_store_apart(self.net, tours, self.random)) == tours:
                break
            tours = min(tours, self._fill(mended, 0), key=self.rank)
        return tours

    def _fill(self, tours: list[Tour], spread: int) -> list[Tour]:
        net = self.net
        self._lay(tours, repair=True)
        self.draft.penalties[:] = FORBIDDING_PENALTY
        absent = np.flatnonzero(self.draft.solution.visits["van"][: len(net.sites)] == ABSENT)
        loose = absent[absent >= net.bases]
        # Sites are numbered across the map. Taken at random, so many would fill each shift with long legs.
        if len(net.sites) <= DISTRICTS.from_sites:
            loose = self.random.permutation(loose)
        # Stores first, the fullest leading. Small orders first where stock cannot cover them all.
        short = net.sites["order"].sum() > net.sites["stock"].sum()
        sizes = np.where(
            loose <= net.last_store, -1 - net.sites["drop"][loose], short * net.sites["order"][loose]
        )
        loose = loose[np.lexsort((self._choices[loose], net.sites["kind"][loose] > ORDER, sizes))]
        self.draft.loose[: len(loose)] = loose
        self.draft.tally["loose"] = len(loose)
        place_loose(net, self.draft, self.work, COOLING.prize_trips * self.trip, spread)
        if self.draft.solution.vans["violations"].any():
            # Picking anew can give up on a trip that did pack, and then lends its pieces to other orders.
            self._lay(self._tours(self.draft.solution), repair=True)
        return self._tours(self.draft.solution)

    def start(self, tours: list[Tour], scale: float, penalties: Array | None = None) -> None:
        """Stand at `tours`, which may break limits. `scale` is the length of a typical leg."""
        net = self.net
        self._lay(tours, repair=False)
        solution = self.draft.solution
        states = np.zeros(1, STATE)
        self.state = state = states[0]
        least = least_penalties(net, scale, self.trip)
        self.draft.penalties[:] = PENALTIES.first * least
        if penalties is not None:
            self.draft.penalties[: len(penalties)] = penalties
        state["has_idle_stores"] = not net.sites["required"][net.bases :].all()
        vans = solution.vans
        state["cost"] = sum(plain_cost(net, van) for van in vans[vans["size"] > 0])
        state["missing"] = self.worth[solution.visits["van"][: len(net.sites)] == ABSENT].sum()
        state["broken"] = np.count_nonzero(vans["violations"].sum(axis=1))
        state["best_missing"] = np.iinfo(np.int64).max if state["broken"] else state["missing"]
        state["best_cost"] = math.inf if state["broken"] else state["cost"]
        kept, best = copy_of(solution), copy_of(solution)
        self.chain = Chain(
            kept, best, np.zeros(net.vans, bool), np.zeros(len(net.sites), np.int64), least, states
        )

    def cool(self, cooling: Cooling, budget: Budget, at_least: int = 0) -> int:
        """Anneal until the budget ends, but for `at_least` steps unless stopped. Returns the iterations made."""
        done, state = 0, self.state
        state["keeps_vans"], state["holds_count"] = cooling.keeps_vans, cooling.aim == "as many"
        state["prize"] = cooling.prize(self.trip)
        least, usual = self.chain.least_penalties, self.chain.least_penalties.copy()
        if cooling.aim == "more":
            least[:] = np.maximum(least, least_against_prize(self.net, cooling.scale, state["prize"]))
        while (used := budget.used(done)) < 1 or (done < at_least and not budget.stop.is_set()):
            used = min(used, done / at_least) if done < at_least else used
            progress = cooling.progress(used)
            state["temperature"] = cooling.temperature(progress, self.trip)
            state["penalty_decay"] = cooling.penalty_decay(progress)
            state["penalty_span"] = cooling.penalty_span(progress)
            if cooling.aim == "all":
                least[:] = usual * cooling.penalty_factor(progress)
            batch = min(ANNEALER.batch, max(1, (budget.iterations or sys.maxsize) - done))
            anneal(self.net, self.draft, self.chain, self.work, self.pool, batch)
            done += batch
        return done

    def is_far_ahead_of_its_best(self) -> bool:
        """Whether the last run ended on much cheaper routes than any that it managed to make allowed.

        Not if they hold more stops: those may never be allowed, however long it runs.
        """
        state = self.state
        serves_no_more = state["missing"] >= state["best_missing"]
        return bool(serves_no_more and state["cost"] < ANNEALER.far_ahead * state["best_cost"])

    def is_stuck_below(self, vans: int) -> bool:
        """Whether the last run saved a van only by breaking a limit to its end, and so polished no allowed plan."""
        return bool(self.state["broken"] and np.count_nonzero(self.chain.kept.vans["size"]) < vans)

    def best(self) -> list[Tour] | None:
        return self._tours(self.chain.best) if math.isfinite(self.state["best_cost"]) else None

    def outcome(self) -> list[Tour]:
        """The run's best tours; if they leave stops out, perhaps the last ones repaired are better."""
        best = self.best()
        if best is not None and self.state["best_missing"] == 0:
            return best
        return min(filter(None, (best, self.complete(self.current()[0]))), key=self.rank, default=[])

    def rank(self, tours: list[Tour]) -> tuple[int, float]:
        served = sum(int(self.worth[list(tour)].sum()) for tour in tours)
        return -served, sum(tour_cost(self.net, tour[0], tour_metres(self.net, tour)) for tour in tours)

    def current(self) -> tuple[list[Tour], Array]:
        """Where the chain stands, and the penalties of those routes."""
        return self._tours(self.chain.kept), self.draft.penalties[self.chain.kept.vans["size"] > 0]

    def _tours(self, solution: Solution) -> list[Tour]:
        following = solution.visits["next"].tolist()
        tours = []
        for number in np.flatnonzero(solution.vans["size"]).tolist():
            label, tour = int(self.net.van_types["base"][solution.vans["type"][number]]), []
            for base in bases_of(self.net, number):
                tour += [label] if (here := following[base]) != base else []
                while here != base:
                    tour.append(here)
                    here = following[here]
            tours.append(tuple(tour))
        return tours

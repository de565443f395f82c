"""One annealing chain, driven from Python."""

import math
import sys
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.cost import absences_of, highest_pay, tour_cost
from engine.fleet.legs import legs_at, points
from engine.fleet.network import ORDER, STORE, Network, Tour, type_based_at
from engine.fleet.packing import new_packing
from engine.fleet.rules import measure
from engine.jit import Array
from engine.search.anneal import STATE, Chain, anneal
from engine.search.cooling import Cooling, Objective
from engine.search.crowding import with_crowded_stores_apart, with_one_store_apart
from engine.search.draft import new_draft
from engine.search.loop_params import COOLING, DISTRICTS
from engine.search.moves import move_table
from engine.search.penalties import least_against_prize, least_penalties
from engine.search.pool import Pool, new_pool
from engine.search.repair import lay_route, place_loose
from engine.search.solution import Solution, copy_of
from engine.search.stores_first import with_stores_forced_in
from engine.search.visits import ABSENT, bases_of

FORBIDDING_PENALTY = 1e30
STEPS_BETWEEN_LOOKS = 400
"""At the clock."""
SHORTEST_TRIP_METRES = 1000.0
"""Keeps the cost of a new van above 0 where vans are free and all stops are at the warehouse."""
MOST_VANS_CALLED_OUT = 8


class Outcome(NamedTuple):
    """Where a chain ended. Its tours may break limits."""

    tours: list[Tour]
    penalties: Array
    minutes: Array
    """By tour, like the penalties."""
    best: list[Tour] | None
    """The best tours on its way that broke no limit."""
    steps: int


class Annealer:
    def __init__(
        self, net: Network, near: Array, seed: int, pool: Pool | None = None, weights: Array | None = None
    ) -> None:
        self.net, self.near = net, near
        self.random = np.random.default_rng(seed)
        self.pool = pool or new_pool(is_kept=False)
        self.work = new_packing(net)
        sites = net.sites
        self.weights = np.ones(len(sites), np.int32) if weights is None else weights
        """Of each order's short lines. What one run learns of them holds for the next."""
        self.absences = absences_of(net)
        self.new_van = net.fixed_cost + 2 * float(np.median(legs_at(net, 0)[0])) + SHORTEST_TRIP_METRES
        """What one more van costs before it does any work, and the most that its day is paid."""
        self.new_van += highest_pay(net)

    def varied(self, **fields: Any) -> "Annealer":
        """Return another chain for the same sites, pool and weights, with these fields of the network changed."""
        seed = int(self.random.integers(2**62))
        return Annealer(self.net._replace(**fields), self.near, seed, self.pool, self.weights)

    def first_plan(self) -> list[Tour]:
        """Build a plan by cheapest insertion. Orders need a van that passes a store, so each store begins with a van.

        It serves the optional customers too, as no single one of them would pay for a route.
        """
        net = self.net
        if net.has_optional_customers:
            (sites := net.sites.copy())["required"][net.last_store + 1 :] = 1
            return self.varied(sites=sites).first_plan()
        stores = net.last_store + 1 - net.van_type_count - int(self._followers.sum())
        return self.complete(
            [], min(net.vans, stores) * bool(net.sites["order"].any() or net.regrouping_metres)
        )

    @cached_property
    def _followers(self) -> Array:
        """Return, by site, whether it is a store whose usual van has another before it, which it should join."""
        usual_vans = self.net.sites["usual_van"]
        follows = usual_vans > 0
        follows[np.unique(usual_vans, return_index=True)[1]] = False
        return follows

    @cached_property
    def _choices(self) -> Array:
        """Return, by site, how many stores have its rarest product. Orders with few are placed while there is room."""
        lines, choices = self.net.lines, np.full(len(self.net.sites), self.net.last_store)
        np.minimum.at(choices, lines["order"], np.count_nonzero(self.net.goods, axis=1)[lines["product"]])
        return choices

    def _lay(self, tours: list[Tour], repair: bool) -> None:
        self.draft = new_draft(
            self.net, self.absences, self.near, int(self.random.integers(2**62)), self.weights
        )
        for number, tour in enumerate(tours[: self.net.vans]):
            van_type, stops = type_based_at(self.net, tour[0]), np.array(tour[1:], np.int64)
            lay_route(self.net, self.draft.solution, self.work, number, van_type, stops, repair)

    def complete(self, tours: list[Tour], spread: int = 0) -> list[Tour]:
        """Cut the tours back until they keep every limit, and put in all else that fits."""
        tours = self._fill(tours, spread)
        for mend in (with_stores_forced_in, with_crowded_stores_apart):
            if (mended := mend(self.net, tours)) != tours:
                tours = min(tours, self._fill(mended, 0), key=self.rank)
        return tours

    def complete_with_idle_vans(self, tours: list[Tour]) -> list[Tour]:
        """Complete the tours, and call out further vans for the orders that are still left out."""
        tours = self.complete(tours)
        for _ in range(MOST_VANS_CALLED_OUT):
            if (mended := with_one_store_apart(self.net, tours, self.random)) == tours:
                break
            tours = min(tours, self._fill(mended, 0), key=self.rank)
        return tours

    def resequenced(self, tours: list[Tour]) -> list[Tour]:
        """Rebuild each tour that is one store and its orders and breaks a limit, by cheapest insertion behind that store.

        Cutting back a tour whose orders are in no useful sequence would leave few of them.
        """
        sites, kept = self.net.sites.copy(), []
        for tour in tours:
            kinds, stops = sites["kind"][list(tour[1:])], np.array(tour[1:], np.int64)
            is_one_call = kinds[0] == STORE and (kinds[1:] == ORDER).all()
            if is_one_call and not measure(self.net, type_based_at(self.net, tour[0]), stops, len(stops))[2]:
                sites["source"][stops[1:]], tour = stops[0], tour[:2]
            kept.append(tour)
        tied = self.varied(sites=sites)
        tied._lay(kept, repair=True)
        loose = np.setdiff1d(
            [site for tour in tours for site in tour], [site for tour in kept for site in tour]
        )
        # Those near the store come first, so that it is the far ones that are left for other vans.
        apart = np.linalg.norm(points(self.net)[loose] - points(self.net)[sites["source"][loose]], axis=1)
        return tied._place(loose[np.argsort(apart)], 0)

    def _fill(self, tours: list[Tour], spread: int) -> list[Tour]:
        net = self.net
        self._lay(tours, repair=True)
        absent = np.flatnonzero(self.draft.solution.visits["van"][: len(net.sites)] == ABSENT)
        loose = absent[absent >= net.bases]
        # Sites are numbered across the map. Taken at random, so many would fill each shift with long legs.
        if len(net.sites) <= DISTRICTS.from_sites:
            loose = self.random.permutation(loose)
        # Stores first, the fullest leading; then what is overdue. Small orders first where stock cannot cover them all.
        short = net.sites["order"].sum() > net.sites["stock"].sum()
        sizes = np.where(
            loose <= net.last_store, -1 - net.sites["drop"][loose], short * net.sites["order"][loose]
        )
        turns = np.where(loose <= net.last_store, self._followers[loose], 3 - net.sites["is_overdue"][loose])
        loose = loose[np.lexsort((self._choices[loose], net.sites["kind"][loose] > ORDER, sizes, turns))]
        return self._place(loose, spread)

    def _place(self, loose: Array, spread: int) -> list[Tour]:
        """Put these sites into the laid solution, in this order, wherever they break no limit."""
        self.draft.penalties[:] = FORBIDDING_PENALTY
        self.draft.loose[: len(loose)] = loose
        self.draft.tally["loose"] = len(loose)
        place_loose(self.net, self.draft, self.work, COOLING.prize * self.new_van, spread)
        if self.draft.solution.vans["violations"].any():
            # Picking anew can give up on a trip that did pack, and then lends its pieces to other orders.
            self._lay(self._tours(self.draft.solution), repair=True)
        return self._tours(self.draft.solution)

    def _start(self, tours: list[Tour], cooling: Cooling, penalties: Array | None) -> None:
        net = self.net
        self._lay(tours, repair=False)
        solution = self.draft.solution
        states = np.zeros(1, STATE)
        state = states[0]
        least = least_penalties(net, cooling.typical_leg, self.new_van)
        self.draft.penalties[:] = COOLING.penalty_span * least
        if penalties is not None:
            self.draft.penalties[: len(penalties)] = penalties
        state["has_optional_stores"] = not net.sites["required"][net.bases : net.last_store + 1].all()
        state["has_optional_customers"] = net.has_optional_customers
        vans, absent = solution.vans, self.absences[solution.visits["van"][: len(net.sites)] == ABSENT]
        state["cost"], state["missing"] = vans["cost"].sum() + absent["price"].sum(), absent["weight"].sum()
        state["broken"] = np.count_nonzero(vans["violations"].sum(axis=1))
        state["best_missing"] = np.iinfo(np.int64).max if state["broken"] else state["missing"]
        state["best_cost"] = math.inf if state["broken"] else state["cost"]
        kept, best = copy_of(solution), copy_of(solution)
        ahead, infeasible = np.zeros(net.vans, bool), np.zeros(len(net.sites), np.int64)
        self.chain = Chain(kept, best, ahead, infeasible, least, move_table(net), states)

    def run(self, tours: list[Tour], penalties: Array | None, cooling: Cooling, budget: Budget) -> Outcome:
        """Anneal from `tours`, which may break limits, until the budget ends."""
        self._start(tours, cooling, penalties)
        steps, state = 0, self.chain.state[0]
        state["keeps_vans"] = cooling.keeps_vans
        state["holds_count"] = cooling.objective is Objective.FIXED_SERVED_COUNT
        state["prize"], state["penalty_span"] = cooling.prize(self.new_van), cooling.penalty_span
        usual = self.chain.least_penalties.copy()
        if cooling.objective is Objective.SERVE_MORE:
            usual = np.maximum(usual, least_against_prize(self.net, cooling.typical_leg, state["prize"]))
        while (used := budget.used(steps)) < 1:
            progress = cooling.progress(used)
            state["temperature"] = cooling.temperature(progress, self.new_van)
            state["penalty_decay"] = cooling.penalty_decay(progress)
            self.chain.least_penalties[:] = usual * cooling.penalty_factors(progress)
            batch = min(STEPS_BETWEEN_LOOKS, max(1, (budget.iterations or sys.maxsize) - steps))
            anneal(self.net, self.draft, self.chain, self.work, self.pool, batch)
            steps += batch
        return self.outcome(self.chain.kept, steps)

    def outcome(self, ended: Solution, steps: int) -> Outcome:
        best = self._tours(self.chain.best) if math.isfinite(self.chain.state[0]["best_cost"]) else None
        is_out = ended.vans["size"] > 0
        return Outcome(
            self._tours(ended), self.draft.penalties[is_out], ended.vans["minutes"][is_out], best, steps
        )

    @property
    def has_short_orders(self) -> bool:
        return bool(self.chain.kept.vans["lacking"].any())

    def rank(self, tours: list[Tour]) -> tuple[int, float]:
        """Return the weight of the unserved sites, and the cost. Less is better."""
        absent = np.delete(self.absences, [site for tour in tours for site in tour])
        driving = sum(tour_cost(self.net, tour) for tour in tours if len(tour) > 1)
        return int(absent["weight"].sum()), driving + float(absent["price"].sum())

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

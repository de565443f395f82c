"""The search for one fleet: a first plan at once, then rounds of annealing for as long as the budget lasts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour, trips_of
from engine.fleet.rules import tour_minutes
from engine.fleet.threads import side_by_side
from engine.model.shifts import pack_shifts
from engine.search.annealer import Annealer
from engine.search.cooling import Objective, cooling_for
from engine.search.cooling_run import Cooled, EarlyEnd, cool, is_large
from engine.search.decomposition import district_count
from engine.search.loop_params import FLEET_SIZE, PHASES, ROUNDS
from engine.search.neighbours import nearest_sites, typical_leg
from engine.search.pool import new_pool, pooled_tours
from engine.search.recombination import SetPartitioning, recombine
from engine.search.restrictions import fills_shifts_in_one_trip, restricted, without_extra_room
from engine.search.rounds import Round, full_length, hot_round, next_round
from engine.search.workload import shifts_per_load

SHORTEST_ROUND_SECONDS = 0.02


class Search:
    def __init__(
        self,
        incumbent: Incumbent,
        seed: int,
        threads: int,
        partition: SetPartitioning,
        starts: Sequence[list[Tour]] = (),
        rough: list[Tour] | None = None,
    ) -> None:
        """Offer the incumbent a first plan: one built anew, and each of `starts` mended to fit.

        A `rough` plan is from a hasty search. It saves building one, but is heated as much as a new one.
        """
        self.incumbent, self._partition, net = incumbent, partition, incumbent.problem.net
        near = nearest_sites(net)
        seeds = np.random.default_rng(seed).integers(2**62, size=threads).tolist()
        self.annealers = [Annealer(net, near, own, new_pool(is_kept=not is_large(net))) for own in seeds]
        self.cooling = cooling_for(net, leg := typical_leg(net, near))
        self._shifts_per_load = 0.0 if net.is_plain else shifts_per_load(net, leg)
        self._longest = Cooled(0, math.inf)
        for tours in starts:
            self.offer(tours, "earlier plan")
        if rough:
            self.offer(rough, "search")
        if net.has_optional_customers:
            if incumbent.cost is None:
                self._offer_first_plan(lambda annealer: annealer.complete([]))
        # A large fleet's first plan is slow to build, and is no match for an earlier one that serves most stops.
        elif not is_large(net) or 2 * sum(incumbent.rank[:2]) > len(incumbent.problem.required):
            self._offer_first_plan(Annealer.first_plan)

    def _offer_first_plan(self, build: Callable[[Annealer], list[Tour]]) -> None:
        if fills_shifts_in_one_trip(self.incumbent.problem.net, self._shifts_per_load):
            self.incumbent.offer(build(without_extra_room(self.annealers[0])), "search")
            if not self.incumbent.rank[0]:
                return
            # With too few vans, only further trips or larger vans can serve the stores.
            self._shifts_per_load = 0.0
        self.incumbent.offer(build(self.annealers[0]), "search")

    def offer(self, tours: list[Tour], found_by: str) -> None:
        """Offer tours that may break limits, mended: as they are, and with their trips packed into fewer vans."""
        net, first = self.incumbent.problem.net, self.annealers[0]
        tours = first.resequenced(tours) if net.sites["twins"].any() else tours
        self.incumbent.offer(tours := first.complete(tours), found_by)
        has_time_to_reload = net.trips > 1 and not fills_shifts_in_one_trip(net, self._shifts_per_load)
        if has_time_to_reload and len(packed := _packed(net, tours)) < len(tours):
            self.incumbent.offer(first.complete(packed), found_by)

    def run(self, budget: Budget, threads: int | None = None) -> None:
        """Run rounds until the budget ends. Each anneals, keeps what is better, and recombines the routes met."""
        incumbent, annealers = self.incumbent, self.annealers[:threads]
        steps_left, this = budget.iterations or math.inf, None
        for _ in range(ROUNDS.most):
            chains = self._chains(len(annealers))
            if steps_left > 0 and budget.remaining > SHORTEST_ROUND_SECONDS:
                each = None if steps_left == math.inf else math.ceil(steps_left / chains)
                this = next_round(incumbent, replace(budget.share(1), iterations=each), this)
            elif owed := self._steps_owed(budget):
                this = hot_round(incumbent, replace(budget, seconds=math.inf, iterations=owed))
            else:
                return
            incumbent.is_in_doubt = this.objective is not Objective.SERVE_ALL
            work = partial(self._run_chain, this, len(annealers) // chains, budget, chains == 1)
            for own, cooled in side_by_side(work, list(range(chains)), chains):
                incumbent.offer(own.tours, "search")
                incumbent.counts["iterations"] += cooled.steps
                steps_left -= cooled.steps
                self._longest = max(self._longest, cooled)
            this = replace(this, seconds=this.budget.elapsed)
            allowed = ROUNDS.reserve * this.seconds + SHORTEST_ROUND_SECONDS
            part = budget.share(1, at_most=math.inf if budget.iterations else allowed)
            recombine(incumbent, [each.pool for each in annealers], part, self._partition)

    def _chains(self, threads: int) -> int:
        """Return how many plans are cooled side by side. Each keeps one thread busy for each of its districts."""
        net = self.incumbent.problem.net
        districts = district_count(len(net.sites), len(self.incumbent.tours), threads) if is_large(net) else 1
        return max(1, threads // districts)

    def _steps_owed(self, budget: Budget) -> int:
        """Return the steps of a round that a small fleet gets although its time is gone, or else 0.

        Its first plan can cost three times too much, which would falsify a comparison of systems.
        """
        incumbent, (made, ended_at) = self.incumbent, self._longest
        is_over = budget.iterations is not None or budget.stop.is_set() or budget.is_done()
        has_good_start = incumbent.found_by == "earlier plan" and incumbent.cost is not None
        if is_over or has_good_start or is_large(incumbent.problem.net):
            return 0
        # Breaking limits alone does not save a third, so such a round has not left the first plan behind.
        is_far_behind = 1.5 * ended_at < (incumbent.cost or 0) and made < 8 * ROUNDS.fewest_steps
        fewest = min(ROUNDS.fewest_steps, full_length(incumbent.problem.net))
        return max(fewest, 2 * made) if is_far_behind or 1.1 * made < fewest else 0

    def _run_chain(
        self, this: Round, threads: int, budget: Budget, is_alone: bool, chain: int
    ) -> tuple[Incumbent, Cooled]:
        """Cool one plan. Chains see nothing of each other meanwhile, so that a run by iterations repeats exactly."""
        own, tours = self.incumbent, self.incumbent.tours
        if not is_alone:
            (own := Incumbent(self.incumbent.problem)).offer(tours, "search")
        annealer = restricted(self.annealers[chain], this, chain, self.incumbent, self._shifts_per_load)
        # A large fleet's first plan is slow to build, and no round has touched it yet.
        net = annealer.net
        if this.is_from_scratch and (this.number or not is_large(net) or net.has_optional_customers):
            tours = annealer.first_plan()
        cooling = replace(self.cooling, objective=this.objective, begin=this.entry)
        if net.has_optional_customers and (this.number or chain):
            lowest, highest = FLEET_SIZE.rent_factors
            cooling = replace(cooling, rent_factor=annealer.random.uniform(lowest, highest))
        ends_early = _early_end(this, own, annealer, budget)
        return own, cool(own, annealer, tours, cooling, this.budget, threads, this.fewest_vans, ends_early)

    def good_tours(self, most: int) -> list[Tour]:
        return list(pooled_tours([annealer.pool for annealer in self.annealers], most))


def _early_end(this: Round, incumbent: Incumbent, annealer: Annealer, budget: Budget) -> EarlyEnd | None:
    """Return a test that ends a round which has served all that can be, or a first round that is far from serving all."""
    has_looked = False

    def is_hopeless(tours: list[Tour], steps: int) -> bool:
        nonlocal has_looked
        has_idle_vans = len(tours) < annealer.net.vans
        # With vans to spare, broken limits say nothing until the penalties have risen.
        is_due = budget.used(steps) >= (PHASES.settled if has_idle_vans else ROUNDS.gives_up_after)
        if has_looked or incumbent.cost is not None or not is_due:
            return False
        has_looked = True
        incumbent.offer(annealer.complete(tours), "search")
        most = ROUNDS.nearly_complete * len(annealer.net.sites) if has_idle_vans else 0
        return incumbent.rank[0] > 0 or incumbent.rank[1] > most

    if this.objective is Objective.SERVE_MORE:
        return lambda _tours, _steps: incumbent.serves_all_that_it_can
    return is_hopeless if this.number == 0 and this.is_from_scratch else None


def _packed(net: Network, tours: list[Tour]) -> list[Tour]:
    """Return the same trips, packed into as few shifts as a quick search finds."""
    packed: list[Tour] = []
    for van_type in net.van_types:
        trips = [trip for tour in tours if tour[0] == van_type.base for trip in trips_of(tour)]
        vans = pack_shifts([tour_minutes(net, trip) for trip in trips], van_type.shift, net.reload, net.trips)
        packed += [sum((trips[number] for number in van), ()) for van in vans]
    return packed

"""The search for one fleet: a plan at once, then better ones for as long as the budget lasts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Network, Tour, picks_up_goods, trips_of
from engine.fleet.rules import trip_minutes
from engine.model.shifts import pack_shifts
from engine.search.annealer import Annealer
from engine.search.cooling import Cooling, cooling_for
from engine.search.districts import run_districts
from engine.search.generations import SetPartitioning, run_generations
from engine.search.neighbours import nearest_sites, typical_leg
from engine.search.params import ANNEALER, COOLING, DISTRICTS, RELOADING
from engine.search.pool import new_pool, pooled_tours
from engine.search.reheating import reheat, share_for_cooling
from engine.search.rivals import run_rivals, suits_rivals
from engine.search.van_count import with_fewest_vans
from engine.search.workload import shifts_per_load


class Search:
    def __init__(
        self,
        incumbent: Incumbent,
        seed: int,
        threads: int,
        partition: SetPartitioning,
        starts: Sequence[list[Tour]] = (),
    ) -> None:
        """Offers the incumbent a first plan: built anew, or one of `starts` mended to fit."""
        self.incumbent, net = incumbent, incumbent.problem.net
        self._partition, self._has_counted_vans = partition, False
        near = nearest_sites(net)
        seeds = np.random.default_rng(seed).integers(2**62, size=threads).tolist()
        self.annealers = [Annealer(net, near, own, new_pool(ANNEALER.pool_routes)) for own in seeds]
        self.cooling = cooling_for(net, leg := typical_leg(net, near))
        work = shifts_per_load(net, leg) if net.trips > 1 else 0.0
        self._doubts_reloading, self._reloads_late = work >= RELOADING.doubtful_from, False
        if _has_districts(net) and work >= RELOADING.late_from:
            self._offer_first_plan(self.annealers[0].varied(trips=1))
            # With too few vans, further trips serve the stores, which come before all else.
            self._reloads_late = incumbent.rank[0] == 0
        if not self._reloads_late:
            self._offer_first_plan(self.annealers[0])
        for tours in starts:
            self.offer(tours, "earlier plan")
        if incumbent.found_by == "earlier plan":
            self.cooling = replace(self.cooling, hot=COOLING.warm)

    def _offer_first_plan(self, annealer: Annealer) -> None:
        self.incumbent.offer(annealer.complete([], annealer.first_spread), "search")

    def offer(self, tours: list[Tour], found_by: str) -> None:
        """Tours that may break limits, as they are and with their trips packed into fewer vans."""
        net, first = self.incumbent.problem.net, self.annealers[0]
        self.incumbent.offer(tours := first.complete(tours), found_by)
        if net.trips > 1 and len(packed := _packed(net, tours)) < len(tours):
            self.incumbent.offer(first.complete(packed), found_by)

    def go_on_from(self, trips: list[Tour]) -> None:
        """Trips that each fit a shift, packed into vans. If that is the best plan, its outline is kept."""
        packed = self.annealers[0].complete(_packed(self.incumbent.problem.net, trips))
        if self.incumbent.offer(packed, "search"):
            self.cooling = replace(self.cooling, hot=COOLING.warm)

    def run(self, budget: Budget, threads: int | None = None) -> None:
        net, annealers = self.incumbent.problem.net, self.annealers[:threads]
        if _has_districts(net) and self.incumbent.tours:
            if self._reloads_late and all(len(trips_of(tour)) == 1 for tour in self.incumbent.tours):
                self._reload_late(annealers, budget)
            else:
                self._run_large(annealers, self.cooling, budget)
        else:
            if picks_up_goods(net) and self.cooling.hot == COOLING.hot and not self._has_counted_vans:
                self._has_counted_vans = True
                annealers, budget = with_fewest_vans(self.incumbent, annealers, self.cooling, budget)
            run_generations(
                self.incumbent, annealers, self.cooling, budget, self._partition, self._doubts_reloading
            )

    def _reload_late(self, annealers: list[Annealer], budget: Budget) -> None:
        one_trip_each = [annealer.varied(trips=1) for annealer in annealers]
        steps = budget.share(RELOADING.late_share).iterations
        # Less than a step for each site would not repay dealing the districts again.
        is_glimpse = steps is not None and steps < len(self.incumbent.problem.places)
        self._run_large(
            one_trip_each, self.cooling, budget.share(1 if is_glimpse else 1 - RELOADING.late_share)
        )
        if not (is_glimpse or budget.expired()):
            rest = replace(budget.share(1), iterations=steps)
            self._run_large(annealers, replace(self.cooling, hot=RELOADING.late_hot), rest)

    def _run_large(self, annealers: list[Annealer], cooling: Cooling, budget: Budget) -> None:
        if suits_rivals(self.incumbent):
            run_rivals(self.incumbent, annealers, cooling, budget)
            return
        share = share_for_cooling(self.incumbent, budget)
        run_districts(self.incumbent, annealers[0], cooling, budget.share(share), len(annealers))
        if share < 1:
            reheat(self.incumbent, annealers[0], cooling, budget.share(1), len(annealers))

    def good_tours(self, most: int) -> list[Tour]:
        return list(pooled_tours([annealer.pool for annealer in self.annealers], most))


def _has_districts(net: Network) -> bool:
    """Vans that share a store's stock cannot be planned apart."""
    return len(net.sites) > DISTRICTS.from_sites and not net.base_stocks


def _packed(net: Network, tours: list[Tour]) -> list[Tour]:
    packed: list[Tour] = []
    for van_type in net.van_types:
        trips = [trip for tour in tours if tour[0] == van_type.base for trip in trips_of(tour)]
        vans = pack_shifts([trip_minutes(net, trip) for trip in trips], van_type.shift, net.reload, net.trips)
        packed += [sum((trips[number] for number in van), ()) for van in vans]
    return packed

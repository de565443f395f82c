"""The search for one fleet: a plan at once, then better ones for as long as the budget lasts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Tour
from engine.search.cooling import WARM, Cooling
from engine.search.districts import run_districts
from engine.search.generations import SetPartitioning, run_generations
from engine.search.pool import new_pool, pooled_tours
from engine.search.walker import Walker, nearest_sites, typical_leg

POOL_ROUTES = 30_000
LARGE_SITES = 450


class Search:
    def __init__(
        self,
        incumbent: Incumbent,
        seed: int,
        lanes: int,
        partition: SetPartitioning,
        starts: Sequence[list[Tour]] = (),
    ) -> None:
        """Offers the incumbent a first plan: built anew, or one of `starts` mended to fit."""
        self.incumbent, net = incumbent, incumbent.problem.net
        self._partition = partition
        near = nearest_sites(net)
        seeds = np.random.default_rng(seed).integers(2**62, size=lanes).tolist()
        self.walkers = [Walker(net, near, own, new_pool(POOL_ROUTES)) for own in seeds]
        self.cooling = Cooling(typical_leg(net, near))
        first = self.walkers[0]
        incumbent.offer(first.complete([], first.first_spread), "search")
        for tours in starts:
            incumbent.offer(first.complete(tours), "earlier plan")
        if incumbent.found_by == "earlier plan":
            self.cooling = replace(self.cooling, hot=WARM)

    def run(self, budget: Budget, lanes: int | None = None) -> None:
        net, walkers = self.incumbent.problem.net, self.walkers[:lanes]
        # Vans that share a store's stock cannot be planned in separate districts.
        if len(net.sites) > LARGE_SITES and not net.store_based and self.incumbent.tours:
            run_districts(self.incumbent, walkers[0], self.cooling, budget, len(walkers))
        else:
            run_generations(self.incumbent, walkers, self.cooling, budget, self._partition)

    def good_tours(self, most: int) -> list[Tour]:
        return list(pooled_tours([walker.pool for walker in self.walkers], most))

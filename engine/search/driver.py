"""The search for one fleet: a plan at once, then better ones for as long as the budget lasts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import Tour
from engine.search.annealer import Annealer, nearest_sites, typical_leg
from engine.search.cooling import Cooling
from engine.search.districts import run_districts
from engine.search.generations import SetPartitioning, run_generations
from engine.search.params import ANNEALER, COOLING, DISTRICTS
from engine.search.pool import new_pool, pooled_tours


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
        self._partition = partition
        near = nearest_sites(net)
        seeds = np.random.default_rng(seed).integers(2**62, size=threads).tolist()
        self.annealers = [Annealer(net, near, own, new_pool(ANNEALER.pool_routes)) for own in seeds]
        self.cooling = Cooling(typical_leg(net, near))
        first = self.annealers[0]
        incumbent.offer(first.complete([], first.first_spread), "search")
        for tours in starts:
            incumbent.offer(first.complete(tours), "earlier plan")
        if incumbent.found_by == "earlier plan":
            self.cooling = replace(self.cooling, hot=COOLING.warm)

    def run(self, budget: Budget, threads: int | None = None) -> None:
        net, annealers = self.incumbent.problem.net, self.annealers[:threads]
        # Vans that share a store's stock cannot be planned in separate districts.
        if len(net.sites) > DISTRICTS.from_sites and not net.base_stocks and self.incumbent.tours:
            run_districts(self.incumbent, annealers[0], self.cooling, budget, len(annealers))
        else:
            run_generations(self.incumbent, annealers, self.cooling, budget, self._partition)

    def good_tours(self, most: int) -> list[Tour]:
        return list(pooled_tours([annealer.pool for annealer in self.annealers], most))

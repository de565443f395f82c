"""Anneal a finished plan's districts again, and keep each one's outcome only if it is better.

On long routes, windows fix a plan's outline early in a cooling, so beyond some length a slower one is no
better. Here each district gets many further chances, and the lucky ones add up.
"""

from dataclasses import replace
from functools import partial

from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.network import has_windows
from engine.fleet.threads import side_by_side
from engine.search.annealer import Annealer
from engine.search.cooling import Cooling, runs_hot
from engine.search.dealing import anneal_district, deal, district_count, joined_best
from engine.search.params import REHEATING


def share_for_cooling(first: Incumbent, budget: Budget) -> float:
    """Of the budget. The rest is for reheating."""
    net = first.problem.net
    has_long_routes = len(net.sites) >= REHEATING.long_route * len(first.tours)
    freezes_early = has_windows(net) and has_long_routes and not runs_hot(net)
    if not freezes_early or first.cost is None or budget.iterations is not None:
        return 1.0
    enough = REHEATING.cooling_seconds_per_site * len(net.sites)
    return enough / budget.remaining if enough < (1 - REHEATING.least_share) * budget.remaining else 1.0


def reheat(incumbent: Incumbent, whole: Annealer, cooling: Cooling, budget: Budget, threads: int) -> None:
    net, random, done = whole.net, whole.random, 0
    while budget.used(done) < 1:
        sites_each, routes = random.choice(REHEATING.sites), len(incumbent.tours)
        count = district_count(sites_each, REHEATING.fewest_routes, len(net.sites), routes, threads)
        turn = replace(budget, iterations=REHEATING.steps_per_site * len(net.sites) // count)
        own = replace(cooling, hot=float(random.choice(REHEATING.hot)))
        run = partial(anneal_district, net, whole.weights, own, turn, budget)
        districts = side_by_side(run, deal(net, incumbent.tours, None, count, random), threads)
        done += sum(district.iterations for district in districts)
        # A district's best is at worst what it was dealt.
        if (best := joined_best(districts)) is not None:
            incumbent.offer(best, "search")
    incumbent.counts["iterations"] += done

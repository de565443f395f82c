"""A fleet's problem, restated: with prices off the vans, with usual vans, or with busy stores shared out."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from engine.fleet.problem import DEAREST_VAN, Problem, yuan_in_metres
from engine.fleet.products import put_in_stock
from engine.fleet.shares import Share, Shares, at_most
from engine.fleet.subnetwork import subnetwork
from engine.jit import Array
from engine.model.place import Key, Place
from engine.model.plan import DUTIES


def with_prices(problem: Problem, prices: Mapping[Key, float], is_optional: bool) -> Problem:
    """Return the problem in which these customers cost so much off the vans. If `is_optional`, they are then not missing."""
    net, yuan = problem.net, np.array([prices.get(place.key, 0.0) for place in problem.places])
    sites = net.sites.copy()
    sites["required"][net.last_store + 1 :] = not is_optional
    metres = np.minimum(yuan * yuan_in_metres(problem.vans), DEAREST_VAN)
    return replace(problem, net=net._replace(sites=sites, prices=metres), prices=prices)


def with_usual_vans(problem: Problem, usual_vans: Mapping[str, int], yuan: float) -> Problem:
    """Return the problem in which each store that leaves its usual van, given by its id, is charged so much."""
    if not (problem.net.calls_at_stores and "store" in DUTIES[problem.fleet]):
        return problem
    sites, groups = (
        problem.net.sites.copy(),
        {van: n for n, van in enumerate(sorted(set(usual_vans.values())), 1)},
    )
    sites["usual_van"] = [
        groups[usual_vans[place.id]] if place.kind == "store" and place.id in usual_vans else 0
        for place in problem.places
    ]
    metres = min(yuan * yuan_in_metres(problem.vans), DEAREST_VAN)
    return replace(problem, net=problem.net._replace(sites=sites, regrouping_metres=metres))


def without_replenishing(problem: Problem, stores: Collection[Key]) -> Problem:
    """Return the problem in which these stores get no replenishment, but may still give their stock."""
    sites = problem.net.sites.copy()
    forgone = [site for site, place in enumerate(problem.places) if place.key in stores]
    sites["drop"][forgone] = sites["required"][forgone] = 0
    return replace(problem, net=problem.net._replace(sites=sites))


def with_shares(problem: Problem, shares: Shares) -> Problem:
    """Return the problem with each store standing once for each of its shares."""
    old = problem.net
    shares = shares | {
        store: at_most(shares[store], left)
        for store, left in problem.calls_left.items()
        if left and store in shares
    }
    parts = [shares.get(place.id, []) if place.kind == "store" else [] for place in problem.places]
    # A store that was screened out keeps only its stock.
    parts = [
        own if sum(s.drop for s in own) == drop else [replace(s, drop=0) for s in own]
        for own, drop in zip(parts, old.sites["drop"].tolist(), strict=True)
    ]
    kept = np.repeat(np.arange(len(parts)), [max(1, len(own)) for own in parts])
    net = subnetwork(old, kept, min(int(old.van_types["count"].sum()), len(kept)))
    places, sites = tuple(problem.places[site] for site in kept), net.sites
    for store, own in enumerate(parts):
        first = int(np.searchsorted(kept, store))
        for site, share in enumerate(own, first):
            sites["drop"][site], sites["required"][site] = share.drop, share.drop > 0
            sites["stock"][site] = share.stock if old.sites["stock"][store] else 0
            if len(net.lines):
                put_in_stock(net, site, share.goods, problem.products)
            sites["twins"][site] = store if len(own) > 1 else 0
        if net.has_fixed_sources and len(own) > 1:
            _pin_to_shares(sites, places, first, own)
    if net.has_fixed_sources:
        sites["stock"] = np.bincount(sites["source"], sites["order"], len(sites))
    return replace(problem, places=places, net=net)


def _pin_to_shares(sites: Array, places: tuple[Place, ...], first: int, shares: list[Share]) -> None:
    """Tie each order to the share that served it. The other orders fill the unused shares, sector by sector."""
    store, orders = places[first], np.flatnonzero(sites["source"] == first).tolist()
    served_by = {order: number for number, share in enumerate(shares) for order in share.orders}
    unused = [number for number, share in enumerate(shares) if not share.orders] or list(range(len(shares)))
    new = [site for site in orders if places[site].id not in served_by]
    new.sort(key=lambda site: math.atan2(places[site].lat - store.lat, places[site].lon - store.lon))
    served_by |= {places[site].id: unused[rank * len(unused) // len(new)] for rank, site in enumerate(new)}
    sites["source"][orders] = [first + served_by[places[site].id] for site in orders]

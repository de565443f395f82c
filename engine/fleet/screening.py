"""Cheap proofs that a stop cannot be served, whatever the plan."""

from collections.abc import Collection

import numpy as np

from engine.fleet import stock_reasons
from engine.fleet.legs import legs_at, minutes_matrix
from engine.fleet.network import ORDER, STORE, Network
from engine.fleet.products import holders, orders_held_by, wanted_by
from engine.jit import Array
from engine.model.matrix import NO_ROAD
from engine.model.message import Message
from engine.model.place import Place, goods_text
from engine.model.plan import Unserved

TOO_FEW_CALLS = Message(
    "Needs {load} pieces, a van holds {capacity}, and the limit on vans calling at a store is {calls}."
)
TOO_FAR = Message("Out of reach: even a trip for this stop alone is longer than the shift.")
CUT_OFF = Message(
    "Out of reach: no road joins it to the warehouse. If the roads are OSRM's, extract its map with --small-component-size 100."
)
ROUNDING_METRES = 2
"""Legs are rounded one by one, so a detour can come out this much shorter than the direct way."""


def screen(net: Network, places: list[Place], minutes: Array, skip: Collection[int]) -> dict[int, Unserved]:
    """Return the certain reason for each required site that no van can serve, given its `shortest_trips`."""
    stock = net.sites["stock"]
    largest, total, capacity = int(stock.max()), int(stock.sum()), net.capacity
    excluded = {}
    for site in np.flatnonzero(net.sites["required"]).tolist():
        place = places[site]
        if site not in skip and (reason := _reason(net, place, minutes[site], largest, total, capacity)):
            if (
                reason == TOO_FAR
                and len(net.metres)
                and max(net.metres[0, site], net.metres[site, 0]) >= NO_ROAD
            ):
                reason = CUT_OFF
            excluded[site] = Unserved(place.kind, place.id, reason, True, place.simulated)
    return excluded


def screen_products(net: Network, places: list[Place]) -> dict[int, Unserved]:
    """Return the certain reason for each order whose products are not to be had."""
    totals, excluded = net.goods.sum(axis=1).tolist(), {}
    for site in np.unique(net.lines["order"]).tolist():
        place = places[site]
        held = {
            name: totals[product]
            for name, (product, _) in zip(sorted(place.goods), wanted_by(net, site), strict=True)
        }
        reason = stock_reasons.lacking_products(place, held)
        if not reason and net.whole_orders and not holders(net, site).any():
            reason = _not_in_one_store(net, place)
        if reason:
            excluded[site] = Unserved(place.kind, place.id, reason, True, place.simulated)
    return excluded


def _not_in_one_store(net: Network, order: Place) -> Message:
    if net.has_fixed_sources or net.base_stocks:
        return Message(
            "No one store has all of {goods}, and this fleet fills each order from one store.",
            goods=goods_text(order.goods),
        )
    return stock_reasons.products_apart(order)


def _reason(
    net: Network, place: Place, minutes: float, largest: int, total: int, capacity: int
) -> Message | None:
    load = place.replenishment if place.kind == "store" else place.quantity
    if net.vans == 0 and (net.last_store or place.kind != "order"):
        return Message("The fleet has no vans.")
    if place.kind == "store" and load > capacity * net.calls:
        return Message(TOO_FEW_CALLS.template, load=load, capacity=capacity, calls=net.calls)
    if place.kind != "store" and load > capacity:
        return Message("Needs {load} pieces, and a van holds {capacity}.", load=load, capacity=capacity)
    if place.kind == "order":
        if load > total:
            return stock_reasons.lacking_pieces(load, total)
        if load > largest and net.base_stocks:
            return Message(
                "Needs {load} pieces, the largest stock is {largest}, and a store's van carries no other's.",
                load=load,
                largest=largest,
            )
        if load > largest and net.whole_orders:
            return stock_reasons.pieces_apart(load, largest)
    if minutes > net.shift + ROUNDING_METRES * net.pace:
        return TOO_FAR
    if len(net.van_types) > 1 and not net.base_stocks:
        able = net.van_types[net.van_types["capacity"] * (net.calls if place.kind == "store" else 1) >= load]
        if minutes > able["shift"].max() + ROUNDING_METRES * net.pace:
            return Message(
                "Needs {load} pieces, and the vans that hold so many have too short a shift.", load=load
            )
    return None


def shortest_trips(net: Network) -> Array:
    """Return, for each site, a lower bound on the minutes of any route that serves it."""
    sites, service = net.sites, net.sites["service"]
    outward, homeward = quickest(net, 0), quickest(net, 0, inward=True)
    trips = outward + service + homeward
    orders = sites["kind"] == ORDER
    if not orders.any():
        return trips
    through_store = np.full(len(sites), np.inf)
    for store in np.flatnonzero((sites["kind"] == STORE) & (sites["stock"] > 0)).tolist():
        # The direct leg is the quickest on the sphere; a matrix may hide a quicker way.
        onward = 0.0 if len(net.metres) else quickest(net, store)
        if store < net.bases:
            back = 0.0 if len(net.metres) else quickest(net, store, inward=True)
            minutes = service[store] + onward + service + back
        elif len(net.metres):
            minutes = np.maximum(trips, outward[store] + service[store] + service + homeward)
        else:
            minutes = outward[store] + service[store] + onward + service + homeward
        through_store = np.where(can_supply(net, store), np.minimum(through_store, minutes), through_store)
    return np.where(orders, through_store, trips)


def can_supply(net: Network, store: int) -> Array:
    """Return, by site, whether that order could take from this store."""
    sites = net.sites
    able = sites["source"] == store if net.has_fixed_sources else np.ones(len(sites), bool)
    if net.whole_orders:
        able &= (sites["order"] <= sites["stock"][store]) & orders_held_by(net, store)
    return able


def quickest(net: Network, site: int, inward: bool = False) -> Array:
    """Return the least minutes between one site and each other, by way of any stops and with their service."""
    if not len(net.metres):
        metres, driving = legs_at(net, site, inward)
        parks = site > net.last_store if inward else np.arange(len(metres)) > net.last_store
        return driving + net.parking * (parks & (metres > 0))
    minutes = minutes_matrix(net).T if inward else minutes_matrix(net)
    best, settled = minutes[site].astype(float), np.zeros(len(minutes), bool)
    for _ in range(len(best)):
        nearest = np.where(settled, np.inf, best).argmin()
        settled[nearest] = True
        best = np.minimum(best, best[nearest] + net.sites["service"][nearest] + minutes[nearest])
    return best

"""A day's products as a network's arrays, and what those say before any route is made."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.fleet.network import LINE, Network, with_lines
from engine.jit import Array
from engine.model.place import Place

Products = Mapping[str, int]
"""Each one's number, in rising order."""


def numbered(places: Sequence[Place]) -> Products:
    ordered = {product for place in places if place.kind == "order" for product in place.goods}
    return {product: number for number, product in enumerate(sorted(ordered))}


def with_products(net: Network, places: Sequence[Place], products: Products) -> Network:
    lines = [
        (site, products[product], pieces, 0)
        for site, place in enumerate(places)
        if place.kind == "order"
        for product, pieces in sorted(place.goods.items())
    ]
    net = with_lines(net, np.array(lines, LINE), np.zeros((len(products), net.last_store + 1)))
    for store in range(1, net.last_store + 1):
        put_in_stock(net, store, places[store].goods, products)
    return net


def put_in_stock(net: Network, store: int, goods: Mapping[str, int], products: Products) -> None:
    """Give a store its goods. Only ordered products count as its stock in pieces, which tightens the bounds."""
    ordered = list(goods.keys() & products.keys())
    net.goods[:, store] = 0
    net.goods[list(map(products.__getitem__, ordered)), store] = list(map(goods.__getitem__, ordered))
    net.sites["stock"][store] = net.goods[:, store].sum()


def wanted_by(net: Network, order: int) -> list[tuple[int, int]]:
    """Return an order's products and their pieces. Interchangeable pieces are product 0."""
    if not len(net.lines):
        return [(0, int(net.sites["order"][order] + net.sites["drop"][order]))]
    return net.lines[["product", "quantity"]][net.line_starts[order] : net.line_starts[order + 1]].tolist()


def holders(net: Network, order: int) -> Array:
    """Return, by each store's site, whether it has all of an order."""
    return np.all([net.goods[product] >= pieces for product, pieces in wanted_by(net, order)], axis=0)


def orders_held_by(net: Network, store: int) -> Array:
    """Return, by site, whether a store has all of that order. It is true for sites that are no order."""
    if not len(net.lines):
        return np.ones(len(net.sites), bool)
    lacked = net.lines["order"][net.goods[net.lines["product"], store] < net.lines["quantity"]]
    return np.bincount(lacked, minlength=len(net.sites)) == 0


def oversold(net: Network) -> dict[int, int]:
    """Return, by product, how many of its orders must stay out even if the smallest get it."""
    lines, stock = net.lines, net.goods.sum(axis=1)
    demand = np.bincount(lines["product"], lines["quantity"], len(stock))
    return {
        product: int(
            (np.sort(lines["quantity"][lines["product"] == product]).cumsum() > stock[product]).sum()
        )
        for product in np.flatnonzero(demand > stock).tolist()
    }


def orders_beyond_goods(net: Network) -> int:
    """Return how many orders must stay out, at least. One that lacks two products may settle the lack of both."""
    count, counted = 0, set[int]()
    for product, lacking in sorted(oversold(net).items(), key=lambda each: -each[1]):
        orders = set(net.lines["order"][net.lines["product"] == product].tolist())
        if (further := lacking - len(orders & counted)) > 0:
            count, counted = count + further, counted | orders
    return count

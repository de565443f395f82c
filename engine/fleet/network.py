"""One fleet's work as the arrays that kernels read. The warehouse comes first, once for each van type; then the stores."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.jit import Array, bundle, kernel_inline, record

WAREHOUSE, STORE, ORDER, RETURN = range(4)

SITE = record(
    ("kind", "i2"),
    ("is_overdue", "i2"),
    ("required", "i2"),
    ("usual_van", "i2"),  # the same number on the stores that one van replenished yesterday, else 0
    ("drop", "i4"),
    ("stock", "i4"),
    ("order", "i4"),
    ("pickup", "i4"),
    ("source", "i4"),  # the one store that may supply this order, or 0 for any
    ("twins", "i4"),  # the same number on all sites that are shares of one store, else 0
    ("service", "f8"),
    ("x", "f8"),  # on the unit sphere
    ("y", "f8"),
    ("z", "f8"),
)
VAN_TYPE = record(
    ("base", "i8"),  # the site that its tours begin with, which names the type
    ("depot", "i8"),  # the site that its vans leave from: the warehouse's first, or a store
    ("count", "i8"),
    ("capacity", "i8"),
    ("shift", "f8"),  # the longest day, with all overtime
    ("paid_shift", "f8"),  # the minutes after which overtime begins
    # Costs are counted in metres of the type that is cheapest to drive.
    ("fixed_cost", "f8"),
    ("metre_cost", "f8"),
    ("minute_cost", "f8"),
    ("overtime_cost", "f8"),  # what a minute of overtime costs beyond `minute_cost`
    ("stock", "i8"),  # the most that all its vans together may load at their base
)
LINE = record(
    ("order", "i4"),
    ("product", "i4"),
    ("quantity", "i4"),
    ("rival", "i4"),  # the next line for the same product, in a ring
)
WINDOW = record(("earliest", "f8"), ("latest", "f8"))
PREVIOUS_VAN = record(
    ("van", "i4"),
    ("type", "i4"),
    ("metres", "f8"),  # what it costs to serve the site by any other van
)
PACE_CHANGE = record(("metres", "f8"), ("change", "f8"))
"""From this metre of a leg on, each takes so many minutes more."""
PERIOD = record(("start", "f8"), ("end", "f8"), ("factor", "f8"))
UNLIMITED = 2**40

Tour = tuple[int, ...]
"""A van's day as sites: its base, then its stops. The base stands again wherever the van reloads."""


@bundle
class Rivers(NamedTuple):
    """The arrays of `engine.model.rivers`. They are empty on a day without rivers."""

    banks: Array
    ways: Array
    """By site and crossing."""
    first_exits: Array
    shortest_legs: Array


@bundle
class Hours(NamedTuple):
    """The rules by which a route's minutes depend on when it is driven."""

    periods: Array
    """A whole day's, from midnight on. Empty where neither rush hours nor a break matter."""
    break_minutes: float
    break_earliest: float
    break_latest: float
    starts: Array
    """The first departures that are tried for each van, in rising order, beside the latest that keeps its windows."""
    doubt: float
    """The minutes by which the search's estimate of a van's day may be too long."""


NO_RIVERS = Rivers(np.zeros(0, np.int64), np.zeros((0, 0)), np.zeros(0, np.int64), np.zeros(0))
ANY_HOURS = Hours(np.zeros(0, PERIOD), 0.0, 0.0, 0.0, np.zeros(0), 0.0)


@bundle
class Network(NamedTuple):
    sites: Array
    van_types: Array
    """The warehouse's first. In a store-based fleet that has no vans, and each store has a type of its own."""
    metres: Array
    """Empty on days too large for a matrix."""
    metres_into: Array
    """The transpose, so that both directions are read along a row."""
    minutes: Array
    """Of driving, outside the rush hours. Empty where they follow from distance."""
    diameter: float
    """Of the earth, times the detour factor."""
    pace: float
    """Minutes a metre, at the start of a leg."""
    last_store: int
    """The last store's number."""
    bases: int
    """So many sites come first that vans start from, and never stop at."""
    calls: int
    """How many of a store's twins may be visited, each by another van."""
    vans: int
    """Of all types together."""
    whole_orders: bool
    """Whether orders that are picked up on the way must each come from one store."""
    has_fixed_sources: bool
    """Whether each order has its `source`."""
    trips: int
    """The most that one van makes."""
    reload: float
    """Minutes between two trips."""
    van_type_count: int
    """So many sites come first that are the warehouse, each the base of one van type."""
    lines: Array
    """Of the orders, site after site. Empty where pieces are interchangeable, or each order has its `source`."""
    line_starts: Array
    """By site, and one more."""
    goods: Array
    """Stock, by product and the store's site."""
    windows: Array
    """By site, or empty. A base's holds the first departure and the last return."""
    previous_van: Array
    """By site, the van that an earlier plan gave it. Empty unless stops are to stay on their vans."""
    regrouping_metres: float
    """What it costs that a store is not with its `usual_van`. It is 0 unless stores are to keep their drivers."""
    prices: Array
    """By site, what it costs to leave it off the vans, beyond counting as unserved if it is `required`."""
    pace_changes: Array
    parking: float
    last_start: float
    """Of a van's first trip. It is infinite on a day without windows, where it changes nothing but `hours`."""
    hours: Hours
    rivers: Rivers

    # A van that is the best of every type at once. What it cannot do, no van can, so bounds may use it.
    @property
    def capacity(self) -> int:
        return int(self.van_types["capacity"].max())

    @property
    def shift(self) -> float:
        return float(self.van_types["shift"].max())

    @property
    def fixed_cost(self) -> float:
        return float(self.van_types["fixed_cost"].min())

    @property
    def pays_for_vans(self) -> bool:
        """Whether any type has a fixed cost."""
        return bool(self.van_types["fixed_cost"].any())

    @property
    def base_stocks(self) -> dict[int, int]:
        """Return the stock of each base whose vans share a limited one, by its site."""
        return {int(each.base): int(each.stock) for each in self.van_types if each.stock < UNLIMITED}

    @property
    def is_plain(self) -> bool:
        """Whether vans are alike and make one trip."""
        return self.trips == 1 and self.van_type_count == 1

    @property
    def pays_for_time(self) -> bool:
        return bool(self.van_types["minute_cost"].any() or self.van_types["overtime_cost"].any())

    @property
    def is_priced_exactly(self) -> bool:
        """Whether branch-and-price knows all of its rules. If not, it can only bound a relaxation."""
        has_timing = is_time_dependent(self) or self.pays_for_time or self.last_start < math.inf
        return self.trips == 1 and not has_timing

    @property
    def has_one_pace(self) -> bool:
        """Whether a leg's minutes are its metres times `pace`."""
        return not (len(self.minutes) or len(self.pace_changes) or self.parking or is_time_dependent(self))

    @property
    def has_optional_customers(self) -> bool:
        """Whether orders and returns may be left off the vans, at their `prices`."""
        return not self.sites["required"][self.last_store + 1 :].all()

    @property
    def calls_at_stores(self) -> bool:
        return self.last_store >= self.bases

    @property
    def has_tied_orders(self) -> bool:
        """Whether each order must follow its own store on a route."""
        return self.has_fixed_sources and self.calls_at_stores


@kernel_inline
def lines_of(net: Network, site: int) -> range:
    return range(net.line_starts[site], net.line_starts[site + 1])


@kernel_inline
def has_windows(net: Network) -> bool:
    return len(net.windows) > 0


@kernel_inline
def is_time_dependent(net: Network) -> bool:
    return len(net.hours.periods) > 0


@kernel_inline
def is_optional_customer(net: Network, site: int) -> bool:
    return site > net.last_store and not net.sites[site].required


@kernel_inline
def moving_cost(net: Network, site: int, van: int, type_number: int) -> float:
    """Return what it costs to serve a site by this van, where stops are to stay on their previous ones."""
    previous = net.previous_van[site]
    return 0.0 if previous.van == van and previous.type == type_number else previous.metres


@kernel_inline
def has_store_depots(net: Network) -> bool:
    """Whether vans leave from the stores, and not from the warehouse."""
    return net.bases > net.van_type_count


@kernel_inline
def picks_up_goods(net: Network) -> bool:
    """Whether it matters which products a van's earlier stops hold."""
    return len(net.lines) > 0 and not has_store_depots(net)


@kernel_inline
def needs_packing(net: Network) -> bool:
    """Whether orders must be assigned to stores to judge a trip. If not, its load segments say enough."""
    return net.whole_orders or picks_up_goods(net)


def with_lines(net: Network, lines: Array, goods: Array) -> Network:
    """Return the network with these lines, which are sorted by order, and fill in their rivals."""
    by_product = np.argsort(lines["product"], kind="stable")
    products = lines["product"][by_product]
    following = np.arange(1, len(lines) + 1)
    is_last = following == np.searchsorted(products, products, side="right")
    lines["rival"][by_product] = by_product[np.where(is_last, np.searchsorted(products, products), following)]
    starts = np.searchsorted(lines["order"], np.arange(len(net.sites) + 1)).astype(np.int32)
    return net._replace(lines=lines, line_starts=starts, goods=np.ascontiguousarray(goods, np.int32))


def by_pieces(net: Network) -> Network:
    return with_lines(net, net.lines[:0], np.zeros((0, 0)))


def type_based_at(net: Network, base: int) -> int:
    return net.van_types["base"].tolist().index(base)


def trips_of(tour: Tour) -> list[Tour]:
    starts = [at for at, site in enumerate(tour) if site == tour[0]]
    return [tour[start:end] for start, end in pairwise([*starts, len(tour)])]


def uncapped(net: Network) -> Network:
    """Return the network with vans of endless room, to ask what the stock alone allows."""
    van_types = net.van_types.copy()
    van_types["capacity"] = UNLIMITED
    return net._replace(van_types=van_types)

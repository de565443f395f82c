"""A day with the other fleets' work taken out, numbered for the solvers."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from engine.fleet.hours import at_any_hour, hours_of, may_gain_by_a_call, rivers_of, with_direct_legs_quickest
from engine.fleet.hours_screening import screen_hours
from engine.fleet.legs import minutes_by_pace, minutes_matrix, with_matrix
from engine.fleet.matching import nearest_stores
from engine.fleet.network import (
    LINE,
    PACE_CHANGE,
    PREVIOUS_VAN,
    SITE,
    STORE,
    UNLIMITED,
    VAN_TYPE,
    WINDOW,
    Hours,
    Network,
    Tour,
    by_pieces,
    has_windows,
    is_time_dependent,
)
from engine.fleet.products import Products, numbered, orders_beyond_goods, with_products
from engine.fleet.regrouping import tour_charge
from engine.fleet.rules import tour_metres_and_minutes
from engine.fleet.screening import ROUNDING_METRES, screen, screen_products, shortest_trips
from engine.fleet.subnetwork import subnetwork
from engine.fleet.window_screening import screen_windows
from engine.jit import Array
from engine.model.clock import DAY_MINUTES
from engine.model.day import Day
from engine.model.matrix import NO_ROAD
from engine.model.message import Message
from engine.model.place import Key, Place
from engine.model.plan import DUTIES, Unserved
from engine.model.sphere import EARTH_RADIUS_M
from engine.model.travel import SHIFT_TOLERANCE, service_minutes
from engine.model.vans import Van

KINDS = ("warehouse", "store", "order", "return")
DEAREST_VAN = 1e9
"""Metres. Beyond this, distance would be lost in rounding."""


@dataclass(frozen=True, eq=False)
class Problem:
    day: Day
    fleet: str
    places: tuple[Place, ...]
    """By site number."""
    net: Network
    excluded: tuple[Unserved, ...]
    """Work that no plan can serve. It is not in `net`."""
    vans: tuple[Van, ...]
    """By the warehouse's site. A store-based fleet has one, for all its bases."""
    products: Products = field(default_factory=dict)
    calls_left: Mapping[str, int] = field(default_factory=dict)
    """By the id of each store at which vans outside the problem call too."""
    sharing: bool = False
    prices: Mapping[Key, float] = field(default_factory=dict)
    """The yuan that each of these orders and returns costs if no van serves it."""

    def van(self, base: int) -> Van:
        return self.vans[base if base < len(self.vans) else 0]

    @cached_property
    def required(self) -> frozenset[int]:
        return frozenset(np.flatnonzero(self.net.sites["required"]).tolist())

    @cached_property
    def work(self) -> frozenset[int]:
        """Return the sites that vans must serve, and those that they may serve in place of the carrier."""
        return self.required.union(self._site_prices)

    @cached_property
    def _site_prices(self) -> dict[int, float]:
        keys = (place.key for place in self.places) if self.prices else ()
        return {site: self.prices[key] for site, key in enumerate(keys) if key in self.prices}

    def carrier_cost(self, tours: Iterable[Tour]) -> float:
        """Return the prices of the sites that the tours miss."""
        served = frozenset().union(*tours)
        return sum(price for site, price in self._site_prices.items() if site not in served)

    @cached_property
    def beyond_stock(self) -> int:
        """Return how many orders must stay out, even if the stock goes to the smallest ones."""
        sizes = sorted(place.quantity for place in self.places if place.kind == "order")
        short = int((np.cumsum(sizes) > sum(store.stock for store in self.day.stores)).sum())
        return max(short, orders_beyond_goods(self.net))

    def missing(self, tours: Iterable[Tour]) -> list[int]:
        return sorted(self.required.difference(*tours))

    def left_out(self, tours: Iterable[Tour]) -> dict[Key, Place]:
        """Return the required places that the tours miss. A store counts once, however many of its shares are missing."""
        return {self.places[site].key: self.places[site] for site in self.missing(tours)}

    def cost(self, tours: Iterable[Tour]) -> float:
        """Return what the tours cost in yuan."""
        driven = ((self.van(tour[0]), *tour_metres_and_minutes(self.net, tour)) for tour in tours)
        return sum(van.cost(metres / 1000, minutes) for van, metres, minutes in driven)

    def rank(self, tours: list[Tour]) -> tuple[int, int, float]:
        """Return the stores left out, the weight of the other stops left out, and the cost. Less is better."""
        missing = self.missing(tours)
        customers = [self.places[site] for site in missing if site > self.net.last_store]
        weight = sum(place.unserved_weight for place in customers)
        cost = self.cost(tours) + self.carrier_cost(tours)
        cost += sum(tour_charge(self.net, tour) for tour in tours) / yuan_in_metres(self.vans)
        return len(missing) - len(customers), weight, round(cost, 6)


def build_problem(
    day: Day,
    fleet: str,
    sharing: bool,
    calls_left: Mapping[str, int] | None = None,
    off_vans: Container[Key] = (),
) -> Problem:
    """Return a fleet's problem. Customers who are `off_vans` are no part of it, but keep their turn for the nearest store."""
    duties, calls_left = DUTIES[fleet], calls_left or {}
    store_based = fleet == "online" and day.settings.online_base == "stores"
    pinned = fleet == "online" and day.settings.online_matching == "nearest"
    customers = _in_map_order(place for place in (*day.orders, *day.returns) if place.kind in duties)
    places = [day.warehouse, *_in_map_order(day.stores), *customers]
    vans = _vans(day, store_based)
    products = numbered(places) if day.by_product else {}
    net = _network(day, places, duties, vans, store_based)._replace(
        whole_orders=pinned or store_based or not sharing, has_fixed_sources=pinned
    )
    net = with_products(net, places, products) if products else net
    closed = [site for site in range(1, net.last_store + 1) if calls_left.get(places[site].id) == 0]
    unmatched = nearest_stores(net, places) if pinned else {}
    excluded = _close(net, places, closed) | unmatched | screen_products(net, places)
    net = by_pieces(net) if pinned else net
    direct = with_direct_legs_quickest(net)
    relaxed, by_hours = at_any_hour(direct), screen_hours(direct, places, day)
    by_windows = screen_windows(relaxed, places, day.settings.safety_minutes)
    excluded = {site: by_hours.get(site, item) for site, item in by_windows.items()} | excluded
    minutes = shortest_trips(relaxed)
    excluded = by_hours | excluded | screen(relaxed, places, minutes, skip=excluded.keys())
    if store_based and has_windows(net):
        _empty(net, np.flatnonzero(net.windows["earliest"][: net.bases] > day.last_start).tolist())
    # A store that cannot be replenished may still give its stock.
    idle = [*excluded, *(site for site, place in enumerate(places) if place.key in off_vans)]
    net.sites["drop"][idle] = net.sites["required"][idle] = 0
    kept = np.concatenate([np.zeros(len(vans) - 1, int), np.setdiff1d(_useful_sites(net), closed)])
    net = _finish(
        net._replace(trips=_most_trips(relaxed, minutes), hours=_hours(day, store_based, len(kept))), kept
    )
    sited = tuple(places[site] for site in kept)
    unserved = tuple(item for item in excluded.values() if item.key not in off_vans)
    return Problem(day, fleet, sited, net, unserved, vans, products, calls_left, sharing)


def _close(net: Network, places: list[Place], stores: list[int]) -> dict[int, Unserved]:
    """Empty these stores, and return the stops that only a call at one of them could serve."""
    sites = net.sites
    stranded = np.flatnonzero(np.isin(sites["source"], stores)).tolist() + [
        s for s in stores if sites["drop"][s]
    ]
    _empty(net, stores)
    excluded = {}
    for site in stranded:
        place, store = places[site], places[sites["source"][site] or site]
        reason = Message("No further van may call at store {id}.", id=store.id)
        excluded[site] = Unserved(place.kind, place.id, reason, True, place.simulated)
    return excluded


def _empty(net: Network, stores: list[int]) -> None:
    net.sites["stock"][stores] = 0
    if len(net.lines):
        net.goods[:, stores] = 0


def _hours(day: Day, store_based: bool, sites: int) -> Hours:
    return hours_of(day, day.shift_start if store_based else day.base_window(day.warehouse).earliest, sites)


def _vans(day: Day, store_based: bool) -> tuple[Van, ...]:
    """Return the fleet's van types. Those without a van are left out, unless that leaves none."""
    if store_based:
        return (day.van(None),)
    return tuple(van for van in day.warehouse_vans if van.most) or day.warehouse_vans[:1]


def _most_trips(net: Network, minutes: Array) -> int:
    """Return the most trips that a van can make: one for each stop, and no more than could fit into a shift."""
    own = minutes[net.sites["required"] > 0] - ROUNDING_METRES * net.pace
    fitting = np.cumsum(np.sort(own) + net.reload) <= net.shift + net.reload
    return max(1, min(net.trips, int(fitting.sum()) if net.calls == 1 else net.trips))


def _in_map_order(places: Iterable[Place]) -> list[Place]:
    """Sort places across the map, so that neighbours are close in memory and the order of rows has no effect."""
    return sorted(places, key=lambda place: place.map_order)


def _network(
    day: Day, places: list[Place], duties: tuple[str, ...], vans: Sequence[Van], store_based: bool
) -> Network:
    settings = day.settings
    sites = np.zeros(len(places), SITE)
    sites["kind"] = [KINDS.index(place.kind) for place in places]
    sites["is_overdue"] = [place.overdue_days > 0 for place in places]
    sites["drop"] = [place.replenishment if "store" in duties else 0 for place in places]
    sites["stock"] = [place.stock if "order" in duties else 0 for place in places]
    sites["order"] = [place.quantity if place.kind == "order" else 0 for place in places]
    sites["pickup"] = [place.quantity if place.kind == "return" else 0 for place in places]
    sites["drop"][0] = sites["stock"][0] = 0
    sites["required"] = (sites["drop"] > 0) | (np.arange(len(places)) > len(day.stores))
    sites["service"] = [service_minutes(day, place) for place in places]
    lat, lon = np.radians([(place.lat, place.lon) for place in places]).T
    sites["x"], sites["y"], sites["z"] = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    van_types, no_matrix = _van_types(vans, sites, store_based), np.zeros((0, 0), np.int32)
    van_types["shift"] = [day.safe_shift(van) + SHIFT_TOLERANCE for van in vans]
    net = Network(
        sites=sites,
        van_types=van_types,
        metres=no_matrix,
        metres_into=no_matrix,
        minutes=np.zeros((0, 0)),
        diameter=2 * EARTH_RADIUS_M * settings.detour_factor,
        pace=0.06 / day.traffic.speeds[0].kmh,
        last_store=len(day.stores),
        bases=1 + store_based * len(day.stores),
        calls=settings.store_calls,
        vans=int(van_types["count"].sum()),
        whole_orders=False,
        has_fixed_sources=False,
        trips=settings.trips,
        reload=0.0 if store_based else settings.reload_minutes,
        van_type_count=1,
        lines=np.zeros(0, LINE),
        line_starts=np.zeros(len(sites) + 1, np.int32),
        goods=np.zeros((0, 0), np.int32),
        windows=_windows(day, places, store_based),
        previous_van=np.zeros(0, PREVIOUS_VAN),
        regrouping_metres=0.0,
        prices=np.zeros(len(sites)),
        pace_changes=np.array(list(day.traffic.pace_changes), PACE_CHANGE),
        parking=settings.parking_minutes,
        last_start=float(day.last_start) if day.has_windows else math.inf,
        hours=_hours(day, store_based, len(sites)),
        rivers=rivers_of(day, places),
    )
    if day.matrix is None:
        return net
    if day.matrix.is_partial:
        raise RuntimeError("A day that was stored needs its roads again before it is planned")
    rows = [day.matrix.index[place.label] for place in places]
    metres = day.matrix.metres[np.ix_(rows, rows)].astype(np.int32)
    np.fill_diagonal(metres, 0)
    if day.matrix.minutes is None and metres.max() < NO_ROAD:
        return with_matrix(net, metres)
    minutes = (
        minutes_by_pace(net, metres) if day.matrix.minutes is None else day.matrix.minutes[np.ix_(rows, rows)]
    )
    minutes = np.where(
        metres < NO_ROAD, minutes, 2 * net.shift / min(period.factor for period in day.traffic.periods)
    )
    np.fill_diagonal(minutes, 0)
    return with_matrix(net._replace(minutes=minutes), metres)


def _windows(day: Day, places: list[Place], store_based: bool) -> Array:
    windows = np.zeros(len(places) * day.has_windows, WINDOW)
    if day.has_windows:
        bases = ("warehouse", "store") if store_based else ("warehouse",)
        own = (day.base_window(place) if place.kind in bases else day.safe_window(place) for place in places)
        windows["earliest"], windows["latest"] = zip(*own, strict=True)
        windows["latest"] += SHIFT_TOLERANCE
        if store_based:
            windows[0] = day.shift_start, math.inf
    return windows


def _van_types(vans: Sequence[Van], sites: Array, store_based: bool) -> Array:
    stores = np.flatnonzero(sites["kind"] == STORE)
    van_types = np.zeros(1 + len(stores) if store_based else len(vans), VAN_TYPE)
    van_types["count"], van_types["stock"] = [van.most for van in vans], UNLIMITED
    van_types["capacity"] = [van.capacity for van in vans]
    # Where driving is free, distance still settles ties.
    unit, metres_per_yuan = _lowest_cost_per_km(vans), yuan_in_metres(vans)
    van_types["metre_cost"] = [van.cost_per_km / unit if unit else 1.0 for van in vans]
    van_types["fixed_cost"] = [metres_per_yuan * van.cost_per_van for van in vans]
    van_types["minute_cost"] = [metres_per_yuan * van.cost_per_hour / 60 for van in vans]
    van_types["overtime_cost"] = [metres_per_yuan * _overtime_premium(van) / 60 for van in vans]
    van_types["paid_shift"] = [van.shift_minutes for van in vans]
    if store_based:
        van_types["base"][1:] = van_types["depot"][1:] = stores
        van_types["count"], van_types["stock"][1:] = [0, *[len(sites)] * len(stores)], sites["stock"][stores]
    return van_types


def _lowest_cost_per_km(vans: Sequence[Van]) -> float:
    """Return the lowest of those above 0, or else 0."""
    return min((van.cost_per_km for van in vans if van.cost_per_km), default=0.0)


def yuan_in_metres(vans: Sequence[Van]) -> float:
    """Return a yuan in the solvers' unit of cost, which is a metre of the van that is cheapest to drive."""
    metres = 1000 / max(_lowest_cost_per_km(vans), 1e-9)
    dearest = max(max(van.cost_per_van, van.time_cost(min(van.longest_day, DAY_MINUTES))) for van in vans)
    return min(metres, DEAREST_VAN / dearest if dearest else DEAREST_VAN / 1000)


def _overtime_premium(van: Van) -> float:
    """Return what an hour of overtime costs beyond an hour within the shift. It may be negative."""
    return van.overtime_per_hour - van.cost_per_hour if van.overtime_minutes else 0.0


def _useful_sites(net: Network) -> Array:
    sites = net.sites
    useful = sites["required"].astype(bool)
    if sites["order"][useful].any():
        useful |= sites["stock"] > 0
    if useful.any() and net.calls_at_stores and may_gain_by_a_call(net):
        useful[: net.last_store + 1] = True
    elif len(net.metres) and useful.any() and net.calls_at_stores:
        # Where a matrix breaks the triangle inequality, calling at an idle store can be a short cut.
        minutes = minutes_matrix(net)
        for store in np.flatnonzero(~useful[1 : net.last_store + 1]) + 1:
            shorter = net.metres[:, [store]] + net.metres[store] < net.metres
            quicker = minutes[:, [store]] + (minutes[store] + sites["service"][store] + 1e-9) < minutes
            useful[store] = shorter.any() or quicker.any()
    useful[0] = True
    return np.flatnonzero(useful)


def _finish(net: Network, kept: Array) -> Network:
    net = subnetwork(net, kept, min(net.vans, len(kept)))
    sites = net.sites
    net.van_types["base"][: net.van_type_count] = np.arange(net.van_type_count)
    if net.has_fixed_sources:
        sites["stock"] = np.bincount(sites["source"], sites["order"], len(sites))
    if has_windows(net) and not is_time_dependent(net):
        net = _with_binding_windows(net)
    if net.base_stocks:
        # Such a van loads everything at its base, so its orders behave as replenishment does.
        sites["drop"], sites["order"] = sites["order"], 0
    return net._replace(whole_orders=net.whole_orders and bool(sites["order"].any()))


def _with_binding_windows(net: Network) -> Network:
    """Cut each shift to the warehouse's hours, and drop the windows if they say nothing more than that."""
    opening, closing = net.windows[0].tolist()
    net.van_types["shift"] = np.minimum(net.van_types["shift"], max(closing - opening, SHIFT_TOLERANCE))
    stops = net.windows[net.bases :]
    ending = net.windows["earliest"][: net.bases].max() + net.shift
    is_bound = (stops["earliest"] > opening).any() or (stops["latest"] < ending).any()
    return net if is_bound else net._replace(windows=net.windows[:0], last_start=math.inf)

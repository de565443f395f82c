"""The best plan by trying everything, straight from the rules. It uses nothing of the solvers."""

import math
from collections import Counter
from functools import cache
from itertools import accumulate, combinations, pairwise, product

from engine.model.plan import DUTIES
from engine.model.travel import leg, service_minutes
from tests.support.drivers_day import has_a_drivers_day, least_pay


def loads_work(stops, drops, capacity, sharing, source=None):
    """Whether some choice of pickups serves the orders within capacity. `drops` is by store id."""

    def fits(pickups):
        load = sum(drops.get(stop.id, 0) for stop in stops if stop.kind == "store")
        peak, at_hand = load, 0
        for stop in stops:
            if stop.kind == "store":
                at_hand += pickups[stop.id]
                load += pickups[stop.id] - drops.get(stop.id, 0)
            elif stop.kind == "order":
                at_hand, load = at_hand - stop.quantity, load - stop.quantity
            else:
                load += stop.quantity
            peak = max(peak, load)
            if at_hand < 0:
                return False
        return peak <= capacity

    stores = [stop for stop in stops if stop.kind == "store"]
    orders = [(at, stop) for at, stop in enumerate(stops) if stop.kind == "order"]
    demand = sum(order.quantity for _, order in orders)
    if any(order.goods for _, order in orders):
        return any(map(fits, _pickups_by_product(stops, sharing, source)))
    if sharing and not source:
        amounts = product(*(range(min(store.stock, demand) + 1) for store in stores))
        return any(
            sum(each) == demand and fits({s.id: n for s, n in zip(stores, each, strict=True)})
            for each in amounts
        )
    choices = (
        [s for s in stops[:at] if s.kind == "store" and (not source or source[o.id] == s.id)]
        for at, o in orders
    )
    for chosen in product(*choices):
        pickups = {
            s.id: sum(o.quantity for (_, o), c in zip(orders, chosen, strict=True) if c is s) for s in stores
        }
        if all(pickups[store.id] <= store.stock for store in stores) and fits(pickups):
            return True
    return False


def keeps_time(day, calls, van):
    """For a van's calls from its base on. It leaves as late as any window lets it, which makes its day shortest."""
    base, margin = calls[0], day.settings.safety_minutes
    opening = max(day.shift_start, base.earliest or 0)
    times = [
        service_minutes(day, a)
        + leg(day, a, b)[1]
        + day.settings.reload_minutes * (at and a.kind == "warehouse")
        for at, (a, b) in enumerate(pairwise(calls))
    ]
    closings = [
        math.inf
        if place.latest is None or (place is base and base.kind == "store")
        else max(place.earliest or 0, place.latest - margin)
        for place in calls[1:]
    ]
    start = clock = min(
        [10_000, *(closing - used for closing, used in zip(closings, accumulate(times), strict=True))]
    )
    for place, minutes, closing in zip(calls[1:], times, closings, strict=True):
        if (clock := max(clock + minutes, place.earliest or 0)) > closing + 1e-6:
            return False
    return start >= opening - 1e-6 and clock - start <= van.shift_minutes - margin + 1e-6


def _pickups_by_product(stops, sharing, source):
    """Each store's pieces, for every way of giving each parcel from an earlier store that has enough."""
    stores, parcels = [stop for stop in stops if stop.kind == "store"], []
    for at, order in ((at, stop) for at, stop in enumerate(stops) if stop.kind == "order"):
        able = [s for s in stops[:at] if s.kind == "store" and (not source or source[order.id] == s.id)]
        pieces = [Counter([name]) for name in goods(order).elements()]
        parcels += [(parcel, able) for parcel in (pieces if sharing else [goods(order)])]

    def give(waiting, left):
        if not waiting:
            yield {store.id: goods(store).total() - left[store.id].total() for store in stores}
            return
        parcel, able = waiting[0]
        for store in (store for store in able if parcel <= left[store.id]):
            yield from give(waiting[1:], left | {store.id: left[store.id] - parcel})

    return give(parcels, {store.id: goods(store) for store in stores})


def goods(place):
    """Where pieces are interchangeable, they are one product."""
    return Counter(place.goods or {"": place.quantity + place.stock})


def nearest_rule(day):
    left, source = {store.id: goods(store) for store in day.stores}, {}
    for order in day.orders:
        able = [store for store in day.stores if left[store.id] >= goods(order)]
        source[order.id] = min(able, key=lambda s: (leg(day, s, order)[0], s.id)).id if able else None
        if able:
            left[source[order.id]] -= goods(order)
    return source


def best_cost(day, sharing, fleet="integrated"):
    """Of a plan that serves everything; infinite if there is none."""
    return _Search(day, sharing, fleet).best(allow_unserved=False)[2]


def fewest_unserved(day, sharing):
    """Stores, then other stops."""
    return _Search(day, sharing, "integrated").best(allow_unserved=True)[:2]


def splits(members):
    """Each group that holds the first, with those that are left."""
    for size in range(len(members)):
        for company in combinations(members[1:], size):
            yield (members[0], *company), tuple(other for other in members[1:] if other not in company)


def frozen(counts):
    return frozenset(counts.items())


class _Search:
    def __init__(self, day, sharing, fleet):
        self.day, self.sharing, self.has_a_drivers_day = day, sharing, has_a_drivers_day(day)
        self.store_based = fleet == "online" and day.settings.online_base == "stores"
        self.source = (
            nearest_rule(day) if fleet == "online" and day.settings.online_matching == "nearest" else None
        )
        self.drops = {
            s.id: s.replenishment for s in day.stores if s.replenishment and "store" in DUTIES[fleet]
        }
        customers = [place for place in (*day.orders, *day.returns) if place.kind in DUTIES[fleet]]
        self.places = [*customers, *(() if self.store_based else day.stores)]
        self.legs = {(a.key, b.key): leg(day, a, b) for a in day.places.values() for b in day.places.values()}
        self.vans = (day.van(None),) if self.store_based else day.warehouse_vans
        self.trip_metres, self.metres_in_trips = cache(self._trip_metres), cache(self._metres_in_trips)
        self.van_cost = cache(self._van_cost)

    def _van_cost(self, members, base_key, skipped, van):
        """These days have no table of driving times, so the shortest trips are also the quickest."""
        settings, base, best = self.day.settings, self.day.places[base_key], math.inf
        if self.day.has_windows or self.has_a_drivers_day:
            return self._timed_cost(members, base, skipped, van) + van.cost_per_van
        service = sum(service_minutes(self.day, self.places[member]) for member in members)
        for trips in range(1, min(settings.trips, len(members)) + 1):
            metres = self.metres_in_trips(members, trips, base_key, skipped, van)
            pauses = (
                trips * settings.store_minutes
                if base.kind == "store"
                else (trips - 1) * settings.reload_minutes
            )
            if metres * 0.06 / settings.speed_kmh + service + pauses <= van.shift_minutes + 1e-6:
                best = min(best, metres / 1000 * van.cost_per_km + van.cost_per_van)
        return best

    def _timed_cost(self, members, base, skipped, van):
        """Every order of the stops, with the van back at its base between any two."""
        stops, best = [self.places[member] for member in members], math.inf
        drops = {store: pieces for store, pieces in self.drops.items() if store not in skipped}
        if self.store_based and self.source and any(self.source[stop.id] != base.id for stop in stops):
            return best

        def can_carry(trip):
            if self.store_based:
                return sum(stop.quantity for stop in trip) <= van.capacity
            return loads_work(trip, drops, van.capacity, self.sharing, self.source)

        def extend(calls, trip, trips, left, metres):
            nonlocal best
            cost = metres / 1000 * van.cost_per_km
            if cost >= best or not (self.has_a_drivers_day or keeps_time(self.day, calls, van)):
                return
            for stop in left:
                rest, length = (
                    [other for other in left if other is not stop],
                    self.legs[calls[-1].key, stop.key][0],
                )
                extend([*calls, stop], [*trip, stop], trips, rest, metres + length)
            if trip and (not left or trips < self.day.settings.trips) and can_carry(trip):
                extend([*calls, base], [], trips + 1, left, metres + self.legs[calls[-1].key, base.key][0])
            elif not trip and not left:
                best = min(best, cost + (least_pay(self.day, calls, van) if self.has_a_drivers_day else 0))

        extend([base], [], 1, stops, 0)
        return best

    def _metres_in_trips(self, members, trips, *how):
        if trips == 1:
            return self.trip_metres(members, *how)
        options = (
            self.trip_metres(first, *how) + self.metres_in_trips(left, trips - 1, *how)
            for first, left in splits(members)
            if left
        )
        return min(options, default=math.inf)

    def _trip_metres(self, members, base_key, skipped, van):
        base = self.day.places[base_key]
        stops = [self.places[member] for member in members]
        drops = {store: pieces for store, pieces in self.drops.items() if store not in skipped}
        demand = sum(stop.quantity for stop in stops if stop.kind == "order")
        if self.store_based and (
            demand > van.capacity or (self.source and any(self.source[s.id] != base.id for s in stops))
        ):
            return math.inf
        if sum(drops.get(stop.id, 0) for stop in stops if stop.kind == "store") > van.capacity:
            return math.inf
        best = math.inf

        def extend(route, metres, minutes, spare):
            """Every order of the stops, given up as soon as it is too long, too late or short of stock."""
            nonlocal best
            if metres >= best or minutes > van.shift_minutes + 1e-6 or spare < 0:
                return
            if len(route) == len(stops) + 2:
                if self.store_based or loads_work(
                    route[1:-1], drops, van.capacity, self.sharing, self.source
                ):
                    best = metres
                return
            for stop in [stop for stop in stops if not any(stop is seen for seen in route)] or [base]:
                length, driving = self.legs[route[-1].key, stop.key]
                left = spare + stop.stock - (stop.quantity if stop.kind == "order" else 0)
                extend([*route, stop], metres + length, minutes + driving, left)

        if demand <= base.stock + sum(stop.stock for stop in stops):
            extend([base], 0, sum(service_minutes(self.day, place) for place in (base, *stops)), base.stock)
        return best

    def best(self, allow_unserved):
        @cache
        def rest(waiting, vans, stocks, skipped):
            if not waiting:
                return 0, 0.0
            first, others = self.places[waiting[0]], waiting[1:]
            options = [(math.inf, math.inf)]
            idle = first.kind == "store" and (first.id not in self.drops or first.id in skipped)
            if idle or (allow_unserved and first.kind != "store"):
                missed, cost = rest(others, vans, stocks, skipped)
                options.append((missed + (not idle), cost))
            for (members, left), (at, van) in product(splits(waiting), enumerate(self.vans)):
                fewer = (*vans[:at], vans[at] - 1, *vans[at + 1 :])
                for base, after in self._bases(members, stocks) if vans[at] else ():
                    if (own := self.van_cost(members, base.key, skipped, van)) < math.inf:
                        missed, cost = rest(left, fewer, after, skipped)
                        options.append((missed, own + cost))
            return min(options)

        everyone, stocks = (
            tuple(range(len(self.places))),
            tuple(frozen(goods(store)) for store in self.day.stores),
        )
        vans = tuple(len(everyone) if self.store_based else van.most for van in self.vans)
        for count in range(len(self.drops) + 1 if allow_unserved else 1):
            missed, cost = min(
                rest(everyone, vans, stocks, skipped) for skipped in combinations(self.drops, count)
            )
            if cost < math.inf:
                break
        return count, missed, cost

    def _bases(self, members, stocks):
        if not self.store_based:
            yield self.day.warehouse, stocks
            return
        demand = sum((goods(self.places[member]) for member in members), Counter())
        for at, store in enumerate(self.day.stores):
            if (left := Counter(dict(stocks[at]))) >= demand:
                yield store, (*stocks[:at], frozen(left - demand), *stocks[at + 1 :])


def best_replenishment_km(day):
    """For stores alone, by dynamic programming over subsets, which reaches larger days."""
    stores, count = day.stores, len(day.stores)
    metres = [[leg(day, a, b)[0] for b in (*stores, day.warehouse)] for a in (*stores, day.warehouse)]
    ending_at, tours = {}, {}
    for chosen in range(1, 1 << count):
        members = [at for at in range(count) if chosen >> at & 1]
        if sum(stores[at].replenishment for at in members) <= day.settings.van_capacity:
            for last in members:
                before = (
                    ending_at[chosen ^ 1 << last, at] + metres[at][last] for at in members if at != last
                )
                ending_at[chosen, last] = min(before, default=metres[-1][last])
            tours[chosen] = min(ending_at[chosen, last] + metres[last][-1] for last in members)

    @cache
    def cover(left):
        options = (
            length + cover(left ^ tour)
            for tour, length in tours.items()
            if tour & left == tour and tour & left & -left
        )
        return min(options, default=math.inf if left else 0)

    return cover((1 << count) - 1) / 1000

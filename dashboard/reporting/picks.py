"""What each store packs for each van, and what the driver collects there."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from dashboard.reporting import wording
from dashboard.reporting.language import _, _n
from dashboard.reporting.tables import Row, first_numbers
from engine import Day, Place
from engine.model.place import goods_text
from engine.model.plan import CARRIER, Carried, Line, Route, Trips
from engine.model.schedule import schedule
from engine.sourcing.stock import lines_of


class Pick(NamedTuple):
    store: Place
    arrival: float
    van: int
    """A parcel for the carrier has `CARRIER`, and no time at which it must be ready."""
    trip: int
    order: Place
    line: Line
    """With no product where the day has none."""
    stop: int = 0
    """The order's number on its van's sheet."""


def picks_of(day: Day, vans: Mapping[int, Trips], by_carrier: Iterable[Carried] = ()) -> list[Pick]:
    """Return the picks store by store and van by van, in the order of delivery. The carrier's come last."""
    parcels = (
        Pick(day.places["store", line.store], math.inf, CARRIER, 1, day.places[stop.key], line)
        for stop in by_carrier
        for line in lines_of(day, stop)
    )
    picks = (
        pick
        for van, trips in vans.items()
        for trip, (first, route) in enumerate(zip(first_numbers(trips), trips, strict=True), 1)
        for pick in _on(day, route, van, trip, first)
    )
    return sorted((*picks, *parcels), key=lambda pick: (pick.store.id, pick.arrival, pick.van, pick.trip))


def _on(day: Day, route: Route, van: int, trip: int, first: int) -> Iterator[Pick]:
    arrivals = {call.place.key: call.start for call in schedule(day, route)[:-1]}
    for number, stop in enumerate(route.stops, first + 1):
        for line in lines_of(day, stop):
            store = day.places["store", line.store]
            yield Pick(store, arrivals[store.key], van, trip, day.places[stop.key], line, number)


def pick_rows(day: Day, vans: Mapping[int, Trips], by_carrier: Sequence[Carried] = ()) -> list[Row]:
    reloads = any(len(trips) > 1 for trips in vans.values())
    has_parcels = any(stop.sources for stop in by_carrier)
    return [
        {
            _("Store"): wording.title(pick.store),
            _("Ready by"): "" if pick.van == CARRIER else wording.clock(pick.arrival),
            _("Van"): _("Carrier") if pick.van == CARRIER else str(pick.van) if has_parcels else pick.van,
            _("Order"): pick.order.id,
            _("Pieces"): pick.line.quantity,
            _("Of the order's"): pick.order.quantity,
        }
        | ({_("Trip"): pick.trip} if reloads else {})
        | ({_("Product"): pick.line.product} if pick.line.product else {})
        for pick in picks_of(day, vans, by_carrier)
    ]


def to_pack(picks: list[Pick]) -> list[Row]:
    """Return the pick list of one store for one van. Products are sorted by name, as the shelves are."""
    has_overdue = any(pick.order.overdue_days for pick in picks)
    return [
        ({_("Product"): pick.line.product} if pick.line.product else {})
        | {
            _("Pieces"): pick.line.quantity,
            _("Order"): pick.order.id,
            _("Of the order's"): pick.order.quantity,
        }
        | ({_("Note"): wording.overdue(pick.order)} if has_overdue else {})
        | {"✓": ""}
        for pick in sorted(picks, key=lambda pick: pick.line.product)
    ]


def parcels_in(picks: Iterable[Pick]) -> list[list[Pick]]:
    """Return the picks parcel by parcel, in their order. A parcel is what one store gives for one order."""
    parcels: dict[tuple[str, str], list[Pick]] = {}
    for pick in picks:
        parcels.setdefault((pick.store.id, pick.order.id), []).append(pick)
    return list(parcels.values())


def contents(parcel: Sequence[Pick]) -> str:
    goods = {pick.line.product: pick.line.quantity for pick in parcel}
    return _n("{count} piece", "{count} pieces", count=goods[""]) if "" in goods else goods_text(goods)


def to_pack_by_parcel(picks: list[Pick]) -> list[Row]:
    """Return the pick list of one store for one van, with a row for each parcel in the order of delivery."""
    has_overdue = any(pick.order.overdue_days for pick in picks)
    return [
        ({} if parcel[0].van == CARRIER else {_("Stop number"): parcel[0].stop})
        | {
            _("Order"): parcel[0].order.id,
            _("Contents"): contents(parcel),
            _("Of the order's"): parcel[0].order.quantity,
        }
        | ({_("Note"): wording.overdue(parcel[0].order)} if has_overdue else {})
        | {"✓": ""}
        for parcel in parcels_in(picks)
    ]


def due_rows(calls: Sequence[Sequence[Pick]]) -> list[Row]:
    """Return, for one store, how many parcels each van fetches and by when."""
    return [
        {
            _("Ready by"): "" if picks[0].van == CARRIER else wording.clock(picks[0].arrival),
            _("Van"): _("Carrier") if picks[0].van == CARRIER else str(picks[0].van),
            _("Parcels"): len(parcels_in(picks)),
            _("Pieces"): sum(pick.line.quantity for pick in picks),
        }
        for picks in calls
    ]


def to_collect(picks: list[Pick]) -> list[Row]:
    """Return what one van collects, with a row for each order at each store, in the order of the calls."""
    return [
        {
            _("Store"): wording.title(own[0].store),
            _("For"): wording.title(own[0].order),
            _("Products"): goods_text({pick.line.product: pick.line.quantity for pick in own}),
            "✓": "",
        }
        for own in parcels_in(sorted(picks, key=lambda pick: pick.arrival))
    ]

"""One day's work: a warehouse, stores, online orders and returns."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from engine.model.clock import DAY_MINUTES, minute_of
from engine.model.errors import Finding, refuse
from engine.model.matrix import Matrix
from engine.model.place import ANY_TIME, Key, Place, Unplaced, Window
from engine.model.settings import Settings
from engine.model.sphere import is_near_shanghai
from engine.model.traffic import RushHour, Speed, Traffic, rush_hour_faults, speed_faults, traffic_under
from engine.model.validity import stop_faults, van_type_faults
from engine.model.vans import Van, VanType, usual_van


@dataclass(frozen=True)
class Day:
    """One day's places, work, vans and rules.

    Raises `InputError` for a bad place, van type, speed or rush hour, a repeated id, or a matrix that does not
    fit.
    """

    warehouse: Place
    stores: tuple[Place, ...] = ()
    orders: tuple[Place, ...] = ()
    returns: tuple[Place, ...] = ()
    settings: Settings = field(default_factory=Settings)
    matrix: Matrix | None = None
    left_out: tuple[Finding, ...] = ()
    """Bad rows that the user chose to plan without."""
    unplaced: tuple[Unplaced, ...] = ()
    estimated: tuple[Key, ...] = ()
    """Places whose points are made up within their districts. With any, every figure is an estimate."""
    van_types: tuple[VanType, ...] = ()
    """With any, they are the vans of every fleet that is based at the warehouse."""
    speeds: tuple[Speed, ...] = ()
    rush_hours: tuple[RushHour, ...] = ()
    """The day's own tables, in rising order. Each replaces what the settings say. `traffic` has those that hold."""

    def __post_init__(self) -> None:
        places = stop_faults(((self.warehouse,), self.stores, self.orders, self.returns), self.matrix)
        refuse(
            (
                *places,
                *van_type_faults(self.van_types),
                *speed_faults(self.speeds),
                *rush_hour_faults(self.rush_hours),
            )
        )

    @cached_property
    def places(self) -> dict[Key, Place]:
        return {place.key: place for place in (self.warehouse, *self.stores, *self.orders, *self.returns)}

    @cached_property
    def by_product(self) -> bool:
        """Whether orders name products. If not, pieces are interchangeable."""
        return self.settings.use_products and any(order.goods for order in self.orders)

    @cached_property
    def names_windows(self) -> bool:
        """Whether or not the settings have plans keep them."""
        return any(self.hours(place) != ANY_TIME for place in self.places.values())

    @property
    def has_windows(self) -> bool:
        return self.settings.use_windows and self.names_windows

    @cached_property
    def shift_start(self) -> int:
        return minute_of(self.settings.shift_start)

    @cached_property
    def traffic(self) -> Traffic:
        return traffic_under(self.settings, self.speeds, self.rush_hours)

    @property
    def is_in_shanghai(self) -> bool:
        return any(is_near_shanghai(place.lat, place.lon) for place in (self.warehouse, *self.stores))

    @cached_property
    def has_rivers(self) -> bool:
        """Whether straight legs go by Shanghai's bridges and tunnels. A table has its own ways."""
        return self.settings.rivers and self.matrix is None and self.is_in_shanghai

    @property
    def is_time_dependent(self) -> bool:
        """Whether a route's minutes depend on when it is driven, through rush hours or a break."""
        return bool(self.traffic.rush_hours or self.settings.break_minutes)

    @cached_property
    def break_window(self) -> Window:
        """Return the window in which a break may start."""
        return Window(minute_of(self.settings.break_earliest), minute_of(self.settings.break_latest))

    @cached_property
    def last_start(self) -> float:
        """Return the minute after which no van's first trip may start."""
        if self.settings.last_start:
            return minute_of(self.settings.last_start)
        return self.shift_start if self.is_time_dependent and not self.has_windows else math.inf

    @cached_property
    def latest_departure(self) -> int:
        """Return the last first departure that is considered: before midnight, unless a window opens later than that."""
        last_opening = max(self.window(place).earliest for place in self.places.values())
        return int(min(self.last_start, max(DAY_MINUTES - 1, last_opening)))

    def hours(self, place: Place) -> Window:
        """Return a place's own window. A store that has none has the hours of all stores."""
        earliest, latest = place.earliest, place.latest
        if place.kind == "store" and earliest is None and latest is None:
            usual = self.settings.store_earliest, self.settings.store_latest
            earliest, latest = (minute_of(text) if text else None for text in usual)
        return Window(earliest or 0, math.inf if latest is None else latest)

    def window(self, place: Place) -> Window:
        return self.hours(place) if self.settings.use_windows else ANY_TIME

    def safe_window(self, place: Place) -> Window:
        """Return the window that plans keep. It closes a safety margin early, though not before it opens."""
        earliest, latest = self.window(place)
        return Window(earliest, max(earliest, latest - self.settings.safety_minutes))

    def safe_shift(self, van: Van) -> float:
        """Return the longest day that plans give a van: its shift and its overtime, less the safety margin."""
        return max(0.0, van.longest_day - self.settings.safety_minutes)

    def base_window(self, base: Place) -> Window:
        """Return the first departure and the last return.

        A store's own vans may load and come back after it closes.
        """
        earliest, latest = self.safe_window(base)
        return Window(max(earliest, self.shift_start), latest if base.kind == "warehouse" else math.inf)

    @property
    def has_carrier(self) -> bool:
        return self.settings.carrier != "none"

    def price_setting(self, place: Place) -> str:
        """Return the name of the setting that prices an order or a return which has no price of its own."""
        if self.window(place) != ANY_TIME:
            return "timed_price"
        return "parcel_price" if place.kind == "order" else "pickup_price"

    def carrier_price(self, place: Place, parcels: int = 1) -> float:
        """Return what the carrier takes for a return, or for an order that comes in so many parcels."""
        own = place.carrier_price
        return max(1, parcels) * float(
            getattr(self.settings, self.price_setting(place)) if own is None else own
        )

    @cached_property
    def warehouse_vans(self) -> tuple[Van, ...]:
        return tuple(each.under(self.settings) for each in self.van_types) or (usual_van(self.settings),)

    @property
    def largest_capacity(self) -> int:
        return max(
            (van.capacity for van in self.warehouse_vans if van.most), default=self.settings.van_capacity
        )

    def van(self, name: str | None) -> Van:
        """Return the van of the type that a route names. Without a type it is as the settings say."""
        return next((van for van in self.warehouse_vans if van.name == name), usual_van(self.settings))

    @property
    def return_rate(self) -> float:
        return len(self.returns) / len(self.orders) if self.orders else 0.0

    @property
    def distance_source(self) -> str:
        return self.matrix.source if self.matrix else "straight-line"

    @property
    def gaps(self) -> dict[str, int]:
        """Count the stops that have no true place, for the files that programs read."""
        return {"unplaced": len(self.unplaced), "estimated": len(self.estimated)}

    @property
    def skipped_rows(self) -> int:
        """Count the rows that have errors, and were planned without."""
        return len({(finding.file, finding.row) for finding in self.left_out})

    def with_settings(self, **changes: Any) -> "Day":
        return replace(self, settings=replace(self.settings, **changes))

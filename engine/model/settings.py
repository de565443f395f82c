"""The fleet, cost and comparison settings of a day."""

import difflib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, fields
from datetime import time
from typing import Any

from engine.model.clock import WRITTEN, minute_of, time_text
from engine.model.errors import Finding, InputError, bad_setting
from engine.model.message import Message

MAX_QUANTITY = 1_000_000

RANGES: dict[str, tuple[float, float]] = {
    "van_capacity": (1, MAX_QUANTITY),
    "vans": (0, 100_000),
    "shift_minutes": (1, 1e9),
    "speed_kmh": (1, 1000),
    "store_minutes": (0, 1440),
    "customer_minutes": (0, 1440),
    "detour_factor": (1, 10),
    "cost_per_km": (0, 1e6),
    "cost_per_van": (0, 1e9),
    "store_calls": (1, 50),
    "warehouse_lat": (-90, 90),
    "warehouse_lon": (-180, 180),
    "trips": (1, 50),
    "reload_minutes": (0, 1440),
    "safety_minutes": (0, 240),
    "parking_minutes": (0, 240),
    "break_minutes": (0, 480),
    "cost_per_hour": (0, 1e6),
    "overtime_minutes": (0, 1440),
    "overtime_per_hour": (0, 1e6),
    "parcel_price": (0, 1e6),
    "pickup_price": (0, 1e6),
    "timed_price": (0, 1e6),
}
WHOLE = ("van_capacity", "vans", "store_calls", "trips")
CHOICES = {
    "online_base": ("warehouse", "stores"),
    "online_matching": ("optimised", "nearest"),
    "coordinates": ("wgs84", "gcj02", "bd09"),
    "return_places": ("orders", "nearby"),
    "traffic": ("none", "shanghai"),
    "carrier": ("none", "last-resort", "where-cheaper", "always"),
}
SWITCHES = ("use_products", "use_windows", "rivers")
STORE_HOURS = ("store_earliest", "store_latest")
BREAK_HOURS = ("break_earliest", "break_latest")
OPTIONAL_TIMES = (*STORE_HOURS, "last_start")
TIMES = ("shift_start", *OPTIONAL_TIMES, *BREAK_HOURS)
TIMES_IN_ORDER = {
    STORE_HOURS: Message("Use a time after the stores open. Past midnight, count on: 25:00."),
    BREAK_HOURS: Message("Use a time that is not before the earliest start of lunch."),
    ("shift_start", "last_start"): Message("Use a time that is not before the shift starts."),
}
"""Pairs of which the second must not come first, each with its remedy."""
PAY = ("cost_per_hour", "overtime_minutes", "overtime_per_hour")
CARRIER_PRICES = ("parcel_price", "pickup_price", "timed_price")
ADDED_LATER = (
    *("trips", "reload_minutes", "return_places", "safety_minutes"),
    *("traffic", "parking_minutes", "break_minutes", "carrier"),
    *(*SWITCHES, *TIMES, *PAY, *CARRIER_PRICES),
)
"""Written to files only where they are set, so that other days keep their fingerprints."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The rules and costs of a day. Raises `InputError` for an impossible value."""

    van_capacity: int = 400
    vans: int = 45
    shift_minutes: float = 540
    speed_kmh: float = 30
    store_minutes: float = 15
    customer_minutes: float = 4
    detour_factor: float = 1.3
    cost_per_km: float = 2.5
    cost_per_van: float = 300
    store_calls: int = 1
    online_base: str = "warehouse"
    online_matching: str = "optimised"
    coordinates: str = "wgs84"
    warehouse_lat: float | None = None
    warehouse_lon: float | None = None
    trips: int = 1
    reload_minutes: float = 20
    return_places: str = "orders"
    use_products: bool = True
    shift_start: str = "08:00"
    use_windows: bool = True
    store_earliest: str = ""
    store_latest: str = ""
    safety_minutes: float = 0
    traffic: str = "none"
    rivers: bool = False
    parking_minutes: float = 0
    break_minutes: float = 0
    break_earliest: str = "11:30"
    break_latest: str = "13:30"
    last_start: str = ""
    cost_per_hour: float = 0
    overtime_minutes: float = 0
    overtime_per_hour: float = 0
    carrier: str = "none"
    parcel_price: float = 7.5
    pickup_price: float = 7.5
    timed_price: float = 15

    def __post_init__(self) -> None:
        if problems := list(setting_problems(self.as_dict())):
            raise InputError(problems)
        # 480 and 480.0 are one setting, and must print and compare as one.
        for name in RANGES:
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, int(value) if name in WHOLE else float(value))
        for name in TIMES:
            if value := getattr(self, name):
                object.__setattr__(self, name, time_text(minute_of(str(value))))

    def as_dict(self) -> dict[str, Any]:
        optional = ("warehouse_lat", "warehouse_lon")
        return {k: v for k, v in asdict(self).items() if v is not None or k not in optional}

    def to_write(self) -> dict[str, Any]:
        return {k: v for k, v in self.as_dict().items() if k not in ADDED_LATER or v != getattr(Settings, k)}


def setting_problems(values: Mapping[str, Any]) -> Iterator[Finding]:
    """Yield a finding for each unknown or impossible setting. Its `value` is the setting's name."""
    known = [field.name for field in fields(Settings)]
    for name, value in values.items():
        if name not in known:
            options = ", ".join(difflib.get_close_matches(name, known, n=1) or known)
            cause = Message("There is no setting called “{name}”.", name=name)
            yield Finding("error", cause, Message("Use {options}.", options=options), value=name)
        elif remedy := remedy_for(name, value):
            yield bad_setting(name, value, remedy)
    yield from _times_out_of_order(values)


def _times_out_of_order(values: Mapping[str, Any]) -> Iterator[Finding]:
    """Yield a finding for each pair of times in the wrong order.

    Only pairs of which both are given are judged, as the other may come from elsewhere.
    """
    for names, remedy in TIMES_IN_ORDER.items():
        first, second = (str(values.get(name, "")) for name in names)
        if WRITTEN.fullmatch(first) and WRITTEN.fullmatch(second) and minute_of(second) < minute_of(first):
            yield bad_setting(names[1], second, remedy)


def remedy_for(name: str, value: Any) -> Message | None:
    """Return how to correct a setting's value, or None if it is allowed."""
    if name in CHOICES:
        return None if value in CHOICES[name] else Message("Use {options}.", options=", ".join(CHOICES[name]))
    if name in SWITCHES:
        return None if isinstance(value, bool) else Message("Use {options}.", options="true, false")
    if name in TIMES:
        is_time = isinstance(value, str | time) and bool(WRITTEN.fullmatch(str(value)))
        if name == "shift_start":
            is_time = is_time and minute_of(str(value)) < 24 * 60
        is_open = name in OPTIONAL_TIMES and value == ""
        return None if is_time or is_open else Message('Use a time of day, such as "08:30".')
    low, high = RANGES[name]
    in_range = isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high
    if name in WHOLE and not (in_range and value == int(value)):
        return Message("Use a whole number from {low:,.0f} to {high:,.0f}.", low=low, high=high)
    return None if in_range else Message("Use a number from {low:,.0f} to {high:,.0f}.", low=low, high=high)

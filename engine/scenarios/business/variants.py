"""The days that the business case plans: today's with one factor changed, under each use of the carrier."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from engine.intake.limits import MAX_STOPS
from engine.model.day import Day
from engine.model.place import Place
from engine.model.settings import CARRIER_PRICES, RANGES
from engine.model.traffic import Speed
from engine.scenarios.whatif import with_more_vans_and_calls, with_order_volume, with_return_rate

TODAY = ("today", 100)
SPANS = {
    "speed": (80, 120),
    "door": (50, 150),
    "wages": (75, 125),
    "price": (75, 125),
    "volume": (70, 200),
    "returns": (50, 150),
}
"""For each factor, the lower and the higher percentage of today's that are tried."""
REPRICED = ("wages", "price")
"""These change what plans cost, and not which are allowed. So the plans that are known are priced anew."""
PRICES = (200, 150, 75, 50)
"""Percentages of the carrier's prices. Their plans also show what more vans or fewer would do at today's prices."""
OTHER_PRICE = {True: 70, False: 140}
"""By whether a day is busier than today. Its further vans are hired and dear, while a quiet day's are paid for already."""
SHARES_OF_THE_TIME = {"last-resort": 0.25, "where-cheaper": 0.15, "always": 0.02}
"""Of the time that today's three systems had. Each run starts from the plans before it."""
TODAYS_MIX_SHARE, SIZE_POWER = 0.6, 0.7


class Variant(NamedTuple):
    factor: str
    percent: int
    carrier: str
    price: int = 100
    """As a percentage of the day's prices."""

    @classmethod
    def named(cls, text: str) -> "Variant":
        factor, percent, carrier, price = text.split(" ")
        return cls(factor, int(percent), carrier, int(price))

    @property
    def name(self) -> str:
        return " ".join(map(str, self))

    @property
    def is_today(self) -> bool:
        return self[:2] == TODAY

    @property
    def share_of_the_time(self) -> float:
        if self == TODAYS_MIX:
            return TODAYS_MIX_SHARE
        size = self.percent / 100 if self.factor == "volume" else 1.0
        return float(SHARES_OF_THE_TIME[self.carrier] * size**SIZE_POWER)

    def of(self, day: Day) -> Day:
        changes = {
            "speed": _with_speed,
            "door": _with_door_minutes,
            "volume": _with_volume,
            "returns": _with_returns,
        }
        day = day if self.is_today else changes[self.factor](day, self.percent / 100)
        return with_carrier_prices(day, self.price / 100).with_settings(carrier=self.carrier)


TODAYS_MIX = Variant(*TODAY, "where-cheaper")


def variant_chains(day: Day, volumes: Iterable[int]) -> list[list[Variant]]:
    """Return the runs of each day in their order: today's first, then those of the year, then the others."""

    def chain(factor: str, percent: int, *other_prices: int) -> list[Variant]:
        options = [
            Variant(factor, percent, carrier) for carrier in ("last-resort", "always", "where-cheaper")
        ]
        return [*options, *(Variant(factor, percent, "where-cheaper", price) for price in other_prices)]

    year = sorted(set(volumes) - {100})
    others = (
        (factor, percent) for factor, span in SPANS.items() if factor not in REPRICED for percent in span
    )
    return [
        chain(*TODAY, *PRICES),
        *(
            chain("volume", percent, OTHER_PRICE[percent > 100])
            for percent in year
            if percent <= most_volume(day)
        ),
        *(
            chain(f, percent)
            for f, percent in others
            if _varies(day, f, percent) and not (f == "volume" and percent in year)
        ),
    ]


def most_volume(day: Day) -> int:
    """Return the highest percentage of a day's customers that can be planned."""
    return max(100, 100 * MAX_STOPS // len(day.places))


def _varies(day: Day, factor: str, percent: int) -> bool:
    is_possible = {
        "returns": day.orders and day.returns,
        "volume": day.orders and percent <= most_volume(day),
    }
    return bool(is_possible.get(factor, True))


def _scaled(value: float, factor: float, setting: str) -> float:
    low, high = RANGES[setting]
    return min(high, max(low, value * factor))


def _with_own_figures(day: Day, name: str, factor: float, setting: str) -> Day:
    """Return the day with one of its orders' and returns' own figures scaled, within the range of a setting."""

    def scaled(place: Place) -> Place:
        own = getattr(place, name)
        return place if own is None else replace(place, **{name: _scaled(own, factor, setting)})  # type: ignore[arg-type]

    return replace(day, orders=tuple(map(scaled, day.orders)), returns=tuple(map(scaled, day.returns)))


def with_carrier_prices(day: Day, factor: float) -> Day:
    if factor == 1:
        return day
    prices = {name: _scaled(getattr(day.settings, name), factor, name) for name in CARRIER_PRICES}
    return _with_own_figures(day, "carrier_price", factor, "parcel_price").with_settings(**prices)


def _with_speed(day: Day, factor: float) -> Day:
    if day.matrix and day.matrix.minutes is not None:
        return replace(day, matrix=replace(day.matrix, minutes=day.matrix.minutes / factor))
    speeds = (Speed(km, _scaled(kmh, factor, "speed_kmh")) for km, kmh in day.traffic.speeds)
    return replace(day, speeds=tuple(speeds))


def _with_door_minutes(day: Day, factor: float) -> Day:
    minutes = _scaled(day.settings.customer_minutes, factor, "customer_minutes")
    return _with_own_figures(day, "service_minutes", factor, "customer_minutes").with_settings(
        customer_minutes=minutes
    )


def _with_returns(day: Day, factor: float) -> Day:
    return with_return_rate(day, min(factor * day.return_rate, max(1.0, day.return_rate)))


def _with_volume(day: Day, factor: float) -> Day:
    """Return the day with more or fewer customers. A busier one may hire vans, and more of them may call at a store."""
    busier = with_more_vans_and_calls(with_order_volume(day, factor), math.ceil(factor))
    rate = min(day.return_rate, max(1.0, busier.return_rate))
    return with_return_rate(busier.with_settings(return_places="nearby"), rate)

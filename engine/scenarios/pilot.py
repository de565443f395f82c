"""A part of a day, for a pilot: some districts, some stores, or both."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from engine.geo.districts import districts_at, english_names
from engine.model.day import Day
from engine.model.errors import input_error
from engine.model.message import Message
from engine.model.place import Place
from engine.model.sphere import great_circle_table
from engine.model.travel import points_of


class Pilot(NamedTuple):
    districts: tuple[str, ...] = ()
    """By their Chinese names, without 区."""
    stores: tuple[str, ...] = ()

    @property
    def is_whole_day(self) -> bool:
        return not (self.districts or self.stores)


def pilot_named(day: Day, names: Iterable[str]) -> Pilot:
    """Return the pilot of these stores' ids and districts' names. Raises `InputError` for a name that is neither."""
    known = {
        name.lower(): chinese
        for chinese, english in english_names().items()
        for name in (chinese, f"{chinese}区", english)
    }
    districts, stores = set(), set()
    for name in names:
        if ("store", name) in day.places:
            stores.add(name)
        elif name.lower() in known:
            districts.add(known[name.lower()])
        else:
            raise input_error(
                Message("“{name}” is neither a store's id nor a district.", name=name),
                Message("Use {options}.", options=", ".join(english_names().values())),
            )
    return Pilot(tuple(sorted(districts)), tuple(sorted(stores)))


def part_of(day: Day, pilot: Pilot) -> Day:
    """Return the day with only the pilot's stores, and the customers in its districts or nearest to its named stores."""
    if pilot.is_whole_day:
        return day
    named = [store.id in pilot.stores for store in day.stores]

    def within(places: tuple[Place, ...]) -> tuple[Place, ...]:
        points = points_of(places)
        is_in = [district in pilot.districts for district in districts_at(points)]
        nearest = great_circle_table(points, points_of(day.stores)).argmin(axis=1) if any(named) else None
        if places is day.stores or nearest is None:
            return tuple(
                p
                for p, inside in zip(places, is_in, strict=True)
                if inside or (p.kind == "store" and p.id in pilot.stores)
            )
        return tuple(
            p for p, inside, store in zip(places, is_in, nearest, strict=True) if inside or named[store]
        )

    return replace(day, stores=within(day.stores), orders=within(day.orders), returns=within(day.returns))

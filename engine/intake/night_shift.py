"""On a shift that passes midnight, a window such as 01:00 to 03:00 means the hours after it."""

from dataclasses import replace

from engine.intake.times import DAY, EARLY_MORNING
from engine.model.day import Day
from engine.model.place import Place


def with_windows_after_midnight(day: Day, shift_of: Day | None = None) -> Day:
    """Move each window that closes before the shift starts to the next day, if the shift reaches it there.

    A late file goes by the `shift_of` the accepted day.
    """
    start = (shift_of or day).shift_start
    end = start + max(van.longest_day for van in (shift_of or day).warehouse_vans)

    def is_next_day(place: Place) -> bool:
        if place.latest is None or place.latest >= start:
            return False
        if place.earliest is None:
            return place.latest <= max(EARLY_MORNING, end - DAY)
        return place.earliest + DAY < end

    def moved(place: Place) -> Place:
        if not is_next_day(place):
            return place
        earliest, latest = (None if each is None else each + DAY for each in (place.earliest, place.latest))
        return replace(place, earliest=earliest, latest=latest)

    if end <= DAY or not any(map(is_next_day, day.places.values())):
        return day
    stores, orders, returns = (tuple(map(moved, own)) for own in (day.stores, day.orders, day.returns))
    return replace(day, warehouse=moved(day.warehouse), stores=stores, orders=orders, returns=returns)

"""What a replan or an edit has changed."""

from collections.abc import Collection, Iterable, Sequence

from dashboard.reporting.amounts import money
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.tables import Row
from engine import Day, Place, Plan
from engine.dispatch.amending import Amendments
from engine.dispatch.changes import VanChange, moved_stops, van_changes
from engine.model.clock import time_text
from engine.model.message import Message
from engine.model.place import Key, goods_text, named
from engine.model.plan import CARRIER

MOST_NAMED = 12


def about_the_changes(day_before: Day, before: Plan, day: Day, plan: Plan) -> str:
    return _(
        "Vans that change: {vans}. Stops that move to another van: {stops:,}.",
        vans=len(van_changes(day_before, before, day, plan)),
        stops=len(moved_stops(before, plan)),
    )


def about_the_day_changes(day: Day, amendments: Amendments, out: Collection[int]) -> str:
    counts = {
        _("Late orders"): len(amendments.late_stops(day)),
        _("Cancellations"): len(amendments.cancelled),
        _("Stock"): len(amendments.stock),
        _("Vans out of use"): len(out),
    }
    return " · ".join(f"{label}: {count:,}" for label, count in counts.items() if count)


def about_skipped(skipped: Iterable[tuple[int, Key]]) -> list[str]:
    return [
        _(
            "Van {van} has left. Tell its driver to skip {place}, and to keep what was packed for it.",
            van=van,
            place=named(key),
        )
        for van, key in skipped
    ]


def ids(keys: Sequence[Key], most: int | None = MOST_NAMED) -> str:
    text = ", ".join(say(named(key)) for key in keys[:most])
    return text + (_(" and {count:,} more", count=len(keys) - most) if most and len(keys) > most else "")


def about_a_stop(before: Place, after: Place) -> str:
    """Describe how a stop's place, goods and window changed, each as "old → new"."""

    def where(place: Place) -> str:
        is_told = before.details.get("address") != after.details.get("address")
        return (is_told and place.details.get("address")) or f"{place.lat:.5f}, {place.lon:.5f}"

    def goods(place: Place) -> str:
        return goods_text(place.goods) or _n("{count} piece", "{count} pieces", count=place.quantity)

    def window(place: Place) -> str:
        if place.earliest is None and place.latest is None:
            return _("Any time")
        return "–".join(
            "" if minute is None else time_text(minute) for minute in (place.earliest, place.latest)
        )

    told = (where, goods, window) if (before.lat, before.lon) != (after.lat, after.lon) else (goods, window)
    return "; ".join(f"{each(before)} → {each(after)}" for each in told if each(before) != each(after))


def about_a_move(stop: Key, source: int | None, target: int | None) -> str:
    first, second = (
        _("Carrier") if van == CARRIER else _("Van {number}", number=van) if van else _("Unserved")
        for van in (source, target)
    )
    return f"{say(named(stop))}: {first} → {second}"


def about_the_carrier(before: Plan, plan: Plan) -> list[str]:
    """Return what the carrier gets and loses, and what it must now fetch from other stores."""
    old, new = ({stop.key: stop for stop in each.by_carrier} for each in (before, plan))
    lists = {
        Message("Give these to the carrier: {stops}."): [key for key in new if key not in old],
        Message("Take these back from the carrier: {stops}."): [key for key in old if key not in new],
        Message("These parcels change: {stops}."): [key for key in new if old.get(key, new[key]) != new[key]],
    }
    return [_(text.template, stops=ids(keys)) for text, keys in lists.items() if keys]


def signed_money(amount: float) -> str:
    return ("+" if round(amount, 2) > 0 else "") + money(amount)


def change_rows(changes: Iterable[VanChange], before: Plan, plan: Plan) -> list[Row]:
    old, new = (
        {van: sum(r.cost for r in trips) for van, trips in each.by_van.items()} for each in (before, plan)
    )
    return [
        {
            _("Van"): change.van,
            _("Change"): _kind(change),
            _("Gets"): ids(change.added),
            _("Loses"): ids(change.removed),
            _("Cost"): signed_money(new.get(change.van, 0) - old.get(change.van, 0)),
        }
        for change in changes
    ]


def _kind(change: VanChange) -> str:
    if change.is_new or change.is_gone:
        return _("A further van") if change.is_new else _("No longer drives")
    return _("Other stops") if change.added or change.removed else _("Other order, times or stores")

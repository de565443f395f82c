"""What a replan or an edit has changed."""

from collections.abc import Collection, Iterable, Sequence

from dashboard.reporting import wording
from dashboard.reporting.language import _, say
from dashboard.reporting.tables import Row
from engine import Day, Plan
from engine.dispatch.amending import Amendments
from engine.dispatch.changes import VanChange, moved_stops, van_changes
from engine.model.day import Key, named

MOST_NAMED = 12


def about_the_changes(day_before: Day, before: Plan, day: Day, plan: Plan) -> str:
    return _(
        "Vans that change: {vans}. Stops that move to another van: {stops:,}.",
        vans=len(van_changes(day_before, before, day, plan)),
        stops=len(moved_stops(before, plan)),
    )


def about_the_news(day: Day, amendments: Amendments, out: Collection[int]) -> str:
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
            "Van {van} is locked, and {place} is cancelled: it skips the stop, and keeps what it took.",
            van=van,
            place=named(key),
        )
        for van, key in skipped
    ]


def ids(keys: Sequence[Key]) -> str:
    text = ", ".join(say(named(key)) for key in keys[:MOST_NAMED])
    return text + (_(" and {count:,} more", count=len(keys) - MOST_NAMED) if len(keys) > MOST_NAMED else "")


def signed_money(amount: float) -> str:
    return ("+" if round(amount, 2) > 0 else "") + wording.money(amount)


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

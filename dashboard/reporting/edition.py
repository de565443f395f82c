"""The version of an accepted plan, and of each of its sheets. A sheet that has not changed keeps its own."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from dashboard.reporting.language import _
from dashboard.reporting.picks import picks_of
from engine import Day, Plan
from engine.dispatch.changes import van_changes


class Version(NamedTuple):
    number: int
    time: str

    @property
    def text(self) -> str:
        return _("Version {number}, {time}", number=self.number, time=self.time)


@dataclass(frozen=True)
class Edition:
    version: Version
    vans: Mapping[int, Version]
    stores: Mapping[str, Version]
    """Both also hold those that are left with nothing, whose old sheets must be called back."""

    def vans_changed(self, since: int) -> list[int]:
        return [van for van, version in self.vans.items() if version.number > since]

    def stores_changed(self, since: int) -> list[str]:
        return [store for store, version in self.stores.items() if version.number > since]


def next_edition(day: Day, plan: Plan, now: datetime, earlier: tuple[Day, Plan, Edition] | None) -> Edition:
    day_before, before, old = earlier or (
        day,
        Plan(plan.system, plan.sharing, ()),
        Edition(Version(0, ""), {}, {}),
    )
    version = Version(old.version.number + 1, f"{now:%Y-%m-%d %H:%M}")
    vans = {**old.vans} | {change.van: version for change in van_changes(day_before, before, day, plan)}
    was, lists = _pick_lists(day_before, before), _pick_lists(day, plan)
    stores = {**old.stores} | {store: version for store in {*was, *lists} if was[store] != lists[store]}
    return Edition(version, dict(sorted(vans.items())), dict(sorted(stores.items())))


def _pick_lists(day: Day, plan: Plan) -> dict[str, set[object]]:
    """Return, by store, everything that its pick lists and labels say."""
    lists: dict[str, set[object]] = defaultdict(set)
    for pick in picks_of(day, plan.by_van, plan.by_carrier):
        lists[pick.store.id].add(
            (
                pick.van,
                pick.trip,
                pick.stop,
                round(pick.arrival, 0),
                pick.order.id,
                pick.order.quantity,
                pick.line,
            )
        )
    return lists

"""The customers who are still waiting once a day is over."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from engine.dispatch.changes import van_of_each_stop
from engine.dispatch.details import without_its_slot
from engine.model.day import Day
from engine.model.place import Key, Kind, Place, Unplaced
from engine.model.plan import CARRIER, Plan
from engine.outcomes.outcome import Outcomes

Identity = tuple[str, Kind, str]
"""The date of the day that left a stop open, and the stop's key on that day."""


@dataclass(frozen=True)
class Parcel:
    """The pieces of a delivery that failed. They have left their stores' stock."""

    stores: tuple[str, ...]
    van: int
    """Or `CARRIER`."""
    base: Key | None
    """Where that van ended its trip."""


@dataclass(frozen=True)
class OpenStop:
    left_on: date
    """The day on which it was last due."""
    customer: Place | Unplaced
    reason: Literal["unserved", "failed", "unplaced"]
    parcel: Parcel | None = None
    has_own_id: bool = True
    """If not, its id is only the number of its row in that day's file."""

    @property
    def identity(self) -> Identity:
        return self.left_on.isoformat(), *self.customer.key

    def days_overdue(self, today: date) -> int:
        before = self.customer.overdue_days if isinstance(self.customer, Place) else 0
        return before + (today - self.left_on).days

    def due_on(self, today: date) -> Place | None:
        """Return it as a later day's stop, which may be served at any hour; or None if it has no place on the map."""
        if isinstance(self.customer, Unplaced):
            return None
        return replace(without_its_slot(self.customer), overdue_days=self.days_overdue(today))


def left_open(
    when: date, day: Day, plan: Plan, outcomes: Outcomes, numbered_by_row: tuple[Kind, ...] = ()
) -> list[OpenStop]:
    """Return a day's failed, unserved and unplaced customers. A planned stop of which nothing was reported counts as done."""
    unserved, parcels, left = {item.key for item in plan.unserved}, _parcels(plan), []
    customers: tuple[Place | Unplaced, ...] = (*day.orders, *day.returns, *day.unplaced)
    for customer in customers:
        result, has_own_id = (
            (outcome := outcomes.get(customer.key)) and outcome.result,
            customer.kind not in numbered_by_row,
        )
        if result in ("done", "cancelled"):
            continue
        if isinstance(customer, Unplaced):
            left.append(OpenStop(when, customer, "unplaced", None, has_own_id))
        elif customer.key in unserved:
            left.append(OpenStop(when, customer, "unserved", None, has_own_id))
        elif result == "failed":
            left.append(OpenStop(when, customer, "failed", parcels.get(customer.key), has_own_id))
    return left


def _parcels(plan: Plan) -> dict[Key, Parcel]:
    vans = van_of_each_stop(plan)
    bases = {stop.key: route.base for route in plan.routes for stop in route.stops}
    return {
        stop.key: Parcel(tuple(stop.sources), vans.get(stop.key, CARRIER), bases.get(stop.key))
        for stop in plan.stops
        if stop.sources
    }

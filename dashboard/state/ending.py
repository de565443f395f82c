"""How an accepted day ended: whom it left waiting, and which earlier customers it answered for."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

from engine import Place
from engine.model.place import Key, Unplaced
from engine.outcomes.carrying_over import Decision
from engine.outcomes.open_stops import Identity, OpenStop, Parcel
from engine.scenarios.saved_forms import place_to_json


class Decided(NamedTuple):
    decision: Decision
    date: str
    """Of the morning for which it was made."""


@dataclass(frozen=True)
class Ending:
    left: tuple[OpenStop, ...] = ()
    taken: frozenset[Identity] = frozenset()
    """Earlier days' open stops that became this day's, or that its files closed."""
    decided: Mapping[Key, Decided] = field(default_factory=dict)
    """The manager's word on those that it `left`."""

    def without_people(self) -> "Ending":
        def nameless(customer: Place | Unplaced) -> Place | Unplaced:
            if isinstance(customer, Place):
                return replace(customer, name="", details={})
            return replace(customer, name="", address="", phone="")

        return replace(
            self, left=tuple(replace(stop, customer=nameless(stop.customer)) for stop in self.left)
        )


def ending_to_json(ending: Ending) -> dict[str, Any]:
    left = [
        {
            "left_on": stop.left_on.isoformat(),
            "customer": place_to_json(stop.customer)
            if isinstance(stop.customer, Place)
            else asdict(stop.customer),
            "reason": stop.reason,
            "parcel": stop.parcel and asdict(stop.parcel),
            "has_own_id": stop.has_own_id,
        }
        for stop in ending.left
    ]
    return {"left": left, "taken": sorted(ending.taken), "decided": list(ending.decided.items())}


def ending_from_json(data: Any) -> Ending:
    """Read a day's ending. Raises one of `UNREADABLE`."""
    return Ending(
        tuple(map(_open_stop, data["left"])),
        frozenset((day, kind, id_) for day, kind, id_ in data["taken"]),
        {(kind, id_): Decided(*decided) for (kind, id_), decided in data["decided"]},
    )


def _open_stop(data: Any) -> OpenStop:
    customer = (Unplaced if data["reason"] == "unplaced" else Place)(**data["customer"])
    if parcel := data["parcel"]:
        parcel = Parcel(tuple(parcel["stores"]), parcel["van"], parcel["base"] and tuple(parcel["base"]))
    return OpenStop(date.fromisoformat(data["left_on"]), customer, data["reason"], parcel, data["has_own_id"])

"""A late file beside the accepted day: what it adds, changes and cancels, and what the dispatcher has settled."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from dashboard.state.accepted import Accepted
from dashboard.state.inbox import Inbox
from engine import Place
from engine.dispatch.amending import late_stops, work_at
from engine.dispatch.changes import van_of_each_stop
from engine.dispatch.late_file import LateFile, matched
from engine.intake.night_shift import with_windows_after_midnight
from engine.model.place import Key

Settlement = Literal["as-planned", "tell-driver", "other-van"]


class LockedChange(NamedTuple):
    """A late change to the place, goods or window of a stop whose van has left."""

    van: int
    known: Place
    late: Place

    @property
    def identity(self) -> Hashable:
        """Return what identifies this change, so that a further change to the same stop is settled anew."""
        return self.late.key, work_at(self.late)

    @property
    def settlements(self) -> tuple[Settlement, ...]:
        """Return the ways to settle this change.

        A driver can be sent elsewhere, but has only the goods that were packed.
        """
        has_the_goods = self.late.kind == "return" or (
            (self.known.quantity, self.known.goods) == (self.late.quantity, self.late.goods)
        )
        return ("as-planned", "tell-driver", "other-van") if has_the_goods else ("as-planned", "other-van")


class Review(NamedTuple):
    file: LateFile
    stops: list[Place]
    """The new and changed stops that a replan takes in."""
    on_locked_vans: list[LockedChange]
    came_back: list[Key]
    """Stops that an earlier version took out, and that stay out."""
    held_back: frozenset[Key]
    released: frozenset[Key]
    """Changed stops that their locked van skips, so that another can serve them."""


@dataclass(kw_only=True)
class LateOrders(Inbox):
    settled: dict[Hashable, Settlement] = field(default_factory=dict)
    """By the identity of a `LockedChange`."""
    wanted_back: frozenset[Key] = frozenset()
    """Stops that an earlier version took out, and that are to be planned after all."""
    are_further: bool = False
    """Whether rows with no ids are further orders, even where the plan has their customer."""

    def take_new_file(self) -> None:
        """Reset the questions for a new late file.

        The morning's stores only help to read it, so nothing is asked or said about them.
        """
        self.are_further = False
        self.uploads.questioned.clear()
        self.uploads.replaced = [
            each for each in self.uploads.replaced if {"orders", "returns"} & set(each.uses)
        ]

    def review(
        self,
        accepted: Accepted,
        taken_out: Mapping[Key, Place],
        locked: Collection[int],
        cancelled: Collection[Key],
    ) -> Review | None:
        """Compare the late file with the accepted day. Return None until there is a file that can be read."""
        if not ((reading := self.uploads.reading) and reading.day):
            return None
        day = accepted.day
        file = matched(day, taken_out, reading, accepted.origin.numbered_by_row, self.are_further)
        file = file._replace(day=with_windows_after_midnight(file.day, shift_of=day))
        stops = [place for place in late_stops(day, file.day) if place.key not in cancelled]
        vans = van_of_each_stop(accepted.plan)
        changes = [
            LockedChange(vans[place.key], day.places[place.key], place)
            for place in stops
            if vans.get(place.key) in locked and work_at(place) != work_at(day.places[place.key])
        ]
        listed = (*(place.key for place in stops), *((each.kind, each.id) for each in file.day.unplaced))
        came_back = [key for key in listed if key in taken_out and key not in self.wanted_back]
        settled = {each.late.key: self.settled.get(each.identity, "as-planned") for each in changes}
        held_back = frozenset((*came_back, *(key for key in settled if settled[key] == "as-planned")))
        released = frozenset(key for key in settled if settled[key] == "other-van")
        taken_in = [place for place in stops if place.key not in held_back]
        return Review(file, taken_in, changes, came_back, held_back, released)

    def unsettled(self, review: Review) -> list[LockedChange]:
        return [each for each in review.on_locked_vans if each.identity not in self.settled]

"""One browser's work on an accepted day: what has changed, and the drafts that answer it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from dashboard.state.accepted import Accepted
from dashboard.state.jobs import Job
from dashboard.state.late_orders import LateOrders, Review
from engine import Day, Place, Plan
from engine.dispatch.amending import Amendments
from engine.intake.reading import Reading
from engine.model.checker import broken_rules
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.place import Key
from engine.model.vans import VanOut

Way = Literal["keep", "no-moves", "free", "hand"]


@dataclass(frozen=True)
class DayChanges:
    """The changes to a day that a draft must take in."""

    locked: frozenset[int] = frozenset()
    amendments: Amendments = field(default_factory=Amendments)
    out: frozenset[int] = frozenset()
    not_before: int | None = None
    released: frozenset[Key] = frozenset()
    """Stops that their locked vans skip, and that are planned anew."""


class Move(NamedTuple):
    """One move by hand. A van of None stands for the unserved stops, and `CARRIER` for the carrier."""

    stop: Key
    source: int | None
    target: int | None
    after: Key | None = None
    """The stop or the base that it was put behind. None for its best place."""


class Overtaken(NamedTuple):
    """What is left of a draft once another version has been accepted."""

    version: int
    moves: tuple[Move, ...]


@dataclass(frozen=True)
class Draft:
    way: Way
    day_changes: DayChanges
    day: Day
    plan: Plan
    out: tuple[VanOut, ...]
    """With those of earlier versions."""
    skipped: tuple[tuple[int, Key], ...] = ()
    moves: tuple[Move, ...] = ()

    @property
    def faults(self) -> list[Message]:
        return broken_rules(self.day, self.plan, out=self.out)


@dataclass
class DispatchSession:
    accepted: Accepted
    late: LateOrders
    stamp: str = ""
    """Of the stored day, when `accepted` was loaded."""
    taken_out: Mapping[Key, Place] = field(default_factory=dict)
    """The stops that only earlier versions had."""
    cancelled: frozenset[Key] = frozenset()
    stock: dict[tuple[str, str], int] = field(default_factory=dict)
    out: frozenset[int] = frozenset()
    not_before: int | None = None
    """If it is to differ from the accepted version's; 0 for the start of the shift."""
    drafts: list[Draft] = field(default_factory=list)
    """The last is in view, and undoing goes back through the others."""
    choices: list[Draft] = field(default_factory=list)
    """Of the last replanning, one for each way."""
    job: Job | None = None
    problems: list[Finding] = field(default_factory=list)
    overtaken: Overtaken | None = None
    """Until the user has seen it."""

    @property
    def late_reading(self) -> Reading | None:
        return self.late.uploads.reading

    @property
    def is_in_use(self) -> bool:
        has_changes = self.day_changes(frozenset()) != self._no_changes(frozenset())
        return bool(self.drafts or self.late_reading or self.overtaken or has_changes)

    def _no_changes(self, locked: frozenset[int]) -> DayChanges:
        return DayChanges(locked, not_before=self.accepted.not_before)

    def review(self, locked: Collection[int]) -> Review | None:
        return self.late.review(self.accepted, self.taken_out, locked, self.cancelled)

    def day_changes(self, locked: frozenset[int]) -> DayChanges:
        amendments, released = Amendments(None, self.cancelled, dict(self.stock)), frozenset[Key]()
        if (review := self.review(locked)) and (review.stops or self._brings_gaps(review.file.day)):
            amendments = replace(amendments, late=review.file.day, held_back=review.held_back)
            released = review.released
        not_before = self.accepted.not_before if self.not_before is None else self.not_before or None
        return DayChanges(locked, amendments, self.out - locked, not_before, released)

    def _brings_gaps(self, late: Day) -> bool:
        """Whether it has unplaced stops or bad rows that the accepted day does not list yet."""
        day = self.accepted.day
        unplaced = {each for each in late.unplaced if (each.kind, each.id) not in day.places}
        return not (unplaced <= set(day.unplaced) and set(late.left_out) <= set(day.left_out))

    def in_view(self, day_changes: DayChanges) -> Draft:
        """Return the latest draft, or else the accepted plan."""
        own = self.accepted
        return (
            self.drafts[-1]
            if self.drafts
            else Draft("hand", self._no_changes(day_changes.locked), own.day, own.plan, own.out)
        )

    def is_in_view(self, draft: Draft) -> bool:
        """Whether a button that was drawn beside this draft still acts on it."""
        return self.drafts[-1] is draft if self.drafts else draft.plan is self.accepted.plan

    def undo(self, draft: Draft) -> None:
        if self.drafts and self.is_in_view(draft):
            self.drafts.pop()

    def carried_over_to(self, latest: "DispatchSession") -> "DispatchSession":
        """Take this session's changes along to a version that was accepted elsewhere. Its drafts no longer fit."""
        own = latest.accepted
        return replace(
            latest,
            late=self.late,
            cancelled=self.cancelled.intersection(own.day.places),
            stock=self.stock,
            out=self.out.intersection(own.plan.by_van),
            not_before=self.not_before,
            overtaken=self._overtaken_by(own.number),
        )

    def _overtaken_by(self, version: int) -> Overtaken | None:
        earlier = self.overtaken.moves if self.overtaken else ()
        if self.drafts or (self.job and not self.job.finished):
            return Overtaken(version, (*earlier, *(self.drafts[-1].moves if self.drafts else ())))
        return self.overtaken

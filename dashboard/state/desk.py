"""One browser's work on an accepted day: what has changed, and the drafts that answer it."""

from dataclasses import dataclass, field, replace
from typing import Literal

from dashboard.state.accepted import Accepted
from dashboard.state.inbox import Inbox
from dashboard.state.jobs import Job
from engine import Day, Plan
from engine.dispatch.amending import Amendments
from engine.intake.reading import Reading
from engine.model.checker import broken_rules
from engine.model.day import Key
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.vans import VanOut

Way = Literal["keep", "no-moves", "free", "hand"]


@dataclass(frozen=True)
class News:
    """All that a draft answers."""

    locked: frozenset[int] = frozenset()
    amendments: Amendments = field(default_factory=Amendments)
    out: frozenset[int] = frozenset()
    not_before: int | None = None


@dataclass(frozen=True)
class Draft:
    way: Way
    news: News
    day: Day
    plan: Plan
    out: tuple[VanOut, ...]
    """With those of earlier versions."""
    skipped: tuple[tuple[int, Key], ...] = ()

    @property
    def faults(self) -> list[Message]:
        return broken_rules(self.day, self.plan, out=self.out)


@dataclass
class Desk:
    accepted: Accepted
    late: Inbox
    stamp: str = ""
    """Of the stored day, when `accepted` was loaded."""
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

    @property
    def late_reading(self) -> Reading | None:
        return self.late.uploads.reading

    @property
    def is_in_use(self) -> bool:
        return bool(self.drafts or self.late_reading or self.news(frozenset()) != self._no_news(frozenset()))

    def _no_news(self, locked: frozenset[int]) -> News:
        return News(locked, not_before=self.accepted.not_before)

    def news(self, locked: frozenset[int]) -> News:
        late = self.late_reading.day if self.late_reading else None
        not_before = self.accepted.not_before if self.not_before is None else self.not_before or None
        return News(locked, Amendments(late, self.cancelled, dict(self.stock)), self.out - locked, not_before)

    def in_view(self, news: News) -> Draft:
        """Without a draft, the accepted plan as one."""
        own = self.accepted
        return (
            self.drafts[-1]
            if self.drafts
            else Draft("hand", self._no_news(news.locked), own.day, own.plan, own.out)
        )

    def carried_over_to(self, accepted: Accepted) -> "Desk":
        """To a version that was accepted elsewhere. The drafts were for the one before."""
        return replace(
            self,
            accepted=accepted,
            drafts=[],
            choices=[],
            job=None,
            out=self.out & accepted.plan.by_van.keys(),
        )


def withdrawn(day: Day, reading: Reading) -> list[Key]:
    """The day's stops that a late export lists, but no longer as work to do."""
    listed = {
        (kind, row.text("id"))
        for account in reading.accounts
        if (kind := {"orders": "order", "returns": "return"}.get(account.table.kind))
        for fate in ("status", "pickup")
        for row in account.rows(fate)
    }
    still = reading.day.places if reading.day else {}
    return [key for key in day.places if key in listed and key not in still]

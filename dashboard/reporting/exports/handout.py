"""What every export is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from dashboard.reporting.business_case import about_the_pilot
from dashboard.reporting.edition import Edition, Version
from dashboard.reporting.findings import WORKING_DAYS
from dashboard.reporting.language import _
from dashboard.reporting.origin import Origin, about_the_date, stock_dates
from dashboard.reporting.proposal import Proposal
from dashboard.reporting.roster import Driver
from engine import Day, Plan
from engine.geo.roads.streets import Streets
from engine.model.plan import Carried, Trips
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.punctuality import Variation
from engine.scenarios.scenario import Scenario
from engine.scenarios.sweeps.runs import Point


@dataclass(frozen=True)
class Handout:
    scenario: Scenario
    system: str = "integrated"
    working_days: int = WORKING_DAYS
    points: Sequence[Point] = ()
    streets: Streets = field(default_factory=dict)
    origin: Origin = Origin()
    made: datetime = field(default_factory=datetime.now)
    variation: Variation = Variation()
    edition: Edition | None = None
    """Of an accepted plan."""
    changed_since: int = 0
    """Sheets are left out that have not changed since the version with this number."""
    past_savings: Sequence[float] = ()
    """Of real days, in yuan."""
    superseded_by: int = 0
    """The number of the day's accepted version, if that is another plan."""
    terms: CaseTerms = CaseTerms()
    drivers: Mapping[int, Driver] = field(default_factory=dict)
    """By the number of their van."""

    @cached_property
    def case(self) -> BusinessCase:
        return BusinessCase(self.points, self.terms)

    @property
    def proposal(self) -> Proposal:
        return Proposal(self.scenario, self.case, self.working_days, self.past_savings)

    @property
    def day(self) -> Day:
        return self.scenario.day

    @property
    def plan(self) -> Plan:
        return self.scenario.plans[self.system]

    @property
    def caution(self) -> str:
        """Return a warning if this is a sample, a what-if, a pilot or an old version, and "" if it is today's work."""
        sample = _("This is a sample day, with generated stores and customers.")
        what_if = _(
            "This is a what-if: its returns or stock differ from today's files. Simulated returns are left off the driver sheets."
        )
        question = self.scenario.question
        pilot = about_the_pilot(question.uploaded, question.pilot)
        cautions = {
            pilot: bool(pilot),
            sample: self.origin.is_sample,
            what_if: question.is_what_if and not pilot,
            _("Time windows are off: this plan does not keep them."): self.day.names_windows
            and not self.day.has_windows,
            _(
                "This is not the plan that is accepted for this day, which is version {number}.",
                number=self.superseded_by,
            ): bool(self.superseded_by),
        }
        return " ".join(text for text, holds in cautions.items() if holds)

    @property
    def stamp(self) -> str:
        """Say which day this is, from which files, and when it was made."""
        parts = (
            about_the_date(self.origin),
            _("Files: {files}", files=", ".join(self.origin.files)) if self.origin.files else "",
            stock_dates(self.origin),
            _("Made: {time}", time=f"{self.made:%Y-%m-%d %H:%M}"),
        )
        return " · ".join(filter(None, parts))

    @property
    def stamp_fields(self) -> dict[str, str | bool]:
        """Return the stamp and the caution as fields for programs."""
        return {
            "day": self.origin.day,
            "files": "; ".join(self.origin.files),
            "made": self.made.isoformat(timespec="seconds"),
            "sample": self.origin.is_sample,
            "what_if": self.scenario.question.is_what_if,
        }

    def with_driver(self, title: str, van: int) -> str:
        """Return a van's title, followed by its driver if it has one."""
        return f"{title} · {self.drivers[van].text}" if van in self.drivers else title

    def is_wanted(self, version: Version | None) -> bool:
        """Whether a sheet of this version is to be printed."""
        return version is None or version.number > self.changed_since

    def real_parcels(self) -> list[Carried]:
        """Return the carrier's stops, without those that are simulated or at made-up points."""
        return [stop for stop in self.plan.by_carrier if not (stop.simulated or self.day.estimated)]

    def real_vans(self) -> dict[int, Trips]:
        """Return the vans by number, without simulated returns, and without the trips and vans that had nothing else."""
        if self.day.estimated:
            return {}  # they lead to made-up points
        vans = {}
        for number, trips in self.plan.by_van.items():
            real = (route.keeping(lambda stop: not stop.simulated) for route in trips)
            vans[number] = tuple(route for route in real if route.stops)
        return {number: trips for number, trips in vans.items() if trips}

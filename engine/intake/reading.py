"""What was understood of a day's files, whether or not they make a day."""

from dataclasses import dataclass, field
from datetime import date, datetime

from engine.geo.address import Address
from engine.geo.locating import distinct
from engine.geo.spots import Spot
from engine.intake.hunches.hunch import Hunch
from engine.intake.ledger import Account
from engine.intake.places.placing import Location
from engine.intake.stops.screening import Closed
from engine.intake.stops.statuses import StatusCount
from engine.intake.tables.diagnosis import Doubt
from engine.intake.tables.table import Table
from engine.model.day import Day
from engine.model.errors import Finding
from engine.model.place import Kind, Place


@dataclass(frozen=True)
class SheetUse:
    """What one sheet of a file gave. A CSV file is one sheet, with no title."""

    name: str
    """With its file's, as findings give it."""
    title: str
    uses: tuple[str, ...]
    is_daily: bool = False
    """Whether it holds figures that go out of date with the orders."""


@dataclass(frozen=True)
class FileUse:
    name: str
    time: datetime | None
    sheets: tuple[SheetUse, ...] = ()
    """Those that are used."""

    @property
    def uses(self) -> tuple[str, ...]:
        """Return the tables that it gave, or "settings" or "words". There are none if it is unused."""
        return tuple(dict.fromkeys(use for sheet in self.sheets for use in sheet.uses))

    @property
    def is_daily(self) -> bool:
        return any(sheet.is_daily for sheet in self.sheets)


@dataclass
class Reading:
    day: Day | None = None
    files: list[FileUse] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    unclear: dict[Table, Doubt] = field(default_factory=dict)
    """Those whose columns the user must choose."""
    accounts: list[Account] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    bad_rows: list[Finding] = field(default_factory=list)
    """The errors that leaving out a row would cure."""
    questions: list[Finding] = field(default_factory=list)
    """The warnings that wait for the user's word, as it could change the plan."""
    statuses: list[StatusCount] = field(default_factory=list)
    dates: dict[date, int] = field(default_factory=dict)
    chosen_date: date | None = None
    has_delivery_dates: bool = False
    """If not, `dates` are those of ordering."""
    identical_rows: str | None = None
    """What became of rows that may be repeats or further lines, if there are any."""
    locations: list[Location] = field(default_factory=list)
    listed_addresses: list[tuple[Address, Spot]] = field(default_factory=list)
    """All that the addresses file places."""
    closed: list[Closed] = field(default_factory=list)
    hunches: list[Hunch] = field(default_factory=list)
    """The questions that are about a column."""

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def doubts(self) -> list[Location]:
        """Return the locations that only the user can settle, those that are not planned first."""
        doubtful = (location for location in self.locations if location.state not in ("door", "waiting"))
        return sorted(doubtful, key=lambda location: location.is_placed)

    def to_look_up(self, again: bool = False) -> list[Address]:
        """Return the addresses to send to Amap. With `again`, include those that it has been asked for in vain."""
        new = ("waiting", "whole-area")
        wanted = (each for each in self.locations if each.state in new or (again and not each.is_placed))
        return distinct(location.address for location in wanted)

    @property
    def numbered_by_row(self) -> tuple[Kind, ...]:
        """Return the kinds of stop that have a table with no ids, so that row numbers stand in."""
        kinds: dict[Kind, str] = {"order": "orders", "return": "returns"}
        return tuple(
            k for k, name in kinds.items() if not all(table.has("id") for table in self.tables_of(name))
        )

    def tables_of(self, *kinds: str) -> list[Table]:
        return [table for table in self.tables if table.kind in kinds]

"""Leave out the rows of orders and returns that no van should serve on this day."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from engine.intake.ledger import Fate
from engine.intake.stops.calendar import Calendar
from engine.intake.stops.context import Context
from engine.intake.stops.grouping import Group
from engine.intake.stops.repeats import Repeats
from engine.intake.stops.statuses import StatusJudge
from engine.intake.tables.table import Row
from engine.model.place import Key

Reason = tuple[Fate, str]


class Closed(NamedTuple):
    """An order or a return that the files list, but not as work for a van."""

    key: Key
    name: str
    phone: str
    reason: str
    """In the file's own words."""
    is_done: bool
    """Shipped or finished, as opposed to cancelled or sent another way."""


@dataclass(eq=False)
class Lines:
    """The rows of one order in one kind of table."""

    group: Group
    live: list[Row] = field(default_factory=list)
    left_out: dict[Row, Reason] = field(default_factory=dict)
    """Without the repeated ones, so with `live` they make the whole order once."""
    dates: dict[Row, date | None] = field(default_factory=dict)
    is_done: bool | None = None
    """Where their statuses leave no row: whether some row is shipped or finished, as opposed to all being off."""

    @property
    def due(self) -> set[date]:
        return {day for row in self.live if (day := self.dates[row])}

    def leave_out(self, rows: Iterable[Row], reason: Reason, context: Context) -> None:
        rows = list(rows)
        context.ledger.enter(rows, *reason)
        self.left_out |= dict.fromkeys(rows, reason)
        self.live = [row for row in self.live if row not in self.left_out]

    def keep_to(self, calendar: Calendar, context: Context) -> None:
        for day in self.due - {calendar.chosen}:
            dated = (row for row in self.live if self.dates[row] == day)
            self.leave_out(
                (row for row in dated if not calendar.is_due(row, day)), ("date", str(day)), context
            )


def hidden(rows: Sequence[Row], context: Context) -> list[Row]:
    return [] if context.choices.hidden_rows else [r for r in rows if r.number in r.table.sheet.hidden_rows]


def screen(group: Group, judge: StatusJudge, repeats: Repeats, calendar: Calendar, context: Context) -> Lines:
    """Decide which of an order's rows are planned.

    The date is left aside, as it is chosen once every order's is known.
    """
    lines = Lines(group, list(group.rows), dates=calendar.dates(group.rows))
    verdicts = judge.verdicts(group.rows)
    lines.leave_out(hidden(group.rows, context), ("hidden", ""), context)
    lines.live = repeats.drop(group, lines.live, {row: verdict.stage for row, verdict in verdicts.items()})
    for row in (judged := lines.live):
        judge.count(row, verdict := verdicts[row])
        if verdict.fate:
            lines.leave_out([row], (verdict.fate, verdict.reason), context)
    if judged and not lines.live:
        lines.is_done = any(verdicts[row].is_done for row in judged)
    return lines

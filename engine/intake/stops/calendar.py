"""Which day's rows are planned, where the files span several."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date

from engine.intake.dates import parse_date
from engine.intake.stops.context import Context
from engine.intake.tables.table import Row, Table
from engine.model.errors import Finding
from engine.model.message import Message, listed

CHOOSE_DATE = Message("Choose the day under “Your files”, or with --date.")
USUAL_BACKLOG_DAYS = 3
"""Open orders were placed over a few days. More than that looks like a history."""


class Calendar:
    """Decides which rows are due on the day.

    It goes by the date of delivery, and by that of ordering only for a day that the user names.
    """

    def __init__(self, tables: Sequence[Table], context: Context) -> None:
        self._tables, self._wanted = tables, context.choices.date
        self._context = context
        self._titled = {table: day for table in tables if (day := parse_date(table.sheet.title))}
        self.by_delivery = any(table.date_columns for table in tables) or len(self._titled) > 1
        self.counts: Counter[date] = Counter()
        """Orders and returns that are otherwise live, by their dates."""
        self.chosen: date | None = None

    def dates(self, rows: Sequence[Row]) -> dict[Row, date | None]:
        """Return the date of each row of one order. A line without a date has the order's."""
        own = {row: self._date(row) for row in rows}
        shared = next(iter(distinct)) if len(distinct := set(own.values()) - {None}) == 1 else None
        return {row: day or shared for row, day in own.items()}

    def _columns(self, table: Table) -> tuple[int, ...]:
        return table.date_columns if self.by_delivery else table.columns.get("created", ())

    def _date(self, row: Row) -> date | None:
        columns = self._columns(row.table)
        found = (parse_date(row.cells[at], row.table.is_month_first(at)) for at in columns)
        day = next(filter(None, found), None) or (self._titled.get(row.table) if self.by_delivery else None)
        if (
            day is None
            and self.by_delivery
            and re.search(r"^\d+[-/.]\d+$|[明后][天日]|周|星期|tomorrow", row.text("date"))
        ):
            self._context.tally(
                row, "warning", Message("This date cannot be read, so the row is planned on any day.")
            )
        return day

    def choose(self, orders: Iterable[set[date]], returns: Iterable[set[date]]) -> None:
        """Choose the day to plan: today if any order is due, or else the day with the most."""
        of_orders = Counter(day for days in orders for day in days)
        of_returns = Counter(day for days in returns for day in days if self.by_delivery)
        self.counts = of_orders + of_returns
        if isinstance(self._wanted, date):
            self.chosen = self._wanted
        elif self._wanted is None and self.by_delivery and len(self.counts) > 1:
            counts = of_orders or self.counts
            self.chosen = (
                date.today() if date.today() in counts else max(counts, key=lambda d: (counts[d], d))
            )

    def is_due(self, row: Row, day: date) -> bool:
        """Whether a row of this date is planned: it is the chosen day's, or it is overdue."""
        return self.chosen in (None, day) or self._is_overdue(row, day)

    def _is_overdue(self, row: Row, day: date) -> bool:
        """Whether an earlier day's row is still to be served. Without statuses, the file may just be a history."""
        if not (self.chosen and self.by_delivery) or self._context.choices.is_past_day:
            return False
        is_todays_export = self._wanted is None and self.chosen == date.today() and row.table.date_columns
        return day < min(self.chosen, date.today()) and bool(row.table.has("status") or is_todays_export)

    def days_overdue(self, days: Collection[date]) -> int:
        """Return by how much an order is overdue, whose planned rows have these dates."""
        return (self.chosen - max(days)).days if self.chosen and days else 0

    def warnings(self) -> Iterator[Finding]:
        dated = [
            table
            for table in self._tables
            if self._columns(table) or (self.by_delivery and table in self._titled)
        ]
        if not dated:
            if isinstance(self._wanted, date):
                yield Finding(
                    "warning", Message("A day was chosen, but the files have no dates, so all rows count.")
                )
            return
        table, dates = dated[0], listed([f"{day} ({count})" for day, count in sorted(self.counts.items())])
        if self.chosen and (self._wanted is None or self.chosen not in self.counts):
            cause = Message(
                "The plan is for {day}. The files have these dates: {dates}.",
                day=str(self.chosen),
                dates=dates,
            )
            yield table.finding("warning", cause, CHOOSE_DATE)
        elif self._wanted is None and len(self.counts) > (USUAL_BACKLOG_DAYS if table.has("status") else 1):
            cause = Message(
                "The orders were placed on several days, and all are planned: {dates}.", dates=dates
            )
            yield table.finding("warning", cause, CHOOSE_DATE)
        elif self._wanted is None and self.by_delivery and self.counts and max(self.counts) < date.today():
            yield table.finding(
                "warning",
                Message("These rows were due on {day}, and are all planned.", day=str(max(self.counts))),
            )
        for table in (table for table in dated if self.chosen and self._columns(table)):
            if table.is_month_first(column := self._columns(table)[0]) is None:
                cause = Message(
                    "The dates in “{column}” were read as day/month/year.", column=table.headers[column]
                )
                yield table.finding("warning", cause, Message("If that is wrong, write them as 2026-12-20."))
